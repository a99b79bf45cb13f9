test_that("Surv() in a formula gives the numbers of coxph", {
  needs("survival", "samr", "e1071")
  study <- made_up(3, 120)
  samples <- study$samples
  samples$months <- round(rexp(120, exp(1.5 * (study$values[1, ] - study$values[2, ]) + samples$age / 2)) * 40)
  samples$status <- 1 + (runif(120) < 0.8)
  fit <- sigjeff(study$values, Surv(months, status) ~ age, samples, block = "batch", n_perms = 100)
  expect_output(print(fit), "status = 2")
  first <- all_rows(fit)[1, ]
  strata <- survival::strata
  cox <- survival::coxph(survival::Surv(months, status) ~ t(study$values[c(first$gene_1, first$gene_2), ]) + age + strata(batch), samples)
  expect_equal(c(first$hazard_ratio_1, first$hazard_ratio_2), unname(exp(coef(cox))[1:2]), tolerance = 1e-6)
  expect_equal(first$concordance, cox$concordance[["concordance"]])

  samples$os <- survival::Surv(samples$months, samples$status)
  plain <- sigjeff(study$values, Surv(months, status == 2) ~ 1, samples, n_perms = 0, forecast = FALSE)
  expect_equal(all_rows(sigjeff(study$values, ~os, samples, n_perms = 0, forecast = FALSE)), all_rows(plain))
  expect_equal(all_rows(sigjeff(study$values, samples$os, n_perms = 0, forecast = FALSE)), all_rows(plain))
  expect_error(sigjeff(study$values, Surv(age, months, status) ~ 1, samples), "one time and one event")

  expect_equal(sigjeff_partners(fit, "gene1", n_perms = 100)$table$gene[1], "gene2")
  new <- study$values + rnorm(length(study$values), 0, 0.1)
  checked <- suppressWarnings(sigjeff_validate(fit, new, samples = samples))
  expect_gt(checked$table$concordance[1], 0.6)
  judged <- suppressWarnings(sigjeff_performance(plain, new, samples = samples))
  expect_equal(judged$table$concordance, survival::concordance(samples$os ~ judged$predictions$score, reverse = TRUE)$concordance)
  pdf(NULL)
  on.exit(dev.off())
  for (result in list(fit, checked)) expect_equal(sum(sigjeff_curves(result)$pair$at_risk[1, -1]), 120)

  expect_warning(compared <- sigjeff(study$values, ~os, samples, compare = TRUE, min_sd = 0, n_perms = 0, forecast = FALSE), "two classes")
  expect_equal(nrow(compared$sam), 60)
})
