// What the methods climb, integrate and sample: the log-likelihood or the log posterior density,
// as a function of unbounded coordinates. A ModelObjective belongs to one thread.
#pragma once

#include <cstdint>
#include <memory>

#include "family/scaling.h"
#include "model/likelihood.h"
#include "model/model.h"
#include "model/transform.h"

namespace ordlife {

enum class Goal : std::uint8_t { Likelihood, Posterior };

inline constexpr double kNearZero = 1e-300;
inline constexpr double kNearOne = 1 - 0x1p-53;

class ModelObjective {
 public:
  ModelObjective(const Model& model, Goal goal);

  // As for a Likelihood.
  void observe(const Rows& rows);
  void observe_each(const std::vector<const Rows*>& samples);
  // Another prior of the same kind and support.
  void set_prior(int j, const Prior& prior) { coordinates_[j].prior = prior; }

  // Whether the top of the support is free, and may lie on either side of the time.
  bool may_end_before(double time) const;
  // The same density, where the support reaches that time.
  std::unique_ptr<ModelObjective> reaching(double time) const;

  const Model& model() const { return model_; }
  Goal goal() const { return goal_; }
  int size() const { return model_.size(); }
  const Rows& rows() const { return *rows_; }
  const Prior& prior(int j) const { return coordinates_[j].prior; }
  const Transform& transform(int j) const { return coordinates_[j].transform; }
  // The transform for the sample in this lane.
  Transform transform(int j, int lane) const;
  // Whether the coordinate carries the units of the data, so that a step of 1 means nothing.
  bool has_units(int j) const {
    return transform(j).link == Transform::Identity && !transform(j).bounded();
  }
  // Whether it is the log of a positive parameter, with no bound.
  bool is_log(int j) const { return !has_units(j) && !transform(j).bounded(); }
  // Whether the parameter stays within [kNearZero, kNearOne]. A vague prior has weight where it
  // would round to 0 or 1, and a formula may be 0 / 0 there.
  bool stops_short(int j) const;
  Likelihood& likelihood() { return likelihood_; }
  Distribution& distribution() { return distribution_; }
  // How the links follow a change of unit; null unless the free ones can do so alone.
  const Scaling* scaling();

  Vector to_link(const Vector& z) const;
  Vector from_link(const Vector& link) const;

  double value(const Vector& z);
  void expand(const Vector& z, Expansion& out);
  void values(const Columns& z, size_t count, double* out);
  // The log prior density of the coordinate, up to its constant.
  double log_prior(int j, double z) { return trace(j, z).output(3).data[0]; }

 private:
  struct Coordinate {
    Transform transform;
    Prior prior;
    double prior_low = -kInf;
    Lanes lane_low{};
    std::unique_ptr<Machine> batch;   // the link and the log prior
    std::unique_ptr<Machine> single;  // each with two derivatives
  };

  double lowest_link(const Rows& rows) const;
  bool is_plain(int j) const { return goal_ == Goal::Likelihood && !transform(j).bounded(); }
  std::unique_ptr<Machine> compile(int j, bool batch) const;
  Machine& trace(int j, double z);
  Machine& trace_batch(int j, Column z, int count);

  const Model& model_;
  Goal goal_;
  Likelihood likelihood_;
  Distribution distribution_;
  bool knows_scaling_ = false;
  std::optional<Scaling> scaling_;
  const Rows* rows_ = nullptr;
  std::vector<Coordinate> coordinates_;
};

}  // namespace ordlife
