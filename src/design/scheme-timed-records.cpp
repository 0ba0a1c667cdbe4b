// Records with their positions in the series, which say how many values each one has beaten.
#include "design/rows.h"
#include "design/scheme-records.h"

namespace ordlife {
namespace {

class TimedRecords : public Records {
 public:
  // Without a `length`, the series ends at its last record.
  TimedRecords(Tail tail, Numbers times, std::optional<double> length)
      : Records(tail, 1, std::nullopt), times_(std::move(times)), length_(length) {}

  void add_rows(const Units& units, Rows& rows) const override {
    rows.select(units, 0);
    for (size_t i = 0; i < units.size; ++i) {
      rows.add_point(units.lower[i], kDensity, 1);
      rows.add_point(units.lower[i], tail() == Tail::Upper ? kCdf : kSurvival,
                     stands_until(i) - times_[i]);
    }
  }

  NamedColumns drawn_fields(const Units& units) const override {
    return {{"x", units.lower}, {"times", times_}};
  }

  std::unique_ptr<Drawer> drawer(Part& part, double lowest) const override;

  // The estimate of Samaniego and Whitaker.
  Positions positions(const Units& units, double /*rho*/) const override {
    Positions positions{units.lower, Numbers(units.size)};
    double log_inner = 0;
    for (size_t i = units.size; i-- > 0;) {
      const double log_outer = log1mexp(log_inner + std::log1p(-0.5 / stands_until(i)));
      log_inner += std::log1p(-1 / stands_until(i));
      positions.log_survival[i] = tail() == Tail::Upper ? log_outer : log1mexp(log_outer);
    }
    return positions;
  }

  std::string evidence_of_smaller_value(size_t i) const override {
    return tail() == Tail::Upper && stands_until(i) > times_[i] ? "its time as a record" : "";
  }

 private:
  double stands_until(size_t i) const {
    return i + 1 < times_.size() ? times_[i + 1] - 1 : length_.value_or(times_.back());
  }

  Numbers times_;
  std::optional<double> length_;
};

// The wait for the next record is geometric. A series of known length ends when it runs out.
class TimedRecordDrawer : public Drawer {
 public:
  TimedRecordDrawer(Tail tail, size_t size, std::optional<double> length)
      : tail_(tail), size_(size), length_(length) {}

  void draw(Population& population, Random& random, Part& drawn) override {
    Numbers levels, times;
    double level = 0;
    for (double time = 1; length_ ? time <= *length_ : levels.size() < size_;) {
      level += random.exponential();
      levels.push_back(level);
      times.push_back(time);
      time += 1 + std::floor(-random.exponential() / log1mexp(-level));
    }
    std::vector<int>& pattern = drawn.units.pattern;
    if (!pattern.empty()) pattern.resize(levels.size(), int{pattern.front()});
    population.to_lifetimes(tail_, levels, drawn.units);
    drawn.scheme = std::make_shared<TimedRecords>(tail_, std::move(times), length_);
  }

 private:
  Tail tail_;
  size_t size_;
  std::optional<double> length_;
};

std::unique_ptr<Drawer> TimedRecords::drawer(Part& part, double /*lowest*/) const {
  refuse_counted_series(part.units);
  return std::make_unique<TimedRecordDrawer>(tail(), part.units.size, length_);
}

}  // namespace

Part timed_records_part(const Fields& fields) {
  Units units = fields.units("x", nullptr);
  const Tail tail = value_named(kRecordTypes, fields.text("type"));
  auto scheme =
      std::make_shared<TimedRecords>(tail, fields.column("times", units.size), fields.number("n"));
  return {std::move(scheme), std::move(units)};
}

}  // namespace ordlife
