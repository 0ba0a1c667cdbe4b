// Two steps. The traced curves are scanned on points that crowd wherever the distribution function
// moves, whatever the unit. What looks wrong there counts only if interval arithmetic on the
// formula proves it, so rounding, overflow and slow tails raise no alarm.
#include "family/validity.h"

#include <algorithm>
#include <vector>

#include "family/formula-bounds.h"
#include "family/support.h"
#include "family/validity-integral.h"
#include "math/error.h"

namespace ordlife {
namespace {

constexpr double kSlack = 1e-12;  // a fall, or an excess over [0, 1], that is let pass
constexpr double kFarTail = 25;   // minus the log of a tail that is too small to scan
constexpr size_t kMostPoints = 500;

struct Point {
  double y;  // the coordinate of a SupportMap
  double x;
  double log_cumhaz = kNaN;
  double score = kNaN;  // log H + H: about log F in the lower tail, and -log S in the upper

  bool is_known() const { return !std::isnan(score); }
  double cdf() const { return -std::expm1(-std::exp(log_cumhaz)); }
};
using Points = std::vector<Point>;

// Whether the curve between two neighbours needs a closer look.
bool is_coarse(const Point& a, const Point& b) {
  if (b.y - a.y < 1e-14 * std::abs(a.y)) return false;
  if (a.is_known() && b.is_known()) {
    return std::abs(b.score - a.score) > (1 + std::min(std::abs(a.score), std::abs(b.score))) / 3;
  }
  if (!a.is_known() && !b.is_known()) return false;
  return b.y - a.y > 1 || std::abs(a.is_known() ? a.score : b.score) < kFarTail / 5;
}

// Whether the cell that ends at point i is clearly flatter than its neighbours, and may hide a
// fall.
std::vector<char> find_troughs(const Points& points) {
  std::vector<char> is_trough(points.size() + 1);
  const auto slope = [&](size_t k) {
    return (points[k].score - points[k - 1].score) / (points[k].y - points[k - 1].y);
  };
  if (points.size() < 4) return is_trough;
  double before = slope(1), here = slope(2);
  for (size_t i = 2; i + 1 < points.size(); ++i) {
    const double after = slope(i + 1);
    const bool is_dip = 3 * here < before + after && here < before && here < after;
    if (is_dip && points[i].score - points[i - 1].score > kSlack) is_trough[i] = 1;
    before = here;
    here = after;
  }
  return is_trough;
}

std::string at(const Point& point) { return " at x = " + format_number(point.x, 3); }

class Inspection {
 public:
  Inspection(Distribution& distribution, const Parameters& link, const SupportBounds& support)
      : distribution_(distribution),
        family_(distribution.family()),
        link_(link),
        support_(support),
        map_(support.inner_lowest(), support.inner_highest()) {
    scan();
  }

  std::optional<std::string> find_flaw() {
    if (auto flaw = find_excess()) return flaw;
    if (auto flaw = find_fall()) return flaw;
    if (has_no_value()) return "has no value at any x";
    if (const auto level = level_at_end(Tail::Lower)) {
      return "starts from " + format_number(*level, 6) + " and not from 0";
    }
    if (const auto level = level_at_end(Tail::Upper)) {
      return "rises only to " + format_number(*level, 6) + " and not to 1";
    }
    return std::nullopt;
  }

 private:
  Bounds cdf_bounds(Bounds x) const { return bound_cdf(family_, x, link_); }
  Bounds cdf_bounds(double x) const { return cdf_bounds(Bounds::exactly(x)); }

  Numbers evaluate(Function function, const Points& points) {
    Numbers x(points.size()), values(points.size());
    std::transform(points.begin(), points.end(), x.begin(), [](const Point& p) { return p.x; });
    distribution_.evaluate(function, {x.data(), true}, shared_columns(link_), x.size(),
                           values.data());
    return values;
  }

  void propose(double y, Points& fresh) const {
    const double x = map_.value(y);
    if (x > support_.inner_lowest() && x < support_.inner_highest()) fresh.push_back({y, x});
  }

  void scan() {
    constexpr std::array<double, 14> kFirst = {690, 670, 400, 200, 100, 60,  35,
                                               24,  16,  10,  6,   3.5, 1.7, 0.5};
    constexpr int kParts = 4;
    constexpr size_t kUsualPoints = 256;
    Points fresh;
    fresh.reserve(kUsualPoints);
    points_.reserve(kUsualPoints);
    for (double y : kFirst) propose(-y, fresh);
    for (auto y = kFirst.rbegin(); y != kFirst.rend(); ++y) propose(*y, fresh);
    while (!fresh.empty() && points_.size() + fresh.size() <= kMostPoints) {
      add(fresh);
      fresh.clear();
      const std::vector<char> is_trough = find_troughs(points_);
      for (size_t i = 1; i < points_.size(); ++i) {
        const Point &left = points_[i - 1], &right = points_[i];
        const bool near_trough = is_trough[i - 1] + is_trough[i] + is_trough[i + 1] > 0;
        if (!near_trough && !is_coarse(left, right)) continue;
        for (int k = 1; k < kParts; ++k) propose(left.y + (right.y - left.y) * k / kParts, fresh);
      }
    }
  }

