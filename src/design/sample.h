// What was observed, and how. A design is a part that has no values yet.
#pragma once

#include <cmath>
#include <cstdint>
#include <vector>

#include "math/special.h"

namespace ordlife {

struct Part {
  enum Kind : std::uint8_t { Srs, Rss, Records, Progressive, Censored };
  Kind kind = Srs;
  size_t size = 0;
  Numbers x;  // a censored part's lower bounds

  // Ranked sets. An empty status means that every unit failed; rho is NaN when unknown.
  Numbers rank, set_size, status;
  double rho = 1;

  // Records. `series` is the length of the series that the times count along, and `within` that
  // of a series which was kept for having exactly `size` records.
  Tail tail = Tail::Upper;
  double k = 1;
  Numbers times;
  double series = kNaN;
  double within = kNaN;

  // Life tests. `failures` and `time` are the stopping rule, where it is known.
  Numbers removed, upper, entry;
  double failures = kNaN;
  double time = kNaN;

  bool failed(size_t i) const {
    return kind == Censored ? x[i] == upper[i] : status.empty() || status[i] != 0;
  }

  // The units that a progressive test starts with.
  double units() const {
    auto total = static_cast<double>(size);
    for (double count : removed) total += count;
    return total;
  }
};

// Independent parts.
using Sample = std::vector<Part>;

}  // namespace ordlife
