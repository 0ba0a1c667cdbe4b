#include "model/quantity-stress-strength.h"

#include <cmath>

#include "family/probability-scale.h"
#include "math/pool.h"

namespace ordlife {

namespace {

// S and F at each lifetime, each exact where it is small.
void evaluate_tails(Distribution& distribution, const ParameterColumns& parameters, const double* x,
                    size_t count, double* survival, double* cdf) {
  constexpr double kSmallHazard = 1e-3;
  double* cumhaz = cdf;
  distribution.evaluate(Function::LogCumhaz, {x, true}, parameters, count, cumhaz);
  kernels().exp(cumhaz, count, cumhaz);
  for (size_t i = 0; i < count; ++i) survival[i] = -cumhaz[i];
  kernels().exp(survival, count, survival);
  for (size_t i = 0; i < count; ++i) {
    const double h = cumhaz[i];
    cdf[i] = h < kSmallHazard ? h * (1 - h * (0.5 - h * (1.0 / 6 - h / 24))) : 1 - survival[i];
  }
}

ParameterColumns parameters_of(const Contender& contender, const Columns& link, size_t count,
                               Numbers& storage) {
  Columns own(contender.place.model().size());
  std::copy_n(link.begin() + contender.first_link, own.size(), own.begin());
  return contender.place.parameters(own, count, storage);
}

class StressStrength : public Quantity {
 public:
  StressStrength(Contender strength, Contender stress, int s, int k)
      : Quantity(describe()),
        strength_(std::move(strength)),
        stress_(std::move(stress)),
        s_(s),
        k_(k),
        strength_rule_(Growth::order_statistic(k - s + 1, k)),
        stress_rule_(Growth::records(1, 1)),
        tolerance_(
            std::min(rule_tolerance(family_of(strength_)), rule_tolerance(family_of(stress_)))),
        distributions_([this] {
          return std::make_unique<Distributions>(Distributions{{family_of(strength_), Scale::Link},
                                                               {family_of(stress_), Scale::Link}});
        }) {
    // Where one support begins inside the other, the integrand has a kink.
    if (family_of(strength_).lowest != family_of(stress_).lowest) tolerance_ = square(tolerance_);
  }

  void evaluate(Distribution& /*distribution*/, const Columns& link, size_t count,
                double* out) const override {
    distributions_.lend([&](Distributions& own) { integrate(own, link, count, out); });
  }

 private:
  struct Distributions {
    Distribution strength;
    Distribution stress;
  };

  static Properties describe() {
    Properties properties{{Transform::Logit}};
    properties.is_integral = true;
    properties.is_probability = true;
    return properties;
  }
  static const Family& family_of(const Contender& contender) {
    return contender.place.model().row_family();
  }

  // From the tails of one strength to those of the deciding one, which are binomial sums.
  void count_survivors(double& survival, double& cdf) const {
    constexpr int kLongestSum = 30;
    if (k_ > kLongestSum) {
      const double log_odds = std::log(cdf) - std::log(survival);
      survival = std::exp(log_rank_survival(log_odds, k_ - s_ + 1, k_));
      cdf = std::exp(log_rank_survival(-log_odds, s_, k_));
      return;
    }
    // Horner's rule, over the number that survive.
    double enough = 0, too_few = 0, term = 1;
    for (int j = 0; j <= k_; ++j) {
      enough *= cdf;
      too_few *= cdf;
      (j >= s_ ? enough : too_few) += term;
      term *= survival * ((k_ - j) / (j + 1.0));
    }
    survival = enough;
    cdf = too_few;
  }

  // The integral is smooth over the narrower of the two, and nearly a step over the other. So the
  // one that served the last point is tried first.
  void integrate(Distributions& own, const Columns& link, size_t count, double* out) const {
    Numbers strength_storage, stress_storage;
    const ParameterColumns strength = parameters_of(strength_, link, count, strength_storage);
    const ParameterColumns stress = parameters_of(stress_, link, count, stress_storage);
    size_t point = 0;
    const auto at_stresses = [&](const double* x, size_t nodes, double* holds, double* fails) {
      evaluate_tails(own.strength, shared_point(strength, point), x, nodes, holds, fails);
      for (size_t i = 0; i < nodes; ++i) {
        if (k_ > 1) count_survivors(holds[i], fails[i]);
        if (x[i] != kInf) continue;
        holds[i] = 0;  // Nothing exceeds an infinite stress.
        fails[i] = 1;
      }
    };
    Numbers finite;
    const auto at_strengths = [&](const double* x, size_t nodes, double* holds, double* fails) {
      constexpr double kGreatest = 1e300;  // An infinite strength exceeds every finite stress.
      finite.resize(nodes);
      for (size_t i = 0; i < nodes; ++i) finite[i] = std::min(x[i], kGreatest);
      evaluate_tails(own.stress, shared_point(stress, point), finite.data(), nodes, fails, holds);
    };
    std::array<ProbabilityScale, 2> scales = {{{own.stress, stress_rule_, stress, count},
                                               {own.strength, strength_rule_, strength, count}}};
    const std::array<ProbabilityScale::Integrand, 2> integrands = {at_stresses, at_strengths};

    size_t way = family_of(stress_).quantile ? 0 : 1;
    for (; point < count; ++point) {
      auto means = scales[way].by_rule(point, integrands[way], tolerance_);
      if (!means) {
        means = scales[1 - way].by_rule(point, integrands[1 - way], tolerance_);
        if (means) way = 1 - way;
      }
      const auto [holds, fails] = means ? *means : scales[way].adaptively(point, integrands[way]);
      out[point] = std::isfinite(holds + fails) ? std::log(holds) - std::log(fails) : kNaN;
    }
  }

  Contender strength_;
  Contender stress_;
  int s_;
  int k_;
  LevelRule strength_rule_;
  LevelRule stress_rule_;
  double tolerance_;
  Pool<Distributions> distributions_;
};

}  // namespace

QuantityPtr stress_strength_quantity(Contender strength, Contender stress, int s, int k) {
  return std::make_shared<StressStrength>(std::move(strength), std::move(stress), s, k);
}

}  // namespace ordlife
