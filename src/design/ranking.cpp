#include "design/ranking.h"

#include "family/standard-normal.h"
#include "math/linear.h"

namespace ordlife {
namespace {

// A normal approximation to the r-th of m normal values. It only places the nodes.
struct RankScore {
  RankScore(Expr r, Expr m) {
    const Expr p = (r - 0.375) / (m + 0.25);
    mean = normal_score(tails_from_logs(log(p), log1p(-p)));
    variance = p * (1 - p) / m * exp(-2 * log_normal_density(mean));
  }
  Expr mean, variance;
};

// The log of the integral of exp(log_integrand), by a Gauss-Hermite rule at this centre and scale.
template <class F>
Expr log_integral(Expr centre, Expr scale, F&& log_integrand) {
  static const QuadratureRule rule = gauss_normal(32);
  const Expr reference = log_integrand(centre);
  Expr sum = centre.constant(0);
  for (size_t i = 0; i < rule.node.size(); ++i) {
    const double weight = rule.weight[i] * std::exp(square(rule.node[i]) / 2 + kLogRootTwoPi);
    sum = sum + weight * exp(log_integrand(centre + scale * rule.node[i]) - reference);
  }
  return reference + log(sum * scale);
}

Expr log_rank_kernel(Expr w, Expr r, Expr m) {
  const Tails tails = normal_tails(w);
  return (r - 1) * tails.log_cdf + (m - r) * tails.log_survival;
}

// Its slope in w, and minus its second derivative.
struct KernelShape {
  KernelShape(Expr w, Expr r, Expr m) {
    const Curves normal = normal_curves(w, w.constant(0));
    const Expr rise = exp(normal.log_reversed_hazard), fall = exp(normal.log_hazard);
    slope = (r - 1) * rise - (m - r) * fall;
    curvature = (r - 1) * rise * (rise + w) + (m - r) * fall * (fall - w);
  }
  Expr slope, curvature;
};

// Far from a rank's usual scores the normal approximation fails. Every integrand here is
// log-concave, and this many of Newton's steps find its peak in sets of up to 10,000.
constexpr int kNewtonSteps = 6;

// Where S or F is zero the score is infinite; this one gives the same rank probabilities.
Expr bounded_score(const Tails& at) {
  const Expr z = normal_score(at);
  return max(min(z, z.constant(1e3)), z.constant(-1e3));
}

}  // namespace

Expr log_judged_rank(const Tails& at, Expr r, Expr m, Expr rho) {
  // At the top of the support only the top rank is possible, but under a weak ranking another rank
  // fades far more slowly than doubles resolve. It gets the score of the last double below the top.
  const Expr last_score = if_negative(r - m, r.constant(8.3), bounded_score(at));
  const Expr z = if_negative(at.log_survival + 1e300, last_score, bounded_score(at));
  const Expr signal = rho * z, noise = sqrt((1 - rho) * (1 + rho));
  const RankScore rank(r, m);
  const Expr precision = 1 / rank.variance - 1;
  Expr variance = 1 / (1 + precision * square(noise));
  Expr centre = noise * (rank.mean / rank.variance - precision * signal) * variance;
  for (int i = 0; i < kNewtonSteps; ++i) {
    const KernelShape kernel(signal + noise * centre, r, m);
    variance = 1 / (1 + square(noise) * kernel.curvature);
    centre = centre + (noise * kernel.slope - centre) * variance;
  }
  return log_integral(centre, sqrt(variance), [&](Expr e) {
    return log_normal_density(e) + log_rank_kernel(signal + noise * e, r, m);
  });
}

// The unit's score is rho W + noise e, with W the order statistic. Integrating over the narrower
// of the two, judged at the integrand's peak, leaves a smooth integrand.
Expr log_judged_survival(const Tails& at, Expr r, Expr m, Expr rho) {
  const Expr z = bounded_score(at), noise = sqrt((1 - rho) * (1 + rho));
  const RankScore rank(r, m);
  const Expr signal_variance = square(rho) * rank.variance;
  const Expr pull = max(z - rho * rank.mean, z.constant(0)) / (square(noise) + signal_variance);
  const Expr steepness = rho / noise;
  Expr peak = rank.mean + rho * rank.variance * pull;
  Expr precision = 1 / rank.variance;
  for (int i = 0; i < kNewtonSteps; ++i) {
    const KernelShape kernel(peak, r, m);
    const Expr least_noise = (z - rho * peak) / noise;
    const Expr mean_noise = exp(normal_curves(least_noise, z.constant(0)).log_hazard);
    precision = 1 + kernel.curvature;
    // The curvature of a normal log survival function lies in (0, 1), but cancels far out.
    const Expr bend =
        if_negative(least_noise - 1e3, mean_noise * (mean_noise - least_noise), z.constant(1));
    peak = peak +
           (kernel.slope - peak + steepness * mean_noise) / (precision + square(steepness) * bend);
  }
  const Expr noise_peak = max((peak - KernelShape(peak, r, m).slope) / steepness, z.constant(0));
  const Expr over_noise = log_integral(noise_peak, z.constant(0.9), [&](Expr e) {
    const Tails w = normal_tails((z - noise * e) / rho);
    return log_normal_density(e) + log_rank_survival(w.log_cdf - w.log_survival, r, m);
  });
  const Expr over_rank = log_integral(peak, 0.9 / sqrt(precision), [&](Expr w) {
    return log_normal_density(w) + log_rank_kernel(w, r, m) +
           normal_tails((z - rho * w) / noise).log_survival;
  });
  return if_negative(precision - square(steepness), over_noise,
                     over_rank + log_rank_constant(r, m));
}

}  // namespace ordlife
