// Progressive censoring: at each failure, a set number of the survivors are withdrawn. A clock may
// end the withdrawals, the test, or both. What is on test may be groups of units, of which only the
// first failure is seen; a group's hazard is a unit's times the group's size.
//
// The rows are the failures, and then the time at which the clock stopped the test, if it did. The
// withdrawals follow from those and the rule.
#include <numeric>

#include "design/at-risk.h"
#include "design/pooled-sample.h"
#include "design/rows.h"
#include "family/growth.h"
#include "math/names.h"

namespace ordlife {
namespace {

struct Rule {
  Numbers planned;  // the withdrawals at each failure; there are none beyond these
  double on_test;   // at the start
  size_t failures;  // The test ends at this one, if not before.
  double group_size;
  double withdrawals_end = kInf;
  double stop = kInf;       // the clock's
  size_t min_failures = 0;  // before which the clock is ignored
  bool is_inferred = false;

  double planned_at(size_t failure) const {
    return failure < planned.size() ? planned[failure] : 0;
  }

  // After each number of failures up to `count`, from none, while withdrawals go to plan.
  Numbers at_risk(size_t count) const {
    Numbers at_risk = {on_test};
    for (size_t i = 0; i < count; ++i) at_risk.push_back(at_risk.back() - 1 - planned_at(i));
    return at_risk;
  }

  // Calls visit(row, how many were at risk before it, how many were withdrawn at it).
  template <class Visit>
  void follow(const Units& units, Visit&& visit) const {
    double at_risk = on_test;
    for (size_t i = 0; i < units.size; ++i) {
      const double survivors = units.failed(i) ? at_risk - 1 : at_risk;
      const double due = units.lower[i] <= withdrawals_end ? planned_at(i) : 0;
      const double withdrawn = i + 1 == units.size ? survivors : due;
      visit(i, at_risk, withdrawn);
      at_risk = survivors - withdrawn;
    }
  }
};

class ProgressiveDrawer : public Drawer {
 public:
  explicit ProgressiveDrawer(Rule rule) : rule_(std::move(rule)) {}

  void draw(Population& population, Random& random, Part& drawn) override {
    Units& units = drawn.units;
    const int pattern = units.pattern_of(0);
    const bool is_stopped = draw_levels(population.level_at(rule_.withdrawals_end, pattern),
                                        population.level_at(rule_.stop, pattern), random);
    if (!units.pattern.empty()) units.pattern.resize(levels_.size(), pattern);
    population.to_lifetimes(Tail::Upper, levels_, units);
    units.upper.clear();
    if (!is_stopped) return;
    units.lower.back() = rule_.stop;
    units.upper = units.lower;
    units.upper.back() = kInf;
  }

  std::string assumptions() const override {
    if (!rule_.is_inferred) return "";
    return "the same withdrawals at its first failures, none at later ones, and a stop at " +
           format_number(rule_.stop);
  }

 private:
  // Returns whether the clock stopped the test. The last level is then of a failure not seen.
  bool draw_levels(double withdrawals_end, double stop, Random& random) {
    levels_.clear();
    double level = 0, at_risk = rule_.on_test;
    for (size_t i = 0; i < rule_.failures; ++i) {
      level += random.exponential() / (rule_.group_size * at_risk);
      levels_.push_back(level);
      if (level > stop && i + 1 >= rule_.min_failures) return i >= rule_.min_failures;
      at_risk -= 1 + (level <= withdrawals_end ? rule_.planned_at(i) : 0);
    }
    return false;
  }

  Rule rule_;
  Numbers levels_;
};

class Progressive : public Scheme {
 public:
  explicit Progressive(Rule rule) : rule_(std::move(rule)) {}

  void add_rows(const Units& units, Rows& rows) const override {
    const double k = rule_.group_size;
    rows.select(units, 0);
    rule_.follow(units, [&](size_t i, double at_risk, double withdrawn) {
      if (!units.failed(i)) return rows.add_point(units.lower[i], kSurvival, k * withdrawn);
      rows.add_point(units.lower[i], kDensity, 1);
      rows.add_point(units.lower[i], kSurvival, k * (withdrawn + 1) - 1);
      rows.add_constant(std::log(k * at_risk));
    });
  }

  // The first failure of a group is the smallest of a set.
  void pool(const Units& units, PooledSample& pooled) const override {
    const Stratum group{1, rule_.group_size};
    rule_.follow(units, [&](size_t i, double /*at_risk*/, double withdrawn) {
      const double x = units.lower[i], tests = units.count_of(i);
      if (units.failed(i)) pooled.add({-kInf, x, x, tests}, group);
      pooled.add({-kInf, x, kInf, tests * withdrawn}, group);
    });
  }

  NamedColumns drawn_fields(const Units& units) const override {
    Numbers removed, status;
    rule_.follow(units, [&](size_t i, double /*at_risk*/, double withdrawn) {
      removed.push_back(withdrawn);
      if (!units.upper.empty()) status.push_back(units.failed(i) ? 1 : 0);
    });
    return {{"x", units.lower}, {"removed", removed}, {"status", status}};
  }

  std::unique_ptr<Drawer> drawer(Part& part, double /*lowest*/) const override {
    refuse_counted_series(part.units);
    return std::make_unique<ProgressiveDrawer>(rule_);
  }

