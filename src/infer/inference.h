// What every method offers, once it has seen a sample. An answer that does not exist is a Error.
#pragma once

#include <cstdint>

#include "model/quantity.h"

namespace ordlife {

struct Loss {
  enum Kind : std::uint8_t { Squared, Absolute, Linex, Weighted, Quadratic, Entropy };
  Kind kind = Squared;
  double c = 0;

  bool operator==(const Loss& other) const { return kind == other.kind && c == other.c; }

  double operator()(double estimate, double truth) const {
    const double error = estimate - truth;
    // clang-format off
    switch (kind) {
      case Squared:   return square(error);
      case Absolute:  return std::abs(error);
      case Linex:     return std::expm1(c * error) - c * error;
      case Weighted:  return square(error) / truth;
      case Quadratic: return square(error / truth);
      default:        return std::pow(estimate / truth, c) - c * std::log(estimate / truth) - 1;
    }
    // clang-format on
  }
};

struct Interval {
  enum Kind : std::uint8_t { None, Wald, Profile, BootP, BootT, Pivot, Hpd, EqualTailed };
  double lower = kNaN;
  double upper = kNaN;

  double width() const { return upper - lower; }
};

class Inference {
 public:
  Inference() = default;
  Inference(const Inference&) = delete;
  Inference& operator=(const Inference&) = delete;
  virtual ~Inference() = default;

  virtual double estimate(const Quantity& quantity, Loss loss) = 0;
  virtual Interval interval(const Quantity& quantity, Interval::Kind kind, double level) = 0;
  // The largest estimated relative error of any integral so far.
  virtual double integration_error() const { return 0; }
  virtual size_t failed_refits() const { return 0; }
  // Whether the estimate is one for which the method's usual theory fails.
  virtual bool is_nonregular() const { return false; }
};

}  // namespace ordlife
