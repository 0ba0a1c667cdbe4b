// Units that start together, and are watched until a number of failures (Type II censoring) or a
// time (Type I), whichever comes first (Type I hybrid) or last (Type II hybrid).
#include <numeric>

#include "design/scheme.h"
#include "family/growth.h"

namespace ordlife {
namespace {

struct StoppingRule {
  size_t failures;
  double time;  // may be infinite
  bool waits_for_both;
};

void sort_by_lifetime(Units& units) {
  if (units.pattern.empty()) return std::sort(units.lower.begin(), units.lower.end());
  std::vector<size_t> order(units.size);
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(),
            [&](size_t a, size_t b) { return units.lower[a] < units.lower[b]; });
  units.lower = select(units.lower, order);
  units.pattern = select(units.pattern, order);
}

class LifeTestDrawer : public Drawer {
 public:
  LifeTestDrawer(StoppingRule rule, std::vector<int> pattern)
      : rule_(rule), pattern_(std::move(pattern)) {}

  void draw(Population& population, Random& random, Part& drawn) override {
    Units& units = drawn.units;
    units.pattern = pattern_;
    draw_independent_levels(units, population, random, levels_);
    population.to_lifetimes(Tail::Upper, levels_, units);
    sort_by_lifetime(units);
    const double last_failure = units.lower[rule_.failures - 1];
    const bool ends_by_clock =
        rule_.waits_for_both ? rule_.time >= last_failure : rule_.time < last_failure;
    const double end = ends_by_clock ? rule_.time : last_failure;
    units.upper = units.lower;
    for (size_t i = 0; i < units.size; ++i) {
      if (ends_by_clock ? units.lower[i] <= end : i < rule_.failures) continue;
      units.lower[i] = end;
      units.upper[i] = kInf;
    }
  }

 private:
  StoppingRule rule_;
  std::vector<int> pattern_;
  Numbers levels_;
};

class LifeTest : public Scheme {
 public:
  explicit LifeTest(StoppingRule rule) : rule_(rule) {}

  NamedColumns drawn_fields(const Units& units) const override {
    return {{"lower", units.lower}, {"upper", units.upper}};
  }

  std::unique_ptr<Drawer> drawer(Part& part, double /*lowest*/) const override {
    return std::make_unique<LifeTestDrawer>(rule_, part.units.pattern);
  }

  // A unit is at risk until it fails or the test ends, which depends on the others' failures.
  void add_information(size_t size, InformationIntegrals& integrals) const override {
    const auto units = static_cast<double>(size);
    const bool stops_early = rule_.failures < size;
    const Growth others =
        stops_early ? Growth::order_statistic(static_cast<double>(rule_.failures), units - 1)
                    : Growth::records(1, 1);
    const auto log_unfailed = [&](double level) { return std::log(units) - std::exp(level); };
    const auto log_unfailed_before_stop = [&](double level) {
      return log_unfailed(level) + (stops_early ? others.log_tail(level, Tail::Upper) : 0);
    };
    const double clock = integrals.log_cumhaz(rule_.time), end = others.breaks().back();
    if (rule_.waits_for_both) {
      const double all_failed = Growth::records(1, 1).breaks().back();
      integrals.add_counting_process(Tail::Upper, std::min(clock, all_failed), log_unfailed);
      integrals.add_later_stage(clock, end, log_unfailed_before_stop);
    } else {
      integrals.add_counting_process(Tail::Upper, std::min(clock, end), log_unfailed_before_stop);
    }
  }

  bool takes_bounds() const override { return true; }

 private:
  StoppingRule rule_;
};

}  // namespace

Part life_test_part(const Fields& fields) {
  Units units = fields.units("lower", "n");
  units.upper = fields.column("upper", units.lower.size());
  const auto size = static_cast<double>(units.size);
  const double failures = fields.number("failures").value_or(size);
  if (!(failures >= 1 && failures <= size)) Fields::refuse("failures");
  if (!units.count.empty()) Fields::refuse("count");
  const StoppingRule rule{static_cast<size_t>(failures), fields.number("time").value_or(kInf),
                          fields.text("stop") == "last"};
  return {std::make_shared<LifeTest>(rule), std::move(units)};
}

}  // namespace ordlife
