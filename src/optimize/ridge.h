// An objective maximised over all coordinates but one, as a function of that one.
#pragma once

#include <vector>

#include "optimize/local-maximum.h"

namespace ordlife {

// Each climb starts from the curve through the nearest crests, so that it stays on the ridge that
// leads from the first, however that bends.
class Ridge {
 public:
  // The coordinates in `held` stay as they are at the first.
  Ridge(Objective& objective, const Peak& first, int j, const Mask& held = {});

  // The highest point with the coordinate at z.
  Peak crest(double z, Effort effort);
  Vector predict(double z);

 private:
  void remember(const Peak& crest);

  Objective& objective_;
  int j_;
  Mask held_;       // j too
  Mask level_;      // at the last crest; these need not go further out
  Vector tangent_;  // at the first crest
  std::vector<Vector> crests_;
};

// How far each coordinate moved on the last stretch of a climb; in the data's spread, if it has
// units.
Vector heading(const Objective& objective, const Peak& peak);

}  // namespace ordlife
