# Prepares one real study for studies.py: Rscript studies.R NAME OUTPUT [FILE]
# OUTPUT gets doubles: the sample count, 1 or 0 for each sample's class, then gene after gene.
arguments <- commandArgs(TRUE)

# The usual preparation of these arrays. Probes that never leave the floor become copies.
clipped_log <- function(x, floor, ceiling = Inf) {
  logged <- log2(pmin(pmax(as.matrix(x), floor), ceiling))
  logged - rowMeans(logged)
}

if (length(arguments) > 2) {
  objects <- mget(load(arguments[3])) # golub.RData also holds its two parts
  study <- objects[[which.max(sapply(objects, object.size))]]
}
prepared <- switch(arguments[1],
  colon = list(clipped_log(study$x, 1), study$y == "t"),
  srbct = list(as.matrix(study$x), study$y == "RMS"),
  breast = list(as.matrix(study$x), study$y == "poor"),
  golub72 = list(clipped_log(study$x, 100, 16000), study$y == "AML"),
  golub_train = ,
  golub_test = {
    part <- (as.integer(rownames(study$x)) <= 38) == (arguments[1] == "golub_train")
    list(clipped_log(study$x, 100, 16000)[part, ], study$y[part] == "AML")
  },
  dlbcl = list(clipped_log(study$x, 20, 16000), study$y == "FL"),
  prostate = list(clipped_log(study$x, 10, 16000), study$y == "Tumor"),
  sarcoma = list(
    clipped_log(study$x, 10),
    study$y %in% c("malignant fibrous histiocytoma", "myxofibrosarcoma")
  ),
  chowdary = list(clipped_log(study$x, 10), study$y == "breast"),
  bcrabl = {
    suppressMessages(library(ALL))
    data(ALL)
    b_cells <- ALL[, grepl("^B", ALL$BT) & ALL$mol.biol %in% c("BCR/ABL", "NEG")]
    list(t(exprs(b_cells)), b_cells$mol.biol == "BCR/ABL")
  },
  pickrell = list(t(edgeR::cpm(Biobase::exprs(study), log = TRUE)), study$gender == "male"),
  pickrell_voom = list(t(limma::voom(Biobase::exprs(study))$E), study$gender == "male")
)
writeBin(as.double(c(nrow(prepared[[1]]), prepared[[2]], prepared[[1]])), arguments[2])
