// What the engines climb, integrate and sample: a smooth function of unbounded coordinates. They
// know nothing of lifetimes. An Objective belongs to one thread.
#pragma once

#include <optional>
#include <vector>

#include "math/vector.h"
#include "model/transform.h"

namespace ordlife {

// A function's value and derivatives.
struct Expansion {
  void resize(int size) {
    if (gradient.size() == size) return;
    gradient = Vector(size);
    hessian = Matrix(size);
  }

  double value = 0;
  Vector gradient;
  Matrix hessian;
};

enum class Derivatives : std::uint8_t { First = 1, Second = 2 };

// The normal approximation to a density, in its coordinates.
struct Mode {
  Vector z;
  Matrix covariance;
};

// One coordinate.
struct Axis {
  // What the objective can do at a finite end of the range, which the coordinate puts infinitely
  // far.
  enum class Ends : std::uint8_t {
    Open,      // It has no maximum there.
    Limit,     // It may level off to one.
    Attained,  // It has a value there, which an infinite coordinate gives.
  };

  Transform transform;
  Ends ends = Ends::Open;
  // Whether it carries the units of the data, so that a step of 1 means nothing.
  bool has_units = false;
  // Whether a search should look along it for further peaks.
  bool may_have_peaks = true;
  // Whether the data set its lower end, as they do for the top of a support, or its upper end, as
  // they do for a threshold. Then the objective may have kinks along it.
  bool starts_at_data = false;
  bool stops_at_data = false;
  // Whether a peak at its lower end is sure to be the highest.
  bool is_highest_at_start = false;

  bool meets_data() const { return starts_at_data || stops_at_data; }
  bool meets_data(double side) const { return side < 0 ? starts_at_data : stops_at_data; }
  // Whether a maximum may lie on the end on that side. One on the data is always attained.
  bool attains(double side) const {
    if (meets_data(side)) return ends != Ends::Open;
    return ends == Ends::Attained && std::isfinite(side < 0 ? transform.low : transform.high);
  }
  // Whether it moves a log, with no bound.
  bool is_log() const { return !has_units && !transform.bounded(); }
};

class Objective {
 public:
  Objective() = default;
  Objective(const Objective&) = delete;
  Objective& operator=(const Objective&) = delete;
  virtual ~Objective() = default;

  virtual double value(const Vector& z) = 0;
  virtual void expand(const Vector& z, Derivatives order, Expansion& out) = 0;
  // At each of a batch of points.
  virtual void values(const Columns& z, size_t count, double* out);

  // Whether the value at z means anything; a user's formula may be no distribution there.
  virtual bool is_valid(const Vector& /*z*/) { return true; }
  // Whether it goes on meaning something, as z moves on from `inner` through `outer` to an end.
  virtual bool has_limit(const Vector& /*inner*/, const Vector& /*outer*/) { return true; }
  // Whether it rises without bound from z, to a pole that is all but reached.
  virtual bool is_on_pole(const Vector& /*z*/) { return false; }
  // Whether it is sure to have a finite limit where coordinate j meets the data, as it does at z.
  virtual bool has_limit_on_data(const Vector& /*z*/, int /*j*/) { return false; }
  // Whether z is close to a barrier: a surface on which it jumps to -inf, and which no bound on a
  // coordinate describes.
  virtual bool is_at_barrier(const Vector& /*z*/) { return false; }
  // From now on it includes this multiple of the log of the distance from each barrier.
  virtual void set_barrier_weight(double /*weight*/) {}
  // The links at which it has a kink along an axis that meets the data.
  virtual Numbers kinks() const { return {}; }
  // A typical distance along an axis that has units.
  virtual double spread() const { return 1; }
  // A batch may give each lane a function of its own, with its own bounds.
  virtual Transform lane_transform(int j, int /*lane*/) const { return transform(j); }

  int size() const { return static_cast<int>(axes_.size()); }
  const Axis& axis(int j) const { return axes_[j]; }
  const Transform& transform(int j) const { return axes_[j].transform; }
  bool has_units(int j) const { return axes_[j].has_units; }
  bool is_log(int j) const { return axes_[j].is_log(); }
  // The axis along which it is nearly a z - b exp(z), or -1.
  int rate_coordinate() const { return rate_coordinate_; }
  // Whether its terms may cancel, so that rounding error must be looked for.
  bool may_cancel() const { return may_cancel_; }

  // A link's distance that is of the data's own size, along an axis that meets them.
  double length_beside_data(int j) const;

  Vector to_link(Vector z) const;
  Vector from_link(Vector link) const;
  // The point at these links, moved inside any bounds.
  Vector start_at(const Vector& link) const;

 protected:
  std::vector<Axis> axes_;
  int rate_coordinate_ = -1;
  bool may_cancel_ = false;
};

// What a search for the highest of several peaks needs to know besides.
class Landscape {
 public:
  // Two points on the way up a spike, where the objective is unbounded.
  struct Spike {
    Vector from;
    Vector z;
    double value;
  };

  virtual ~Landscape() = default;

  // The likeliest starting point, if there is one.
  virtual std::optional<Vector> first_guess() = 0;
  // Whether the scattered ones know the family, so that a few of them are enough.
  virtual bool has_informed_guesses() const = 0;
  // Scattered ones, which are the same at every call.
  virtual std::vector<Vector> guesses(size_t count) = 0;

  virtual bool is_spike(const Vector& z) = 0;
  // Tries to make one from z.
  virtual std::optional<Spike> spike_near(const Vector& z) = 0;
  // Whether the highest true peak still serves where the objective is unbounded.
  virtual bool allows_peak_beside_spike() const = 0;
};

}  // namespace ordlife
