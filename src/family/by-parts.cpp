#include "family/by-parts.h"

#include "math/adaptive.h"
#include "math/threads.h"

namespace ordlife {
namespace {

using Nodes = AdaptiveIntegral::Nodes;
constexpr int kNodes = AdaptiveIntegral::kNodes;

// Results are differenced, so the aim is well beyond what is promised.
constexpr double kTolerance = 1e-10;
constexpr double kLargestError = 1e-8;
constexpr double kRounding = 1e-15;
constexpr double kLogNegligible = -40;
constexpr double kFarthest = 1e300;
constexpr double kWidestPanel = 16;

// The way from the centre to one end of the support. Its coordinate u >= 0 is the log of a
// distance, so that a power law, towards a finite end or an infinite one, is an exponential.
struct Side {
  double direction = 1;
  double end = kInf;
  double length = 1;        // to a finite end, or else the spread
  double exhausted = kInf;  // the u from which the formula has no digits left

  double offset(double u) const {
    return direction * length * (std::isinf(end) ? std::expm1(u) : -std::expm1(-u));
  }
  double x(double centre, double u) const {
    if (std::isinf(end) || u < 1) return centre + offset(u);
    return end - direction * std::exp(log_slope(u));
  }
  double log_slope(double u) const { return std::log(length) + (std::isinf(end) ? u : -u); }
  // Where doubles end.
  double reach() const {
    if (std::isinf(end)) return std::log(kFarthest / std::max(length, 1.0));
    return std::log(length) + std::log(kFarthest);
  }
};

// The integrals of g' P over both sides: u is negated on the lower. A logarithmic moment's g is
// divided by g(centre).
class ByParts {
 public:
  ByParts(Distribution& distribution, const Growth& growth, Tail tail, double start, Moment moment,
          const ParameterColumns& parameters, double origin);
  ByParts(const ByParts&) = delete;
  ByParts& operator=(const ByParts&) = delete;

  double result();

 private:
  Function level() const { return upper_ ? Function::LogCumhaz : Function::LogReversedCumhaz; }
  double quantile(double log_growth);
  double log_derivative(const Side& side, double u, double x) const;
  void evaluate(const Nodes& at, Nodes& value);
  void mark_exhausted(Side& side, const Nodes& at, const Nodes& x);
  bool walk(const Side& side);
  bool extrapolate(const Side& side, double width);
  double at_centre() const { return moment_.logarithmic() ? 1 : centre_ - origin_; }
  double sign(const Side& side) const {
    return moment_.logarithmic() && moment_.c < 0 ? -side.direction : side.direction;
  }
  double scale(double size) const;

  Distribution& distribution_;
  const Growth& growth_;
  bool upper_;
  Moment moment_;
  ParameterColumns parameters_{};
  double origin_;
  double base_ = 0;  // the log cumulative hazard at the start
  double centre_ = 0;
  double spread_ = 0;
  Side below_, above_;

