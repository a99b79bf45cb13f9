# Rebuilds the files in this folder from Debian's r-bioc-multtest and r-bioc-tcgabiolinks.
#
#   Rscript data/export.R [FOLDER_OF_TCGAbiolinks]
#
# TCGAbiolinks has many dependencies and need not be installed: the folder that
# `apt-get download r-bioc-tcgabiolinks` and `dpkg -x` give is enough.

script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
write_table <- function(table, name) {
  path <- file.path(dirname(script), name)
  file <- if (endsWith(name, ".gz")) gzfile(path, "w") else file(path, "w")
  on.exit(close(file))
  write.csv(table, file, row.names = FALSE)
}

data("golub", package = "multtest")
samples <- sprintf("sample_%02d", seq_along(golub.cl))
colnames(golub) <- samples
write_table(
  data.frame(gene = golub.gnames[, 3], description = golub.gnames[, 2], golub),
  "golub_expression.csv.gz"
)
write_table(
  data.frame(sample = samples, leukemia = c("ALL", "AML")[golub.cl + 1]),
  "golub_samples.csv"
)

package <- c(commandArgs(trailingOnly = TRUE), system.file(package = "TCGAbiolinks"))[1]
if (!nzchar(package)) stop("Golub is done. For the IDH calls, name the TCGAbiolinks folder.")
tables <- new.env()
invisible(lazyLoad(file.path(package, "R", "sysdata"), tables))
calls <- as.data.frame(tables$lgg.gbm.subtype)
calls <- calls[calls$Study == "Glioblastoma multiforme" & !is.na(calls$IDH.status), ]
calls <- data.frame(patient = as.character(calls$patient), idh_status = calls$IDH.status)
write_table(calls[order(calls$patient), ], "gbm_idh_status.csv")
