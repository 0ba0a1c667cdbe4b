#pragma once

#include <cmath>
#include <cstdint>

#include "math/names.h"
#include "math/special.h"

namespace ordlife {

struct Loss {
  // Median asks for that of the posterior. Only E-Bayes tells it from Absolute, under which it
  // averages the medians of its members.
  enum Kind : std::uint8_t {
    Squared,
    Absolute,
    Linex,
    Weighted,
    Quadratic,
    Entropy,
    Median,
    Precautionary
  };
  Kind kind = Squared;
  double c = 0;

  bool operator==(const Loss& other) const { return kind == other.kind && c == other.c; }

  double operator()(double estimate, double truth) const {
    const double error = estimate - truth;
    // clang-format off
    switch (kind) {
      case Squared:       return square(error);
      case Median:
      case Absolute:      return std::abs(error);
      case Linex:         return std::expm1(c * error) - c * error;
      case Weighted:      return square(error) / truth;
      case Quadratic:     return square(error / truth);
      case Precautionary: return square(error) / std::abs(estimate);
      default:            return std::pow(estimate / truth, c) - c * std::log(estimate / truth) - 1;
    }
    // clang-format on
  }
};

inline constexpr Named<Loss::Kind> kLosses[] = {
    {"squared", Loss::Squared},   {"absolute", Loss::Absolute},          {"linex", Loss::Linex},
    {"weighted", Loss::Weighted}, {"quadratic", Loss::Quadratic},        {"entropy", Loss::Entropy},
    {"median", Loss::Median},     {"precautionary", Loss::Precautionary}};

}  // namespace ordlife
