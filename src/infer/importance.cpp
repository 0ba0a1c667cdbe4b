#include "infer/importance.h"

#include "math/threads.h"

namespace ordlife {
namespace {

constexpr double kDegrees = 4;

// The cloud holds coordinates, by their own numbers.
WeightedDraws draw_coordinates(Target& target, const Mode& proposal, size_t draws, Random& random) {
  const int size = target.size();
  const Cholesky factor(proposal.covariance, size);
  double log_constant = log_gamma((kDegrees + size) / 2) - log_gamma(kDegrees / 2) -
                        size * (kLogRootTwoPi + std::log(kDegrees / 2) / 2);
  for (int j = 0; j < size; ++j) log_constant -= std::log(factor.lower()[j][j]);

  Cloud cloud;
  cloud.size = draws;
  Numbers log_proposal(draws);
  for (size_t i = 0; i < draws; ++i) {
    if (i % 65536 == 65535) check_interrupt();
    const double widening = std::sqrt(kDegrees / 2 / random.gamma(kDegrees / 2));
    Vector t{};
    for (int j = 0; j < size; ++j) {
      t[j] = widening * random.normal();
      cloud.link[j].push_back(proposal.z[j] + dot(factor.lower()[j], t, j + 1));
    }
    log_proposal[i] = log_constant - (kDegrees + size) / 2 * std::log1p(dot(t, t, size) / kDegrees);
  }
  Numbers& log_weight = cloud.log_weight;
  log_weight.resize(draws);
  for (size_t first = 0; first < draws; first += 4096) {
    check_interrupt();
    target.values(columns_from(cloud.columns(), first), std::min<size_t>(4096, draws - first),
                  &log_weight[first]);
  }
  for (size_t i = 0; i < draws; ++i) {
    log_weight[i] = std::isfinite(log_weight[i]) ? log_weight[i] - log_proposal[i] : -kInf;
  }
  const double largest = *std::max_element(log_weight.begin(), log_weight.end());
  double sum = 0;
  for (double value : log_weight) sum += std::exp(value - largest);
  const double log_sum = largest + std::log(sum);
  for (double& value : log_weight) value -= log_sum;
  return {std::move(cloud), log_sum - std::log(static_cast<double>(draws))};
}

// Moves the proposal towards the pilot's moments, as far as its effective size warrants.
void match_moments(const Cloud& pilot, int size, Mode& proposal) {
  Vector mean{};
  Matrix products{};
  double squares = 0;
  for (size_t i = 0; i < pilot.size; ++i) {
    const double weight = std::exp(pilot.log_weight[i]);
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

WeightedDraws importance_sample(Target& target, Mode mode, size_t draws, Random& random) {
  const size_t pilot_size = std::clamp<size_t>(draws / 4, 500, 5000);
  for (int round = 0; round < 2; ++round) {
    match_moments(draw_coordinates(target, mode, pilot_size, random).cloud, target.size(), mode);
  }
  WeightedDraws result = draw_coordinates(target, mode, draws, random);
  Cloud& cloud = result.cloud;
  std::array<Numbers, kMaxParameters> links;
  for (int j = 0; j < target.size(); ++j) {
    for (double& z : cloud.link[j]) z = target.transform(j).to_link(z);
    links[target.model().free[j]] = std::move(cloud.link[j]);
  }
  cloud.link = std::move(links);
  cloud.held = target.model().link;
  return result;
}

}  // namespace ordlife
