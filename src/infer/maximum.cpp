#include "infer/maximum.h"

#include <functional>

#include "math/error.h"
#include "math/linear.h"
#include "model/model-landscape.h"
#include "optimize/search.h"

namespace ordlife {
namespace {

// Shows an objective its sample in the unit of its own typical value, so that a search takes the
// same steps whatever unit the user chose. Without a scale in the model, or with covariates,
// nothing changes.
class StandardUnit {
 public:
  explicit StandardUnit(ModelObjective& objective)
      : objective_(objective), rows_(objective.rows()) {
    if (objective.goal() != Goal::Likelihood || objective.model().is_regression() ||
        objective.scaling() == nullptr)
      return;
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
    return log_unit_ == 0 ? link : rescaled(link, -log_unit_);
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
        !Cholesky(same.information).positive_definite()) {
      throw Error(Cause::Numerical,
                  "The estimates lie beyond what a double can hold. Change the data's units.");
    }
    found.information = same.information;
    found.value = same.value;
    return found;
  }

 private:
  Vector rescaled(Vector link, double log_factor) const {
    const Model& model = objective_.model();
    const Parameters moved = objective_.scaling()->apply(model.shared_parameters(link), log_factor);
    for (int j = 0; j < model.size(); ++j) link[j] = moved[model.parameter_of(j)];
    return link;
  }

  Vector converted(Vector z) const {
    const Vector link = rescaled(objective_.to_link(z), log_unit_);
    for (int j = 0; j < objective_.size(); ++j) {
      if (!objective_.transform(j).bounded()) z[j] = link[j];
    }
    return z;
  }

  ModelObjective& objective_;
  const Rows& rows_;
  Rows standard_;
  double log_unit_ = 0;
};

// Where a group has no failure, the likelihood levels off in one direction until only rounding
// error bends it, which a climb can take for a peak. So wherever an orthonormal column has far less
// information than its fellows, the likelihood must be seen to fall a standard error away.
bool levels_off(ModelObjective& objective, const Peak& peak) {
  constexpr double kFarLess = 1e-4, kLeastFall = 1e-3;
  const Cholesky factor(peak.information);
  if (!factor.positive_definite()) return true;
  const auto falls_along_pivot = [&](int j) {
    Vector column(objective.size());
    for (int i = j; i < column.size(); ++i) column[i] = factor.lower()[i][j];
    const Vector step = factor.solve(column);
    Vector up = peak.z, down = peak.z;
    for (int i = 0; i < step.size(); ++i) {
      up[i] += step[i];
      down[i] -= step[i];
    }
    return !(std::fmax(objective.value(up), objective.value(down)) > peak.value - kLeastFall);
  };
  for (const Predictor& predictor : objective.model().predictors()) {
    const auto first = predictor.coordinates().begin(),
               end = first + predictor.orthonormal_columns();
    double most = 0;
    for (auto j = first; j != end; ++j) most = std::max(most, peak.information[*j][*j]);
    for (auto j = first; j != end; ++j) {
      const bool is_suspect =
          !peak.holds(*j) && square(factor.lower()[*j][*j]) < kFarLess * std::max(most, 1.0);
      if (is_suspect && !falls_along_pivot(*j)) return true;
    }
  }
  return false;
}

// A climb that overshoots onto a plateau may drift back along it. This turns `origin` round if the
// likelihood falls ahead, and not behind.
void orient_escape(ModelObjective& objective, Peak& end) {
  constexpr double kFall = 1;
  constexpr int kMostDoublings = 14;
  const auto moved = [&](double distance) {
    Vector z = end.z;
    for (int j = 0; j < z.size(); ++j) z[j] += distance * (end.z[j] - end.origin[j]);
    return z;
  };
  for (int doublings = 0; doublings < kMostDoublings; ++doublings) {
    const double distance = std::ldexp(1, doublings);
    if (!(objective.value(moved(-distance)) > end.value - kFall)) return;
    if (objective.value(moved(distance)) > end.value - kFall) continue;
    end.origin = moved(1);
    return;
  }
}

Maximum checked(ModelObjective& objective, Maximum found) {
  if (!objective.model().is_regression() || found.value == -kInf) return found;
  if (found.converged && levels_off(objective, found)) found.converged = false;
  if (!found.converged) orient_escape(objective, found);
  return found;
}

// A search follows a ridge for each group without failures, which only a small model can afford.
bool is_large_regression(const Model& model) {
  constexpr size_t kManyPatterns = 1000;
  return model.is_regression() &&
         (model.size() > kSmallSize || model.predictors().front().matrix().rows() > kManyPatterns);
}

// The maximum that a climb from z reaches, inside the ranges or on an edge.
Maximum climb_from(ModelObjective& objective, const Vector& z, Effort effort) {
  const Peak peak = maximize(objective, z, {}, effort);
  return checked(objective, peak.converged
                                ? Maximum(peak)
                                : settle_on_edge(objective, peak, effort).value_or(peak));
}

// Another way up for a regression: the main formula's coefficients first, and then all.
Maximum climb_in_stages(ModelObjective& objective, const Vector& z, Effort effort) {
  Mask later;
  later.set();
  for (int j : objective.model().predictors().front().coordinates()) later.reset(j);
  return climb_from(objective, maximize(objective, z, later, kTrialPeak).z, effort);
}

// As heading(), but in the user's coefficients, each by its effect on a parameter.
Vector heading_of_coefficients(const ModelObjective& objective, const Peak& peak) {
  const Model& model = objective.model();
  Vector distance = heading(objective, peak);
  if (!model.is_regression()) return distance;
  const Vector from = model.to_user_links(objective.to_link(peak.origin)),
               to = model.to_user_links(objective.to_link(peak.z));
  const double spread = objective.spread();
  for (int j = 0; j < model.size(); ++j) {
    if (model.is_user_link(j) && !model.is_effect(j)) continue;
    const double change = (to[j] - from[j]) * model.leverage(j) /
                          (model.is_orthonormal(j) && objective.has_units(j) ? spread : 1);
    distance[j] = std::isfinite(change) ? change : 0;
  }
  return distance;
}

std::string describe_move(const ModelObjective& objective, int j, double distance) {
  return "`" + objective.model().coefficient(j).name + "` " + (distance > 0 ? "grows" : "shrinks");
}

}  // namespace

