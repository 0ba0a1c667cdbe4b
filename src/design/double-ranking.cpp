#include "design/double-ranking.h"

#include <algorithm>

namespace ordlife {
namespace {

// Below, a polynomial's j-th coefficient counts the ways in which j units lie below a point.

Numbers binomial_coefficients(size_t n) {
  Numbers row(n + 1);
  row[0] = 1;
  for (size_t i = 1; i <= n; ++i) {
    for (size_t j = i; j > 0; --j) row[j] += row[j - 1];
  }
  return row;
}

// Adds `a` times the terms of `b` from `first` to before `end`.
void add_product(const Numbers& a, const Numbers& b, size_t first, size_t end, Numbers& sum) {
  for (size_t j = first; j < end; ++j) {
    for (size_t i = 0; i + j < sum.size(); ++i) sum[i + j] += a[i] * b[j];
  }
}

// The density of each second-stage rank. The sets are taken in turn, and each gives a unit that
// lies below the point, above it, or on it. The ways are kept by how many lie below.
std::vector<Numbers> densities_of_ranks(size_t m) {
  const Numbers whole_set = binomial_coefficients(m);
  Numbers one_on_point = binomial_coefficients(m - 1);
  for (double& ways : one_on_point) ways *= static_cast<double>(m);
  const std::vector<Numbers> zeros(m + 1, Numbers(m * m));
  std::vector<Numbers> none_on = zeros, one_on = zeros;
  none_on[0][0] = 1;
  for (size_t set = 1; set <= m; ++set) {
    std::vector<Numbers> next_none = zeros, next_one = zeros;
    for (size_t below = 0; below < set; ++below) {
      add_product(none_on[below], whole_set, 0, set, next_none[below]);
      add_product(none_on[below], whole_set, set, m + 1, next_none[below + 1]);
      add_product(none_on[below], one_on_point, set - 1, set, next_one[below]);
      add_product(one_on[below], whole_set, 0, set, next_one[below]);
      add_product(one_on[below], whole_set, set, m + 1, next_one[below + 1]);
    }
    none_on = std::move(next_none);
    one_on = std::move(next_one);
  }
  one_on.pop_back();
  return one_on;
}

RankPolynomial factored(const Numbers& coefficients, size_t number) {
  const auto is_positive = [](double coefficient) { return coefficient > 0; };
  const auto first = std::find_if(coefficients.begin(), coefficients.end(), is_positive);
  const auto end = std::find_if(coefficients.rbegin(), coefficients.rend(), is_positive).base();
  return {static_cast<double>(first - coefficients.begin()),
          static_cast<double>(coefficients.end() - end), static_cast<double>(number),
          Numbers(first, end)};
}

// By set size, then by rank. The i-th has the polynomials 2 i and 2 i + 1.
std::vector<DoubleRankLaw> all_laws() {
  std::vector<DoubleRankLaw> laws;
  for (size_t m = 1; m <= kLargestDoubleSet; ++m) {
    const size_t units = m * m;
    const Numbers ways = binomial_coefficients(units);
    for (const Numbers& density : densities_of_ranks(m)) {
      Numbers overall_rank(units), survival(units + 1);
      double later = 0;  // the chance that the overall rank exceeds j
      for (size_t j = units; j-- > 0;) {
        overall_rank[j] = density[j] / (ways[j] * static_cast<double>(units - j));
        later += overall_rank[j];
        survival[j] = ways[j] * later;
      }
      const size_t number = 2 * laws.size();
      laws.push_back({factored(density, number), factored(survival, number + 1), overall_rank});
    }
  }
  return laws;
}

const std::vector<DoubleRankLaw>& laws() {
  static const std::vector<DoubleRankLaw> laws = all_laws();
  return laws;
}

// A derivative of log Q in t = logit(u), up to the third. With z = exp(t), log Q is the log of a
// polynomial in z, less degree * log(1 + z). The derivatives of both are cumulants of the power.
// Where z would exceed 1, the two tails change places.
double log_polynomial(const Numbers& coefficients, double t, int order) {
  const size_t degree = coefficients.size() - 1;
  const double z = std::exp(-std::abs(t)), sign = t > 0 ? -1 : 1;
  std::array<double, 4> sums{};  // of the terms times each power of j
  for (size_t j = degree + 1; j-- > 0;) {
    double term = coefficients[t > 0 ? degree - j : j];
    for (int k = 0; k <= std::min(order, 3); ++k) {
      sums[k] = sums[k] * z + term;
      term *= static_cast<double>(j);
    }
  }
  const auto trials = static_cast<double>(degree);
  const double p = z / (1 + z), mean = sums[1] / sums[0];
  const double variance = sums[2] / sums[0] - square(mean);
  switch (order) {
    case 0:
      return std::log(sums[0]) - trials * std::log1p(z);
    case 1:
      return sign * (mean - trials * p);
    case 2:
      return variance - trials * p * (1 - p);
    case 3:
      return sign * (sums[3] / sums[0] - mean * (3 * variance + square(mean)) -
                     trials * p * (1 - p) * (1 - 2 * p));
    default:
      return kNaN;
  }
}

// It has no state, so every thread can use one.
class PolynomialTable : public Table {
 public:
  void look_up(const Instruction& step, int count) override {
    const std::vector<DoubleRankLaw>& known = laws();
    for (int i = 0; i < count; ++i) {
      // The lanes beyond the last row may hold anything.
      const bool is_known = step.c[i] >= 0 && step.c[i] < 2 * static_cast<double>(known.size());
      const size_t number = is_known ? static_cast<size_t>(step.c[i]) : 0;
      const DoubleRankLaw& law = known[number / 2];
      const RankPolynomial& polynomial = number % 2 == 0 ? law.density : law.survival;
      step.out[i] = log_polynomial(polynomial.coefficients, step.a[i], step.order);
    }
  }
};

}  // namespace

const DoubleRankLaw& double_rank_law(double r, double m) {
  return laws()[static_cast<size_t>(m * (m - 1) / 2 + r - 1)];
}

Expr log_rank_polynomial(const Tails& at, Expr number) {
  constexpr double kLargestLogit = 700;  // Beyond it Q is constant.
  static PolynomialTable table;
  const Expr largest = number.constant(kLargestLogit);
  const Expr logit = max(min(at.log_cdf - at.log_survival, largest), -largest);
  return number.graph().look_up(table, logit, number.constant(0), number);
}

Expr RankPolynomial::log_value(const Tails& at) const {
  return cdf_power * at.log_cdf + survival_power * at.log_survival +
         log_rank_polynomial(at, at.log_cdf.constant(number));
}

}  // namespace ordlife
