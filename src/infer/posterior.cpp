#include "infer/posterior.h"

#include <algorithm>

#include "family/support.h"
#include "math/error.h"
#include "math/roots.h"
#include "model/quantity-future.h"

namespace ordlife {
namespace {

constexpr double kLogNegligible = -30;  // of a point's weight

class PredictiveLaw : public Law {
 public:
  PredictiveLaw(Posterior& posterior, const FutureValue& future, const Family& family)
      : posterior_(posterior), future_(future), map_(family.lowest, family.highest) {
    // The typical lifetime gives the search its units.
    const auto typical = [&](double p) {
      return posterior.typical_value(*quantile_quantity(future.place(), p));
    };
    const double median = typical(0.5);
    if (family.lowest == -kInf && family.highest == kInf) {
      const double spread = typical(0.75) - median;
      origin_ = median;
      if (spread > 0) unit_ = spread;
      return;
    }
    const auto offset = [&](double y) { return map_.value(y) < median ? -1.0 : 1.0; };
    last_ = solve_rising(offset, 0, 1, 800, 0.01).value_or(0);
  }

  // The search passes through far tails, where an exact probability is dear. So it runs on rough
  // ones, and exact ones then confirm its root or move it.
  double quantile(double p) override {
    constexpr double kReach = 1500, kTolerance = 1e-9, kConfirmed = 1e-8, kShortStep = 0.01;
    const auto log_odds = [&](double reliability) {
      return logit(std::clamp(1 - reliability, 1e-17, 1 - 1e-16)) - logit(p);
    };
    const auto rough = [&](double y) {
      return log_odds(posterior_.rough_mean(*future_.reliability(value(y))));
    };
    const auto exact = [&](double y) {
      return log_odds(posterior_.moment(*future_.reliability(value(y)), {}));
    };
    std::optional<double> root = solve_rising(rough, last_, 0.5, kReach, kTolerance);
    const Probe start{root.value_or(last_), exact(root.value_or(last_))};
    if (std::isnan(start.value)) return kNaN;
    if (!root || std::abs(start.value) > kConfirmed) {
      root = walk_to_root(exact, start, start.value < 0 ? kShortStep : -kShortStep, kReach,
                          kTolerance);
    }
    if (!root) return value(-start.value * kInf);
    last_ = *root;
    return value(last_);
  }

 private:
  double value(double y) const { return origin_ + unit_ * map_.value(y); }

