#' The Arrhenius transform of a temperature
#'
#' Gives 1 / (k T), with T in kelvin and Boltzmann's constant k in electronvolts per kelvin. As a
#' covariate of the log of life, its coefficient is the activation energy in electronvolts. Where a
#' formula acts on a rate, the coefficient is minus that energy.
#'
#' @param celsius Numeric: temperatures in degrees Celsius, above absolute zero. `NA` stays `NA`.
#' @return A numeric vector, `11604.518 / (celsius + 273.15)`.
#' @seealso [regression]
#' @examples
#' # How much faster a process of 0.7 eV runs at 125 degrees than at 55
#' exp(0.7 * (arrhenius(55) - arrhenius(125)))
#' @export
arrhenius <- function(celsius) {
  celsius <- check_numeric(celsius, "celsius")
  refuse_entries(
    celsius <= -273.15 | celsius == Inf, celsius, "celsius", "finite and above -273.15", "entry"
  )
  11604.518 / (celsius + 273.15)
}