  void add(Points& fresh) {
    const Numbers log_cumhaz = evaluate(Function::LogCumhaz, fresh);
    for (size_t i = 0; i < fresh.size(); ++i) {
      const double value = log_cumhaz[i];
      fresh[i].log_cumhaz = value;
      fresh[i].score =
          std::clamp(value + std::exp(std::clamp(value, -kFarTail, kFarTail)), -kFarTail, kFarTail);
    }
    const auto middle = points_.insert(points_.end(), fresh.begin(), fresh.end());
    std::inplace_merge(points_.begin(), middle, points_.end(),
                       [](const Point& a, const Point& b) { return a.y < b.y; });
  }

  // A value outside [0, 1] has no log. The most central of them is the one to report.
  std::optional<std::string> find_excess() const {
    Points unknown;
    std::copy_if(points_.begin(), points_.end(), std::back_inserter(unknown),
                 [](const Point& point) { return !point.is_known(); });
    std::sort(unknown.begin(), unknown.end(), [](const Point& a, const Point& b) {
      return std::pair(std::abs(a.y), a.y) < std::pair(std::abs(b.y), b.y);
    });
    for (const Point& point : unknown) {
      const Bounds cdf = cdf_bounds(point.x);
      if (cdf.is_undefined()) return "is undefined" + at(point);
      if (cdf.high < -kSlack || cdf.low > 1 + kSlack) return "is outside [0, 1]" + at(point);
    }
    return std::nullopt;
  }

  // Bounds cannot prove a flaw at the very edge of a function's domain, such as a shape of 0. At
  // extreme parameters an overflow looks the same, and is no flaw of the formula.
  bool has_no_value() const {
    constexpr double kModerateLink = 5;
    const auto is_moderate = [](double link) { return std::abs(link) < kModerateLink; };
    return std::all_of(link_.begin(), link_.begin() + family_.size(), is_moderate) &&
           std::none_of(points_.begin(), points_.end(),
                        [](const Point& p) { return p.is_known(); });
  }

  bool falls(double from, double to) const {
    return cdf_bounds(to).high < cdf_bounds(from).low - kSlack;
  }

  // A fall shows between two points, or as a hazard that has no log at one.
  std::optional<std::string> find_fall() {
    const Numbers log_hazard = evaluate(Function::LogHazard, points_);
    const Point* found = nullptr;
    for (size_t i = 0; i + 1 < points_.size(); ++i) {
      const Point &here = points_[i], &next = points_[i + 1];
      if (found != nullptr && std::abs(found->score) <= std::abs(here.score)) continue;
      const bool slopes_down = std::isnan(log_hazard[i]) && std::abs(here.score) < kFarTail;
      if ((next.score < here.score && falls(here.x, next.x)) ||
          (slopes_down && falls(here.x, map_.value(here.y + (next.y - here.y) / 64)))) {
        found = &here;
      }
    }
    if (found == nullptr) return std::nullopt;
    return "falls" + at(*found);
  }

  // The limit of the distribution function at an end of the support, if it is the wrong one.
  std::optional<double> level_at_end(Tail tail) const {
    if (points_.empty()) return std::nullopt;
    const bool lower = tail == Tail::Lower;
    const Bounds beyond = cdf_bounds(lower ? Bounds{support_.lowest.low, points_.front().x}
                                           : Bounds{points_.back().x, support_.highest.high});
    if (lower && beyond.low > kMissingMass) return beyond.low;
    if (!lower && beyond.high < 1 - kMissingMass) return beyond.high;
    if (beyond.width() < 2) return std::nullopt;
    return lower ? plateau(points_.begin(), points_.end())
                 : plateau(points_.rbegin(), points_.rend());
  }

  // Bounds say nothing of a limit such as inf / inf. There the evidence is that the function, which
  // moves elsewhere, stays strictly between 0 and 1 over many orders of magnitude.
  template <class Iterator>
  std::optional<double> plateau(Iterator outermost, Iterator end) const {
    constexpr double kLevel = 1e-9, kShortest = 10, kMovement = 1e-3;
    outermost = std::find_if(outermost, end, [](const Point& point) { return point.is_known(); });
    if (outermost == end) return std::nullopt;
    const double level = outermost->cdf();
    if (std::min(level, 1 - level) < kMissingMass) return std::nullopt;
    const auto first_beyond = [&](double change) {
      return std::find_if(outermost, end,
                          [&](const Point& p) { return std::abs(p.cdf() - level) > change; });
    };
    if (first_beyond(kMovement) == end) return std::nullopt;
    const Point& innermost = *std::prev(first_beyond(kLevel));
    const bool is_long = std::abs(innermost.y - outermost->y) > kShortest;
    if (is_long && cdf_bounds(innermost.x).width() < kLevel) return level;
    return std::nullopt;
  }

  Distribution& distribution_;
  const Family& family_;
  const Parameters& link_;
  SupportBounds support_;
  SupportMap map_;
  Points points_;  // in rising order
};

}  // namespace

std::optional<std::string> describe_flaw(Distribution& distribution, const Parameters& link) {
  const Family& family = distribution.family();
  if (!family.formula) return std::nullopt;
  const SupportBounds support = bound_support(family, link);
  if (support.lowest.is_undefined() || support.highest.is_undefined())
    return "an end of the support is undefined";
  if (!(support.inner_lowest() < support.inner_highest())) {
    return "the support is empty, from " + format_number(support.inner_lowest(), 6) + " to " +
           format_number(support.inner_highest(), 6);
  }
  if (family.formula->is_integrated()) return describe_integral_flaw(distribution, link, support);
  const std::optional<std::string> flaw = Inspection(distribution, link, support).find_flaw();
  if (!flaw) return std::nullopt;
  return "the distribution function " + *flaw;
}

}  // namespace ordlife
