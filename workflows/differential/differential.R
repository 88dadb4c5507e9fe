#!/usr/bin/env Rscript
# Differential proteins from spectral counts, with edgeR, as in the ProInfer paper (Peng et al. 2023).
# docs/using/counts.md has the method and a worked example.

usage <- "usage: differential.R -counts FILE -design FILE -out FILE [-out_plot FILE] [options]
  -counts FILE        the table of ProteaCount
  -design FILE        a table with the columns run and condition, an SDRF, or an OpenMS design
  -out FILE           a table of all tested proteins; the column differential marks the findings
  -out_plot FILE      a volcano plot: svg, pdf or png
  -reference NAME     the condition that the others are compared with (the design's first)
  -min_present N      a protein needs spectra in this many samples of a condition (2)
  -present_in any|all of one of the two conditions, or of both (any)
  -log2_fold X        the least absolute log2 fold change (0.585)
  -fdr X              the highest Benjamini-Hochberg adjusted p-value (0.05)"

arguments <- commandArgs()
script <- gsub("~+~", " ", sub("^--file=", "", grep("^--file=", arguments, value = TRUE)[1]), fixed = TRUE)
for (part in c("tables.R", "design.R", "volcano.R")) source(file.path(dirname(normalizePath(script)), part))

parse_options <- function(words) {
    options <- list(
        counts = "", design = "", out = "", out_plot = "", reference = "",
        min_present = 2, present_in = "any", log2_fold = 0.585, fdr = 0.05
    )
    if (length(words) == 0 || length(words) %% 2 == 1) fail(6, "each option needs one value.\n", usage)
    for (at in seq(1, length(words), by = 2)) {
        name <- sub("^--?", "", words[at])
        if (!name %in% names(options)) fail(6, "there is no option ", words[at], ".\n", usage)
        value <- words[at + 1]
        if (is.numeric(options[[name]])) value <- suppressWarnings(as.numeric(value))
        if (is.na(value) || is.numeric(value) && value < 0) fail(6, words[at], " takes a number from 0.")
        options[[name]] <- value
    }
    for (name in c("counts", "design", "out")) if (options[[name]] == "") fail(7, "-", name, " is required.")
    if (!options$present_in %in% c("any", "all")) fail(6, "-present_in is any or all.")
    paths <- unlist(options[c("counts", "design", "out", "out_plot")])
    if (anyDuplicated(normalizePath(paths[paths != ""], mustWork = FALSE))) fail(6, "an output would overwrite another file of this call.")
    options
}

# edgeR's exact test of one condition against the reference, after TMM normalisation.
compare <- function(study, condition, reference, options) {
    chosen <- study$conditions %in% c(reference, condition)
    group <- factor(study$conditions[chosen], levels = c(reference, condition))
    if (length(group) < 3) fail(11, condition, " and ", reference, " have no replicates, so edgeR cannot estimate their variation.")
    counts <- study$counts[, chosen, drop = FALSE]
    is_seen <- rowsum(t(counts > 0) + 0, group) >= options$min_present
    counts <- counts[colSums(is_seen) >= if (options$present_in == "all") 2 else 1, , drop = FALSE]
    if (nrow(counts) == 0) fail(11, "no protein has spectra in ", options$min_present, " samples of a condition. Lower -min_present.")
    empty <- colnames(counts)[colSums(counts) == 0]
    if (length(empty) > 0) fail(11, "the sample ", empty[1], " has no spectra. Remove it from the design.")

    data <- edgeR::calcNormFactors(edgeR::DGEList(unname(counts), group = group))
    test <- edgeR::exactTest(edgeR::estimateDisp(data, model.matrix(~group)))$table
    result <- data.frame(
        accessions = rownames(counts), condition, reference,
        log2_fold_change = test$logFC, log2_cpm = test$logCPM,
        p_value = test$PValue, adjusted_p_value = p.adjust(test$PValue, "BH")
    )
    result$differential <- as.integer(abs(test$logFC) >= options$log2_fold & result$adjusted_p_value <= options$fdr)
    cat(sprintf("%s against %s: %d of %d proteins are differential.\n", condition, reference, sum(result$differential), nrow(result)))
    result[order(result$p_value), ]
}

main <- function(words) {
    if (any(words %in% c("-h", "-help", "--help"))) return(cat(usage, "\n"))
    options <- parse_options(words)
    if (!requireNamespace("edgeR", quietly = TRUE)) fail(9, "edgeR is not installed. On Debian it is the package r-bioc-edger.")
    study <- by_sample(read_counts(options$counts), read_design(options$design))
    conditions <- unique(study$conditions)
    reference <- if (options$reference == "") conditions[1] else options$reference
    if (!reference %in% conditions) fail(6, "-reference is none of the conditions: ", toString(conditions), ".")
    if (length(conditions) < 2) fail(11, options$design, ": there is only one condition.")
    results <- lapply(setdiff(conditions, reference), compare, study = study, reference = reference, options = options)

    writers <- list(function(path) write_table(do.call(rbind, results), path), function(path) draw_volcanoes(results, options, path))
    write_all(c(options$out, options$out_plot), writers)
}

main(commandArgs(trailingOnly = TRUE))
