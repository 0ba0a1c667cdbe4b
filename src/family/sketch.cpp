#include <algorithm>
#include <numeric>

#include "family/family.h"

namespace ordlife {

Sketch Sketch::of(const Numbers& values) {
  if (values.empty()) return {0, 1, 0};
  const auto count = static_cast<double>(values.size());
  const double mean = std::accumulate(values.begin(), values.end(), 0.0) / count;
  double variance = 0;
  for (double value : values) variance += square(value - mean) / count;
  const auto [min, max] = std::minmax_element(values.begin(), values.end());
  return {mean, *min < *max ? std::sqrt(variance) : 1, *max};
}

}  // namespace ordlife