  Posterior& posterior_;
  const FutureValue& future_;
  SupportMap map_;
  double origin_ = 0;
  double unit_ = 1;
  double last_ = 0;
};

// Whether the integrand is itself an integral over a lifetime, so that NaN means a missed
// tolerance. Otherwise it is the power of a negative value, which does not exist.
bool is_lifetime_integral(const Quantity& quantity, Moment moment) {
  const bool may_be_negative =
      quantity.as_future() == nullptr && allows_negative(quantity.transform());
  return quantity.properties().is_integral && !(moment.kind == Moment::Power && may_be_negative);
}

// The log of E[x^2]. Powers are taken through logs, so a quantity that does reach below zero is
// squared as a product.
double log_second_moment(Posterior& posterior, const Quantity& quantity) {
  try {
    return posterior.moment(quantity, {Moment::Power, 2});
  } catch (const Error& error) {
    const bool may_be_negative = quantity.range().lower < 0 && quantity.as_future() == nullptr;
    if (error.cause() != Cause::NoMoment || !may_be_negative) throw;
  }
  const QuantityPtr borrowed(QuantityPtr(), &quantity);
  return std::log(posterior.moment(*product_quantity(borrowed, 0, borrowed, 0), {}));
}

// The minimum of E[(d - x)^2] / |d| is at the root of E[x^2], on the side of the mean.
double precautionary_estimate(Posterior& posterior, const Quantity& quantity) {
  const double side = quantity.range().lower < 0 ? posterior.moment(quantity, {}) : 1;
  return std::copysign(std::exp(log_second_moment(posterior, quantity) / 2), side);
}

}  // namespace

void refuse_moment() { throw Error(Cause::NoMoment, "The expectation does not exist."); }

void normalise_weights(Numbers& log_weight) {
  Numbers weights = log_weight;
  const ScaledSum total = kernels().sum_exp(weights.data(), weights.size());
  const double log_total = total.log_unit + std::log(total.sum);
  for (double& one : log_weight) one -= log_total;
}

void Posterior::weigh_integrand(const Cloud& cloud) {
  terms_ = integrand_.log_size;
  for (size_t i = 0; i < cloud.log_weight.size(); ++i) terms_[i] += cloud.log_weight[i];
}

// An integrand may be infinite outside the region that holds the posterior.
void Posterior::drop_infinite_terms(const Cloud& cloud, const Quantity& quantity, Moment moment) {
  const bool is_integral = is_lifetime_integral(quantity, moment);
  const bool may_be_undefined = quantity.properties().is_formula && moment.kind != Moment::Power;
  bool missed = false;
  for (size_t i = 0; i < cloud.size; ++i) {
    if (terms_[i] < kInf) continue;
    if (cloud.log_weight.empty() || cloud.log_weight[i] > kLogNegligible) {
      if (may_be_undefined && !is_integral && std::isnan(terms_[i])) refuse_undefined();
      if (!is_integral || terms_[i] == kInf) refuse_moment();
      missed = true;
    }
    terms_[i] = -kInf;
  }
  if (missed) throw Error(Cause::Numerical, "An integral over the lifetime has not settled.");
}

// An integral over a lifetime is dearest where it is infinite, so a few points are tried first.
void Posterior::look_for_infinite_terms(const Cloud& cloud, const Quantity& quantity,
                                        Moment moment) {
  constexpr size_t kStride = 37;
  Cloud few;
  for (size_t i = kStride; i < cloud.size; i += kStride) {
    if (cloud.log_weight.empty() || cloud.log_weight[i] > kLogNegligible) few.add(cloud.point(i));
  }
  if (few.size == 0) return;
  quantity.evaluate_integrand(distribution_, moment, few.columns(), few.size, integrand_);
  for (double log_size : integrand_.log_size) {
    if (log_size == kInf) refuse_moment();
  }
}

// No point falls on a pole, so a sum would pass over it.
void Posterior::look_for_poles(const Cloud& cloud, const Quantity& quantity, Moment moment) {
  if (moment.kind == Moment::Power && moment.c < 0) return;
  Cloud body;
  for (size_t i = 0; i < cloud.size; ++i) {
    if (cloud.log_weight.empty() || cloud.log_weight[i] > kLogNegligible) body.add(cloud.point(i));
  }
  if (body.size > 1 && quantity.has_pole(distribution_, body)) refuse_moment();
}

double Posterior::average(const Cloud& cloud, const Quantity& quantity, Moment moment) {
  if (quantity.properties().is_formula) look_for_poles(cloud, quantity, moment);
  if (quantity.properties().is_integral) look_for_infinite_terms(cloud, quantity, moment);
  quantity.evaluate_integrand(distribution_, moment, cloud.columns(), cloud.size, integrand_);
  weigh_integrand(cloud);
  ScaledSum total = kernels().sum_exp(terms_.data(), cloud.size);
  if (std::isnan(total.sum)) {
    weigh_integrand(cloud);
    drop_infinite_terms(cloud, quantity, moment);
    total = kernels().sum_exp(terms_.data(), cloud.size);
  }
  size_ = total.sum;
  log_unit_ = total.log_unit;
  if (!integrand_.sign.empty()) {
    total.sum = 0;
    for (size_t i = 0; i < cloud.size; ++i) total.sum += terms_[i] *= integrand_.sign[i];
  }
  if (cloud.log_weight.empty()) total.sum /= static_cast<double>(cloud.size);
  return moment.logarithmic() ? std::log(total.sum) + total.log_unit
                              : total.sum * std::exp(total.log_unit);
}

std::unique_ptr<Law> Posterior::law_of_points(const Cloud& cloud, const Quantity& quantity) {
  Numbers values(cloud.size), weights = cloud.log_weight;
  quantity.evaluate(distribution_, cloud.columns(), cloud.size, values.data());
  check_defined(quantity, values, cloud.log_weight);
  for (double& link : values) link = std::isnan(link) ? -kInf : link;
  links_to_values(quantity.transform(), values);
  kernels().exp(weights.data(), weights.size(), weights.data());
  return std::make_unique<EmpiricalLaw>(std::move(values), weights);
}

double Posterior::estimate(const Quantity& quantity, Loss loss) {
  const auto log_power = [&](double c) { return moment(quantity, {Moment::Power, c}); };
  // clang-format off
  switch (loss.kind) {
    case Loss::Squared:       return moment(quantity, {});
    case Loss::Median:
    case Loss::Absolute:      return law(quantity).quantile(0.5);
    case Loss::Linex:         return -moment(quantity, {Moment::Exponential, -loss.c}) / loss.c;
    case Loss::Weighted:      return std::exp(-log_power(-1));
    case Loss::Quadratic:     return std::exp(log_power(-1) - log_power(-2));
    case Loss::Precautionary: return precautionary_estimate(*this, quantity);
    default:                  return std::exp(-log_power(-loss.c) / loss.c);
  }
  // clang-format on
}

double Posterior::risk(const Quantity& quantity, Loss loss) {
  const auto log_power = [&](double c) { return moment(quantity, {Moment::Power, c}); };
  const double decision = estimate(quantity, loss);
  switch (loss.kind) {
    case Loss::Squared:
      return square(decision) * std::expm1(log_power(2) - 2 * std::log(decision));
    case Loss::Linex:
      return loss.c * (moment(quantity, {}) - decision);
    case Loss::Weighted:
      return moment(quantity, {}) - decision;
    case Loss::Quadratic:
      return -std::expm1(2 * log_power(-1) - log_power(-2));
    case Loss::Precautionary:
      return 2 * std::abs(decision - moment(quantity, {}));
    case Loss::Entropy:  // E[log x] is the slope of log E[x^c] at zero.
      return loss.c * ((log_power(1e-4) - log_power(-1e-4)) / 2e-4 - std::log(decision));
    default:  // The mean accounts for the upper tail, however heavy.
      return moment(quantity, {}) - decision + 2 * law(quantity).shortfall();
  }
}

Cloud Posterior::points_for(const Cloud& /*cube*/) {
  throw Error(Cause::Input, "This fit has no posterior. Make one with `fit_bayes()`.");
}

Law& Posterior::law(const Quantity& quantity) {
  if (const int j = quantity.properties().coefficient; j >= 0) {
    if (coefficient_laws_.size() <= static_cast<size_t>(j)) coefficient_laws_.resize(j + 1);
    if (!coefficient_laws_[j]) coefficient_laws_[j] = marginal(quantity);
    return *coefficient_laws_[j];
  }
  if (last_quantity_ != quantity.id()) {
    const FutureValue* future = quantity.as_future();
    last_law_ = future != nullptr
                    ? std::make_unique<PredictiveLaw>(*this, *future, distribution_.family())
                    : marginal(quantity);
    last_quantity_ = quantity.id();
  }
  return *last_law_;
}

Interval Posterior::interval(const Quantity& quantity, IntervalMethod method, double level) {
  return method == IntervalMethod::Hpd ? law(quantity).shortest(level)
                                       : law(quantity).equal_tails(level);
}

std::unique_ptr<Law> PlugIn::marginal(const Quantity& quantity) {
  return std::make_unique<EmpiricalLaw>(Numbers{estimate(quantity, {})}, Numbers{});
}

double PlugIn::estimate(const Quantity& quantity, Loss loss) {
  if (quantity.as_future() != nullptr) return Posterior::estimate(quantity, loss);
  const double value =
      quantity.transform().value_at_link(quantity.evaluate_at(distribution_, link_));
  // Where some units never fail, an infinite mean life is an answer like any other.
  const bool may_be_endless = distribution_.family().log_never_fails != nullptr;
  if (quantity.properties().is_integral && std::isinf(value) && !may_be_endless) refuse_moment();
  if (quantity.properties().is_formula && std::isnan(value)) refuse_undefined();
  return value;
}

}  // namespace ordlife
