#include "design/inspections.h"

#include "math/error.h"

namespace ordlife {
namespace {

// Positions on a ruler that differ by less than this share of a step are the same.
constexpr double kSameStep = 1e-6;
// More units in one row than this say nothing more about the schedule.
constexpr double kTellingCount = 100;

Numbers steps_on(const Ruler& ruler, const std::vector<Bracket>& intervals) {
  Numbers steps;
  for (const Bracket& one : intervals) {
    steps.push_back(ruler.position(one.upper) - ruler.position(one.lower));
  }
  return steps;
}

bool are_equal(const Numbers& steps) {
  const auto [least, most] = std::minmax_element(steps.begin(), steps.end());
  return *most - *least <= kSameStep * *least;
}

// From 0, with ties at their mean.
Numbers midranks(const Numbers& values, double tolerance) {
  Numbers sorted = values, ranks;
  std::sort(sorted.begin(), sorted.end());
  for (double value : values) {
    const double slack = tolerance * std::abs(value);
    const auto first = std::lower_bound(sorted.begin(), sorted.end(), value - slack);
    const auto end = std::upper_bound(sorted.begin(), sorted.end(), value + slack);
    ranks.push_back(static_cast<double>((first - sorted.begin()) + (end - sorted.begin()) - 1) / 2);
  }
  return ranks;
}

// Spearman's correlation, or 0 if either is constant.
double trend(const Numbers& ages, const Numbers& steps) {
  const Numbers x = midranks(ages, kSameTime), y = midranks(steps, kSameStep);
  const double mean = static_cast<double>(x.size() - 1) / 2;
  double xx = 0, xy = 0, yy = 0;
  for (size_t i = 0; i < x.size(); ++i) {
    xx += square(x[i] - mean);
    xy += (x[i] - mean) * (y[i] - mean);
    yy += square(y[i] - mean);
  }
  return xx * yy > 0 ? xy / std::sqrt(xx * yy) : 0;
}

double trend_on(const Ruler& ruler, const std::vector<Bracket>& intervals) {
  Numbers middles;
  for (const Bracket& one : intervals) {
    middles.push_back(ruler.position(one.lower) + ruler.position(one.upper));
  }
  return std::abs(trend(middles, steps_on(ruler, intervals)));
}

// The bounds of the failures, and the last inspections of survivors that no interval contains.
Numbers inspection_times(const Numbers& bounds, const Numbers& survivors,
                         std::vector<Bracket> intervals) {
  std::sort(intervals.begin(), intervals.end(),
            [](const Bracket& a, const Bracket& b) { return a.lower < b.lower; });
  Numbers times = bounds;
  auto next = intervals.begin();
  double covered = -kInf;
  for (double time : distinct_times(survivors, kSameTime)) {
    for (; next != intervals.end() && next->lower < time; ++next) {
      covered = std::max(covered, next->upper);
    }
    if (time >= covered) times.push_back(time);
  }
  return distinct_times(std::move(times), kSameTime);
}

// Equal widths come first, since they also show the bins that are empty. Then comes a schedule, if
// enough bounds recur, and last the scale on which the widths change least with age.
Ruler choose_ruler(const std::vector<Bracket>& intervals, const Numbers& bounds,
                   const Numbers& survivors, double lowest) {
  // The most distinct bounds, as a share of all, if no inspection was missed, and if some were.
  constexpr double kFullSchedule = 0.75, kScheduleWithGaps = 0.25;
  const Ruler linear(Ruler::Linear), logarithmic(Ruler::Logarithmic);
  const bool is_positive = lowest >= 0;
  if (are_equal(steps_on(linear, intervals))) return Ruler(Ruler::Linear);
  if (is_positive && are_equal(steps_on(logarithmic, intervals))) return Ruler(Ruler::Logarithmic);

  Ruler schedule(Ruler::Schedule, inspection_times(bounds, survivors, intervals));
  const double distinct = static_cast<double>(distinct_times(bounds, kSameTime).size()) /
                          static_cast<double>(bounds.size());
  if (distinct <= (are_equal(steps_on(schedule, intervals)) ? kFullSchedule : kScheduleWithGaps)) {
    return schedule;
  }
  const bool grows = is_positive && trend_on(logarithmic, intervals) < trend_on(linear, intervals);
  return Ruler(grows ? Ruler::Logarithmic : Ruler::Linear);
}

}  // namespace

double Ruler::position(double time) const {
  if (kind_ == Linear || time == kInf) return time;
  if (kind_ == Logarithmic) return time > 0 ? std::log(time) : -kInf;
  if (time < times_.front()) return time == -kInf ? -kInf : -0.5;
  const auto next = std::upper_bound(times_.begin(), times_.end() - 1, time);
  return static_cast<double>(next - times_.begin()) + (time - *next) / (*next - *(next - 1));
}

double Ruler::time(double position) const {
  if (kind_ == Linear) return position;
  if (kind_ == Logarithmic) return std::exp(position);
  const double count = std::round(position);
  const size_t last = times_.size() - 1;
  if (count < 0) return -kInf;
  if (count <= static_cast<double>(last)) return times_[static_cast<size_t>(count)];
  return times_[last] + (count - static_cast<double>(last)) * (times_[last] - times_[last - 1]);
}

Inspections::Inspections(const std::vector<Observation>& units, double lowest) {
  std::vector<Bracket> intervals;
  Numbers exact, limits, bounds, survivors;
  for (const Observation& unit : units) {
    const Seen seen = how_seen(unit, lowest);
    for (int copy = 0; copy < std::min(unit.count, kTellingCount); ++copy) {
      if (seen == Seen::Exact) exact.push_back(unit.lower);
      if (seen == Seen::Right) survivors.push_back(unit.lower);
      if (seen == Seen::Left) limits.push_back(unit.upper);
      if (seen != Seen::Interval) continue;
      intervals.push_back({unit.lower, unit.upper});
      bounds.insert(bounds.end(), {unit.lower, unit.upper});
    }
  }
  has_exact_ = !exact.empty();
  has_intervals_ = !intervals.empty();
  if (!has_intervals_) return;
  bounds.insert(bounds.end(), limits.begin(), limits.end());
  if (has_exact_) survivors.clear();
  last_bound_ = *std::max_element(bounds.begin(), bounds.end());
  ruler_ = choose_ruler(intervals, bounds, survivors, lowest);
  find_watched_ages(exact, intervals);

  const bool is_watched_by_age = inspected_ages_.lower > -kInf || inspected_ages_.upper < kInf;
  has_watched_units_ = has_exact_ && !is_watched_by_age;
  // A failure that was timed below every limit shows that the limits are not for watched units.
  watches_from_start_ = has_watched_units_ && !limits.empty() &&
                        *std::min_element(exact.begin(), exact.end()) <
                            *std::min_element(limits.begin(), limits.end());
  for (const Observation& unit : units) grids_.push_back(grid_of(unit, how_seen(unit, lowest)));
  collect_steps(units);
  check_steps_ignore_age(limits.empty() ? -kInf : *std::max_element(limits.begin(), limits.end()));
  find_common_grid(units, lowest);
}

void Inspections::collect_steps(const std::vector<Observation>& units) {
  std::vector<Exposure> all, inspected;
  for (size_t i = 0; i < units.size(); ++i) {
    const double step = grids_[i].step;
    if (!(step >= 0)) continue;
    steps_.push_back(step);
    all.push_back({-kInf, step, true, units[i].count});
    if (step == 0) continue;
    inspected_steps_.push_back(step);
    inspected.push_back(all.back());
  }
  step_law_ = product_limit(std::move(all));
  inspected_step_law_ = product_limit(std::move(inspected));
}

Inspections::Grid Inspections::grid_of(const Observation& unit, Seen seen) const {
  Grid grid{ruler_.position(seen == Seen::Left ? unit.upper : unit.lower), kNaN};
  if (seen == Seen::Interval) grid.step = ruler_.position(unit.upper) - grid.anchor;
  if (seen == Seen::Exact && has_watched_units_) grid.step = 0;
  grid.is_inspected = seen == Seen::Left && watches_from_start_;
  if (ruler_.kind() == Ruler::Schedule && grid.step != 0) {
    grid.anchor = std::round(grid.anchor);
    grid.step = std::round(grid.step);
  }
  return grid;
}

// Exact times that all lie to one side of the intervals mark ages at which every unit is watched,
// unless chance alone might have put them there.
void Inspections::find_watched_ages(const Numbers& exact, const std::vector<Bracket>& intervals) {
  constexpr double kLeastOrderings = 100;
  const auto watched = static_cast<double>(exact.size());
  double orderings = 1;
  for (size_t k = 1; k <= intervals.size() && orderings < kLeastOrderings; ++k) {
    orderings *= 1 + watched / static_cast<double>(k);
  }
  if (orderings < kLeastOrderings) return;
  Bracket span{kInf, -kInf};
  for (const Bracket& one : intervals) {
    span = {std::min(span.lower, one.lower), std::max(span.upper, one.upper)};
  }
  const auto [first, last] = std::minmax_element(exact.begin(), exact.end());
  if (*first >= span.upper) inspected_ages_.upper = span.upper;
  if (*last <= span.lower) inspected_ages_.lower = span.lower;
}

// A grid is common if all intervals are single steps of it.
void Inspections::find_common_grid(const std::vector<Observation>& units, double lowest) {
  const Grid common =
      *std::find_if(grids_.begin(), grids_.end(), [](const Grid& grid) { return grid.step > 0; });
  const auto is_on_grid = [&](double position) {
    return std::abs(std::remainder((position - common.anchor) / common.step, 1)) <= kSameStep;
  };
  for (const Grid& grid : grids_) {
    if (!(grid.step > 0)) continue;
    if (!are_equal({grid.step, common.step}) || !is_on_grid(grid.anchor)) return;
  }
  common_anchor_ = common.anchor;
  if (has_watched_units_ && !watches_from_start_) return;
  const auto is_explained = [&](const Observation& unit) {
    if (how_seen(unit, lowest) != Seen::Left) return true;
    const double from = std::max({unit.entry, lowest, std::numeric_limits<double>::lowest()});
    const double to = ruler_.position(unit.upper);
    return is_on_grid(to) && to - ruler_.position(from) <= common.step * (1 + kSameStep) &&
           unit.upper > inspected_ages_.lower;
  };
  explains_left_censoring_ = std::all_of(units.begin(), units.end(), is_explained);
}

// A unit keeps its spacing at whatever age it is redrawn. That is wrong if age decides the spacing.
// Below `last_limit`, left-censoring hides the intervals and not the exact times.
void Inspections::check_steps_ignore_age(double last_limit) const {
  constexpr double kStrongTrend = 0.7, kStandardErrors = 3;
  constexpr size_t kFewest = 8;
  Numbers ages, steps;
  for (const Grid& grid : grids_) {
    const bool is_hidden = has_watched_units_ && grid.anchor < ruler_.position(last_limit);
    if (std::isnan(grid.step) || is_hidden) continue;
    ages.push_back(grid.anchor + grid.step / 2);
    steps.push_back(grid.step);
  }
  if (ages.size() < kFewest) return;
  // On Fisher's scale the standard error is about 1 / sqrt(n).
  const double margin = kStandardErrors / std::sqrt(static_cast<double>(ages.size()));
  const double correlation = trend(ages, steps);
  if (std::abs(correlation) <= std::tanh(std::atanh(kStrongTrend) + margin)) return;
  throw Error(Cause::Input,
              "This sample cannot be redrawn, because it does not show how a unit would have "
              "been seen had it failed at another age: the widths of its intervals change with "
              "age (rank correlation " +
                  format_number(correlation, 2) +
                  "), but follow no common schedule. If groups of units were inspected "
                  "differently, make a sample of each and pool them with `c()`. Otherwise use "
                  "what needs no redrawing: profile or Wald intervals, `compare_fits()` without "
                  "`reps`, and `plot()`.");
}

double Inspections::draw_step(size_t i, Random& random) const {
  if (!std::isnan(grids_[i].step)) return grids_[i].step;
  const Numbers& others = grids_[i].is_inspected ? inspected_steps_ : steps_;
  return others[static_cast<size_t>(random.uniform() * static_cast<double>(others.size()))];
}

void Inspections::draw_step_counts(size_t i, double count, Random& random,
                                   const std::function<void(double, double)>& visit) const {
  if (!has_intervals_) return visit(0, count);
  if (!std::isnan(grids_[i].step)) return visit(grids_[i].step, count);
  const Steps& law = grids_[i].is_inspected ? inspected_step_law_ : step_law_;
  if (law.time.front() == law.time.back()) return visit(law.time.front(), count);
  law.draw_counts_beyond(-kInf, count, random, visit);
}

Bracket Inspections::bracket(size_t i, double life, Bracket window, double step) const {
  if (!has_intervals_) {
    const bool is_inspected_twice = !has_exact_ && window.lower > -kInf;
    return is_inspected_twice ? window : Bracket{life, life};
  }
  if (!is_inspected_at(life) || step == 0) return {life, life};
  const bool is_common = !std::isnan(common_anchor_);
  const double anchor = is_common ? common_anchor_ : grids_[i].anchor;
  const double count = std::ceil((ruler_.position(life) - anchor) / step);
  double lower = anchor + (count - 1) * step, upper = anchor + count * step;

  // The ends of the window are inspections, and stand for any other that is too near. A common
  // schedule is kept even by a unit that is withdrawn between two of its times.
  const double near = step * (is_common ? kSameStep : 0.5);
  const double first = ruler_.position(window.lower) + near;
  const double last = ruler_.position(window.upper) - near;
  if (upper < first) upper += step;
  if (lower > last) lower -= step;
  const bool is_withdrawn = is_common && window.upper < last_bound_ && upper > last + 2 * near;
  const Bracket seen{lower < first ? window.lower : ruler_.time(lower),
                     upper > last && !is_withdrawn ? window.upper : ruler_.time(upper)};
  // A step that is below the rounding of the time is watching.
  if (!(seen.lower < life && life <= seen.upper)) return {life, life};
  return {std::max(seen.lower, inspected_ages_.lower), std::min(seen.upper, inspected_ages_.upper)};
}

std::string Inspections::assumption() const {
  if (!has_intervals_) return "";
  std::string text = "inspections at each unit's own bounds, and on at the same spacing";
  if (std::isnan(common_anchor_)) {
    if (ruler_.kind() == Ruler::Logarithmic) text += " in log time";
    if (ruler_.kind() == Ruler::Schedule) text += " among the times that the units share";
  } else if (ruler_.kind() == Ruler::Schedule) {
    text = "one schedule of inspections, at the bounds in the data";
  } else {
    const double step = inspected_steps_.front();
    text = ruler_.kind() == Ruler::Linear
               ? "bins of width " + format_number(step)
               : "bins whose bounds rise by a factor of " + format_number(std::exp(step));
  }
  if (inspected_ages_.upper < kInf) {
    return text + ", with exact times after " + format_number(inspected_ages_.upper);
  }
  if (inspected_ages_.lower > -kInf) {
    return text + ", with exact times up to " + format_number(inspected_ages_.lower);
  }
  return has_exact_ ? text + ", but exact times for the units that have them" : text;
}

}  // namespace ordlife
