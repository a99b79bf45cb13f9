# Rebuilds the RNA-seq files in this folder. Needs Biobase.
#
#   Rscript data/export_rnaseq.R FOLDER
#
# FOLDER holds pickrell.rda, montgomery.rda and annotEnsembl63.rda: the data folder of the GitHub
# repository bioc/tweeDEseqCountData at commit 25ac306fbf1a9073ef84aa66dcf3f47e9315dfaf.

script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
source_object <- function(name) get(load(file.path(commandArgs(TRUE)[1], paste0(name, ".rda"))))
write_table <- function(table, name) {
  path <- file.path(dirname(script), name)
  file <- if (endsWith(name, ".gz")) gzfile(path, "w", compression = 9) else file(path, "w")
  on.exit(close(file))
  write.csv(table, file, row.names = FALSE, na = "")
}

annotation <- source_object("annotEnsembl63")
for (name in c("pickrell", "montgomery")) {
  study <- source_object(name)
  counts <- Biobase::exprs(study)
  genes <- annotation[match(rownames(counts), rownames(annotation)), ]
  write_table(
    data.frame(gene = rownames(counts), symbol = genes$Symbol, chromosome = genes$Chr, counts),
    paste0(name, "_counts.csv.gz")
  )
  write_table(
    data.frame(sample = colnames(counts), gender = Biobase::pData(study)$gender),
    paste0(name, "_samples.csv")
  )
}
