# A volcano plot for each comparison. Shapes repeat what the colours say.

draw_volcano <- function(result, options) {
    height <- -log10(pmax(result$adjusted_p_value, .Machine$double.xmin))
    kind <- ifelse(result$differential == 0, 2, 2 + sign(result$log2_fold_change))
    colours <- c("#0072B2", "#99999980", "#D55E00")
    shapes <- c(25, 21, 24)
    plot(
        result$log2_fold_change, height,
        pch = shapes[kind], col = NA, bg = colours[kind], cex = 0.8, las = 1, bty = "l",
        xlim = c(-1, 1) * max(abs(result$log2_fold_change), 1), ylim = c(0, 1.12 * max(height, 2)),
        xlab = "log2 fold change", ylab = "-log10 adjusted p-value",
        main = paste(result$condition[1], "against", result$reference[1])
    )
    abline(v = c(-1, 1) * options$log2_fold, h = -log10(options$fdr), lty = 3)
    labels <- paste(tabulate(kind, 3), c("lower", "not differential", "higher"))
    legend("top", labels, pch = shapes, col = NA, pt.bg = colours, horiz = TRUE, bg = "white", box.lty = 0, cex = 0.85, text.width = NA)
}

draw_volcanoes <- function(results, options, path) {
    grid <- rev(n2mfrow(length(results)))
    size <- 6 * rev(grid)
    path <- gsub("%", "%%", path, fixed = TRUE)
    switch(tolower(tools::file_ext(path)),
        pdf = pdf(path, size[1], size[2]),
        png = png(path, size[1], size[2], units = "in", res = 150),
        svg(path, size[1], size[2])
    )
    par(mfrow = grid)
    for (result in results) draw_volcano(result, options)
    dev.off()
}
