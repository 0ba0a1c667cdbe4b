// Where a line's nodes lie. They are equally spaced in t, and z = centre + scale * 5 sinh(u(t)).
//
// Near the centre u is t / 5, so the nodes are nearly even across a peak. Far out it rises more
// steeply, and a few dozen nodes reach the end of a tail of any weight.
#pragma once

namespace ordlife {

// Between the nodes of a line that has not been halved.
inline constexpr double kStep = 0.75;
// No line has more of those on one side.
inline constexpr int kFurthestNode = 128;

struct Stretch {
  double offset;     // from the centre, in scales
  double log_slope;  // of the offset in t
};

// Of the node at t = kStep * node / 2^halvings.
Stretch stretch(int node, int halvings);

}  // namespace ordlife
