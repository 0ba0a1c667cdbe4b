#include "model/quantity.h"

#include <algorithm>
#include <atomic>

#include "math/error.h"

namespace ordlife {

namespace {

std::atomic<std::uint64_t> last_id{0};

}  // namespace

void links_to_logs(const Transform& transform, Numbers& links) {
  if (transform.link == Transform::Identity) {
    kernels().log(links.data(), links.size(), links.data());
  } else if (transform.link == Transform::Cdf) {
    for (double& link : links) link = link < kLogEpsilon ? link : log1mexp(-std::exp(link));
  } else if (transform.link == Transform::Logit && transform.odds.low >= 0 &&
             transform.odds.high == kInf) {
    const double log_low = std::log(transform.odds.low);
    for (double& link : links) link = log_add(link, log_low);
  } else if (transform.link == Transform::Logit) {
    for (double& link : links) link = transform.log_value_at_log_odds(link);
  } else if (transform.link == Transform::Reliability) {
    for (double& link : links) link = -link;
    kernels().exp(links.data(), links.size(), links.data());
    for (double& link : links) link = -link;
  }
}

void links_to_values(const Transform& transform, Numbers& links) {
  if (transform.link == Transform::Identity) return;
  if (allows_negative(transform)) {
    for (double& link : links) link = transform.value_at_link(link);
    return;
  }
  links_to_logs(transform, links);
  kernels().exp(links.data(), links.size(), links.data());
}

void refuse_undefined() {
  throw Error(Cause::Input, "The formula is undefined at plausible values of the coefficients.");
}

void check_defined(const Quantity& quantity, const Numbers& links, const Numbers& log_weight) {
  constexpr double kNoticeableShare = 1e-4;
  if (!quantity.properties().is_formula) return;
  double share = 0;
  for (size_t i = 0; i < links.size(); ++i) {
    if (!std::isnan(links[i])) continue;
    share += log_weight.empty() ? 1 / static_cast<double>(links.size()) : std::exp(log_weight[i]);
  }
  if (share > kNoticeableShare) refuse_undefined();
}

void Integrand::split_signs() {
  if (std::any_of(log_size.begin(), log_size.end(), [](double value) { return value < 0; })) {
    for (double& value : log_size) {
      sign.push_back(value < 0 ? -1 : 1);
      value = std::abs(value);
    }
  }
  kernels().log(log_size.data(), log_size.size(), log_size.data());
}

Quantity::Quantity(const Properties& properties) : properties_(properties), id_(++last_id) {}

Interval Quantity::range() const {
  return {std::max(properties_.limits.lower, transform().value_at_link(-kInf)),
          std::min(properties_.limits.upper, transform().value_at_link(kInf))};
}

double Quantity::evaluate_at(Distribution& distribution, const Vector& link) const {
  double result = 0;
  evaluate(distribution, shared_columns(link), 1, &result);
  return result;
}

void Quantity::evaluate_integrand(Distribution& distribution, Moment moment, const Columns& link,
                                  size_t count, Integrand& out) const {
  Numbers& values = out.log_size;
  values.resize(count);
  out.sign.clear();
  evaluate(distribution, link, count, values.data());
  if (moment.kind == Moment::Exponential) {
    links_to_values(transform(), values);
  } else if (moment.kind == Moment::Mean && allows_negative(transform())) {
    links_to_values(transform(), values);
    out.split_signs();
  } else {
    links_to_logs(transform(), values);
  }
  if (moment.logarithmic()) {
    for (double& value : values) value *= moment.c;
  }
}

}  // namespace ordlife
