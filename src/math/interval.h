#pragma once

#include "math/constants.h"

namespace ordlife {

struct Interval {
  double lower = kNaN;
  double upper = kNaN;

  double width() const { return upper - lower; }
};

}  // namespace ordlife
