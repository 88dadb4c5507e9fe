# Reads tables as spreadsheets save them, and writes outputs whole or not at all.

# The exit codes are those of Protea's tools.
fail <- function(code, ...) {
    message("Error: ", ...)
    quit(status = code)
}

decode <- function(bytes) {
    starts_with <- function(...) identical(head(bytes, length(c(...))), as.raw(c(...)))
    if (starts_with(0xef, 0xbb, 0xbf)) bytes <- bytes[-(1:3)]
    is_wide <- starts_with(0xff, 0xfe) || starts_with(0xfe, 0xff)
    encodings <- if (is_wide) "UTF-16" else if (!any(bytes == 0)) c("UTF-8", "CP1252") else if (bytes[1] == 0) "UTF-16BE" else "UTF-16LE"
    for (encoding in encodings) {
        text <- tryCatch(iconv(list(bytes), encoding, "UTF-8"), error = function(cause) NA)
        if (!is.na(text) && validUTF8(text)) return(text)
    }
    ""
}

squeeze <- function(names) gsub("[^a-z0-9]", "", tolower(names))

# The rows from the first one that `is_header` accepts, as a list of character vectors.
read_rows <- function(path, is_header, expected) {
    if (!file.exists(path) || dir.exists(path)) fail(1, path, ": the file does not exist.")
    connection <- gzfile(path, "rb")
    on.exit(close(connection))
    bytes <- raw()
    while (length(chunk <- readBin(connection, "raw", 2^24)) > 0) bytes <- c(bytes, chunk)
    if (length(bytes) == 0) fail(4, path, ": the file is empty.")
    lines <- strsplit(gsub("\r\n?", "\n", decode(bytes)), "\n", fixed = TRUE)[[1]]
    for (separator in c("\t", ",", ";")) {
        cells <- function(line) {
            trimws(suppressWarnings(scan(text = line, what = "", sep = separator, quote = "\"", na.strings = character(), quiet = TRUE, encoding = "UTF-8")))
        }
        first <- Position(function(line) is_header(squeeze(cells(line))), head(lines, 50))
        if (!is.na(first)) return(Filter(function(row) any(row != ""), lapply(lines[first:length(lines)], cells)))
    }
    fail(3, path, ": the header is not recognised. Expected ", expected, ".")
}

as_table <- function(rows) {
    header <- rows[[1]]
    cells <- matrix(vapply(rows[-1], `[`, header, seq_along(header)), ncol = length(header), byrow = TRUE)
    colnames(cells) <- header
    cells[, header != "", drop = FALSE]
}

read_counts <- function(path) {
    names <- c("accessions", "accession", "protein")
    table <- as_table(read_rows(path, function(header) length(header) > 1 && any(names %in% header), "the column accessions, as ProteaCount writes it"))
    key <- which(squeeze(colnames(table)) %in% names)[1]
    cells <- table[, -key, drop = FALSE]
    cells[cells %in% c("", "NA")] <- "0"
    counts <- array(suppressWarnings(as.numeric(sub(",", ".", cells))), dim(cells), list(table[, key], colnames(cells)))
    wrong <- which(!is.finite(counts) | counts < 0, arr.ind = TRUE)
    if (nrow(wrong) > 0) fail(3, path, ": ", table[wrong[1, 1], key], " has no count for the run ", colnames(cells)[wrong[1, 2]], ".")
    counts
}

# A spreadsheet must not run a name as a formula.
write_table <- function(table, path) {
    protect <- function(cells) {
        cells <- sub("^([=+@-])", "'\\1", cells)
        ifelse(grepl("[\t\"]", cells), paste0("\"", gsub("\"", "\"\"", cells), "\""), cells)
    }
    table[] <- lapply(table, function(column) if (is.character(column)) protect(column) else column)
    writeLines(c(paste(names(table), collapse = "\t"), do.call(paste, c(unname(table), sep = "\t"))), path, useBytes = TRUE)
}

write_all <- function(paths, writers) {
    wanted <- which(paths != "")
    staged <- file.path(dirname(paths), paste0(".protea-", Sys.getpid(), "-", basename(paths)))
    for (at in wanted) {
        refuse <- function(cause) {
            unlink(staged[wanted])
            fail(5, paths[at], ": cannot be written: ", conditionMessage(cause), ".")
        }
        tryCatch(writers[[at]](staged[at]), error = refuse)
    }
    if (!all(file.rename(staged[wanted], paths[wanted]))) fail(5, "an output cannot be written.")
}
