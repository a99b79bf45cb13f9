test_that("a model is shared as a file, and adjusts new samples as lm would", {
  needs()
  old <- made_up(1, 60)
  new <- made_up(1, 60)
  new$values <- new$values + rnorm(length(new$values), 0, 0.05)
  fit <- sigjeff(old$values, ~ age + condition, old$samples, n_perms = 0, forecast = FALSE)
  model <- sigjeff_classifier(fit, 2)
  expect_output(print(model), "cross-validation")
  file <- sigjeff_save_model(model, tempfile(fileext = ".json"))
  expect_error(sigjeff_save_model(model, file), "overwrite = TRUE")
  scored <- predict(sigjeff_read_model(file), new$values, new$samples)
  expect_identical(scored, predict(model, new$values, new$samples))

  weights <- top_table(model)
  genes <- head(weights$gene, -1)
  slopes <- coef(lm(t(old$values[genes, ]) ~ age + condition, old$samples))["age", ]
  adjusted <- new$values[genes, ] - outer(slopes, new$samples$age - mean(old$samples$age))
  expect_equal(scored$score, drop(weights$weight %*% rbind(adjusted, 1)), ignore_attr = TRUE)
  expect_warning(predict(model, new$values), "adjusts for 'age'")
  rare <- predict(model, new$values, new$samples, prevalence = 0.1)
  expect_equal(qlogis(rare$probability), qlogis(scored$probability) + qlogis(0.1))

  batched <- sigjeff_classifier(sigjeff(old$values, ~ factor(batch) + condition, old$samples, n_perms = 0, forecast = FALSE), 1)
  expect_false(any(grepl("lack", capture_warnings(predict(batched, new$values, new$samples)))))

  judged <- sigjeff_performance(sigjeff_read_model(file), new$values, samples = new$samples)
  expect_equal(judged$table$accuracy, mean(scored$label == new$samples$condition))
  pdf(NULL)
  on.exit(dev.off())
  expect_silent(plot(judged))

  writeLines(substr(model$json, 1, 200), file)
  expect_error(sigjeff_read_model(file), "is damaged")
})

test_that("ranks, shared genes and recalibration reach R", {
  needs()
  old <- made_up(2, 60)
  kept <- rownames(old$values)[1:40]
  fit <- sigjeff(old$values, ~condition, old$samples, n_perms = 0, forecast = FALSE, shared_with = kept)
  expect_setequal(fit$genes$gene, kept)
  ranks <- sigjeff_classifier(fit, 1, align = "ranks", genes = kept[1:30])
  expect_identical(suppressWarnings(predict(ranks, 2^old$values[1:30, ])), suppressWarnings(predict(ranks, old$values)))

  other <- old$values / 3 + 1:60
  ours <- sigjeff_recalibrate(sigjeff_classifier(fit, 1), other[, 1:12], samples = old$samples[1:12, ])
  expect_gt(mean(suppressWarnings(predict(ours, other))$label == old$samples$condition), 0.9)
})
