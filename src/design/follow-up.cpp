#include "design/follow-up.h"

namespace ordlife {
namespace {

// A difference of two times has lost more digits than either.
constexpr double kSameDuration = 1e-9;

}  // namespace

Seen how_seen(const Observation& unit, double lowest) {
  if (unit.lower == unit.upper) return Seen::Exact;
  if (unit.upper == kInf) return Seen::Right;
  return unit.lower <= std::max(unit.entry, lowest) ? Seen::Left : Seen::Interval;
}

CensoringTimes::CensoringTimes(const std::vector<Observation>& units, double lowest, Seen side,
                               bool spares_exact)
    : sign_(side == Seen::Right ? 1 : -1) {
  for (const Observation& unit : units) {
    const Seen seen = how_seen(unit, lowest);
    const bool is_upper = seen == Seen::Left || (seen == Seen::Interval && side == Seen::Right);
    units_.push_back(
        {seen == side, spares_exact && seen == Seen::Exact, is_upper ? unit.upper : unit.lower, 0});
  }
  choose_origins(units);
  // As an age, the end of a unit's follow-up is truncated by its entry.
  const bool is_truncated = side == Seen::Right && !counts_from_entry_;
  std::vector<Exposure> exposures;
  for (size_t i = 0; i < units.size(); ++i) {
    const Unit& unit = units_[i];
    if (unit.is_spared) continue;
    // A failure hides any later censoring, and a tie counts as a failure first.
    const bool is_interval = how_seen(units[i], lowest) == Seen::Interval;
    const double last = is_interval ? (units[i].lower + units[i].upper) / 2 : unit.bound;
    const double time = sign_ * (last - unit.origin);
    exposures.push_back({is_truncated ? units[i].entry : -kInf,
                         unit.is_censored ? time : std::nextafter(time, -kInf), unit.is_censored,
                         units[i].count});
  }
  law_ = product_limit(std::move(exposures));
}

// Times count from entry if that makes fewer of them differ, or if no two ages agree.
void CensoringTimes::choose_origins(const std::vector<Observation>& units) {
  const auto origin = [&](size_t i) { return std::isfinite(units[i].entry) ? units[i].entry : 0; };
  Numbers ages, durations;
  bool entries_differ = false, has_ties = false;
  for (size_t i = 0; i < units.size(); ++i) {
    entries_differ = entries_differ || origin(i) != origin(0);
    if (!units_[i].is_censored) continue;
    has_ties = has_ties || units[i].count > 1;
    ages.push_back(units_[i].bound);
    durations.push_back(units_[i].bound - origin(i));
  }
  distinct_ = distinct_times(ages, kSameTime).size();
  if (!entries_differ || distinct_ < 2) return;
  const size_t distinct_durations = distinct_times(durations, kSameDuration).size();
  counts_from_entry_ = distinct_durations < distinct_ || (distinct_ == ages.size() && !has_ties);
  if (!counts_from_entry_) return;
  distinct_ = distinct_durations;
  for (size_t i = 0; i < units.size(); ++i) units_[i].origin = origin(i);
}

double CensoringTimes::just_before_bound(size_t i) const {
  const double reached = sign_ * (units_[i].bound - units_[i].origin);
  const double slack = counts_from_entry_ ? kSameDuration : kSameTime;
  return std::nextafter(reached - slack * std::abs(reached), -kInf);
}

// Where the estimate has run out, the unit itself is the only evidence.
std::optional<double> CensoringTimes::known_time(size_t i) const {
  if (distinct_ == 0 || units_[i].is_spared) return sign_ * kInf;
  if (units_[i].is_censored || law_.after(just_before_bound(i)) == 0) return units_[i].bound;
  return std::nullopt;
}

double CensoringTimes::draw(size_t i, Random& random) const {
  if (const std::optional<double> time = known_time(i)) return *time;
  return units_[i].origin + sign_ * law_.time_beyond(just_before_bound(i), random.uniform());
}

void CensoringTimes::draw_counts(size_t i, double count, Random& random,
                                 const std::function<void(double, double)>& visit) const {
  if (const std::optional<double> time = known_time(i)) return visit(*time, count);
  law_.draw_counts_beyond(just_before_bound(i), count, random, [&](double time, double alike) {
    visit(units_[i].origin + sign_ * time, alike);
  });
}

}  // namespace ordlife
