// Follows an objective's profile along one coordinate, from its maximum down to a cutoff.
#pragma once

#include <functional>
#include <optional>

#include "optimize/edge.h"

namespace ordlife {

struct ProfileWalk {
  Objective& objective;
  const Maximum& top;
  int coordinate;
  double se;
  Landscape* landscape;  // to search for other ridges; if null, they are sought only nearby
  bool may_have_walls;
  std::function<double(const Peak& crest)> height;
};

struct ProfileEnd {
  double z;
  Peak crest;
  bool is_at_wall;
};

// Where sqrt(2 (the top's value - the height)) reaches `cutoff` on this side, if it ever does.
std::optional<ProfileEnd> walk_profile(const ProfileWalk& walk, double cutoff, double side);

}  // namespace ordlife
