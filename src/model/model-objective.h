// A model's log-likelihood or log posterior density, as an Objective.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "model/labels.h"
#include "model/likelihood.h"
#include "model/moving-ends.h"

namespace ordlife {

enum class Goal : std::uint8_t { Likelihood, Posterior };

inline constexpr double kNearZero = 1e-300;
inline constexpr double kNearOne = 1 - 0x1p-53;

class ModelObjective final : public Objective {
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

  double value(const Vector& z) override;
  void expand(const Vector& z, Derivatives order, Expansion& out) override;
  void values(const Columns& z, size_t count, double* out) override;
  bool is_valid(const Vector& z) override;
  bool has_limit(const Vector& inner, const Vector& outer) override;
  bool is_on_pole(const Vector& z) override;
  bool has_limit_on_data(const Vector& z, int j) override;
  bool is_at_barrier(const Vector& z) override;
  void set_barrier_weight(double weight) override { barrier_weight_ = weight; }
  Numbers kinks() const override;
  double spread() const override { return rows_->sketch(model_.family()).sd; }
  Transform lane_transform(int j, int lane) const override;

  const Model& model() const { return model_; }
  Goal goal() const { return goal_; }
  const Rows& rows() const { return *rows_; }
  const Prior& prior(int j) const { return coordinates_[j].prior; }
  Likelihood& likelihood() { return likelihood_; }
  // Of the row family, on the link scale.
  Distribution& distribution() { return distribution_; }

  MovingEnds& ends() { return ends_; }
  const MovingEnds& ends() const { return ends_; }
  Labels& labels() { return labels_; }

  // Like components that are out of order are not valid, and have no posterior density. While one
  // of these lives they are as good as any: `always`, or else if the objective is the same in every
  // order.
  class AnyOrder {
   public:
    explicit AnyOrder(ModelObjective& objective, bool always = false);
    AnyOrder(const AnyOrder&) = delete;
    AnyOrder& operator=(const AnyOrder&) = delete;
    ~AnyOrder() { objective_.keeps_order_ = kept_order_; }

   private:
    ModelObjective& objective_;
    bool kept_order_;
  };

  // Whether some points may not be valid.
  bool may_have_walls() const { return has_formula_ || labels_.can_switch(); }
  // The observed value on which the bound on that side of coordinate j puts an end of the support.
  std::optional<double> value_met(int j, double side) const;

  // The log prior density of the coordinate, up to its constant.
  double log_prior(int j, double z);

  // Whether the parameter stays within [kNearZero, kNearOne]. A vague prior has weight where it
  // would round to 0 or 1, and a formula may be 0 / 0 there.
  bool stops_short(int j) const;

  // What makes a formula family no distribution at these links, for some row, or nothing.
  std::optional<std::string> describe_flaw(const Vector& link);

  // How the family's links follow a change of unit; null unless the free ones can do so alone.
  const Scaling* scaling();

 private:
  struct Coordinate {
    Prior prior;
    Interval range{};  // of the link, before the data narrow it
    Lanes lane_low{}, lane_high{};
    std::unique_ptr<Machine> batch;   // the link and the log prior
    std::unique_ptr<Machine> single;  // each with two derivatives
  };

  Axis make_axis(int j) const;
  void bound_by_data(const Rows& rows);
  void bound_by_end(Tail end);
  [[noreturn]] void refuse_end(Tail end) const;
  void add_barrier(const Vector& link, Derivatives order, Expansion& out);
  bool is_ruled_out(const Vector& link);
  // Whether the coordinate is the link, and has no prior to add.
  bool is_plain(int j) const {
    return goal_ == Goal::Likelihood ? !transform(j).bounded() : model_.is_orthonormal(j);
  }
  std::unique_ptr<Machine> compile(int j, bool batch) const;
  Machine& trace(int j, double z);
  Machine& trace_batch(int j, Column z, int count);

  const Model& model_;
  Goal goal_;
  Likelihood likelihood_;
  Distribution distribution_;
  Distribution family_distribution_;
  mutable MovingEnds ends_;
  Labels labels_;
  bool has_formula_;
  bool keeps_order_ = true;
  double barrier_weight_ = 0;
  mutable std::optional<Numbers> kinks_;  // of the rows observed
  bool knows_scaling_ = false;
  std::optional<Scaling> scaling_;
  const Rows* rows_ = nullptr;
  std::vector<Coordinate> coordinates_;
};

}  // namespace ordlife
