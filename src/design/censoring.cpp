#include "design/censoring.h"

#include <map>
#include <numeric>

#include "math/error.h"

namespace ordlife {
namespace {

// Turnbull's estimate as steps, each in the middle of its cell.
Steps nonparametric_law(const std::vector<Observation>& units) {
  // The units at risk may die out before others enter, and those need a law too.
  constexpr double kLargestCumhaz = 10;
  Steps law;
  double start = -kInf, cumhaz = 0;
  for (const Cell& cell : turnbull(units, kSameTime)) {
    if (cell.cumhaz > 0) {
      cumhaz += std::min(cell.cumhaz, kLargestCumhaz);
      law.time.push_back(cell.is_exact || start == -kInf ? cell.end : (start + cell.end) / 2);
      law.survival.push_back(std::exp(-cumhaz));
    }
    start = cell.end;
  }
  return law;
}

}  // namespace

Censoring::Censoring(const Units& sample, std::vector<size_t> rows, double lowest)
    : lowest_(lowest), rows_(std::move(rows)), patterns_(select(sample.pattern, rows_)) {
  double timed = 0;
  for (size_t i : rows_) {
    units_.push_back({sample.entry_of(i), sample.lower[i], sample.upper_of(i), sample.count_of(i)});
    seen_.push_back(how_seen(units_.back(), lowest));
    last_time_ =
        std::max(last_time_, sample.upper_of(i) < kInf ? sample.upper_of(i) : sample.lower[i]);
    if (sample.failed(i)) timed += sample.count_of(i);
  }
  check_drawn_rows(timed);
  inspections_ = Inspections(units_, lowest);
  limits_ = CensoringTimes(units_, lowest, Seen::Left, inspections_.watches_from_start());
  ends_ = CensoringTimes(units_, lowest, Seen::Right);
  has_limits_ = limits_.distinct() > 0 && !inspections_.explains_left_censoring();
  find_scheme();
}

const Observation& Censoring::first_unit(Seen seen) const {
  return units_[std::find(seen_.begin(), seen_.end(), seen) - seen_.begin()];
}

void Censoring::find_scheme() {
  const auto count_where = [&](const auto& holds) {
    double total = 0;
    for (size_t i = 0; i < units_.size(); ++i) total += holds(i) ? units_[i].count : 0;
    return total;
  };
  const auto count = [&](Seen seen) {
    return count_where([&](size_t i) { return seen_[i] == seen; });
  };
  double last_limit = -kInf, first_end = kInf, last_entry = -kInf;
  for (size_t i = 0; i < units_.size(); ++i) {
    if (seen_[i] == Seen::Left) last_limit = std::max(last_limit, units_[i].upper);
    if (seen_[i] == Seen::Right) first_end = std::min(first_end, units_[i].lower);
    last_entry = std::max(last_entry, units_[i].entry);
  }
  const auto ends_test = [&](size_t i) { return units_[i].upper == first_end; };

  if (count(Seen::Exact) + count(Seen::Interval) == 0) {
    // Failures at one time and survivors at a later one are two inspections, with none between.
    const bool is_schedule =
        limits_.distinct() == 1 && ends_.distinct() == 1 && last_limit < first_end;
    if (has_limits_ && !is_schedule) inspected_once_ = 1;
  } else if (has_limits_ && last_limit > first_end) {
    inspected_once_ = match_share_inspected_once();
  } else if (count(Seen::Interval) == 0 && ends_.is_common() && last_entry <= lowest_ &&
             last_limit < first_end && count_where(ends_test) == 1 &&
             count(Seen::Left) <= kMostDrawnRows) {
    stopping_failure_ = static_cast<size_t>(count(Seen::Exact) + count(Seen::Left));
  }
}

// Where some windows open after others have closed, the two ends of one need not be independent,
// and drawing them so would resolve too many failures. So a share of the censored units counts as
// inspected once: that at which lifetimes from Turnbull's estimate fall within their windows as
// often as the sample's did. The stream is fixed, so the share depends on the sample alone.
double Censoring::match_share_inspected_once() const {
  constexpr size_t kDraws = 20000;
  const Steps law = nonparametric_law(units_);
  Random random{Seed(0)};
  double excess = 0, removable = 0;
  for (size_t round = 0; round <= kDraws / units_.size(); ++round) {
    for (size_t i = 0; i < units_.size(); ++i) {
      const double life = law.time_beyond(units_[i].entry, random.uniform());
      const Bracket window = draw_window(i, random);
      const double is_within = window.lower < life && life <= window.upper ? 1 : 0;
      excess += units_[i].count * (is_one_sided(seen_[i]) ? is_within : is_within - 1);
      if (is_one_sided(seen_[i])) removable += units_[i].count * is_within;
    }
  }
  return excess > 0 ? excess / removable : 0;
}

Bracket Censoring::draw_window(size_t i, Random& random) const {
  if (inspected_once_ > 0 && is_one_sided(seen_[i]) && random.uniform() < inspected_once_) {
    return {time_of_only_inspection(i), time_of_only_inspection(i)};
  }
  const double limit = has_limits_ ? limits_.draw(i, random) : -kInf;
  return {limit, ends_.draw(i, random)};
}

Bracket Censoring::observe(size_t i, double life, Bracket window, double step) const {
  const double entry = units_[i].entry;
  // A unit that never fails, and has no end of its own, is watched as long as any was.
  if (life == kInf && window.upper == kInf) return {last_time_, kInf};
  if (life > window.upper) return {window.upper, kInf};
  if (life <= window.lower) return {entry, window.lower};
  const Bracket seen = inspections_.bracket(i, life, window, step);
  if (seen.lower == seen.upper) return seen;
  // A grid's time that should be the unit's start may miss it by rounding.
  constexpr double kRounding = 1e-9;
  const double start = std::max(entry, lowest_);
  const bool is_first = seen.lower - start <= kRounding * (seen.upper - seen.lower);
  return {is_first ? entry : seen.lower, seen.upper};
}

void Censoring::apply(Units& drawn, Random& random) const {
  double stop = kNaN;
  if (stopping_failure_ > 0) {
    Numbers lives = select(drawn.lower, rows_);
    const auto last = lives.begin() + static_cast<std::ptrdiff_t>(stopping_failure_ - 1);
    std::nth_element(lives.begin(), last, lives.end());
    stop = *last;
  }
  for (size_t i = 0; i < rows_.size(); ++i) {
    const double life = drawn.lower[rows_[i]];
    Bracket window = draw_window(i, random);
    if (stopping_failure_ > 0) window.upper = std::max(stop, window.lower);
    const bool needs_step =
        life > window.lower && life <= window.upper && inspections_.is_inspected_at(life);
    const Bracket seen =
        observe(i, life, window, needs_step ? inspections_.draw_step(i, random) : 0);
    drawn.lower[rows_[i]] = seen.lower;
    drawn.upper[rows_[i]] = seen.upper;
  }
}

std::string Censoring::describe_limits() const {
  if (!has_limits_) return "";
  const bool is_inspected = inspections_.watches_from_start() ||
                            std::find(seen_.begin(), seen_.end(), Seen::Exact) == seen_.end();
  const std::string name = is_inspected ? "first inspection" : "detection limit";
  if (limits_.is_common() && !limits_.counts_from_entry()) {
    return "a " + name + " at " + format_number(first_unit(Seen::Left).upper);
  }
  return name + "s like the left-censored units', independent of the lifetimes";
}

std::string Censoring::describe_ends() const {
  if (ends_.distinct() == 0) return "";
  if (stopping_failure_ > 0) {
    return "a stop at failure " + std::to_string(stopping_failure_) + " (Type II)";
  }
  if (!ends_.is_common()) return "right-censoring at random, independent of the lifetimes";
  const Observation& survivor = first_unit(Seen::Right);
  if (!ends_.counts_from_entry()) return "a stop at " + format_number(survivor.lower) + " (Type I)";
  const double origin = std::isfinite(survivor.entry) ? survivor.entry : 0;
  return "follow-up for " + format_number(survivor.lower - origin) + " after entry";
}

std::string Censoring::assumptions() const {
  std::string text;
  const auto add = [&](const std::string& clause) {
    if (!clause.empty()) text += (text.empty() ? "" : "; ") + clause;
  };
  if (inspected_once_ == 1 && std::all_of(seen_.begin(), seen_.end(), is_one_sided)) {
    add("one inspection of each unit, at its own time");
  } else {
    add(inspections_.assumption());
    add(describe_limits());
    add(describe_ends());
    const double percent = std::round(100 * inspected_once_);
    if (percent > 0)
      add("one inspection only for " + format_number(percent) + "% of the censored units");
  }
  const auto is_truncated = [&](const Observation& unit) { return unit.entry > lowest_; };
  if (std::any_of(units_.begin(), units_.end(), is_truncated)) add("the same entry times");
  return text;
}

GroupedCensoring::GroupedCensoring(const Units& sample, double lowest) {
  constexpr double kSmallestMeanGroup = 4;
  std::vector<size_t> all(sample.size);
  std::iota(all.begin(), all.end(), 0);
  groups_.emplace_back(sample, all, lowest);
  const auto is_timed_or_survived = [&](size_t i) {
    return sample.failed(i) || sample.upper[i] == kInf;
  };
  if (sample.pattern.empty() || !groups_[0].has_several_ends() ||
      !std::all_of(all.begin(), all.end(), is_timed_or_survived)) {
    return;
  }
  std::map<int, std::vector<size_t>> members;
  for (size_t i : all) members[sample.pattern[i]].push_back(i);
  if (sample.total() < kSmallestMeanGroup * static_cast<double>(members.size())) return;
  groups_.clear();
  for (auto& group : members) groups_.emplace_back(sample, std::move(group.second), lowest);
}

void GroupedCensoring::apply(Units& drawn, Random& random) const {
  for (const Censoring& group : groups_) group.apply(drawn, random);
}

void GroupedCensoring::draw_counted(Population& population, Random& random, Units& drawn) const {
  const bool has_entries = !drawn.entry.empty();
  drawn = {};
  for (const Censoring& group : groups_) group.draw_counted(population, random, drawn);
  if (!has_entries) drawn.entry.clear();
}

std::string GroupedCensoring::assumptions() const {
  constexpr size_t kMostShown = 4;
  if (groups_.size() == 1) return groups_[0].assumptions();
  std::vector<std::string> kinds;
  for (const Censoring& group : groups_) {
    const std::string kind = group.assumptions().empty() ? "no censoring" : group.assumptions();
    if (std::find(kinds.begin(), kinds.end(), kind) == kinds.end()) kinds.push_back(kind);
  }
  std::string text = "a scheme for each group of equal covariates: " + kinds[0];
  for (size_t k = 1; k < std::min(kinds.size(), kMostShown); ++k) text += ", or " + kinds[k];
  return kinds.size() > kMostShown ? text + ", or others" : text;
}

}  // namespace ordlife
