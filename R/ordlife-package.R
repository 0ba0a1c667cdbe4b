#' @keywords internal
#' @useDynLib ordlife, .registration = TRUE
#' @importFrom Rcpp evalCpp
"_PACKAGE"
