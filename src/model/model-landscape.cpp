#include "model/model-landscape.h"

#include <algorithm>
#include <cmath>

#include "math/random.h"

namespace ordlife {

namespace {

constexpr double kFirstRho = 0.7;

// Random links that know where the data lie and how they spread, but no family. Each link is drawn
// as if it were a shape, a scale or a rate, since any of them may be.
class Guesser {
 public:
  Guesser(const ModelObjective& objective, const Numbers& values, double log_unit)
      : is_logged_(objective.model().family().lowest >= 0) {
    for (double x : values)
      places_.push_back(is_logged_ ? std::log(x) - log_unit : x * std::exp(-log_unit));
    if (places_.empty()) places_.push_back(0);
    log_spread_ = std::log(objective.spread()) - (is_logged_ ? 0 : log_unit);
  }

  double guess(Domain domain) {
    const double noise = random_.normal();
    const double place = places_[static_cast<size_t>(random_.uniform() * count())];
    const double role = random_.uniform();
    if (domain == Domain::Bounded) return logistic(1.5 * noise);
    if (domain == Domain::Real) return role < 0.5 ? place : role < 0.8 ? 0.5 * noise : 2 * noise;
    if (role < 0.3) return 1.5 * noise;
    if (!is_logged_) return role < 0.7 ? log_spread_ + noise : -log_spread_ + noise;
    if (role < 0.5) return -log_spread_ + 1 + 1.5 * noise;
    return role < 0.75 ? place : -place;
  }

 private:
  double count() const { return static_cast<double>(places_.size()); }

  bool is_logged_;
  Numbers places_;
  double log_spread_ = 0;
  Random random_{Seed(0)};
};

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
    if (form == kAtLowest) continue;
    values.insert(values.end(), rows.block(form).data[0].begin(), rows.block(form).data[0].end());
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
  const Model& model = objective_.model();
  const Family& family = model.family();
  const Scaling* scaling = objective_.scaling();
  const double log_unit = scaling != nullptr ? log_typical_value(objective_) : 0;
  Guesser guesser(objective_, distinct_values(), log_unit);
  std::vector<Vector> result(count);
  for (Vector& z : result) {
    Parameters link = model.held_parameters();
    for (int k = 0; k < family.size(); ++k) {
      if (model.coordinate(k) >= 0 || model.predictor_of(k) != nullptr)
        link[k] = guesser.guess(family.parameters[k].domain);
    }
    const double rho =
        model.coordinate(model.row_family().size()) >= 0 ? guesser.guess(Domain::Bounded) : 1;
    z = objective_.start_at(
        model.link_near(scaling != nullptr ? scaling->apply(link, log_unit) : link, rho));
  }
  return result;
}

bool ModelLandscape::is_spike(const Vector& z) {
  constexpr double kLogExcess = 3;
  if (!(objective_.rows().failures() > 0)) return false;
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
