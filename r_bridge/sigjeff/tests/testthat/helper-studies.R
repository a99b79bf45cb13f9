# In CI nothing may be skipped.
needs <- function(...) {
  absent <- c(Filter(function(name) !requireNamespace(name, quietly = TRUE), c(...)), if (!sigjeff_available()) "Python")
  if (length(absent)) (if (nzchar(Sys.getenv("CI"))) stop else skip)(paste("Needs", toString(absent)))
}

# gene2 shows nothing alone, but cancels the noise of gene1. Age and batch move all genes.
made_up <- function(seed = 1, n = 40, n_genes = 60) {
  set.seed(seed)
  samples <- data.frame(
    batch = rep(c("a", "b"), each = n / 2), age = rnorm(n),
    condition = factor(rep(c("well", "ill"), n / 2), c("well", "ill")), row.names = paste0("s", seed, "_", 1:n)
  )
  values <- matrix(rnorm(n_genes * n, 0, 0.3), n_genes, dimnames = list(paste0("gene", 1:n_genes), rownames(samples)))
  values[1:2, ] <- values[1:2, ] / 2 + rep(rnorm(n, 0, 0.6), each = 2)
  values[1, ] <- values[1, ] + 1.2 * (samples$condition == "ill")
  values <- values + 8 + outer(rnorm(n_genes, 0, 0.2), samples$age) + outer(rnorm(n_genes, 0, 0.2), samples$batch == "a")
  counts <- values
  counts[] <- rpois(length(values), 2^values)
  list(values = values, counts = counts, samples = samples)
}

all_rows <- function(fit) top_table(fit, Inf, "rank", all_columns = TRUE)

# The t statistic of the model's last coefficient.
t_of <- function(gene, formula, samples) {
  rev(coef(summary(lm(update(formula, gene ~ .), cbind(samples, gene))))[, "t value"])[[1]]
}

with_variables <- function(values, code) {
  before <- Sys.getenv(names(values), names = TRUE)
  on.exit(do.call(Sys.setenv, as.list(before)))
  do.call(Sys.setenv, as.list(values))
  code
}
