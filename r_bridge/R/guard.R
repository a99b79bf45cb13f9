# Runs a helper in silence, collects its conditions, and leaves the session as it was found.
# Ctrl-C can stop only the helper, and not the tidying up.
guarded <- function(helper, arguments) suspendInterrupts(with_defaults(silently(helper, arguments)))

silently <- function(helper, arguments) {
  workspace <- globalenv()
  seed <- get0(".Random.seed", workspace, inherits = FALSE)
  kinds <- RNGkind()
  sink(nullfile())
  on.exit({
    sink()
    suppressWarnings(RNGkind(kinds[1], kinds[2], kinds[3]))
    if (is.null(seed)) {
      rm(list = ".Random.seed", envir = workspace)
    } else {
      assign(".Random.seed", seed, envir = workspace)
    }
  })
  # A seed then means what it means in a fresh Rscript.
  RNGkind("default", "default", "default")

  warnings <- error <- character()
  interrupted <- FALSE
  value <- tryCatch(
    withCallingHandlers(
      allowInterrupts(do.call(helper, arguments, quote = TRUE)),
      warning = function(condition) {
        warnings <<- union(warnings, conditionMessage(condition))
        invokeRestart("muffleWarning")
      },
      message = function(condition) tryInvokeRestart("muffleMessage")
    ),
    error = function(condition) {
      error <<- conditionMessage(condition)
      NULL
    },
    interrupt = function(condition) {
      interrupted <<- TRUE
      NULL
    }
  )
  list(value = value, warnings = utf8(warnings), error = utf8(error), interrupted = interrupted)
}

installed_version <- function(package) {
  if (!nzchar(system.file(package = package))) {
    return(NULL)
  }
  as.character(utils::packageVersion(package))
}
