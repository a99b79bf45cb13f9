# x is genes by samples. y is 1 for the reference and 2 for the group; or with `status`, a time.

tied_data <- function(cause) {
  stop(
    "samr cannot score these data (", cause, "). That happens when many values are tied, as in ",
    "sparse or rounded data. Drop genes that barely vary, or set a positive s0."
  )
}

check_scores <- function(score, s0) {
  if (length(s0) != 1 || !is.finite(s0)) tied_data("it finds no single s0")
  if (!all(is.finite(score))) tied_data("a gene has no spread, and s0 is 0")
}

sam_scores <- function(x, y, s0 = NULL) {
  # These are samr's own steps before it permutes, which it does not export.
  plain <- samr:::ttest.func(x, y)
  if (is.null(s0)) {
    s0 <- tryCatch(
      if (nrow(x) < 500) stats::quantile(plain$sd, 0.05) else samr:::est.s0(plain$tt, plain$sd)$s0.hat,
      error = function(condition) tied_data(conditionMessage(condition))
    )
  }
  score <- as.vector(plain$numer / (plain$sd + s0[1]))
  check_scores(score, s0)
  score
}

# The smallest FDR among the table's lists that hold the gene. samr's own q-value is the FDR of the
# nearest cut-off, even one that the gene does not pass, and can be 0 for all genes of one sign.
q_values <- function(score, deltas) {
  qval <- rep(1, length(score))
  for (row in seq_len(nrow(deltas))) {
    called <- score >= deltas[row, "cuthi"] | score <= deltas[row, "cutlo"]
    qval[called] <- pmin(qval[called], deltas[row, "median FDR"])
  }
  qval
}

sam <- function(x, y, n_perms, seed, s0, status = NULL) {
  data <- list(x = x, y = y, censoring.status = status, logged2 = TRUE)
  kind <- if (is.null(status)) "Two class unpaired" else "Survival"
  explained <- function(step) {
    tryCatch(step, error = function(condition) tied_data(conditionMessage(condition)))
  }
  fit <- explained(
    samr::samr(data, resp.type = kind, nperms = n_perms, random.seed = seed, s0 = s0)
  )
  check_scores(fit$tt, fit$s0)
  deltas <- explained(samr::samr.compute.delta.table(fit))
  deltas <- deltas[deltas[, "# called"] > 0, , drop = FALSE]
  deltas <- deltas[rev(which(!duplicated(deltas[, "# called"]))), , drop = FALSE]
  list(
    score = as.vector(fit$tt),
    qval = q_values(as.vector(fit$tt), deltas),
    fdr = list(
      n_genes = deltas[, "# called"],
      fdr = pmin(deltas[, "median FDR"], 1),
      fdr_90 = pmin(deltas[, "90th perc FDR"], 1),
      delta = deltas[, "delta"]
    ),
    s0 = fit$s0,
    pi0 = fit$pi0,
    n_perms = fit$nperms.act
  )
}
