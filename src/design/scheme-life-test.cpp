// Units that start together, and are watched until a number of failures (Type II censoring) or a
// time (Type I), whichever comes first.
#include <numeric>

#include "design/scheme.h"
#include "family/growth.h"

namespace ordlife {
namespace {

struct StoppingRule {
  size_t failures;
  double time;  // may be infinite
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
    const double end = std::fmin(rule_.time, units.lower[rule_.failures - 1]);
    units.upper = units.lower;
    for (size_t i = 0; i < units.size; ++i) {
      if (i < rule_.failures && units.lower[i] <= end) continue;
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

  // A unit is at risk until it fails, the time is up, or enough of the others have failed.
  void add_information(size_t size, InformationIntegrals& integrals) const override {
    const auto units = static_cast<double>(size);
    const bool stops_early = rule_.failures < size;
    const Growth others =
        stops_early ? Growth::order_statistic(static_cast<double>(rule_.failures), units - 1)
                    : Growth::records(1, 1);
    const double end = std::min(others.breaks().back(), integrals.log_cumhaz(rule_.time));
    integrals.add_counting_process(Tail::Upper, end, [&](double level) {
      return std::log(units) - std::exp(level) +
             (stops_early ? others.log_tail(level, Tail::Upper) : 0);
    });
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
  const StoppingRule rule{static_cast<size_t>(failures), fields.number("time").value_or(kInf)};
  return {std::make_shared<LifeTest>(rule), std::move(units)};
}

}  // namespace ordlife
