# The R package's times: Rscript benchmarks/r_package.R
library(sigjeff)
seconds <- function(name, code) cat(sprintf("%s: %.1f s\n", name, system.time(code)[["elapsed"]]))

seconds("starting Python", sigjeff_available())
counts <- sigjeff_example("pickrell")
invisible(sigjeff(counts, ~gender, progress = FALSE))
seconds("Pickrell, from counts to a fit", fit <- sigjeff(counts, ~gender, progress = FALSE))
pdf(NULL)
plot(fit)
seconds("a plot", plot(fit))
seconds("the report", sigjeff_report(fit, tempfile()))

set.seed(1)
cells <- Matrix::rsparsematrix(2000, 1e5, 0.11, rand.x = function(n) 1 + rpois(n, 1))
labels <- data.frame(label = rep(0:1, 5e4))
seconds("100,000 cells x 2,000 genes", fit <- sigjeff(cells, ~label, labels, progress = FALSE))
cat("Their fit:", format(object.size(fit), "GB"), "\n")
