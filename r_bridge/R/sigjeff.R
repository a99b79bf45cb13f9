# sigjeff_pairs() without installing the R package. Load it with
#
#   source(system2("sigjeff", "r-source", stdout = TRUE))
#
# It runs the package's own code, whose help page sigjeff/man/sigjeff_pairs.Rd has the arguments.
sigjeff_pairs <- function(object, column, group = NULL, reference = NULL, assay = NULL, ...,
                          command = Sys.getenv("SIGJEFF_COMMAND", "sigjeff")) {
  if (!nzchar(Sys.which(command))) {
    stop("Cannot find '", command, "'. Install sigjeff-bio, or give its path as `command`.")
  }
  # R puts the system's libraries first, which would load the wrong libpython. The package's
  # without_system_libraries() cannot serve here, as it takes Python to find the package.
  libraries <- Sys.getenv("LD_LIBRARY_PATH")
  if (nzchar(libraries)) {
    on.exit(Sys.setenv(LD_LIBRARY_PATH = libraries))
    folders <- strsplit(libraries, ":")[[1]]
    system_folder <- grepl("^(/usr)?/lib(64|/[^/]+-linux-gnu)?/?$", folders)
    Sys.setenv(LD_LIBRARY_PATH = paste(folders[!system_folder], collapse = ":"))
  }
  package <- new.env(parent = baseenv()) # so that it stays out of the user's workspace
  home <- dirname(dirname(system2(command, "r-source", stdout = TRUE)))
  for (path in list.files(file.path(home, "sigjeff", "R"), "[.]R$", full.names = TRUE)) {
    eval(parse(text = readChar(path, file.size(path), TRUE)), package)
  }
  package$sigjeff_pairs(object, column, group, reference, assay, ..., command = command)
}
