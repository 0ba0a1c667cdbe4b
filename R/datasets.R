#' Cycles to failure of electrical appliances
#'
#' The lifetimes of 60 appliances in a life test. Their hazard is bathtub-shaped.
#'
#' The source prints the 26th value as 1.35 in its list of the data and as 1.355 in its Table 8.
#' The list's 1.35 is kept here; the other reading lowers the Chen distribution's log-likelihood at
#' the MLE by 0.0013.
#'
#' @format A numeric vector of 60 values in rising order, in thousands of cycles.
#' @source Basikhasteh, M., Lak, F. and Afshari, M., "Bayesian estimation of the parameters for
#'   two-parameter bathtub-shaped lifetime distribution based on ranked set sampling", Section 5.
#'   They take the data from Lawless, J. F. (2003), *Statistical Models and Methods for Lifetime
#'   Data*, Wiley.
#' @examples
#' summary(appliances)
"appliances"

#' Waiting times of bank customers
#'
#' How long each of 100 customers waited before being served.
#'
#' @format A numeric vector of 100 values in rising order, in minutes.
#' @source Abushal, T. A. (2019), "Bayesian estimation of the reliability characteristic of Shanker
#'   distribution", data set 1. It takes the data from Ghitany, M. E., Atieh, B. and Nadarajah, S.
#'   (2008), "Lindley distribution and its application", *Mathematics and Computers in Simulation*
#'   78, 493-506.
#' @examples
#' summary(bank_waits)
"bank_waits"

#' Strength of aircraft window glass
#'
#' The strengths of 31 specimens. The source gives no unit.
#'
#' @format A numeric vector of 31 values in rising order.
#' @source Abushal, T. A. (2019), "Bayesian estimation of the reliability characteristic of Shanker
#'   distribution", data set 2. It takes the data from Fuller and others (1994), "Fracture mechanics
#'   approach to the design of glass aircraft windows: a case study", *Proceedings of SPIE* 2286,
#'   419-430.
#' @examples
#' summary(window_glass)
"window_glass"

#' Breakdown times of an insulating fluid
#'
#' Times until an electrical insulating fluid broke down: 11 tests at 30 kV and 15 at 32 kV. The
#' values carry no ranks, so each voltage is a simple random sample.
#'
#' @format A data frame with 26 rows:
#' \describe{
#'   \item{time}{Minutes to breakdown.}
#'   \item{voltage}{The test voltage in kV.}
#' }
#' @source Table 6 of a paper on Bayesian estimation of the power function distribution under
#'   ranked set sampling; the copy used has no title or authors. It credits the data to
#'   Hettmansperger and McKean (2010). The 30 kV values are also in the survival package's `ifluid`.
#' @examples
#' with(insulating_fluid, tapply(time, voltage, median))
"insulating_fluid"
