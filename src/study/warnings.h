// What a single fit to a replicate's sample would warn of.
#pragma once

#include <array>
#include <bitset>
#include <cstdint>

namespace ordlife {

enum Warning : std::uint8_t {
  kNonregularFit,
  kLindleyAtInteriorTop,
  kInexactQuadrature,
  kDivergences,
  kUnmixedChains,
  kDepthLimit,
  kUnevenWeights,
  kMissedMass,
  kFailedRefits,
  kPoorApproximation,
  kWarnings,
};

// R knows them by these names, in the order of Warning.
inline constexpr std::array<const char*, kWarnings> kWarningNames = {
    "nonregular_fit",     "lindley_at_interior_top",
    "inexact_quadrature", "divergences",
    "unmixed_chains",     "depth_limit",
    "uneven_weights",     "missed_mass",
    "failed_refits",      "poor_approximation"};

// One estimator's fit in one replicate. A fit that fails gives no warnings.
struct FitReport {
  bool fitted = false;
  std::bitset<kWarnings> warnings;

  bool operator==(const FitReport& other) const {
    return fitted == other.fitted && warnings == other.warnings;
  }
};

}  // namespace ordlife
