#include "infer/starts.h"

#include <algorithm>
#include <numeric>

#include "math/random.h"

namespace ordlife {
namespace {

constexpr double kFirstRho = 0.7;

// Random links that know where the data lie and how they spread, but no family. Each link is drawn
// as if it were a shape, a scale or a rate, since any of them may be.
class Guesser {
 public:
  Guesser(const ModelObjective& objective, double log_unit)
      : model_(objective.model()), is_logged_(model_.family->lowest >= 0) {
    const Sketch sketch = objective.rows().sketch(*model_.family);
    for (double x : distinct_values(objective.rows())) {
      places_.push_back(is_logged_ ? std::log(x) - log_unit : x * std::exp(-log_unit));
    }
    if (places_.empty()) places_.push_back(0);
    log_spread_ = std::log(sketch.sd) - (is_logged_ ? 0 : log_unit);
  }

  Vector next() {
    Vector link = model_.link;
    for (int j = 0; j < model_.size(); ++j)
      link[model_.free[j]] = guess(model_.parameter(j).domain);
    return link;
  }

 private:
  double guess(Domain domain) {
    const double noise = random_.normal();
    const double place = places_[static_cast<size_t>(random_.uniform() * count())];
    const double role = random_.uniform();
    if (domain == Domain::Unit) return logistic(1.5 * noise);
    if (domain == Domain::Real) return role < 0.5 ? place : role < 0.8 ? 0.5 * noise : 2 * noise;
    if (role < 0.3) return 1.5 * noise;
    if (!is_logged_) return role < 0.7 ? log_spread_ + noise : -log_spread_ + noise;
    if (role < 0.5) return -log_spread_ + 1 + 1.5 * noise;
    return role < 0.75 ? place : -place;
  }
  double count() const { return static_cast<double>(places_.size()); }

  const Model& model_;
  bool is_logged_;
  Numbers places_;
  double log_spread_ = 0;
  Random random_{Seed(0)};
};

}  // namespace

Vector start_at(const ModelObjective& objective, const Vector& link) {
  constexpr double kNearEnd = 40;  // A unit parameter rounds to its end from here on.
  Vector z = objective.from_link(link);
  for (int j = 0; j < objective.size(); ++j) {
    if (std::isfinite(z[j])) continue;
    if (j == objective.model().support_coordinate()) {
      z[j] = -3;
    } else if (std::isinf(z[j]) && objective.goal() == Goal::Likelihood &&
               j != objective.model().rho_coordinate()) {
      z[j] = std::copysign(kNearEnd, z[j]);
    } else {
      z[j] = 0;
    }
  }
  return z;
}

Vector family_start(const ModelObjective& objective) {
  const Family& family = *objective.model().family;
  Vector link = family.start(objective.rows().sketch(family));
  link[family.size()] = kFirstRho;
  return link;
}

Numbers distinct_values(const Rows& rows) {
  Numbers values = rows.block(kInterval).data[1];
  for (int form = 0; form < kForms; ++form) {
    if (form == kAtLowest) continue;
    values.insert(values.end(), rows.block(form).data[0].begin(), rows.block(form).data[0].end());
  }
  std::sort(values.begin(), values.end());
  values.erase(std::unique(values.begin(), values.end()), values.end());
  return values;
}

double log_typical_value(const ModelObjective& objective) {
  const Family& family = *objective.model().family;
  const Sketch sketch = objective.rows().sketch(family);
  return family.lowest >= 0 ? sketch.mean : std::log(sketch.sd);
}

Vector scan_coordinates(ModelObjective& objective, Vector z, unsigned held) {
  const double spread = objective.rows().sketch(*objective.model().family).sd;
  double best = std::fmax(objective.value(z), -kInf);
  for (int sweep = 0; sweep < 2; ++sweep) {
    for (int j = 0; j < objective.size(); ++j) {
      if ((held >> j & 1U) != 0) continue;
      Vector trial = z;
      const double centre = z[j], unit = objective.has_units(j) ? spread : 1;
      for (int k = 0; k < 24; ++k) {
        trial[j] = centre + std::ldexp(k % 2 == 0 ? unit : -unit, k / 2 - 1);
        if (const double value = objective.value(trial); value > best) {
          best = value;
          z = trial;
        }
      }
    }
  }
  return z;
}

std::vector<Vector> ranked_guesses(ModelObjective& objective, size_t count, unsigned held,
                                   const Vector& anchor) {
  const Scaling* scaling = objective.scaling();
  const double log_unit = scaling != nullptr ? log_typical_value(objective) : 0;
  Guesser guesser(objective, log_unit);
  std::vector<Vector> guesses(count);
  std::array<Numbers, kMaxParameters> coordinates;
  for (Vector& z : guesses) {
    const Vector link = guesser.next();
    z = start_at(objective, scaling != nullptr ? scaling->apply(link, log_unit) : link);
    for (int j = 0; j < objective.size(); ++j) {
      if ((held >> j & 1U) != 0) z[j] = anchor[j];
      coordinates[j].push_back(z[j]);
    }
  }
  Columns columns;
  for (int j = 0; j < objective.size(); ++j) columns[j] = {coordinates[j].data(), true};
  Numbers values(count);
  objective.values(columns, count, values.data());
  for (double& value : values) value = std::isfinite(value) ? value : -kInf;

  std::vector<size_t> order(count);
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](size_t a, size_t b) { return values[a] > values[b]; });
  std::vector<Vector> ranked;
  for (size_t i : order) {
    if (ranked.empty() || values[i] > -kInf) ranked.push_back(guesses[i]);
  }
  return ranked;
}

}  // namespace ordlife
