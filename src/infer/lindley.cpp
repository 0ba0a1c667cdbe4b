#include "infer/lindley.h"

#include "math/error.h"
#include "math/linear.h"

namespace ordlife {
namespace {

// Positive parameters are measured relative to their estimates, which changes nothing in the
// expansion but keeps it in range.
struct NaturalDerivatives {
  NaturalDerivatives(ModelObjective& objective, const Vector& link)
      : third(objective.likelihood().third_derivatives(link)) {
    objective.likelihood().expand(link, Derivatives::Second, at);
    const Expansion in_logs = at;
    const auto same = [&](int i, int j) {
      return i == j && objective.transform(i).link == Transform::Log ? 1.0 : 0.0;
    };
    for (int i = 0; i < objective.size(); ++i) {
      for (int j = 0; j < objective.size(); ++j) {
        at.hessian[i][j] -= same(i, j) * in_logs.gradient[i];
        for (int k = 0; k < objective.size(); ++k) {
          third[i][j][k] +=
              same(i, j) * (2 * same(j, k) * in_logs.gradient[i] - in_logs.hessian[i][k]) -
              (same(i, k) + same(j, k)) * in_logs.hessian[i][j];
        }
      }
    }
  }
  Expansion at;
  Tensor third;
};

// In the value, or in its log; `at` is on the same scale.
double slope_of_kernel(const Prior& prior, double at, bool logged) {
  Graph graph;
  const Expr x = graph.input(0);
  const Expr theta = logged ? exp(x) : x;
  const Expr kernel = log_kernel(prior.kind, graph.constant(prior.a), graph.constant(prior.b),
                                 {theta, log(theta), log1p(-theta)});
  Machine machine({derivative(kernel, x)}, {}, {}, false);
  machine.set(0, at);
  machine.run({});
  return machine.output(0).data[0];
}

double prior_slope(const ModelObjective& objective, int j, double eta) {
  const Model& model = objective.model();
  if (model.is_orthonormal(j)) return objective.transform(j).link == Transform::Log ? -1 : 0;
  const double value = objective.transform(j).value_at_link(eta);
  const auto [low, high] = model.coefficient(j).prior.support(model.coefficient(j).domain);
  if (!(value > low && value < high)) {
    throw Error(Cause::Nonregular, "Lindley's expansion does not apply: the estimate of `" +
                                       model.coefficient(j).name +
                                       "` lies outside its prior. Use the default `method`.");
  }
  if (objective.transform(j).link == Transform::Logit) {  // The expansion is in the log odds.
    return slope_of_kernel(model.coefficient(j).prior, value, false) * value * (1 - value) + 1 -
           2 * value;
  }
  return slope_of_kernel(model.coefficient(j).prior, eta,
                         objective.transform(j).link == Transform::Log);
}

}  // namespace

Lindley::Lindley(ModelObjective& likelihood, const Mle& mle, std::unique_ptr<Posterior> reference)
    : Approximation(likelihood.distribution(), std::move(reference)),
      objective_(likelihood),
      centre_(mle.link) {
  const int size = likelihood.size();
  int top = -1;  // the coordinate that puts an end of the support on the data
  for (int j = 0; j < size; ++j) {
    if (likelihood.axis(j).meets_data() && std::isinf(mle.peak.z[j])) top = j;
  }
  const bool one_sided = top >= 0;
  if (mle.peak.held != (one_sided ? only(top) : Mask()) || likelihood.is_at_barrier(mle.peak.z)) {
    throw Error(Cause::Nonregular,
                "Lindley's expansion does not apply: the likelihood is not smooth at its maximum. "
                "Use the default `method`.");
  }
  const NaturalDerivatives d(likelihood, mle.link);
  const auto covariance = [&](int i, int j) { return dot(mle.root[i], mle.root[j], size); };
  const double fall = one_sided ? -d.at.gradient[top] : kInf;
  Vector shift(size);
  for (int k = 0; k < size; ++k) {
    double pull = prior_slope(likelihood, k, centre_[k]);
    if (mle.peak.holds(k)) continue;
    if (one_sided) pull += d.at.hessian[k][top] / fall;
    for (int i = 0; i < size; ++i) {
      for (int j = 0; j < size; ++j) {
        if (!mle.peak.holds(i) && !mle.peak.holds(j))
          pull += d.third[i][j][k] * covariance(i, j) / 2;
      }
    }
    for (int l = 0; l < size; ++l) shift[l] += covariance(l, k) * pull;
  }
  if (one_sided) shift[top] = 1 / fall;

  // Differences of the fourth order; forward ones along the shift, which may start on a bound.
  add_point(shift, 0, 0);
  const std::array<double, 4> forward = {4, -3, 4.0 / 3, -0.25};
  for (int i = 0; i < 4; ++i) {
    add_point(shift, (i + 1) * safe_step(shift), forward[i] / safe_step(shift));
  }
  for (int k = 0; k < size; ++k) {
    Vector axis(size);
    for (int j = 0; j < size; ++j) axis[j] = mle.root[j][k];
    const double step = safe_step(axis);
    for (double side : {-step, step}) {
      add_point(axis, side, 2 / (3 * square(step)));
      add_point(axis, 2 * side, -1 / (24 * square(step)));
    }
  }
}

double Lindley::safe_step(const Vector& direction) const {
  double step = 0.02;
  for (int j = 0; j < objective_.size(); ++j) {
    if (!objective_.has_units(j)) step = std::min(step, 0.002 / std::abs(direction[j]));
  }
  return step;
}

void Lindley::add_point(const Vector& direction, double distance, double weight) {
  Vector link = centre_;
  for (int j = 0; j < objective_.size(); ++j) {
    const double move = distance * direction[j];
    link[j] += objective_.transform(j).link == Transform::Log ? std::log1p(move) : move;
  }
  points_.add(link);
  weights_.push_back(weight);
}

double Lindley::moment(const Quantity& quantity, Moment moment) {
  const double exact = reference_->moment(quantity, moment);
  if (quantity.properties().is_product) return exact;  // An expanded variance can be negative.
  quantity.evaluate_integrand(distribution_, moment, points_.columns(), points_.size, integrand_);
  const Numbers& log_size = integrand_.log_size;
  const double unit = std::max(*std::max_element(log_size.begin(), log_size.end()), -1e300);
  const auto value = [&](size_t i) {
    return (integrand_.sign.empty() ? 1 : integrand_.sign[i]) * std::exp(log_size[i] - unit);
  };
  double sum = value(0);
  for (size_t i = 1; i < points_.size; ++i) sum += weights_[i] * (value(i) - value(0));
  return moment.logarithmic() ? unit + std::log(sum) : std::exp(unit) * sum;
}

double Lindley::estimate(const Quantity& quantity, Loss loss) {
  const double value = Posterior::estimate(quantity, loss);
  const int j = quantity.properties().coordinate;
  const Transform map = j >= 0 ? objective_.transform(j) : quantity.transform();
  if (!(value >= map.value_at_link(map.low) && value <= map.value_at_link(map.high))) {
    throw Error(Cause::Nonregular, "Lindley's expansion leaves the range of possible values.");
  }
  return value;
}

}  // namespace ordlife
