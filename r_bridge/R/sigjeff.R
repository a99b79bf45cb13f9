# SigJEff from R. Load it with
#
#   source(system2("sigjeff", "r-source", stdout = TRUE))
#
# object     an ExpressionSet, a SummarizedExperiment or a SingleCellExperiment
# column     the column of its sample data that holds the labels
# group, reference
#            the labels to compare; of two, the reference is by default the first level
# assay      its name; by default "logcounts" if there is one, else the first assay
# ...        any other option of `sigjeff run`, such as min_sd = 0.5 or calibrate = FALSE
# command    the path of the sigjeff program, if it is not on the PATH
#
# Returns the pair table as a data.frame, best pair first.
sigjeff_pairs <- function(object, column, group = NULL, reference = NULL, assay = NULL, ...,
                          command = Sys.getenv("SIGJEFF_COMMAND", "sigjeff")) {
  if (!nzchar(Sys.which(command))) {
    stop("Cannot find '", command, "'. Install sigjeff-bio, or give its path as `command`.")
  }
  # R puts the system's libraries first, which would load the wrong libpython.
  libraries <- Sys.getenv("LD_LIBRARY_PATH")
  if (nzchar(libraries)) {
    on.exit(Sys.setenv(LD_LIBRARY_PATH = libraries))
    folders <- strsplit(libraries, ":")[[1]]
    system_folder <- grepl("^(/usr)?/lib(64|/[^/]+-linux-gnu)?/?$", folders)
    Sys.setenv(LD_LIBRARY_PATH = paste(folders[!system_folder], collapse = ":"))
  }
  # The rest lives beside this file, and stays out of the user's workspace.
  helpers <- new.env(parent = baseenv())
  home <- dirname(system2(command, "r-source", stdout = TRUE))
  for (name in c("settings.R", "containers.R", "client.R")) {
    eval(parse(text = readChar(path <- file.path(home, name), file.size(path), TRUE)), helpers)
  }
  options <- c(list(...), list(groupby = column, group = group, reference = reference))
  reply <- helpers$with_defaults(helpers$run_sigjeff(object, assay, options, command))
  for (message in reply$warnings) warning(message, call. = FALSE)
  reply$pairs
}
