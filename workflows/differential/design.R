# Says which runs are one sample, and which condition each sample has.

# Column names, best first, in lower case and without punctuation.
RUN <- c("run", "commentdatafile", "spectrafilepath", "file", "filename", "rawfile", "sample")
SAMPLE <- c("sample", "sourcename")
CONDITION <- c("condition", "msstatscondition", "group")

column <- function(table, names) {
    at <- na.omit(match(names, squeeze(colnames(table))))
    if (length(at) > 0) table[, at[1]]
}

read_design <- function(path) {
    expected <- "the columns run and condition, an SDRF, or an OpenMS design"
    rows <- read_rows(path, function(header) length(header) > 1 && any(RUN %in% header), expected)
    # OpenMS's design goes on with a table of samples.
    second <- Position(function(row) row[1] == "Sample", rows[-1])
    runs <- as_table(if (is.na(second)) rows else rows[1:second])
    samples <- runs
    if (!is.na(second)) {
        samples <- as_table(rows[-(1:second)])
        samples <- samples[match(column(runs, SAMPLE), column(samples, SAMPLE)), , drop = FALSE]
    }
    factors <- samples[, startsWith(squeeze(colnames(samples)), "factorvalue"), drop = FALSE]
    conditions <- column(samples, CONDITION)
    if (is.null(conditions) && ncol(factors) > 0) conditions <- apply(factors, 1, paste, collapse = ", ")
    if (is.null(conditions) || nrow(runs) == 0) fail(3, path, ": there are no conditions. Expected ", expected, ".")
    design <- unique(data.frame(run = column(runs, RUN), sample = column(runs, c(SAMPLE, RUN)), condition = conditions))
    incomplete <- which(rowSums(is.na(design) | design == "") > 0)
    if (length(incomplete) > 0) fail(3, path, ": the row of '", design$run[incomplete[1]], "' has an empty cell.")
    design
}

stem <- function(paths) tolower(sub("\\.[[:alpha:]][[:alnum:]]*(\\.gz)?$", "", sub(".*[/\\\\]", "", paths)))

# Adds up the fractions and technical replicates of each sample.
by_sample <- function(counts, design) {
    names <- sub("^'([=+@-])", "\\1", colnames(counts))
    found <- match(design$run, names)
    for (known in list(tolower(names), stem(names))) found <- ifelse(is.na(found), match(stem(design$run), known), found)
    if (anyNA(found)) fail(11, "the design's run '", design$run[is.na(found)][1], "' is not among the counts' (", toString(head(names, 4)), ").")
    if (anyDuplicated(found)) fail(11, "the run '", names[found[anyDuplicated(found)]], "' belongs to several samples. Spectral counts cannot tell labels apart.")
    if (length(found) < length(names)) message("Warning: runs that the design does not list are left out: ", toString(head(names[-found], 4)), ".")
    # Samples may be numbered anew in each condition.
    samples <- paste(design$sample, "of", design$condition)
    list(
        counts = t(rowsum(t(counts[, found, drop = FALSE]), samples, reorder = FALSE)),
        conditions = design$condition[!duplicated(samples)]
    )
}
