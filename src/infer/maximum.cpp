#include "infer/maximum.h"

#include <functional>

#include "infer/search.h"
#include "infer/spikes.h"
#include "infer/starts.h"
#include "math/failure.h"
#include "math/linear.h"

namespace ordlife {
namespace {

// Shows a target its sample in the unit of its own typical value, so that a search takes the same
// steps whatever unit the user chose. Without a scale in the model, nothing changes.
class StandardUnit {
 public:
  explicit StandardUnit(Target& target) : target_(target), rows_(target.rows()) {
    if (target.goal() != Goal::Likelihood || target.scaling() == nullptr) return;
    log_unit_ = log_typical_value(target);
    standard_ = rows_.rescaled(std::exp(-log_unit_));
    target.observe(standard_);
  }
  StandardUnit(const StandardUnit&) = delete;
  StandardUnit& operator=(const StandardUnit&) = delete;
  ~StandardUnit() {
    if (log_unit_ != 0) target_.observe(rows_);
  }

  Vector enter(const Vector& link) const {
    return log_unit_ == 0 ? link : target_.scaling()->apply(link, -log_unit_);
  }

  // Returns the target to the user's unit, and `found` with it.
  Maximum leave(Maximum found) {
    target_.observe(rows_);
    if (log_unit_ == 0) return found;
    found.z = converted(found.z);
    found.origin = converted(found.origin);
    found.value -= rows_.failures() * log_unit_;
    if (!found.converged) return found;
    const Peak same = climb(target_, found.z, found.held, kNoStep);
    if (!(std::abs(same.value - found.value) < 1e-5 + 1e-10 * std::abs(found.value)) ||
        !Cholesky(same.information, target_.size()).positive_definite()) {
      throw Failure(Cause::Numerical,
                    "The estimates lie beyond what a double can hold. Change the data's units.");
    }
    found.information = same.information;
    found.value = same.value;
    return found;
  }

 private:
  Vector converted(Vector z) const {
    const Vector link = target_.scaling()->apply(target_.to_link(z), log_unit_);
    for (int j = 0; j < target_.size(); ++j) {
      if (!target_.transform(j).bounded()) z[j] = link[target_.model().free[j]];
    }
    return z;
  }

  Target& target_;
  const Rows& rows_;
  Rows standard_;
  double log_unit_ = 0;
};

// The maximum that a climb from these links reaches, inside the ranges or on an edge.
Maximum climb_from(Target& target, const Vector& link, Effort effort) {
  const Peak peak = maximize(target, start_at(target, link), 0, effort);
  return peak.converged ? Maximum(peak) : settle_on_edge(target, peak, effort).value_or(peak);
}

std::string describe_move(const Target& target, int j, double distance) {
  return "`" + target.model().parameter(j).name + "` " + (distance > 0 ? "grows" : "shrinks");
}

}  // namespace

bool has_one_peak(const Model& model) {
  return model.family->start && model.size() - (model.rho_coordinate() >= 0 ? 1 : 0) <= 2;
}

Maximum find_highest(Target& target, const Vector* extra_start, Effort effort) {
  if (has_one_peak(target.model())) {
    if (extra_start != nullptr) {
      const Peak peak = maximize(target, start_at(target, *extra_start), 0, effort);
      if (peak.converged) return peak;
    }
    const Maximum found = climb_from(target, family_start(target), effort);
    if (found.converged) return found;
  }
  StandardUnit unit(target);
  const Vector start = extra_start != nullptr ? unit.enter(*extra_start) : Vector{};
  return unit.leave(search(target, extra_start != nullptr ? &start : nullptr));
}

Maximum find_maximum(Target& target, const Vector* known, Effort effort) {
  if (known != nullptr && !has_one_peak(target.model())) {
    StandardUnit unit(target);
    Maximum found = climb_from(target, unit.enter(*known), effort);
    if (found.converged) {
      found.is_unbounded = Spikes(target).find_near(found.z).has_value();
      return unit.leave(found);
    }
  }
  return find_highest(target, known, effort);
}

void check_arithmetic(const Target& target, const Peak& peak) {
  if (peak.value == -kInf) {
    throw Failure(Cause::Numerical,
                  "The likelihood is zero, or too small to compute, at every value that was tried. "
                  "Check `fixed`, any priors, and the units of the data.");
  }
  if (peak.value < -1e14) {
    throw Failure(Cause::Numerical,
                  "The best log-likelihood that was found is " + format_number(peak.value, 2) +
                      ", whose rounding error hides its shape. The data lie far from what `fixed` "
                      "or the priors allow: check them, and the units of the data.");
  }
  const int rate = target.model().rate_coordinate();
  if (peak.converged || rate < 0 || target.size() > 2 || std::abs(peak.z[rate]) < 708) return;
  const Block& points = target.rows().block(kPoint);
  const Numbers& x = points.data[0];
  const bool has_spread = std::adjacent_find(x.begin(), x.end(), std::not_equal_to<>()) != x.end();
  if ((target.rows().failures() >= 2 && has_spread) || target.rows().block(kInterval).size > 2) {
    throw Failure(Cause::Numerical, "The search took `" + target.model().parameter(rate).name +
                                        "` beyond what a double can hold. The values are too close "
                                        "together for this family: shift or rescale them.");
  }
}

std::string describe_escape(const Target& target, const Peak& peak) {
  constexpr double kFar = 0.5;
  const Vector distance = heading(target, peak);
  double furthest = 0;
  for (int j = 0; j < target.size(); ++j) furthest = std::max(furthest, std::abs(distance[j]));
  std::vector<std::string> moves;
  for (int j = 0; j < target.size(); ++j) {
    if (std::abs(distance[j]) >= kFar * std::min(furthest, 1.0)) {
      moves.push_back(describe_move(target, j, distance[j]));
    }
  }
  std::string text;
  for (size_t i = 0; i < moves.size(); ++i) {
    text += (i == 0 ? "" : i + 1 < moves.size() ? ", " : " and ") + moves[i];
  }
  return text;
}

}  // namespace ordlife
