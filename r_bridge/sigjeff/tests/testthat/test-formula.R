study <- made_up()

test_that("the statistics are those of lm with the same formula", {
  needs()
  study$samples$day <- as.Date("2020-01-01") + sample(40)
  for (formula in c(~condition, ~ batch + age + condition, ~ poly(age, 2) + factor(batch) + condition, ~ day + condition, ~ condition + age)) {
    pairs <- all_rows(sigjeff(study$values, formula, study$samples, n_perms = 0))
    expected <- vapply(pairs$gene_1, function(gene) t_of(study$values[gene, ], formula, study$samples), 0)
    expect_equal(pairs$t_1, unname(expected))
  }
})

test_that("other spellings of one model agree", {
  needs()
  expected <- all_rows(sigjeff(study$values, ~ age + condition, study$samples))
  for (formula in c(condition ~ age, ~ 0 + age + condition, ~ age + I(condition == "ill"))) {
    expect_equal(all_rows(sigjeff(study$values, formula, study$samples)), expected)
  }
})

test_that("a term that cannot be honoured is an error", {
  refused <- function(formula, message) expect_error(sigjeff(study$values, formula, study$samples), message)
  refused(~ batch * condition, "interaction")
  refused(~ batch / age + condition, "interaction")
  refused(~ (1 | batch) + condition, "as `block`")
  refused(~ offset(age) + condition, "offset")
  refused(~., "the dot")
  refused(~1, "no label")
  refused(~ 0 + age, "intercept")
  refused(~ I(age^2) + age, "made from the label")
  refused(~ poly(age, 2), "one column")
  refused(~ mean(age) + condition, "one value for each sample")
  refused(~ sex + condition, "no column 'sex'")
  refused(model.matrix(~condition, study$samples), "design matrix")
  refused(NULL, "Say what to compare")
})
