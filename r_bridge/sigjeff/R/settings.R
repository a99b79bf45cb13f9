# Evaluates `code` under R's own defaults, so that no option or locale of the user's changes a
# result, and then puts the user's settings back.
with_defaults <- function(code) {
  before <- options(
    OutDec = ".", digits = 7, scipen = 0, encoding = "native.enc", matprod = "default",
    na.action = "na.omit", contrasts = c(unordered = "contr.treatment", ordered = "contr.poly"),
    warn = 0, warning.expression = NULL, error = NULL, check.bounds = FALSE, verbose = FALSE,
    warnPartialMatchArgs = FALSE, warnPartialMatchAttr = FALSE, warnPartialMatchDollar = FALSE
  )
  locale <- vapply(c("LC_NUMERIC", "LC_COLLATE"), Sys.getlocale, "")
  set_locale <- function(values) {
    for (name in names(locale)) suppressWarnings(Sys.setlocale(name, values[[name]]))
  }
  on.exit({
    set_locale(locale)
    options(before)
  })
  set_locale(c(LC_NUMERIC = "C", LC_COLLATE = "C"))
  code
}

# In the C locale, enc2utf8 alone would spell out the bytes of unmarked UTF-8.
utf8 <- function(text) {
  text <- as.character(text)
  unmarked <- Encoding(text) == "unknown" & validUTF8(text)
  if (any(unmarked)) Encoding(text)[unmarked] <- "UTF-8"
  enc2utf8(text)
}
