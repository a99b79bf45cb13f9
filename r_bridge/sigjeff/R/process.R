# Finds and runs the sigjeff program.

# A test holds this to DESCRIPTION's. It is here since `sigjeff r-source` runs without the package.
client_version <- "0.5.0"
other_version_status <- 3
usage_status <- 2 # of a release that does not know the command for R

own_environment <- function() {
  file.path(tools::R_user_dir("sigjeff", "data"), paste0("python-", client_version))
}

program_in <- function(environment, name) {
  on_windows <- .Platform$OS.type == "windows"
  file.path(environment, if (on_windows) paste0("Scripts/", name, ".exe") else paste0("bin/", name))
}

find_engine <- function(command = NULL) {
  if (is.null(command)) command <- Sys.getenv("SIGJEFF_COMMAND")
  choices <- if (nzchar(command)) command else c(program_in(own_environment(), "sigjeff"), "sigjeff")
  found <- Filter(nzchar, Sys.which(path.expand(choices)))
  if (!length(found) && nzchar(command)) {
    fail("Cannot find '", command, "'. Correct `command` or SIGJEFF_COMMAND, or do without them.")
  }
  if (!length(found)) fail("The Python side is not installed. Run sigjeff_setup() once.")
  found[[1]]
}

# R puts the system's libraries first, with which a Python would load the wrong libpython.
without_system_libraries <- function(code) {
  libraries <- Sys.getenv("LD_LIBRARY_PATH")
  if (nzchar(libraries)) {
    on.exit(Sys.setenv(LD_LIBRARY_PATH = libraries))
    folders <- strsplit(libraries, ":")[[1]]
    is_systems <- grepl("^(/usr)?/lib(64|/[^/]+-linux-gnu)?/?$", folders)
    Sys.setenv(LD_LIBRARY_PATH = paste(folders[!is_systems], collapse = ":"))
  }
  code
}

# Python takes seconds to start, so it is kept for the next call. It ends when R does.
running <- new.env()

serve_and_stay <- function(command, folder, show) {
  key <- paste(Sys.getpid(), command) # a forked R must not talk to its parent's
  if (is.null(running[[key]]) || !running[[key]]$is_alive()) {
    running[[key]] <- without_system_libraries(processx::process$new(
      command, c("r-call", client_version),
      stdin = "|", stdout = "|", stderr = "|",
      env = c("current", PYTHONIOENCODING = "ascii:backslashreplace") # safe in any locale of R's
    ))
  }
  engine <- running[[key]]
  on.exit(stop_engine(engine)) # after Ctrl-C, it would work on
  try(engine$write_input(paste0(folder, "\n")), silent = TRUE) # if it has ended, its status says why
  output <- NULL
  while (engine$is_incomplete_output() || engine$is_incomplete_error()) {
    engine$poll_io(200)
    output <- c(output, text <- engine$read_error())
    if (show) cat(text, file = stderr())
    said <- engine$read_output_lines()
    if ("calling" %in% said) {
      take_call(folder)
      engine$write_input("\n")
    }
    if ("answered" %in% said) {
      if (show) cat(engine$read_error(), file = stderr())
      on.exit()
      return()
    }
  }
  engine$wait()
  fail_with_status(command, engine$get_exit_status(), paste(output, collapse = ""))
}

# SAM, the SVM and the LASSO run in this R, on Python's behalf.
take_call <- function(folder) {
  asked <- read_file(file.path(folder, "call"), read_value)
  helpers <- list2env(list(with_defaults = with_defaults, utf8 = utf8), parent = baseenv())
  for (path in asked$files) eval(parse(text = readChar(path, file.size(path), TRUE)), helpers)
  outcome <- helpers$guarded(helpers[[asked$helper]], asked$arguments)
  if (outcome$interrupted) {
    signalCondition(structure(list(), class = c("interrupt", "condition")))
    invokeRestart("abort")
  }
  write_file(file.path(folder, "return"), function(file) write_value(outcome, file))
}

serve_once <- function(command, folder, show) {
  writeLines(folder, input <- file.path(folder, "input"))
  output <- without_system_libraries(suppressWarnings(
    system2(command, c("r-call", client_version), stdin = input, stdout = TRUE, stderr = TRUE)
  ))
  if (!"answered" %in% output) {
    fail_with_status(command, attr(output, "status"), paste(output, collapse = "\n"))
  }
}

# It gets a moment to remove any half-written file.
stop_engine <- function(engine) {
  if (engine$is_alive() && engine$interrupt()) engine$wait(1000)
  engine$kill()
}

fail_with_status <- function(command, status, output) {
  is_older <- isTRUE(status == usage_status)
  if (is_older || isTRUE(status == other_version_status)) {
    fail(
      "This R code is version ", client_version, ", but ", command, " is ",
      if (is_older) "older" else last_lines(output, 1), ". Run sigjeff_setup() for one that fits",
      if (nzchar(Sys.getenv("SIGJEFF_COMMAND"))) ", and unset SIGJEFF_COMMAND", "."
    )
  }
  fail(
    command, " stopped with status ", status, ". If it was killed, memory may have run out. If it ",
    "is broken, run sigjeff_setup().\n", last_lines(output)
  )
}

last_lines <- function(output, count = 6) {
  paste(utils::tail(strsplit(output, "[\r\n]+")[[1]], count), collapse = "\n")
}
