test_that("cells are counted by donor, in both single-cell containers", {
  needs("SingleCellExperiment", "SeuratObject", "Matrix")
  set.seed(1)
  cells <- data.frame(person = gl(8, 40, labels = letters[1:8]), state = gl(2, 160), kind = c("B", "T"), row.names = paste0("c", 1:320))
  counts <- matrix(rpois(30 * 320, matrix(rlnorm(30 * 8, 1, 0.4), 30)[, cells$person]), 30, dimnames = list(paste0("g", 1:30), rownames(cells)))
  sparse <- Matrix::Matrix(counts, sparse = TRUE)
  objects <- list(
    SingleCellExperiment::SingleCellExperiment(list(counts = sparse, logcounts = log1p(sparse)), colData = cells),
    SeuratObject::CreateSeuratObject(sparse, meta.data = cells)
  )
  for (object in objects) {
    said <- capture_warnings(sigjeff(object, ~state, n_perms = 0, forecast = FALSE))
    expect_match(said, 'unit = "person"', all = FALSE)
    sums <- sigjeff_pseudobulk(object, "person")
    expect_equal(SummarizedExperiment::assay(sums), t(rowsum(t(counts), cells$person)))
    expect_equal(sums$n_cells, rep(40, 8))
  }
  expect_output(print(sigjeff(sums, ~state)), "TMM")

  fit <- sigjeff(objects[[1]], ~state, unit = "person")
  means <- t(rowsum(t(log1p(counts)), cells$person)) / 40
  expect_equal(all_rows(fit)$t_1[1], t_of(means[all_rows(fit)$gene_1[1], ], ~state, data.frame(state = gl(2, 4))))
  expect_equal(sigjeff_partners(fit, "g1")$params$n_samples, 8)
  expect_equal(suppressWarnings(sigjeff_validate(fit, objects[[1]]))$params$n_samples, 8)

  overview <- top_table(sigjeff_atlas(objects[[2]], ~state, folder <- tempfile(), "person", "kind"))
  expect_equal(overview$n_donors, c(8, 8))
  expect_true(file.exists(file.path(folder, "2_T.html")))
})
