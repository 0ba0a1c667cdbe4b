// Curves that hold beyond the ends of a support that the parameters move.
#pragma once

#include "family/family.h"

namespace ordlife {

// It has the sign of x - end. An end that is known by its log is compared by its log, so that an
// observation equal to it stays so.
inline Expr excess_over(Expr x, Expr end) {
  if (end.op() != Op::Exp) return x - end;
  return if_negative(x, x, log(x) - log(end));
}

inline Curves if_negative(Expr test, const Curves& then, const Curves& otherwise) {
  const auto pick = [&](auto curve) { return if_negative(test, then.*curve, otherwise.*curve); };
  return {{pick(&Curves::log_cdf), pick(&Curves::log_survival), pick(&Curves::log_cumhaz),
           pick(&Curves::log_reversed_cumhaz)},
          pick(&Curves::log_density),
          pick(&Curves::log_hazard),
          pick(&Curves::log_reversed_hazard)};
}

// The curves of -X.
inline Curves mirrored(const Curves& curves) {
  return {curves.mirrored(), curves.log_density, curves.log_reversed_hazard, curves.log_hazard};
}

// `room` has the sign of x less the lowest value. Where it is 0, the density is `inside`'s.
inline Curves above_lowest(const Curves& inside, Expr room) {
  const Expr log_zero = room.constant(-kInf), infinity = room.constant(kInf);
  const Expr log_density = if_negative(room, log_zero, inside.log_density);
  const Tails none{log_zero, room.constant(0), log_zero, infinity};
  Curves curves = if_negative(-room, inside, Curves{none, log_density, log_density, infinity});
  curves.log_density = log_density;
  return curves;
}

// Beyond an end the curves are constant, whatever `inside` is there.
inline Curves within_ends(const Curves& inside, Expr x, const Ends& ends) {
  Curves curves = inside;
  if (!ends.lowest.is(-kInf)) curves = above_lowest(curves, excess_over(x, ends.lowest));
  if (ends.highest.is(kInf)) return curves;
  return mirrored(above_lowest(mirrored(curves), -excess_over(x, ends.highest)));
}

}  // namespace ordlife
