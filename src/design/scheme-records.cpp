#include "design/scheme-records.h"

#include <numeric>

#include "design/finite-population.h"
#include "design/pooled-sample.h"
#include "design/rows.h"
#include "family/growth.h"

namespace ordlife {
namespace {

class RecordDrawer : public Drawer {
 public:
  RecordDrawer(Tail tail, double k, size_t size) : tail_(tail), k_(k), levels_(size) {}

  void draw(Population& population, Random& random, Part& drawn) override {
    if (const FinitePopulation* finite = population.finite()) {
      drawn.units.lower = finite->records(tail_, static_cast<size_t>(k_), levels_.size(), random);
      return;
    }
    double level = 0;
    for (double& next : levels_) {
      level += random.exponential() / k_;
      next = level;
    }
    population.to_lifetimes(tail_, levels_, drawn.units);
  }

 private:
  Tail tail_;
  double k_;
  Numbers levels_;
};

// Backwards from the end: a record is the largest of all the values before the next one.
class WithinSeriesDrawer : public Drawer {
 public:
  WithinSeriesDrawer(Tail tail, size_t length, size_t size)
      : tail_(tail),
        length_(length),
        levels_(size),
        log_chances_((length + 1) * (size + 1), -kInf) {
    log_chance(0, 0) = 0;
    for (size_t i = 1; i <= length; ++i) {
      const double p = 1 / static_cast<double>(i), log_p = std::log(p), log_q = std::log1p(-p);
      for (size_t j = 1; j <= size; ++j) {
        log_chance(i, j) = log_add(log_chance(i - 1, j - 1) + log_p, log_chance(i - 1, j) + log_q);
      }
    }
  }

  void draw(Population& population, Random& random, Part& drawn) override {
    if (population.finite()) {
      throw Error(Cause::Input, "A design with `within` can be drawn only from a `life_dist()`.");
    }
    size_t length = length_;
    double log_cdf = 0;
    for (size_t j = levels_.size(); j > 0; --j) {
      log_cdf -= random.exponential() / static_cast<double>(length);
      levels_[j - 1] = -log1mexp(log_cdf);
      for (bool is_record = false; !is_record; --length) {
        const double odds = log_chance(length - 1, j - 1) - log_chance(length, j);
        is_record = length == j || random.uniform() * static_cast<double>(length) < std::exp(odds);
      }
    }
    population.to_lifetimes(tail_, levels_, drawn.units);
  }

 private:
  // log P(a series of that length has so many records).
  double& log_chance(size_t length, size_t records) {
    return log_chances_[length * (levels_.size() + 1) + records];
  }

  Tail tail_;
  size_t length_;
  Numbers levels_;
  Numbers log_chances_;
};

}  // namespace

void Records::add_rows(const Units& units, Rows& rows) const {
  const bool upper = tail_ == Tail::Upper;
  rows.select(units, 0);
  for (size_t i = 0; i + 1 < units.size; ++i)
    rows.add_point(units.lower[i], upper ? kHazard : kReversedHazard, 1);
  rows.add_point(units.lower.back(), kDensity, 1);
  rows.add_point(units.lower.back(), upper ? kSurvival : kCdf, k_ - 1);
  rows.add_constant(static_cast<double>(units.size) * std::log(k_));
}

void Records::pool(const Units& units, PooledSample& pooled) const {
  pooled.series.push_back({this, &units});
}

std::unique_ptr<Drawer> Records::drawer(Part& part, double /*lowest*/) const {
  refuse_counted_series(part.units);
  if (within_) return std::make_unique<WithinSeriesDrawer>(tail_, *within_, part.units.size);
  return std::make_unique<RecordDrawer>(tail_, k_, part.units.size);
}

Numbers Records::residuals(const Units& units, const Levels& levels, RankLaw& /*ranks*/) const {
  Numbers residuals(units.size);
  std::adjacent_difference(levels.lower.begin(), levels.lower.end(), residuals.begin());
  for (double& residual : residuals) residual *= k_;
  return residuals;
}

std::vector<Observation> Records::observations(const Units& units, const Levels& levels,
                                               RankLaw& ranks) const {
  return Scheme::observations(units, {residuals(units, levels, ranks), {}, {}, levels.rho}, ranks);
}

// The expected log of each record's level.
Positions Records::positions(const Units& units, double /*rho*/) const {
  Positions positions{units.lower, {}};
  for (size_t j = 1; j <= units.size; ++j) {
    const double log_outer = -std::exp(log_gamma_derivative(static_cast<double>(j), 1)) / k_;
    positions.log_survival.push_back(tail_ == Tail::Upper ? log_outer : log1mexp(log_outer));
  }
  return positions;
}

void Records::add_information(size_t size, InformationIntegrals& integrals) const {
  const Growth last = Growth::records(static_cast<double>(size), k_);
  integrals.add_counting_process(tail_, last.breaks().back(), [&](double level) {
    return std::log(k_) + last.log_tail(level, Tail::Upper);
  });
}

Part records_part(const Fields& fields) {
  Units units = fields.units("x", "m");
  std::optional<size_t> within;
  if (const std::optional<double> length = fields.number("within")) {
    if (!(*length >= static_cast<double>(units.size))) Fields::refuse("within");
    within = static_cast<size_t>(*length);
  }
  const Tail tail = value_named(kRecordTypes, fields.text("type"));
  return {std::make_shared<Records>(tail, fields.required("k"), within), std::move(units)};
}

}  // namespace ordlife
