#include "model/quantity.h"

#include <algorithm>
#include <atomic>

namespace ordlife {

namespace {

std::atomic<std::uint64_t> last_id{0};

void links_to_logs(const Transform& transform, Numbers& links) {
  if (transform.link == Transform::Identity) {
    kernels().log(links.data(), links.size(), links.data());
  } else if (transform.link == Transform::Logit) {
    for (double& link : links) link = transform.log_value_at_log_odds(link);
  } else if (transform.link == Transform::Reliability) {
    for (double& link : links) link = -link;
    kernels().exp(links.data(), links.size(), links.data());
    for (double& link : links) link = -link;
  }
}

}  // namespace

void links_to_values(const Transform& transform, Numbers& links) {
  if (transform.link == Transform::Identity) return;
  if (transform.link == Transform::Logit && transform.odds.low < 0) {
    for (double& link : links) link = transform.value_at_link(link);
    return;
  }
  links_to_logs(transform, links);
  kernels().exp(links.data(), links.size(), links.data());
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
  } else if (moment.kind == Moment::Mean && transform().link == Transform::Identity) {
    out.split_signs();
  } else {
    links_to_logs(transform(), values);
  }
  if (moment.logarithmic()) {
    for (double& value : values) value *= moment.c;
  }
}

}  // namespace ordlife
