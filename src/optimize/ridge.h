// A target maximised over all coordinates but one, as a function of that one.
#pragma once

#include <vector>

#include "optimize/local-maximum.h"

namespace ordlife {

// Each climb starts from the curve through the nearest crests, so that it stays on the ridge that
// leads from the first, however that bends.
class Ridge {
 public:
  // The coordinates in `held` (bits) stay as they are at the first.
  Ridge(ModelObjective& objective, const Peak& first, int j, unsigned held = 0);

  // The highest point with the coordinate at z.
  Peak crest(double z, Effort effort);
  Vector predict(double z);

 private:
  void remember(const Peak& crest);

  ModelObjective& objective_;
  int j_;
  unsigned held_;       // j too
  unsigned level_ = 0;  // at the last crest; these need not go further out
  Vector tangent_{};    // at the first crest
  std::vector<Vector> crests_;
};

// How far each coordinate moved on the last stretch of a climb; in the data's spread, if it has
// units.
Vector heading(const ModelObjective& objective, const Peak& peak);

}  // namespace ordlife
