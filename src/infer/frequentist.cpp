#include "infer/frequentist.h"

#include <algorithm>

#include "infer/profile.h"
#include "math/error.h"

namespace ordlife {
namespace {

Interval percentiles(Numbers values, double level) {
  values.erase(std::remove_if(values.begin(), values.end(), [](double v) { return std::isnan(v); }),
               values.end());
  return values.empty() ? Interval{} : EmpiricalLaw(std::move(values), {}).equal_tails(level);
}

}  // namespace

Frequentist::Frequentist(ModelObjective& objective, const Sample& sample, const Mle& mle,
                         const BootstrapPlan& plan)
    : objective_(objective),
      sample_(sample),
      mle_(mle),
      plan_(plan),
      plug_in_(objective.distribution(), mle.link) {
  fit_.points.add(mle.link, objective.model().free);
  for (int j = 0; j < objective.size(); ++j) {
    for (int k = 0; k < objective.size(); ++k) fit_.root.push_back({mle.root[j][k]});
    fit_.estimate.push_back({mle.estimate[j]});
  }
}

double Frequentist::estimate(const Quantity& quantity, Loss loss) {
  const int j = objective_.model().coordinate(quantity.parameter());
  return j >= 0 ? mle_.estimate[j] : plug_in_.estimate(quantity, loss);
}

const Frequentist::Fits& Frequentist::refits() {
  if (refits_) return *refits_;
  const Model& model = objective_.model();
  const int size = model.size();
  Fits fits{{},
            std::vector<Numbers>(fit_.root.size(), Numbers(plan_.reps)),
            std::vector<Numbers>(size, Numbers(plan_.reps))};
  fits.points.held = model.link;
  for (int j : model.free) fits.points.link[j].resize(plan_.reps);
  std::vector<char> found(plan_.reps);
  bootstrap(model, sample_, mle_.link, plan_, [&](const Redraw& redraw) {
    if (redraw.fit == nullptr) return;
    found[redraw.index] = 1;
    for (int j = 0; j < size; ++j) {
      fits.points.link[model.free[j]][redraw.index] = redraw.fit->link[model.free[j]];
      fits.estimate[j][redraw.index] = redraw.fit->estimate[j];
      for (int k = 0; k < size; ++k) fits.root[j * size + k][redraw.index] = redraw.fit->root[j][k];
    }
  });
  const auto drop_failures = [&](Numbers& column) {
    size_t kept = 0;
    for (size_t i = 0; i < column.size(); ++i) {
      if (found[i] != 0) column[kept++] = column[i];
    }
    column.resize(kept);
  };
  std::for_each(fits.points.link.begin(), fits.points.link.end(), drop_failures);
  std::for_each(fits.root.begin(), fits.root.end(), drop_failures);
  std::for_each(fits.estimate.begin(), fits.estimate.end(), drop_failures);
  fits.points.size = fits.root[0].size();
  if (fits.points.size == 0) {
    throw Error(Cause::NoMle, "No bootstrap sample had a maximum. Use a profile interval.");
  }
  return refits_.emplace(std::move(fits));
}

// The delta method, by central differences along each column of the root.
Frequentist::Scores Frequentist::scores(const Fits& fits, const Quantity& quantity, bool with_se) {
  constexpr double kStep = 1e-4;
  const Model& model = objective_.model();
  const size_t count = fits.points.size;
  const auto evaluate = [&](const Cloud& points) {
    Numbers out(count);
    evaluate_scores(objective_.distribution(), quantity, points.columns(), count, out.data());
    if (quantity.parameter() >= 0) scores_to_values(transform_of(quantity, *model.family), out);
    return out;
  };
  const int own = model.coordinate(quantity.parameter());
  Scores result{own >= 0 ? fits.estimate[own] : evaluate(fits.points), Numbers(count)};
  for (int k = 0; with_se && k < model.size(); ++k) {
    const auto moved = [&](double step) {
      Cloud points = fits.points;
      for (int j = k; j < model.size(); ++j) {
        const Numbers& direction = fits.root[j * model.size() + k];
        for (size_t i = 0; i < count; ++i) points.link[model.free[j]][i] += step * direction[i];
      }
      return evaluate(points);
    };
    const Numbers up = moved(kStep), down = moved(-kStep);
    for (size_t i = 0; i < count; ++i) {
      const double slope = up[i] == down[i] ? 0 : std::abs(up[i] - down[i]) / (2 * kStep);
      result.se[i] = k == 0 ? slope : std::hypot(result.se[i], slope);
    }
  }
  return result;
}

double Frequentist::to_value(const Quantity& quantity, double score) const {
  if (quantity.parameter() >= 0) return score;
  return transform_of(quantity, *objective_.model().family).value_at_link(score);
}

Interval Frequentist::studentised(const Quantity& quantity, double level) {
  const Scores own = scores(fit_, quantity, true);
  Scores t = scores(refits(), quantity, true);
  for (size_t i = 0; i < t.value.size(); ++i) t.value[i] = (t.value[i] - own.value[0]) / t.se[i];
  const Interval ends = own.se[0] == 0 ? Interval{0, 0} : percentiles(std::move(t.value), level);
  return {to_value(quantity, own.value[0] - own.se[0] * ends.upper),
          to_value(quantity, own.value[0] - own.se[0] * ends.lower)};
}

// In logs the top of the support is a location and 1 / rate a scale, so the error of the top times
// the estimated rate has a law that is free of both. For a complete sample that law is known.
Interval Frequentist::pivotal(double level) {
  const Model& model = objective_.model();
  const int top = model.family->support_parameter;
  Interval pivot;
  if (sample_.size() == 1 && sample_[0].kind == Part::Srs) {
    const auto n = static_cast<double>(sample_[0].size);
    const auto exceeded_with = [&](double p) {
      return model.rate_coordinate() < 0 ? -std::log(p) / n : std::expm1(-std::log(p) / (n - 1));
    };
    pivot = {exceeded_with((1 + level) / 2), exceeded_with((1 - level) / 2)};
  } else {
    const Columns link = refits().points.columns();
    Numbers values(refits().points.size);
    for (size_t i = 0; i < values.size(); ++i) {
      values[i] = (mle_.link[top] - link[top][i]) * std::exp(link[model.rate][i]);
    }
    pivot = percentiles(std::move(values), level);
  }
  const auto end = [&](double t) {
    return std::max(std::exp(mle_.link[top] + t * std::exp(-mle_.link[model.rate])),
                    objective_.rows().reached());
  };
  return {end(pivot.lower), end(pivot.upper)};
}

Interval Frequentist::interval(const Quantity& quantity, Interval::Kind kind, double level) {
  if (quantity.kind == Quantity::FutureValue) return plug_in_.interval(quantity, kind, level);
  const int j = objective_.model().coordinate(quantity.parameter());
  if (kind == Interval::Profile) return profile_interval(objective_, mle_, j, level);
  const bool is_top = j >= 0 && j == objective_.model().support_coordinate();
  if (kind == Interval::Pivot || (kind == Interval::BootT && is_top)) return pivotal(level);
  if (kind == Interval::BootP) {
    const Interval ends = percentiles(scores(refits(), quantity, false).value, level);
    return {to_value(quantity, ends.lower), to_value(quantity, ends.upper)};
  }
  if (j >= 0 && mle_.peak.holds(j)) {
    throw Error(Cause::Nonregular, "An estimate on a bound has no standard error.");
  }
  if (kind == Interval::BootT) return studentised(quantity, level);
  const Scores own = scores(fit_, quantity, true);
  const double margin = normal_quantile((1 + level) / 2) * own.se[0];
  return {to_value(quantity, own.value[0] - margin), to_value(quantity, own.value[0] + margin)};
}

}  // namespace ordlife
