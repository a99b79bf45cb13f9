library(testthat)
library(sigjeff)

test_check("sigjeff")