bool has_one_peak(const Model& model) {
  int moved = 0;
  for (int k = 0; k < model.row_family().size(); ++k) {
    const Predictor* predictor = model.predictor_of(k);
    const bool has_effects =
        predictor != nullptr && k < model.family().size() && !predictor->coordinates().empty();
    if (has_effects || model.coordinate(k) >= 0) ++moved;
  }
  return model.family().start && moved <= 2;
}

namespace {

// Renumbers the like components of what a search in any order has found.
Maximum in_order(ModelObjective& objective, Maximum found) {
  Labels& labels = objective.labels();
  if (found.value == -kInf || labels.are_in_order(objective.to_link(found.z))) return found;
  const auto ordered = [&](const Vector& z) {
    return objective.start_at(labels.put_in_order(objective.to_link(z)));
  };
  if (!found.converged) {
    found.z = ordered(found.z);
    found.origin = ordered(found.origin);
    return found;
  }
  Maximum same = climb_from(objective, ordered(found.z), kExactPeak);
  same.is_unbounded = found.is_unbounded;
  return same;
}

Maximum highest_in_any_order(ModelObjective& objective, const Vector* extra_start, Effort effort) {
  const Model& model = objective.model();
  if (has_one_peak(model)) {
    if (extra_start != nullptr) {
      Maximum found =
          checked(objective, maximize(objective, objective.start_at(*extra_start), {}, effort));
      if (found.converged) return found;
    }
    const Vector guess = ModelLandscape(objective).first_guess().value_or(Vector(model.size()));
    Maximum found = climb_from(objective, guess, effort);
    if (found.converged) return found;
    if (is_large_regression(model)) {
      const Maximum staged = climb_in_stages(objective, guess, effort);
      return staged.converged || staged.value > found.value ? staged : found;
    }
  }
  return search_from_many_starts(objective, extra_start);
}

}  // namespace

Maximum search_from_many_starts(ModelObjective& objective, const Vector* extra_start) {
  StandardUnit unit(objective);
  ModelLandscape landscape(objective);
  const Vector start = extra_start != nullptr ? unit.enter(*extra_start) : Vector();
  return checked(objective, unit.leave(search(objective, landscape,
                                              extra_start != nullptr ? &start : nullptr)));
}

Maximum find_highest(ModelObjective& objective, const Vector* extra_start, Effort effort) {
  const ModelObjective::AnyOrder any_order(objective);
  return in_order(objective, highest_in_any_order(objective, extra_start, effort));
}

Maximum find_maximum(ModelObjective& objective, const Vector* known, Effort effort) {
  if (known != nullptr && !has_one_peak(objective.model())) {
    StandardUnit unit(objective);
    Maximum found = climb_from(objective, objective.start_at(unit.enter(*known)), effort);
    if (found.converged) {
      found.is_unbounded = ModelLandscape(objective).spike_near(found.z).has_value();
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
  if (peak.converged || rate < 0 || objective.size() > 2 || std::abs(peak.z[rate]) < kLargestLog)
    return;
  const Block& points = objective.rows().block(kPoint);
  const Numbers& x = points.data[0];
  const bool has_spread = std::adjacent_find(x.begin(), x.end(), std::not_equal_to<>()) != x.end();
  if ((objective.rows().failures() >= 2 && has_spread) ||
      objective.rows().block(kInterval).size > 2) {
    throw Error(Cause::Numerical, "The search took `" + objective.model().coefficient(rate).name +
                                      "` beyond what a double can hold. The values are too close "
                                      "together for this family: shift or rescale them.");
  }
}

Mask escaping_coefficients(const ModelObjective& objective, const Peak& peak) {
  constexpr double kFar = 0.5;
  const Vector distance = heading_of_coefficients(objective, peak);
  double furthest = 0;
  for (double part : distance) furthest = std::max(furthest, std::abs(part));
  Mask escaping;
  for (int j = 0; j < objective.size(); ++j)
    escaping[j] = std::abs(distance[j]) >= kFar * std::min(furthest, 1.0);
  return escaping;
}

std::string describe_escape(const ModelObjective& objective, const Peak& peak) {
  constexpr size_t kMostNamed = 7;
  const Vector distance = heading_of_coefficients(objective, peak);
  const Mask escaping = escaping_coefficients(objective, peak);
  std::vector<std::string> moves;
  for (int j = 0; j < objective.size(); ++j) {
    if (escaping[j]) moves.push_back(describe_move(objective, j, distance[j]));
  }
  if (moves.size() > kMostNamed + 1) {
    const size_t others = moves.size() - kMostNamed;
    moves.resize(kMostNamed);
    moves.push_back(std::to_string(others) + " other coefficients move with them");
  }
  return format_list(moves);
}

}  // namespace ordlife