  AdaptiveIntegral integral_;
  double log_unit_ = 0;  // of the integral, and of the three sums below
  double beyond_ = 0;    // the part past the last double
  double beyond_error_ = 0;
  double undefined_ = 0;           // the largest value next to one that the formula cannot give
  Nodes log_tail_{}, log_size_{};  // in the latest panel
};

ByParts::ByParts(Distribution& distribution, const Growth& growth, Tail tail, double start,
                 Moment moment, const ParameterColumns& parameters, double origin)
    : distribution_(distribution),
      growth_(growth),
      upper_(tail == Tail::Upper),
      moment_(moment),
      parameters_(parameters),
      origin_(origin),
      integral_(1, [this](const Nodes& at, std::vector<Nodes>& out) { evaluate(at, out[0]); }) {
  for (Column& column : parameters_) column.varies = false;
  distribution.evaluate(level(), {&start, false}, parameters_, 1, &base_);
  const Family& family = distribution.family();
  double lowest = 0, top = 0;
  distribution.evaluate(Function::Lowest, {&start, false}, parameters_, 1, &lowest);
  distribution.evaluate(Function::LogCumhazAtInfinity, {&start, false}, parameters_, 1, &top);
  if (upper_) lowest = std::max(start, lowest);
  const double highest = upper_ ? quantile(kInf) : std::min(start, family.highest);
  if (moment.kind == Moment::Power) lowest = std::max(lowest, 0.0);
  // The centre lies among the units that fail.
  const double middle =
      std::min(std::log(growth.mean()),
               upper_ && top < kInf ? log_growth_between(base_, top) - kLog2 : kInf);
  centre_ = std::clamp(quantile(middle), lowest, std::max(lowest, highest));
  const double nearby = quantile(middle - growth.relative_sd());
  spread_ = std::max({std::abs(nearby - centre_), kRounding * std::abs(centre_), 1 / kFarthest});
  below_ = {-1, lowest, std::isinf(lowest) ? spread_ : centre_ - lowest};
  above_ = {1, highest, std::isinf(highest) ? spread_ : highest - centre_};
  if (!moment.logarithmic()) log_unit_ = std::log(std::max(spread_, std::abs(at_centre())));
}

double ByParts::quantile(double log_growth) {
  const double target = log_add(base_, log_growth);
  double x = 0;
  distribution_.evaluate(
      upper_ ? Function::QuantileAtLogCumhaz : Function::QuantileAtLogReversedCumhaz,
      {&target, false}, parameters_, 1, &x);
  return x;
}

double ByParts::log_derivative(const Side& side, double u, double x) const {
  if (!moment_.logarithmic()) return 0;
  const double log_c = std::log(std::abs(moment_.c));
  if (moment_.kind == Moment::Exponential) return log_c + moment_.c * side.offset(u);
  return log_c + moment_.c * (std::log(x) - std::log(centre_)) - std::log(x);
}

// A formula whose terms add up to 1 only within rounding leaves a constant tail probability of
// about 1e-16. That is no tail, so the levels in log_tail_ are undefined from there on.
void ByParts::mark_exhausted(Side& side, const Nodes& at, const Nodes& x) {
  constexpr double kLogRoundingLow = -42, kLogRoundingHigh = -33;
  for (int i = 1; i < kNodes; ++i) {
    if (log_tail_[i] != log_tail_[i - 1] || x[i] == x[i - 1]) continue;
    const double log_chance =
        (side.direction > 0) == upper_ ? -std::exp(log_tail_[i]) : log_tail_[i];
    if (log_chance > kLogRoundingLow && log_chance < kLogRoundingHigh) {
      side.exhausted = std::min(side.exhausted, std::abs(at[i - 1]));
    }
  }
  for (int i = 0; i < kNodes; ++i) {
    if (std::abs(at[i]) >= side.exhausted) log_tail_[i] = kNaN;
  }
}

void ByParts::evaluate(const Nodes& at, Nodes& value) {
  constexpr double kLogHeadroom = 100;
  Side& side = at[kNodes / 2] > 0 ? above_ : below_;
  const Tail tail = (side.direction > 0) == upper_ ? Tail::Upper : Tail::Lower;
  Nodes x{};
  for (int i = 0; i < kNodes; ++i) x[i] = side.x(centre_, std::abs(at[i]));
  distribution_.evaluate(level(), {x.data(), true}, parameters_, kNodes, log_tail_.data());
  mark_exhausted(side, at, x);
  double largest = -kInf;
  for (int i = 0; i < kNodes; ++i) {
    const double u = std::abs(at[i]);
    log_tail_[i] = growth_.log_tail(log_growth_between(base_, log_tail_[i]), tail);
    log_size_[i] = log_tail_[i] == -kInf
                       ? -kInf
                       : log_tail_[i] + log_derivative(side, u, x[i]) + side.log_slope(u);
    largest = std::fmax(largest, log_size_[i]);
  }
  if (largest > log_unit_ + kLogHeadroom) {
    const double factor = std::exp(log_unit_ - largest);
    integral_.rescale(factor);
    for (double* sum : {&beyond_, &beyond_error_, &undefined_}) *sum *= factor;
    log_unit_ = largest;
  }
  for (int i = 0; i < kNodes; ++i) {
    value[i] = std::isnan(log_size_[i]) ? 0 : sign(side) * std::exp(log_size_[i] - log_unit_);
    if (i > 0 && std::isnan(log_size_[i]) != std::isnan(log_size_[i - 1])) {
      undefined_ = std::max(undefined_, std::abs(value[i] + value[i - 1]));
    }
  }
}

// What errors are measured against, given the size of the integrals. The log of a moment must keep
// its digits near zero too, since an estimate divides it by c.
double ByParts::scale(double size) const {
  const double per_unit = std::exp(-log_unit_);
  if (moment_.kind == Moment::Power) return size + per_unit;
  if (moment_.kind == Moment::Exponential) {
    return size + per_unit * std::min(1.0, std::abs(moment_.c * centre_));
  }
  const double rounding = kRounding * std::abs(origin_) / kTolerance;
  return size + std::exp(std::log(std::abs(at_centre()) + rounding) - log_unit_);
}

// Adds ever wider panels until the integrand has died away. False if it does not.
bool ByParts::walk(const Side& side) {
  const double reach = side.reach();
  if (!(reach > 0)) return moment_.kind != Moment::Power || side.end != 0;
  double width = 2 * std::min(spread_ / side.length, 1.0);
  for (double from = 0;; width = std::min(2 * width, kWidestPanel)) {
    const double to = from + 2 * width < reach ? from + width : reach;
    integral_.add(side.direction * from, side.direction * to);
    const double last = log_size_.back();
    if (std::isnan(last) || last == -kInf) return true;
    if (!(log_unit_ < kInf)) return false;
    const double log_scale = log_unit_ + std::log(scale(integral_.total()[0].size));
    if (log_tail_.back() < kLogNegligible && last < log_scale + kLogNegligible &&
        last <= log_size_[kNodes - 2]) {
      return true;
    }
    if (to == reach) return extrapolate(side, to - from);
    from = to;
  }
}

// Past the last double the integrand goes on falling at its last rate, which is exact for a power
// law. The change in that rate across the last panel gives the error.
bool ByParts::extrapolate(const Side& side, double width) {
  const double rate = (log_size_[kNodes / 2] - log_size_.back()) / (width / 2);
  const double earlier_rate = (log_size_.front() - log_size_[kNodes / 2]) / (width / 2);
  constexpr double kLevel = 1e-9;  // A slower fall may be rounding.
  if (!(rate > kLevel)) return false;
  const double rest = std::exp(log_size_.back() - log_unit_) / rate;
  beyond_ += sign(side) * rest;
  beyond_error_ += rest * std::abs(rate - earlier_rate) / rate * (1 + 2 / (rate * width));
  return true;
}

double ByParts::result() {
  if (std::isnan(centre_ + spread_)) return std::isinf(centre_) ? kInf : kNaN;
  if (!(std::abs(centre_) < kFarthest)) return std::copysign(kInf, centre_);
  for (const Side* side : {&above_, &below_}) {
    if (!walk(*side)) return moment_.logarithmic() ? kInf : side->direction * kInf;
  }
  const auto whole = [&](const AdaptiveIntegral::Sums& total, size_t /*k*/) {
    return scale(total[0].size + std::abs(beyond_));
  };
  const double error = integral_.refine(kTolerance, whole);
  const AdaptiveIntegral::Sums total = integral_.total();
  if (beyond_error_ > kLargestError * whole(total, 0)) return kInf;
  if (!(error + undefined_ / whole(total, 0) <= kLargestError)) return kNaN;
  const double sum = total[0].value + beyond_;
  if (!moment_.logarithmic()) {
    return at_centre() + std::copysign(std::exp(std::log(std::abs(sum)) + log_unit_), sum);
  }
  const double log_at_centre =
      moment_.c * (moment_.kind == Moment::Power ? std::log(centre_) : centre_);
  if (log_unit_ == 0) return log_at_centre + std::log1p(sum);
  return log_at_centre + log_unit_ + std::log(sum + std::exp(-log_unit_));
}

}  // namespace

double moment_by_parts(Distribution& distribution, const Growth& growth, Tail tail, double start,
                       Moment moment, const ParameterColumns& parameters, double origin) {
  check_interrupt();
  return ByParts(distribution, growth, tail, start, moment, parameters, origin).result();
}

}  // namespace ordlife
