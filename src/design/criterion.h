#pragma once

#include <cstdint>

#include "math/names.h"

namespace ordlife {

// What a point estimate makes best. All but the first two are distances.
enum class Criterion : std::uint8_t {
  Likelihood,
  Spacings,
  LeastSquares,
  WeightedLeastSquares,
  CramerVonMises,
  AndersonDarling,
  RightTail,
  LeftTail,
  Percentile,
};

inline constexpr Named<Criterion> kCriteria[] = {
    {"likelihood", Criterion::Likelihood}, {"spacings", Criterion::Spacings},
    {"ls", Criterion::LeastSquares},       {"wls", Criterion::WeightedLeastSquares},
    {"cvm", Criterion::CramerVonMises},    {"ad", Criterion::AndersonDarling},
    {"ad_right", Criterion::RightTail},    {"ad_left", Criterion::LeftTail},
    {"percentile", Criterion::Percentile}};

}  // namespace ordlife
