library(testthat)
library(ordlife)

test_check("ordlife")
