// One distribution's quantiles as a function of the cumulative hazard, for very many draws. They
// are interpolated at Chebyshev's points, in pieces that are fitted when a level first falls in
// them. A piece whose series does not settle to rounding error leaves its levels to the family
// itself. So a quantile depends on its level alone. A table belongs to one thread.
#pragma once

#include <vector>

#include "family/distribution.h"
#include "trace/chebyshev.h"

namespace ordlife {

class QuantileTable {
 public:
  // `function` is one of the two quantiles.
  QuantileTable(Distribution& distribution, Function function, const Parameters& parameters)
      : distribution_(distribution), function_(function), parameters_(parameters) {}

  // `levels` are cumulative hazards, not their logs. They are used up.
  void look_up(Numbers& levels, Numbers& out);

 private:
  struct Piece {
    enum class State : std::uint8_t { New, Fitted, Unsettled };

    Polynomial quantile{};
    Span levels;
    State state = State::New;
  };

  bool try_to_fit(int index, Piece& piece);
  void solve(double* levels, size_t count, double* out);

  Distribution& distribution_;
  Function function_;
  Parameters parameters_;
  std::vector<Piece> pieces_;
  std::vector<const Polynomial*> polynomials_;  // for each level
  std::vector<size_t> left_over_;               // the levels that no polynomial covers
  Numbers left_levels_, left_quantiles_;
};

}  // namespace ordlife
