#include "model/model-landscape.h"

#include <algorithm>
#include <cmath>

#include "family/guess.h"
#include "model/poles.h"

namespace ordlife {

namespace {

constexpr double kFirstRho = 0.7;

// One on the lowest point has no log, and is no use to a guess.
void append_times(const Rows& rows, int form, Numbers& times) {
  for (double x : rows.block(form).data[0]) {
    if (x > rows.lowest()) times.push_back(x);
  }
}

// The times at which units were seen to fail, or by which they had.
Numbers failure_times(const Rows& rows) {
  Numbers times = rows.block(kInterval).data[1];
  for (Form form : {kPosition, kQuantile}) append_times(rows, form, times);
  const Block& points = rows.block(kPoint);
  for (size_t i = 0; i < points.size; ++i) {
    const auto has = [&](Term term) { return points.uses(term) && points.weight[term][i] > 0; };
    if (has(kDensity) || has(kHazard) || has(kReversedHazard) || has(kCdf))
      times.push_back(points.data[0][i]);
  }
  std::sort(times.begin(), times.end());
  return times;
}

// At most so many of some rising times, evenly spread.
Numbers thinned(const Numbers& times) {
  constexpr size_t kEnough = 256;
  if (times.size() <= kEnough) return times;
  Numbers kept(kEnough);
  for (size_t i = 0; i < kEnough; ++i) kept[i] = times[i * (times.size() - 1) / (kEnough - 1)];
  return kept;
}

}  // namespace

double log_typical_value(const ModelObjective& objective) {
  const Family& family = objective.model().family();
  const Sketch sketch = objective.rows().sketch(family);
  return family.lowest >= 0 ? sketch.mean : std::log(sketch.sd);
}

bool has_narrow_density(ModelObjective& objective, const Vector& link) {
  constexpr double kLogNarrow = 12;
  const Block& points = objective.rows().block(kPoint);
  Numbers log_density;
  objective.model()
      .population(objective.distribution(), link)
      .evaluate(Function::LogDensity, points.data[0], points.pattern, log_density);
  for (size_t i = 0; i < points.size; ++i) {
    const double size = std::abs(points.data[0][i]);
    if (log_density[i] + (size > 0 ? std::log(size) : 0) > kLogNarrow) return true;
  }
  return false;
}

// Every time that the rows mention, in rising order.
const Numbers& ModelLandscape::distinct_values() {
  if (values_) return *values_;
  const Rows& rows = objective_.rows();
  Numbers& values = values_.emplace(rows.block(kInterval).data[1]);
  for (int form = 0; form < kForms; ++form) {
    if (form != kAtLowest) append_times(rows, form, values);
  }
  std::sort(values.begin(), values.end());
  values.erase(std::unique(values.begin(), values.end()), values.end());
  return values;
}

std::optional<Vector> ModelLandscape::first_guess() {
  const Model& model = objective_.model();
  if (!model.family().start) return std::nullopt;
  return objective_.start_at(
      model.link_near(model.family().start(objective_.rows().sketch(model.family())), kFirstRho));
}

std::vector<Vector> ModelLandscape::guesses(size_t count) {
  return has_informed_guesses() ? informed_guesses(count) : blind_guesses(count);
}

// Half of them follow the failures, and half every time, since survivors may lie far beyond.
std::vector<Vector> ModelLandscape::informed_guesses(size_t count) {
  const Model& model = objective_.model();
  const Numbers all = distinct_values().empty() ? Numbers{1} : thinned(distinct_values());
  const Numbers failures = thinned(failure_times(objective_.rows()));
  Guesser guesser;
  std::vector<Vector> result(count);
  for (size_t i = 0; i < count; ++i) {
    const Numbers& times = i % 2 == 0 && !failures.empty() ? failures : all;
    const Vector link = model.link_near(guesser.guess(model.family(), times), kFirstRho);
    result[i] = objective_.start_at(objective_.labels().put_in_order(link));
  }
  return result;
}

std::vector<Vector> ModelLandscape::blind_guesses(size_t count) {
  const Model& model = objective_.model();
  const Family& family = model.family();
  const Scaling* scaling = objective_.scaling();
  const double log_unit = scaling != nullptr ? log_typical_value(objective_) : 0;
  const BlindGuess blind(family, distinct_values(), objective_.spread(), log_unit);
  Random random{Seed(0)};
  std::vector<Vector> result(count);
  for (Vector& z : result) {
    Parameters link = model.held_parameters();
    for (int k = 0; k < family.size(); ++k) {
      if (model.coordinate(k) >= 0 || model.predictor_of(k) != nullptr)
        link[k] = blind.link(family.parameters[k].domain, random);
    }
    const bool has_rho = model.coordinate(model.row_family().size()) >= 0;
    const double rho = has_rho ? blind.link(Domain::Bounded, random) : 1;
    z = objective_.start_at(
        model.link_near(scaling != nullptr ? scaling->apply(link, log_unit) : link, rho));
  }
  return result;
}

bool ModelLandscape::is_spike(const Vector& z) {
  constexpr double kLogExcess = 3;
  if (!(objective_.rows().failures() > 0)) return false;
  if (objective_.is_on_pole(z)) return true;
  const Model& model = objective_.model();
  // With covariates, a value's neighbours come from other distributions, and their gaps say
  // nothing.
  if (model.is_regression()) return has_narrow_density(objective_, objective_.to_link(z));

  const Numbers& values = distinct_values();
  const Parameters link = model.shared_parameters(objective_.to_link(z));
  Numbers log_density(values.size());
  objective_.distribution().evaluate(Function::LogDensity, {values.data(), true},
                                     shared_columns(link), values.size(), log_density.data());
  for (size_t i = 0; i < values.size(); ++i) {
    const double below = i > 0 ? values[i - 1] : model.family().lowest;
    const double above = i + 1 < values.size() ? values[i + 1] : model.family().highest;
    const double gap = std::min(values[i] - below, above - values[i]);
    if (log_density[i] + std::log(gap) > kLogExcess) return true;
  }
  return false;
}

// On a spike the log-likelihood grows in step with the log of a shape, or of a precision.
std::optional<Landscape::Spike> ModelLandscape::sharpen(Vector z, int j, double side) {
  constexpr double kSharp = 14, kStep = 3, kLeastRise = 1, kSteady = 20;
  const auto value_at = [&](double log_sharpness) {
    z[j] = side * log_sharpness;
    return objective_.value(z);
  };
  const double first = value_at(kSharp);
  if (!std::isfinite(first)) return std::nullopt;
  const double second = value_at(kSharp + kStep), rise = second - first;
  if (!(rise > kLeastRise)) return std::nullopt;
  const Vector from = z;
  const double third = value_at(kSharp + 2 * kStep);
  const bool is_steady = std::abs(third - second - rise) < rise / kSteady;
  return is_steady && is_spike(z) ? std::optional(Spike{from, z, third}) : std::nullopt;
}

std::optional<Landscape::Spike> ModelLandscape::spike_near(const Vector& z) {
  if (std::optional<Spike> pole = pole_near(objective_, z)) return pole;
  // A place and a sharpness leave nothing for the other values unless there is a third parameter.
  constexpr int kFewestParameters = 3;
  const bool may_have_spike =
      objective_.goal() == Goal::Likelihood && objective_.rows().failures() > 0 &&
      objective_.size() >= kFewestParameters && !objective_.model().is_regression();
  if (!may_have_spike || distinct_values().empty()) return std::nullopt;
  for (int k = 0; k < objective_.size(); ++k) {
    if (objective_.transform(k).bounded()) continue;
    for (double x : {distinct_values().back(), distinct_values().front()}) {
      // As a scale or a log's location, and as a rate or a location.
      for (double place : {std::log(x), objective_.is_log(k) ? -std::log(x) : x}) {
        Vector placed = z;
        placed[k] = place;
        for (int j = 0; j < objective_.size() && std::isfinite(place); ++j) {
          if (j == k || !objective_.is_log(j)) continue;
          if (auto spike = sharpen(placed, j, 1)) return spike;
          if (auto spike = sharpen(placed, j, -1)) return spike;
        }
      }
    }
  }
  return std::nullopt;
}

}  // namespace ordlife
