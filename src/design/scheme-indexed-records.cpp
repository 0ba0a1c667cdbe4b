// Some of the records of several series, each known by its index. A record ranked set has the i-th
// record of the i-th series.
//
// From one k-record to the d-th after it, k times the cumulative hazard grows by a gamma variate of
// shape d.
#include "design/finite-population.h"
#include "design/rows.h"
#include "design/scheme-records.h"
#include "design/succession.h"
#include "family/growth.h"
#include "math/roots.h"
#include "math/threads.h"

namespace ordlife {
namespace {

class IndexedRecordDrawer : public Drawer {
 public:
  IndexedRecordDrawer(Tail tail, double k, Numbers index, Succession series)
      : tail_(tail), k_(k), index_(std::move(index)), series_(std::move(series)) {}

  void draw(Population& population, Random& random, Part& drawn) override {
    if (population.finite()) return draw_series(*population.finite(), random, drawn.units.lower);
    levels_.resize(index_.size());
    for (size_t i : series_.order())
      levels_[i] = series_.before(i, levels_) + random.gamma(series_.steps(i)) / k_;
    population.to_lifetimes(tail_, levels_, drawn.units);
  }

 private:
  void draw_series(const FinitePopulation& population, Random& random, Numbers& values) const {
    values.resize(index_.size());
    for (size_t last : series_.order()) {
      if (series_.next(last)) continue;
      const Numbers records = population.records(tail_, static_cast<size_t>(k_),
                                                 static_cast<size_t>(index_[last]), random);
      for (std::optional<size_t> i = last; i; i = series_.previous(*i))
        values[*i] = records[static_cast<size_t>(index_[*i]) - 1];
    }
  }

  Tail tail_;
  double k_;
  Numbers index_;
  Succession series_;
  Numbers levels_;
};

class IndexedRecords : public Records {
 public:
  IndexedRecords(Tail tail, double k, Numbers index, Succession series)
      : Records(tail, k, std::nullopt), index_(std::move(index)), series_(std::move(series)) {}

  void add_rows(const Units& units, Rows& rows) const override {
    const bool upper = tail() == Tail::Upper;
    const double sign = upper ? kUpperRecords : kLowerRecords;
    for (size_t i : series_.order()) {
      rows.select(units, i);
      const double x = units.lower[i], steps = series_.steps(i);
      rows.add_constant(steps * std::log(k()) - log_gamma(steps));
      if (series_.next(i)) {
        rows.add_point(x, upper ? kHazard : kReversedHazard, 1);
      } else {
        rows.add_point(x, kDensity, 1);
        rows.add_point(x, upper ? kSurvival : kCdf, k() - 1);
      }
      const std::optional<size_t> previous = series_.previous(i);
      if (previous && units.lower[*previous] != rows.lowest()) {
        rows.add_row(kRecordGap, {x, units.lower[*previous], sign}, steps - 1);
      } else {
        rows.add_row(kRecordLevel, {x, sign}, steps - 1);
      }
    }
  }

  std::unique_ptr<Drawer> drawer(Part& part, double /*lowest*/) const override {
    refuse_counted_series(part.units);
    return std::make_unique<IndexedRecordDrawer>(tail(), k(), index_, series_);
  }

  Numbers residuals(const Units& units, const Levels& levels, RankLaw& /*ranks*/) const override {
    Numbers residuals(units.size);
    for (size_t i = 0; i < units.size; ++i) {
      const double growth = valid_level(levels.lower[i] - series_.before(i, levels.lower));
      residuals[i] = -log_chance_beyond(series_.steps(i), std::log(growth));
    }
    return residuals;
  }

  // Pooled, the records follow the mixture of their indices' laws, which gives the parent's.
  Positions positions(const Units& units, double /*rho*/) const override {
    constexpr double kFirstStep = 0.1, kReach = 100, kTolerance = 1e-9;
    std::map<double, double> shares;
    const double total = units.total();
    for (size_t i = 0; i < units.size; ++i) shares[index_[i]] += units.count_of(i) / total;
    Positions positions = nonparametric_positions(units);
    const bool upper = tail() == Tail::Upper;
    double log_level = 0;
    for (double& log_survival : positions.log_survival) {
      check_interrupt();
      const double beyond = upper ? std::exp(log_survival) : -std::expm1(log_survival);
      const auto excess = [&](double at) {
        double left = beyond;
        for (const auto& [index, share] : shares)
          left -= share * std::exp(log_chance_beyond(index, at));
        return left;
      };
      log_level = solve_rising(excess, log_level, kFirstStep, kReach, kTolerance).value_or(kInf);
      log_survival = upper ? -std::exp(log_level) : log1mexp(-std::exp(log_level));
    }
    return positions;
  }

  // A design keeps one record of each series.
  void add_information(size_t /*size*/, InformationIntegrals& integrals) const override {
    if (!series_.is_independent()) Fields::refuse("series");
    std::map<double, double> counts;
    for (double index : index_) ++counts[index];
    for (const auto& entry : counts) {
      const double index = entry.first;
      const Growth growth = Growth::records(index, k());
      const auto logs = [&](const Curves& at) {
        const Tails own = tail() == Tail::Upper ? Tails(at) : at.mirrored();
        return InformationIntegrals::Logs{
            at.log_density + (index - 1) * own.log_cumhaz + (k() - 1) * own.log_survival,
            at.log_density.constant(0)};
      };
      integrals.add_scores(tail(), growth.breaks(), logs, [&](double level) {
        return std::log(entry.second) + growth.log_density(level);
      });
    }
  }

  std::string evidence_of_smaller_value(size_t i) const override {
    return series_.steps(i) > 1 ? "its index of " + format_number(index_[i])
                                : Records::evidence_of_smaller_value(i);
  }

 private:
  // That the cumulative hazard grows by more than this, over so many records.
  double log_chance_beyond(double steps, double log_growth) const {
    if (std::isinf(log_growth)) return -std::exp(log_growth);
    return log_incomplete_gamma(steps, log_growth + std::log(k()), Tail::Upper);
  }

  Numbers index_;
  Succession series_;
};

}  // namespace

Part indexed_records_part(const Fields& fields) {
  Units units = fields.units("x", nullptr);
  Numbers index = fields.numbers("index");
  if (units.lower.empty()) units.size = index.size();
  if (index.size() != units.size) Fields::refuse("index");
  Succession series(fields.column("series", units.size), index);
  if (!series.has_distinct_places()) Fields::refuse("index");
  const Tail tail = value_named(kRecordTypes, fields.text("type"));
  return {std::make_shared<IndexedRecords>(tail, fields.required("k"), std::move(index),
                                           std::move(series)),
          std::move(units)};
}

}  // namespace ordlife
