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

  // All of these are held. Those on an edge lie so far out that it makes no difference.
  Mask at_lowest;
  Mask at_highest;
  Mask idle;  // An edge has left them without effect.

  bool is_unbounded = false;  // The likelihood has a spike somewhere.
  std::optional<Wall> wall;   // It stands against this.

  // Goes on to the end of a further climb.
  void move_to(Peak end) {
    end.origin = origin;
    Peak::operator=(std::move(end));
  }
  bool on_edge(int j) const { return at_lowest[j] || at_highest[j]; }
  bool has_edge() const { return at_lowest.any() || at_highest.any(); }
};

// The maximum on the edge towards which `end` has levelled off, if a proper distribution remains
// there and the other parameters have a peak.
std::optional<Maximum> settle_on_edge(Objective& objective, const Peak& end, Effort effort);

// Brings each coordinate that is not held back from where the objective is level in it, to where it
// starts to matter. Only from there can a climb leave an edge.
Vector leave_edges(Objective& objective, Vector z, const Mask& held);

// Whether it pays to leave an edge depends on the coordinates that are idle on it. This tries them
// at many values, for a higher point just inside.
std::optional<Vector> higher_beside_edge(Objective& objective, const Maximum& edge);

}  // namespace ordlife
