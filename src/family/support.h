#pragma once

#include <cmath>

#include "math/special.h"

namespace ordlife {

// A rising map from the real line onto an interval, under which every double that lies in the
// interval comes from a coordinate below 746 in size.
class SupportMap {
 public:
  SupportMap(double lowest, double highest) : lowest_(lowest), highest_(highest) {}

  bool is_whole_line() const { return lowest_ == -kInf && highest_ == kInf; }

  double value(double y) const {
    if (lowest_ == -kInf) return highest_ == kInf ? std::sinh(y) : highest_ - std::exp(-y);
    return lowest_ + (highest_ == kInf ? std::exp(y) : (highest_ - lowest_) * logistic(y));
  }

  double log_slope(double y) const {
    if (lowest_ == -kInf) return highest_ == kInf ? log_add(y, -y) - kLog2 : -y;
    return highest_ == kInf ? y : std::log(highest_ - lowest_) - softplus(y) - softplus(-y);
  }

 private:
  double lowest_;
  double highest_;
};

}  // namespace ordlife
