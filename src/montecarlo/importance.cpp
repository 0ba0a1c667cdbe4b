#include "montecarlo/importance.h"

#include "math/linear.h"
#include "math/threads.h"

namespace ordlife {
namespace {

// The proposal's parts, as shares and degrees of freedom. The Cauchy reaches far tails that the
// other would miss, and then shows them as heavy weights.
constexpr std::array<double, 2> kShares = {0.85, 0.15};
constexpr std::array<double, 2> kDegrees = {5, 1};

// The cloud holds coordinates, and not yet links.
WeightedDraws draw_coordinates(Objective& objective, const Mode& proposal, size_t draws,
                               Random& random) {
  const int size = objective.size();
  const Cholesky factor(proposal.covariance);
  std::array<double, 2> log_constant{};
  for (size_t part = 0; part < 2; ++part) {
    const double half = kDegrees[part] / 2;
    log_constant[part] = std::log(kShares[part]) + log_gamma(half + size / 2.0) - log_gamma(half) -
                         size * (kLogRootTwoPi + std::log(half) / 2);
    for (int j = 0; j < size; ++j) log_constant[part] -= std::log(factor.lower()[j][j]);
  }
  const auto log_part = [&](size_t part, double squares) {
    return log_constant[part] - (kDegrees[part] + size) / 2 * std::log1p(squares / kDegrees[part]);
  };

  Cloud cloud(size);
  cloud.size = draws;
  Numbers log_proposal(draws);
  for (size_t i = 0; i < draws; ++i) {
    if (i % 65536 == 65535) check_interrupt();
    const double half = kDegrees[random.uniform() < kShares[0] ? 0 : 1] / 2;
    const double widening = std::sqrt(half / random.gamma(half));
    Vector t(size);
    for (int j = 0; j < size; ++j) {
      t[j] = widening * random.normal();
      cloud.link[j].push_back(proposal.z[j] + dot(factor.lower()[j], t, j + 1));
    }
    log_proposal[i] = log_add(log_part(0, dot(t, t, size)), log_part(1, dot(t, t, size)));
  }
  Numbers& log_weight = cloud.log_weight;
  log_weight.resize(draws);
  for (size_t first = 0; first < draws; first += 4096) {
    check_interrupt();
    objective.values(columns_from(cloud.columns(), first), std::min<size_t>(4096, draws - first),
                     &log_weight[first]);
  }
  for (size_t i = 0; i < draws; ++i) {
    log_weight[i] = std::isfinite(log_weight[i]) ? log_weight[i] - log_proposal[i] : -kInf;
  }
  Numbers weight = log_weight;
  const ScaledSum total = kernels().sum_exp(weight.data(), draws);
  const double log_sum = total.log_unit + std::log(total.sum);
  for (double& value : log_weight) value -= log_sum;
  return {std::move(cloud), log_sum - std::log(static_cast<double>(draws))};
}

// Moves the proposal towards the pilot's moments, as far as its effective size warrants.
void match_moments(const Cloud& pilot, int size, Mode& proposal) {
  Vector mean(size);
  Matrix products(size);
  double squares = 0;
  for (size_t i = 0; i < pilot.size; ++i) {
    const double weight = std::exp(pilot.log_weight[i]);
    if (weight == 0) continue;
    squares += square(weight);
    for (int j = 0; j < size; ++j) {
      const double offset = weight * (pilot.link[j][i] - proposal.z[j]);
      mean[j] += offset;
      for (int k = 0; k < size; ++k) products[j][k] += offset * (pilot.link[k][i] - proposal.z[k]);
    }
  }
  const double trust = 1 / (1 + 20 * squares);
  for (int j = 0; j < size; ++j) {
    proposal.z[j] += trust * mean[j];
    for (int k = 0; k < size; ++k) {
      double& entry = proposal.covariance[j][k];
      entry += trust * (products[j][k] - mean[j] * mean[k] - entry);
    }
  }
}

}  // namespace

WeightedDraws importance_sample(Objective& objective, Mode mode, size_t draws, Random& random) {
  const size_t pilot_size = std::clamp<size_t>(draws / 4, 500, 5000);
  for (int round = 0; round < 2; ++round) {
    match_moments(draw_coordinates(objective, mode, pilot_size, random).cloud, objective.size(),
                  mode);
  }
  WeightedDraws result = draw_coordinates(objective, mode, draws, random);
  for (int j = 0; j < objective.size(); ++j) {
    for (double& z : result.cloud.link[j]) z = objective.transform(j).to_link(z);
  }
  return result;
}

}  // namespace ordlife
