#' Options of the analyses
#'
#' These go in the `...` of [sigjeff()] and its relatives. One that a function does not know is an error.
#'
#' @section Preparing the values:
#' * `assay`: which assay to use. The default is `"logcounts"` if there is one, and else the first.
#'   Seurat's `data` is called `"logcounts"` here. For new samples the default is the fit's assay.
#' * `normalize`: `"tmm"` gives edgeR's TMM log-CPM, and searches only the expressed genes. It computes
#'   its own factors. `"cells"` scales each cell to 10,000 counts and takes `log1p`, as Seurat does.
#'   `"log"` takes the log2, and `"none"` leaves the values alone. The default, `"auto"`, normalises an
#'   assay called `counts`, or whole numbers that reach beyond 10 and average under 100,000. It takes
#'   them for cells if they are in a single-cell object, or are mostly zeros with under 100,000 reads a
#'   sample. Set `"tmm"` for your own pseudobulk in a SingleCellExperiment. Printing a result says what was done.
#' * `min_count`, `min_samples`: with `"tmm"`, a gene is expressed if it has this many reads (10) in
#'   this many samples (a tenth, and at least 3).
#' * `zeros`: with `"log"`, whether a zero is `"measured"`, as in TPM, or `"missing"`, as in most
#'   protein intensities.
#' * `impute`: `TRUE` fills missing values with each feature's median, and `"minimum"` with its lowest
#'   value. Features that lack more than the share `max_missing` (0.3) are dropped.
#' * `min_sd`: search only the genes whose standard deviation is above this.
#' * `shared_with`: the names of a second cohort's genes. Only those that it has are searched.
#' * `gene_symbols`: the genes' column of symbols, or a vector with one for each gene. By default a
#'   column with a usual name is found.
#'
#' @section The search:
#' * `n_perms`: the number of permutations (1,000). `seed` fixes them (0); `set.seed()` plays no part.
#' * `n_jobs`: the number of threads. The result does not depend on it.
#' * `n_pairs`: report only the strongest pairs, or for markers this many for each group (20).
#' * `neighbors`: pair each gene only with this many of its most correlated genes.
#' * `unequal_variance`: use a test that holds also if one class varies more.
#' * `numeric`: whether the label is a numeric trait. Not for markers.
#' * `candidates`: for [sigjeff()], a table of the only pairs to search, chosen without these labels.
#' * `forecast = FALSE` makes [sigjeff()] skip the [forecast][sigjeff_forecast]. `forecast_pairs` is the
#'   length of its lists (10), and `follow_up` the sizes of study for which `$power` is given.
#' * `calibrate`, `full_tail`, `pvalue` and `window`: for [sigjeff()], as in Python's `tl.sigjeff`.
#'
#' @section Comparing with SAM:
#' * `compare = TRUE` makes [sigjeff()] run the paper's whole workflow: a prescreen (`min_sd = 0.5`), the
#'   search, SAM, and cross-validation of both gene lists. It needs the packages samr and e1071.
#' * `methods`: any of `"sigjeff"`, `"sam"` and `"lasso"`, which needs glmnet. `sizes`: the numbers of genes.
#' * `classifiers`: any of `"svm"`, `"lda"` and `"shrunk_lda"`. `kernel` and `tune` are for the SVM.
#' * `protocol`: `"nested"` ranks the genes again in each fold. `"select_once"` does not, and is optimistic.
#' * `n_folds` (10), `n_repeats` (5), and `fold_by`, a column whose samples stay in one fold.
#' * `sam_n_perms` (100) and `sam_s0`, which samr otherwise estimates.
#'
#' @name sigjeff_options
NULL
