#include "infer/maximum.h"

#include <functional>

#include "infer/spikes.h"
#include "infer/starts.h"
#include "math/error.h"
#include "math/linear.h"
#include "optimize/search.h"

namespace ordlife {
namespace {

// Shows a objective its sample in the unit of its own typical value, so that a search takes the
// same steps whatever unit the user chose. Without a scale in the model, nothing changes.
class StandardUnit {
 public:
  explicit StandardUnit(ModelObjective& objective)
      : objective_(objective), rows_(objective.rows()) {
    if (objective.goal() != Goal::Likelihood || objective.scaling() == nullptr) return;
    log_unit_ = log_typical_value(objective);
    standard_ = rows_.rescaled(std::exp(-log_unit_));
    objective.observe(standard_);
  }
  StandardUnit(const StandardUnit&) = delete;
  StandardUnit& operator=(const StandardUnit&) = delete;
  ~StandardUnit() {
    if (log_unit_ != 0) objective_.observe(rows_);
  }

  Vector enter(const Vector& link) const {
    return log_unit_ == 0 ? link : objective_.scaling()->apply(link, -log_unit_);
  }

  // Returns the objective to the user's unit, and `found` with it.
  Maximum leave(Maximum found) {
    objective_.observe(rows_);
    if (log_unit_ == 0) return found;
    found.z = converted(found.z);
    found.origin = converted(found.origin);
    found.value -= rows_.failures() * log_unit_;
    if (!found.converged) return found;
    const Peak same = climb(objective_, found.z, found.held, kNoStep);
    if (!(std::abs(same.value - found.value) < 1e-5 + 1e-10 * std::abs(found.value)) ||
        !Cholesky(same.information, objective_.size()).positive_definite()) {
      throw Error(Cause::Numerical,
                  "The estimates lie beyond what a double can hold. Change the data's units.");
    }
    found.information = same.information;
    found.value = same.value;
    return found;
  }

 private:
  Vector converted(Vector z) const {
    const Vector link = objective_.scaling()->apply(objective_.to_link(z), log_unit_);
    for (int j = 0; j < objective_.size(); ++j) {
      if (!objective_.transform(j).bounded()) z[j] = link[objective_.model().free[j]];
    }
    return z;
  }

  ModelObjective& objective_;
  const Rows& rows_;
  Rows standard_;
  double log_unit_ = 0;
};

// The maximum that a climb from these links reaches, inside the ranges or on an edge.
Maximum climb_from(ModelObjective& objective, const Vector& link, Effort effort) {
  const Peak peak = maximize(objective, start_at(objective, link), 0, effort);
  return peak.converged ? Maximum(peak) : settle_on_edge(objective, peak, effort).value_or(peak);
}

std::string describe_move(const ModelObjective& objective, int j, double distance) {
  return "`" + objective.model().parameter(j).name + "` " + (distance > 0 ? "grows" : "shrinks");
}

}  // namespace

bool has_one_peak(const Model& model) {
  return model.family->start && model.size() - (model.rho_coordinate() >= 0 ? 1 : 0) <= 2;
}

Maximum find_highest(ModelObjective& objective, const Vector* extra_start, Effort effort) {
  if (has_one_peak(objective.model())) {
    if (extra_start != nullptr) {
      const Peak peak = maximize(objective, start_at(objective, *extra_start), 0, effort);
      if (peak.converged) return peak;
    }
    const Maximum found = climb_from(objective, family_start(objective), effort);
    if (found.converged) return found;
  }
  StandardUnit unit(objective);
  const Vector start = extra_start != nullptr ? unit.enter(*extra_start) : Vector{};
  return unit.leave(search(objective, extra_start != nullptr ? &start : nullptr));
}

Maximum find_maximum(ModelObjective& objective, const Vector* known, Effort effort) {
  if (known != nullptr && !has_one_peak(objective.model())) {
    StandardUnit unit(objective);
    Maximum found = climb_from(objective, unit.enter(*known), effort);
    if (found.converged) {
      found.is_unbounded = Spikes(objective).find_near(found.z).has_value();
      return unit.leave(found);
    }
  }
  return find_highest(objective, known, effort);
}

void check_arithmetic(const ModelObjective& objective, const Peak& peak) {
  if (peak.value == -kInf) {
    throw Error(Cause::Numerical,
                "The likelihood is zero, or too small to compute, at every value that was tried. "
                "Check `fixed`, any priors, and the units of the data.");
  }
  if (peak.value < -1e14) {
    throw Error(Cause::Numerical,
                "The best log-likelihood that was found is " + format_number(peak.value, 2) +
                    ", whose rounding error hides its shape. The data lie far from what `fixed` "
                    "or the priors allow: check them, and the units of the data.");
  }
  const int rate = objective.model().rate_coordinate();
  if (peak.converged || rate < 0 || objective.size() > 2 || std::abs(peak.z[rate]) < 708) return;
  const Block& points = objective.rows().block(kPoint);
  const Numbers& x = points.data[0];
  const bool has_spread = std::adjacent_find(x.begin(), x.end(), std::not_equal_to<>()) != x.end();
  if ((objective.rows().failures() >= 2 && has_spread) ||
      objective.rows().block(kInterval).size > 2) {
    throw Error(Cause::Numerical, "The search took `" + objective.model().parameter(rate).name +
                                      "` beyond what a double can hold. The values are too close "
                                      "together for this family: shift or rescale them.");
  }
}

std::string describe_escape(const ModelObjective& objective, const Peak& peak) {
  constexpr double kFar = 0.5;
  const Vector distance = heading(objective, peak);
  double furthest = 0;
  for (int j = 0; j < objective.size(); ++j) furthest = std::max(furthest, std::abs(distance[j]));
  std::vector<std::string> moves;
  for (int j = 0; j < objective.size(); ++j) {
    if (std::abs(distance[j]) >= kFar * std::min(furthest, 1.0)) {
      moves.push_back(describe_move(objective, j, distance[j]));
    }
  }
  std::string text;
  for (size_t i = 0; i < moves.size(); ++i) {
    text += (i == 0 ? "" : i + 1 < moves.size() ? ", " : " and ") + moves[i];
  }
  return text;
}

}  // namespace ordlife
