// Trigonometric, hyperbolic and statistical functions of terms.
//
// Papers apply these to a distribution function G to get another, as in sin(pi G / 2). So where the
// argument is a multiple of a probability, the result is a multiple of one too. That is known by
// its logit, from G and 1 - G, and so keeps its digits in both tails.
#pragma once

#include "family/algebra.h"

namespace ordlife::terms {

using Term = Algebra::Term;

Term sin(Algebra& algebra, Term a);
Term cos(Algebra& algebra, Term a);
Term tan(Algebra& algebra, Term a);
Term asin(Algebra& algebra, Term a);
Term acos(Algebra& algebra, Term a);
Term atan(Algebra& algebra, Term a);

Term sinh(Algebra& algebra, Term a);
Term cosh(Algebra& algebra, Term a);
Term acosh(Algebra& algebra, Term a);
Term atanh(Algebra& algebra, Term a);

Term normal_density(Algebra& algebra, Term a);
Term normal_quantile(Algebra& algebra, Term a);
Term beta_cdf(Algebra& algebra, Term q, Term a, Term b);

// a + b, where a constant lifts a bounded function to touch 0, as in 1 / 2 + atan(z) / pi,
// 1 - cos(u), 1 / cos(u) - 1 and 1 + tanh(z). Null for any other sum.
Term lifted(Algebra& algebra, Term a, Term b);

}  // namespace ordlife::terms
