# x is samples by genes, and y is 0 or 1.

svm_labels <- function(x, y, new_x, kernel, cost = 1, gamma_factor = 1) {
  # One constant gene would make e1071 leave every gene unscaled.
  varies <- apply(x, 2, function(values) any(values != values[1]))
  if (!any(varies)) {
    return(rep(as.numeric(mean(y) > 0.5), nrow(new_x)))
  }
  fit <- e1071::svm(
    x[, varies, drop = FALSE], factor(y, levels = 0:1),
    kernel = kernel, cost = cost, gamma = gamma_factor / sum(varies), fitted = FALSE
  )
  as.numeric(stats::predict(fit, new_x[, varies, drop = FALSE])) - 1
}

svm_predict <- function(x, y, new_x, kernel, folds) {
  if (is.null(folds)) {
    return(svm_labels(x, y, new_x, kernel))
  }
  # The defaults come first, and so win ties.
  grid <- expand.grid(cost = c(1, 0.1, 10, 100), gamma = if (kernel == "linear") 1 else c(1, 0.1, 10))
  mistakes <- function(cost, gamma) {
    sum(vapply(unique(folds), function(fold) {
      out <- folds == fold
      guess <- svm_labels(x[!out, , drop = FALSE], y[!out], x[out, , drop = FALSE], kernel, cost, gamma)
      sum(guess != y[out])
    }, numeric(1)))
  }
  best <- grid[which.min(mapply(mistakes, grid$cost, grid$gamma)), ]
  svm_labels(x, y, new_x, kernel, best$cost, best$gamma)
}

lasso <- function(x, y, sizes) {
  response <- ifelse(y == 1, length(y) / sum(y == 1), -length(y) / sum(y == 0))
  settings <- glmnet::glmnet.control() # a user's profile may have changed these
  on.exit(do.call(glmnet::glmnet.control, settings))
  glmnet::glmnet.control(factory = TRUE)
  padded <- cbind(x, 0) # glmnet refuses a single column, and ignores a constant one
  path <- function(...) glmnet::glmnet(padded, response, nlambda = 300, lambda.min.ratio = 1e-3, ...)
  limits <- list(dfmax = max(sizes), pmax = ncol(padded))
  # From 5.0 on, glmnet warns unless these come in `control`, which earlier versions ignore.
  if (utils::packageVersion("glmnet") >= "5.0") limits <- list(control = limits)
  fit <- do.call(path, limits)
  steps <- vapply(sizes, function(size) sum(cummax(fit$df) <= size), numeric(1))
  weights <- as.matrix(fit$beta[seq_len(ncol(x)), steps, drop = FALSE])
  list(intercepts = as.vector(fit$a0[steps]), weights = as.vector(weights))
}
