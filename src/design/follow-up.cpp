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
  Numbers exit;
  std::vector<bool> is_censored;
  for (size_t i = 0; i < units.size(); ++i) {
    const Unit& unit = units_[i];
    if (unit.is_spared) continue;
    // A failure hides any later censoring, and a tie counts as a failure first.
    const bool is_interval = how_seen(units[i], lowest) == Seen::Interval;
    const double last = is_interval ? (units[i].lower + units[i].upper) / 2 : unit.bound;
    const double time = sign_ * (last - unit.origin);
    exit.push_back(unit.is_censored ? time : std::nextafter(time, -kInf));
    is_censored.push_back(unit.is_censored);
  }
  // As an age, the end of a unit's follow-up is truncated by its entry.
  Numbers entry;
  if (side == Seen::Right && !counts_from_entry_) {
    for (const Observation& unit : units) entry.push_back(unit.entry);
  }
  law_ = product_limit(exit, is_censored, std::move(entry));
}

// Times count from entry if that makes fewer of them differ, or if no two ages agree.
void CensoringTimes::choose_origins(const std::vector<Observation>& units) {
  const auto origin = [&](size_t i) { return std::isfinite(units[i].entry) ? units[i].entry : 0; };
  Numbers ages, durations;
  bool entries_differ = false;
  for (size_t i = 0; i < units.size(); ++i) {
    entries_differ = entries_differ || origin(i) != origin(0);
    if (!units_[i].is_censored) continue;
    ages.push_back(units_[i].bound);
    durations.push_back(units_[i].bound - origin(i));
  }
  distinct_ = distinct_times(ages, kSameTime).size();
  if (!entries_differ || distinct_ < 2) return;
  const size_t distinct_durations = distinct_times(durations, kSameDuration).size();
  counts_from_entry_ = distinct_durations < distinct_ || distinct_ == ages.size();
  if (!counts_from_entry_) return;
  distinct_ = distinct_durations;
  for (size_t i = 0; i < units.size(); ++i) units_[i].origin = origin(i);
}

double CensoringTimes::draw(size_t i, Random& random) const {
  if (distinct_ == 0 || units_[i].is_spared) return sign_ * kInf;
  const Unit& unit = units_[i];
  if (unit.is_censored) return unit.bound;
  const double reached = sign_ * (unit.bound - unit.origin);
  const double slack = counts_from_entry_ ? kSameDuration : kSameTime;
  const double before = std::nextafter(reached - slack * std::abs(reached), -kInf);
  // Where the estimate has run out, the unit itself is the only evidence.
  if (law_.after(before) == 0) return unit.bound;
  return unit.origin + sign_ * law_.time_beyond(before, random.uniform());
}

}  // namespace ordlife
