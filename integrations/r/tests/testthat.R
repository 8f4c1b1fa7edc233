library(testthat)
library(corradjust)

test_check("corradjust")
