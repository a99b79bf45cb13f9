# R evaluates this while it installs the package, in the package's folder.
folder_at_installation <- normalizePath(file.path("..", ".."), mustWork = FALSE)

#' Install the Python side
#'
#' The calculations are done by the Python package sigjeff-bio. `sigjeff_setup()` installs it in an
#' environment of its own, under `tools::R_user_dir("sigjeff")`, and touches no other Python. Run it
#' once, and again after you update this package. It needs the network, and a minute or two.
#'
#' The package uses the program that the environment variable `SIGJEFF_COMMAND` names. Without that
#' it uses its own environment, or else a `sigjeff` on the `PATH`. The first call of an R session
#' starts that program, which then waits for the next ones, and ends with R.
#'
#' @param source A clone of sigjeff-bio, a wheel, or a git URL that starts with `git+`. By default,
#'   the clone or the repository from which this package was installed.
#' @param python A Python of version 3.11 or later. By default one is looked for on the `PATH`.
#' @return `sigjeff_setup()` gives the program's path, invisibly. `sigjeff_available()` tells whether
#'   a Python side of the right version answers.
#' @examples
#' sigjeff_available()
#' if (interactive() && !sigjeff_available()) sigjeff_setup()
#' @export
sigjeff_setup <- function(source = NULL, python = NULL) {
  if (is.null(source)) source <- own_source(utils::packageDescription("sigjeff"))
  if (!startsWith(source, "git+")) {
    # pip would take a name that is no file for that of a package to download.
    if (!file.exists(source)) fail("There is no ", source, ". Set `source` to a clone of sigjeff-bio.")
    source <- normalizePath(source)
  }
  environment <- own_environment()
  eapply(running, stop_engine)
  step <- function(doing, command, arguments) {
    message(doing, "...")
    done <- run_program(command, arguments)
    if (!isTRUE(done$status == 0)) fail(doing, " failed:\n", last_lines(done$stdout))
  }
  if (!is.null(python) || !is_new_python(program_in(environment, "python"), "pip")) {
    python <- find_python(python)
    step(paste("Making", environment), python, c("-m", "venv", "--clear", environment))
  }
  step(
    paste("Installing sigjeff-bio from", sub("//[^/]*@", "//", source)), # without any password
    program_in(environment, "python"), c("-m", "pip", "install", "--upgrade", source)
  )
  command <- program_in(environment, "sigjeff")
  ask_engine("ping", command = command)
  step("Compiling the search", command, "compile")
  message("Ready.", if (nzchar(Sys.getenv("SIGJEFF_COMMAND"))) " Unset SIGJEFF_COMMAND to use it.")
  invisible(command)
}

#' @rdname sigjeff_setup
#' @export
sigjeff_available <- function() {
  tryCatch(ask_engine("ping"), error = function(condition) FALSE)
}

# remotes, pak and BiocManager record in the description where a package came from.
own_source <- function(description) {
  recorded <- function(name) description[[paste0("Remote", name)]]
  url <- recorded("Url")
  if (identical(recorded("Type"), "github")) {
    host <- sub("^api[.]|/api/v3$", "", recorded("Host"))
    url <- paste0("https://", paste(host, recorded("Username"), recorded("Repo"), sep = "/"))
  }
  if (isTRUE(grepl("git", recorded("Type"))) && !is.null(url)) {
    if (file.exists(url)) url <- paste0("file://", normalizePath(url))
    url <- sub("^([^/]+@[^/:]+):", "ssh://\\1/", url) # pip does not take git's short form
    return(paste(c(paste0("git+", url), recorded("Sha")), collapse = "@"))
  }
  folders <- c(url, file.path(url, "..", ".."), folder_at_installation)
  clones <- folders[dir.exists(file.path(folders, "sigjeff_bio"))]
  if (!length(clones)) {
    fail("Cannot tell where this package came from. Set `source` to a clone of sigjeff-bio.")
  }
  clones[[1]]
}

find_python <- function(python) {
  usual <- c("python3", "python", paste0("python3.", 14:11))
  for (program in Filter(nzchar, Sys.which(if (is.null(python)) usual else path.expand(python)))) {
    if (is_new_python(program, "ensurepip")) {
      return(program)
    }
  }
  fail(
    "Found no Python of version 3.11 or later that can make an environment. Install one, as with ",
    "`sudo apt-get install python3-venv`, or give its path as `python`."
  )
}

is_new_python <- function(program, module) {
  check <- paste0("import sys, ", module, "; sys.exit(sys.version_info < (3, 11))")
  file.exists(program) && isTRUE(run_program(program, c("-c", check))$status == 0)
}

run_program <- function(command, arguments) {
  without_system_libraries(processx::run(
    command, arguments,
    stderr_to_stdout = TRUE, error_on_status = FALSE, cleanup_tree = TRUE
  ))
}
