# Rebuilds the files in this folder from Debian's r-bioc-multtest, r-bioc-org.hs.eg.db and
# r-bioc-tcgabiolinks.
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

# A probe is named after its GenBank accession. One that names a later part of a long record, as in
# U62317_rna7_at, may be of another gene than the record's, so it gets no symbol.
accessions <- sub("_.*", "", golub.gnames[, 3])
genes <- AnnotationDbi::mget(accessions, org.Hs.eg.db::org.Hs.egACCNUM2EG, ifnotfound = NA)
is_clear <- lengths(genes) == 1 & !is.na(genes) & !grepl("_(cds|rna|xpt)[2-9]", golub.gnames[, 3])
symbols <- AnnotationDbi::mget(unlist(genes[is_clear]), org.Hs.eg.db::org.Hs.egSYMBOL)
# The package lacks records of genomic DNA. These five are in the leading pairs, and are
# model-labelled from their descriptions. That is no general rule: a ninth of the descriptions that
# begin with a symbol disagree with their accession.
from_descriptions <- c(
  M27891_at = "CST3", X03934_at = "CD3D", Z14982_rna1_at = "PSMB8", M30703_s_at = "AREG",
  D16532_at = "VLDLR"
)
write_table(
  data.frame(
    gene = c(golub.gnames[is_clear, 3], names(from_descriptions)),
    symbol = c(unlist(symbols), from_descriptions)
  ),
  "golub_symbols.csv"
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
