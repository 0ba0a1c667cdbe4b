// Maxima at a finite end of a parameter's range. Coordinates put that end infinitely far away, so a
// climb sees only a likelihood that levels off.
#pragma once

#include <optional>
#include <string>

#include "optimize/local-maximum.h"
#include "optimize/wall.h"

namespace ordlife {

// The result of a search. If it has not converged, it is the highest point seen.
struct Maximum : Peak {
  Maximum() = default;
  Maximum(const Peak& peak) : Peak(peak) {}

  // Coordinates, as bits; all are held. Those on an edge lie so far out that it makes no
  // difference.
  unsigned at_lowest = 0;
  unsigned at_highest = 0;
  unsigned idle = 0;  // An edge has left them without effect.

  bool is_unbounded = false;  // The likelihood has a spike somewhere.
  std::optional<Wall> wall;   // It stands against this.

  // Goes on to the end of a further climb.
  void move_to(Peak end) {
    end.origin = origin;
    Peak::operator=(end);
  }
  bool on_edge(int j) const { return ((at_lowest | at_highest) >> j & 1U) != 0; }
};

// The maximum on the edge towards which `end` has levelled off, if a proper distribution remains
// there and the other parameters have a peak.
std::optional<Maximum> settle_on_edge(ModelObjective& objective, const Peak& end, Effort effort);

// Brings each coordinate that is not held back from where the objective is level in it, to where it
// starts to matter. Only from there can a climb leave an edge.
Vector leave_edges(ModelObjective& objective, Vector z, unsigned held);

// Whether it pays to leave an edge depends on the coordinates that are idle on it. This tries them
// at many values, for a higher point just inside.
std::optional<Vector> higher_beside_edge(ModelObjective& objective, const Maximum& edge);

}  // namespace ordlife
