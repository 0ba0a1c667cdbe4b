#include "model/quantity.h"

#include <algorithm>

namespace ordlife {
namespace {

// A future value lies where the cumulative hazard, of its own tail, has grown by a random amount.
void future_scores(Distribution& distribution, const Quantity& quantity, const Columns& link,
                   size_t count, double* out) {
  const Future& future = *quantity.future;
  const bool upper = future.lifetime.tail == Tail::Upper;
  const bool density = quantity.kind == Quantity::FutureDensity;
  const Function level = upper ? Function::LogCumhaz : Function::LogReversedCumhaz;
  Numbers start(count), log_rate(count);
  distribution.evaluate(level, {&future.lifetime.start, false}, link, count, start.data());
  distribution.evaluate(level, {&quantity.at, false}, link, count, out);
  if (density) {
    distribution.evaluate(upper ? Function::LogHazard : Function::LogReversedHazard,
                          {&quantity.at, false}, link, count, log_rate.data());
  }
  const Growth& growth = future.lifetime.growth;
  for (size_t i = 0; i < count; ++i) {
    const double log_growth = out[i] > start[i] ? log_growth_between(start[i], out[i]) : -kInf;
    out[i] = density ? growth.log_density(log_growth)
                     : growth.log_tail(log_growth, future.lifetime.tail);
    if (density && out[i] > -kInf) out[i] += log_rate[i];
  }
}

void product_scores(Distribution& distribution, const Quantity& quantity, const Columns& link,
                    size_t count, double* out) {
  std::fill_n(out, count, 1.0);
  Numbers values(count);
  for (size_t side = 0; side < 2; ++side) {
    const Quantity factor{Quantity::Parameter, side == 0 ? quantity.at : quantity.other};
    evaluate_scores(distribution, factor, link, count, values.data());
    scores_to_values(transform_of(factor, distribution.family()), values);
    for (size_t i = 0; i < count; ++i) out[i] *= values[i] - quantity.centres[side];
  }
}

void split_signs(Integrand& out) {
  Numbers& value = out.log_size;
  if (std::any_of(value.begin(), value.end(), [](double v) { return v < 0; })) {
    for (double& v : value) {
      out.sign.push_back(v < 0 ? -1 : 1);
      v = std::abs(v);
    }
  }
  kernels().log(value.data(), value.size(), value.data());
}

void scores_to_logs(const Transform& transform, Numbers& scores) {
  if (transform.link == Transform::Identity) {
    kernels().log(scores.data(), scores.size(), scores.data());
  } else if (transform.link == Transform::Reliability) {
    for (double& score : scores) score = -score;
    kernels().exp(scores.data(), scores.size(), scores.data());
    for (double& score : scores) score = -score;
  }
}

}  // namespace

Transform transform_of(const Quantity& quantity, const Family& family) {
  bool positive = quantity.kind != Quantity::Product;
  if (quantity.kind == Quantity::Reliability) return {Transform::Reliability};
  if (const int j = quantity.parameter(); j >= 0) {
    positive = j < family.size() && family.parameters[j].domain == Domain::Positive;
  } else if (quantity.kind == Quantity::Quantile || quantity.kind == Quantity::Mean ||
             quantity.kind == Quantity::FutureValue) {
    positive = family.lowest >= 0;
  }
  return {positive ? Transform::Log : Transform::Identity};
}

void evaluate_scores(Distribution& distribution, const Quantity& quantity, const Columns& link,
                     size_t count, double* out) {
  const Family& family = distribution.family();
  const auto evaluate = [&](Function function, double x) {
    distribution.evaluate(function, {&x, false}, link, count, out);
  };
  switch (quantity.kind) {
    case Quantity::Parameter:
      if (const Column column = link[quantity.parameter()]; column.varies) {
        std::copy_n(column.data, count, out);
      } else {
        std::fill_n(out, count, column[0]);
      }
      return;
    case Quantity::Product:
      return product_scores(distribution, quantity, link, count, out);
    case Quantity::Reliability:
      evaluate(Function::LogCumhaz, quantity.at);
      for (size_t i = 0; i < count; ++i) out[i] = -out[i];
      return;
    case Quantity::Hazard:
      return evaluate(Function::LogHazard, quantity.at);
    case Quantity::Cumhaz:
      return evaluate(Function::LogCumhaz, quantity.at);
    case Quantity::Density:
      return evaluate(Function::LogDensity, quantity.at);
    case Quantity::Mrl:
      evaluate(Function::MeanResidualLife, quantity.at);
      break;
    case Quantity::Quantile:
      evaluate(Function::QuantileAtLogCumhaz, std::log(-std::log1p(-quantity.at)));
      break;
    case Quantity::Mean:
      if (family.mean_residual_life && family.lowest == 0) {
        evaluate(Function::MeanResidualLife, 0);
      } else {
        static const Lifetime whole_life{Growth::records(1, 1)};
        integrate_moment(distribution, whole_life, {}, link, count, out);
      }
      break;
    default:
      return future_scores(distribution, quantity, link, count, out);
  }
  if (transform_of(quantity, family).link == Transform::Log) kernels().log(out, count, out);
}

double score_at(Distribution& distribution, const Quantity& quantity, const Vector& link) {
  double score = 0;
  evaluate_scores(distribution, quantity, shared_columns(link), 1, &score);
  return score;
}

void scores_to_values(const Transform& transform, Numbers& scores) {
  if (transform.link == Transform::Identity) return;
  scores_to_logs(transform, scores);
  kernels().exp(scores.data(), scores.size(), scores.data());
}

void evaluate_integrand(Distribution& distribution, const Quantity& quantity, Moment moment,
                        const Columns& link, size_t count, Integrand& out) {
  Numbers& value = out.log_size;
  value.resize(count);
  out.sign.clear();
  if (quantity.kind == Quantity::FutureValue) {
    integrate_moment(distribution, quantity.future->lifetime, moment, link, count, value.data());
    if (!moment.logarithmic()) split_signs(out);
    return;
  }
  evaluate_scores(distribution, quantity, link, count, value.data());
  const Transform transform = transform_of(quantity, distribution.family());
  if (moment.kind == Moment::Exponential) {
    scores_to_values(transform, value);
  } else if (moment.kind == Moment::Mean && transform.link == Transform::Identity) {
    split_signs(out);
  } else {
    scores_to_logs(transform, value);
  }
  if (moment.logarithmic()) {
    for (double& v : value) v *= moment.c;
  }
}

}  // namespace ordlife