  // The normalised spacings.
  Numbers residuals(const Units& units, const Levels& levels, RankLaw& /*ranks*/) const override {
    Numbers residuals(units.size);
    std::adjacent_difference(levels.lower.begin(), levels.lower.end(), residuals.begin());
    rule_.follow(units, [&](size_t i, double at_risk, double /*withdrawn*/) {
      residuals[i] = residuals[i] * (rule_.group_size * at_risk) + (units.failed(i) ? 0 : kLog2);
    });
    return residuals;
  }

  // Each group counts as one unit.
  std::vector<Observation> observations(const Units& units, const Levels& levels,
                                        RankLaw& /*ranks*/) const override {
    std::vector<Observation> observations;
    rule_.follow(units, [&](size_t i, double /*at_risk*/, double withdrawn) {
      const double level = rule_.group_size * valid_level(levels.lower[i]);
      if (units.failed(i)) observations.push_back({0, level, level, units.count_of(i)});
      if (withdrawn > 0) observations.push_back({0, level, kInf, units.count_of(i) * withdrawn});
    });
    return observations;
  }

  Positions positions(const Units& units, double /*rho*/) const override {
    Steps steps;
    double survival = 1;
    rule_.follow(units, [&](size_t i, double at_risk, double /*withdrawn*/) {
      if (!units.failed(i)) return;
      survival *= 1 - 1 / at_risk;
      steps.time.push_back(units.lower[i]);
      steps.survival.push_back(survival);
    });
    Positions positions = midpoints(steps);
    for (double& log_survival : positions.log_survival) log_survival /= rule_.group_size;
    return positions;
  }

  // In a group's cumulative hazard, a test of groups runs as one of single units does.
  void add_information(size_t /*size*/, InformationIntegrals& integrals) const override {
    const double change = integrals.log_cumhaz(std::min(rule_.withdrawals_end, rule_.stop));
    const ProgressiveAtRisk to_plan(rule_.at_risk(rule_.failures), group_cumhaz(change));
    integrals.add_counting_process(Tail::Upper, unit_level(to_plan.end()), log_units(to_plan));
    if (rule_.min_failures > 0) {
      const ProgressiveAtRisk shortest(rule_.at_risk(rule_.min_failures));
      integrals.add_later_stage(change, unit_level(shortest.end()), log_units(shortest));
    } else if (rule_.withdrawals_end < rule_.stop) {
      const AtRiskWithoutWithdrawals later(to_plan);
      const double end = std::min(unit_level(later.end()), integrals.log_cumhaz(rule_.stop));
      integrals.add_later_stage(change, end, log_units(later));
    }
  }

  bool is_censored(const Units& units) const override {
    return units.is_censored() || rule_.on_test > static_cast<double>(units.size);
  }

 private:
  // Between a unit's log cumulative hazard and a group's cumulative hazard.
  double group_cumhaz(double level) const { return rule_.group_size * std::exp(level); }
  double unit_level(double cumhaz) const { return std::log(cumhaz / rule_.group_size); }

  template <class Groups>
  InformationIntegrals::LogAtRisk log_units(const Groups& groups_at_risk) const {
    return [this, &groups_at_risk](double level) {
      return std::log(rule_.group_size * groups_at_risk(group_cumhaz(level)));
    };
  }

  Rule rule_;
};

// What the first and the last of a scheme's times do.
struct Clock {
  bool ends_withdrawals;
  bool stops_test;
};
constexpr Named<Clock> kClocks[] = {
    {"hybrid", {false, true}},
    {"generalized_hybrid", {false, true}},
    {"adaptive", {true, false}},
    {"improved_adaptive", {true, true}},
};

Rule rule_from(const Fields& fields) {
  Numbers planned = fields.numbers("planned");
  if (planned.empty()) planned = fields.numbers("removed");
  const size_t failures = planned.size();
  if (failures == 0) Fields::refuse("removed");
  const double on_test =
      std::accumulate(planned.begin(), planned.end(), static_cast<double>(failures));
  Rule rule{std::move(planned), on_test, failures, fields.number("group_size").value_or(1)};
  const Numbers times = fields.numbers("time");
  if (times.empty()) return rule;
  const Clock clock = value_named(kClocks, fields.text("scheme"));
  if (clock.ends_withdrawals) rule.withdrawals_end = times.front();
  if (clock.stops_test) rule.stop = times.back();
  const double min_failures = fields.number("min_failures").value_or(0);
  if (!(min_failures >= 0 && min_failures <= static_cast<double>(failures)))
    Fields::refuse("min_failures");
  rule.min_failures = static_cast<size_t>(min_failures);
  return rule;
}

// A test that the clock stopped does not show what was planned after that. `rule` took its last row
// for a failure.
Rule inferred_rule(Rule rule, double stop) {
  rule.failures += static_cast<size_t>(rule.planned.back()) - 1;
  rule.planned.pop_back();
  rule.on_test -= 1;
  rule.stop = stop;
  rule.is_inferred = true;
  return rule;
}

}  // namespace

Part progressive_part(const Fields& fields) {
  Units units = fields.units("x", nullptr);
  Rule rule = rule_from(fields);
  if (units.lower.empty()) units.size = rule.failures;
  const Numbers removed = fields.column("removed", units.size);
  const Numbers status = fields.optional_column("status", units.lower.size());
  if (!status.empty() && status.back() == 0) {
    units.upper = units.lower;
    units.upper.back() = kInf;
    if (!(removed.back() >= 1)) Fields::refuse("removed");
    if (!fields.number("time")) rule = inferred_rule(std::move(rule), units.lower.back());
  }
  if (units.size > rule.failures) Fields::refuse("planned");
  return {std::make_shared<Progressive>(std::move(rule)), std::move(units)};
}

}  // namespace ordlife
