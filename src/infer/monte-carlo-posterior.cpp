#include "infer/monte-carlo-posterior.h"

#include <cmath>
#include <numeric>

#include "infer/posterior-checks.h"

namespace ordlife {

MonteCarloPosterior::MonteCarloPosterior(ModelObjective& objective, const Mode& mode, Cloud draws)
    : Posterior(objective.distribution()), tail_check_(objective, mode), draws_(std::move(draws)) {
  check_formula_over(objective, draws_);
}

double MonteCarloPosterior::moment(const Quantity& quantity, Moment moment) {
  tail_check_.check(quantity, moment);
  return average(draws_, quantity, moment);
}

std::unique_ptr<Law> MonteCarloPosterior::marginal(const Quantity& quantity) {
  return law_of_points(draws_, quantity);
}

// The cube's first coordinate picks a draw, so each is used about equally often.
Cloud MonteCarloPosterior::points_for(const Cloud& cube) {
  Cloud points;
  for (double share : cube.link[0]) {
    const auto draw = static_cast<size_t>(share * static_cast<double>(draws_.size));
    points.add(draws_.point(draw));
    points.log_weight.push_back(draws_.log_weight.empty() ? 0 : draws_.log_weight[draw]);
  }
  normalise_weights(points.log_weight);
  return points;
}

const Numbers& MonteCarloPosterior::deviations(const Deviation& deviation) {
  const Quantity& quantity = *deviation.quantity;
  Numbers& values = deviations_[quantity.id()];
  if (!values.empty()) return values;
  values.resize(draws_.size);
  quantity.evaluate(distribution_, draws_.columns(), draws_.size, values.data());
  links_to_values(quantity.transform(), values);
  for (size_t i = 0; i < draws_.size; ++i) {
    const double weight = draws_.log_weight.empty() ? 1 / static_cast<double>(draws_.size)
                                                    : std::exp(draws_.log_weight[i]);
    values[i] = weight > 0 ? std::sqrt(weight) * (values[i] - deviation.mean) : 0;
  }
  return values;
}

// Where both variances exist, so does the covariance, and it needs no check of its own.
double MonteCarloPosterior::covariance(const Deviation& a, const Deviation& b) {
  if (a.quantity == b.quantity) return Posterior::covariance(a, b);
  const Numbers &first = deviations(a), &second = deviations(b);
  return std::inner_product(first.begin(), first.end(), second.begin(), 0.0);
}

}  // namespace ordlife
