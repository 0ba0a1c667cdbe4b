// The kernels of the gamma function and its relatives, as a part of kernels-body.h. A loop runs
// until its slowest lane has settled, but each lane keeps the value at which it settled itself, so
// that none depends on its neighbours.

ORDLIFE_INLINE Lanes abs(Lanes x) {
  return reinterpret_cast<Lanes>(reinterpret_cast<Bits>(x) & 0x7FFFFFFFFFFFFFFF);
}
ORDLIFE_INLINE Lanes exp_of(Lanes x) { return finish_exp(expand_exp(reduce_exp(x))); }
ORDLIFE_INLINE Lanes log_of(Lanes x) { return finish_log(reduce_log(x)); }
ORDLIFE_INLINE Lanes log1p_of(Lanes x) { return finish_log(reduce_log1p(x)); }
ORDLIFE_INLINE Lanes log1mexp_of(Lanes x) { return finish_log(reduce_log_of(complement_exp(x))); }

// B(2), B(4), ... for the asymptotic series of log Gamma and its derivatives.
inline constexpr std::array<double, 8> kBernoulli = {
    1.0 / 6, -1.0 / 30, 1.0 / 42, -1.0 / 30, 5.0 / 66, -691.0 / 2730, 7.0 / 6, -3617.0 / 510};

// log Gamma(2 + t), for |t| <= 1 / 2.
ORDLIFE_INLINE Lanes log_gamma_near_two(Lanes t) {
  constexpr std::array<double, 18> kFit = {
      0.42278433509846713,     0.3224670334241132,      -0.067352301053195632,
      0.020580808427783381,    -0.0073855510289355447,  0.0028905103308659009,
      -0.0011927539009983087,  0.00050966951965266728,  -0.00022315497746292723,
      9.945761692157133e-05,   -4.4923727564247656e-05, 2.0506019701747618e-05,
      -9.4562885151017197e-06, 4.3828545383846665e-06,  -1.9743106888421067e-06,
      9.2428522251622768e-07,  -5.8112777689212464e-07, 2.7475390051909663e-07};
  return t * polynomial(t, kFit);
}

// Stirling's series for a large argument. Gamma(a + 1) = a Gamma(a) moves any other near 2.
ORDLIFE_TARGET inline Lanes log_gamma(Lanes a) {
  constexpr double kLarge = 10;
  const Flags is_large = a >= kLarge;
  Lanes t = is_large ? Lanes{} : a - 2.0;
  Lanes product = splat(1);
  for (Flags open = t > 0.5; any(open); open = t > 0.5) {
    product = open ? product * (t + 1.0) : product;
    t = open ? t - 1.0 : t;
  }
  t = a < 0.5 ? a : a < 1.5 ? a - 1.0 : t;
  product = a < 0.5 ? a * (a + 1.0) : a < 1.5 ? a : product;
  const Lanes log_part = log_of(is_large ? a : product);
  Lanes result = log_gamma_near_two(t) + (a < 1.5 ? -log_part : log_part);
  if (any(is_large)) {
    const Lanes inverse = 1.0 / a;
    Lanes series{};
#pragma GCC unroll 8
    for (int j = kBernoulli.size(); j > 0; --j) {
      series = series * (inverse * inverse) + kBernoulli[j - 1] / (2 * j * (2 * j - 1));
    }
    const Lanes stirling = (a - 0.5) * log_part - a + kLogRootTwoPi + series * inverse;
    result = a == kInf ? a : is_large ? stirling : result;
  }
  return a >= 0.0 ? result : splat(kNaN);
}

// log Gamma(1 + a), which keeps its digits for a small a.
ORDLIFE_TARGET inline Lanes log_factorial(Lanes a) {
  const Lanes result = log_gamma(a + 1.0);
  const Flags is_small = abs(a) < 0.5;
  return any(is_small) ? (is_small ? log_gamma_near_two(a) - log1p_of(a) : result) : result;
}

ORDLIFE_INLINE Lanes whole_power(Lanes x, int power) {
  Lanes result = splat(1);
  for (int i = 0; i < power; ++i) result *= x;
  return result;
}

// The k-th derivative of log Gamma is (-1)^k (k - 1)! times the sum of (a + j)^-k over j. Its first
// terms are added, and the rest come from the Euler-Maclaurin formula.
ORDLIFE_TARGET inline Lanes log_gamma_derivative(Lanes a, int k) {
  constexpr double kLarge = 14;
  Lanes x = a > 0.0 ? a : splat(kNaN);
  Lanes sum{};
  for (Flags open = x < kLarge; any(open); open = x < kLarge) {
    sum += open ? whole_power(1.0 / x, k) : Lanes{};
    x = open ? x + 1.0 : x;
  }
  const Lanes inverse = 1.0 / x;
  Lanes series{};
#pragma GCC unroll 8
  for (int j = kBernoulli.size(); j > 0; --j) {
    const double ratio = (k + 2 * j - 1) * (k + 2.0 * j) * (1.0 / ((2 * j + 1) * (2 * j + 2)));
    series = series * (ratio * inverse * inverse) + kBernoulli[j - 1];
  }
  const Lanes power = whole_power(inverse, k - 1);
  sum += power * inverse * 0.5 * (1.0 + static_cast<double>(k) * inverse * series);
  sum += k == 1 ? -log_of(x) : power / (k - 1.0);
  double factor = -1;
  for (int i = 1; i < k; ++i) factor *= -i;
  return factor * sum;
}

// A Taylor series in the gamma's shape, cut after N terms.
template <int N>
struct Taylor {
  std::array<Lanes, N> term;
};

// value + slope times the change in the shape.
struct Linear {
  Lanes value, slope;
};

template <int N>
ORDLIFE_INLINE Taylor<N> taylor(Lanes value, Lanes slope = Lanes{}) {
  Taylor<N> result{{value}};
  if constexpr (N > 1) result.term[1] = slope;
  return result;
}

template <int N>
ORDLIFE_INLINE Taylor<N> operator+(Taylor<N> a, const Taylor<N>& b) {
#pragma GCC unroll 4
  for (int i = 0; i < N; ++i) a.term[i] += b.term[i];
  return a;
}

template <int N>
ORDLIFE_INLINE Taylor<N> operator*(Taylor<N> a, Lanes b) {
#pragma GCC unroll 4
  for (int i = 0; i < N; ++i) a.term[i] *= b;
  return a;
}

template <int N>
ORDLIFE_INLINE Taylor<N> operator*(const Taylor<N>& a, Linear b) {
  Taylor<N> product = a * b.value;
#pragma GCC unroll 4
  for (int i = 1; i < N; ++i) product.term[i] += a.term[i - 1] * b.slope;
  return product;
}

template <int N>
ORDLIFE_INLINE Taylor<N> operator*(const Taylor<N>& a, const Taylor<N>& b) {
  Taylor<N> product = a * b.term[0];
#pragma GCC unroll 4
  for (int j = 1; j < N; ++j) {
#pragma GCC unroll 4
    for (int i = j; i < N; ++i) product.term[i] += a.term[i - j] * b.term[j];
  }
  return product;
}

template <int N>
ORDLIFE_INLINE Taylor<N> operator/(Taylor<N> a, const Taylor<N>& b) {
  const Lanes inverse = 1.0 / b.term[0];
#pragma GCC unroll 4
  for (int i = 0; i < N; ++i) {
#pragma GCC unroll 4
    for (int j = 0; j < i; ++j) a.term[i] -= a.term[j] * b.term[i - j];
    a.term[i] *= inverse;
  }
  return a;
}

template <int N>
ORDLIFE_INLINE Taylor<N> select(Flags test, Taylor<N> then, const Taylor<N>& otherwise) {
#pragma GCC unroll 4
  for (int i = 0; i < N; ++i) then.term[i] = test ? then.term[i] : otherwise.term[i];
  return then;
}

template <int N>
ORDLIFE_INLINE Lanes size_of(const Taylor<N>& a) {
  Lanes total = abs(a.term[0]);
#pragma GCC unroll 4
  for (int i = 1; i < N; ++i) total += abs(a.term[i]);
  return total;
}

// The highest derivative of log(f), which is one order lower in f' / f.
template <int N>
ORDLIFE_INLINE Lanes last_derivative_of_log(const Taylor<N>& f) {
  Taylor<N - 1> slope{}, value{};
#pragma GCC unroll 4
  for (int i = 1; i < N; ++i) {
    slope.term[i - 1] = f.term[i] * static_cast<double>(i);
    value.term[i - 1] = f.term[i - 1];
  }
  Lanes result = (slope / value).term[N - 2];
#pragma GCC unroll 4
  for (int i = 2; i < N - 1; ++i) result *= static_cast<double>(i);
  return result;
}

// Terms come in blocks, which share one division and one test. The budget is about twice what
// kLargestGammaShape needs, and a sum that has not settled by then is NaN.
inline constexpr int kTermsInBlock = 4;
inline constexpr int kMostBlocks = 50000;

// The sum of x^n / ((a + 1) ... (a + n)), in the lanes that are `open`.
template <int N>
ORDLIFE_INLINE Taylor<N> lower_series(Lanes a, Lanes x, Flags open) {
  const Lanes one = splat(1), x_to_block = (x * x) * (x * x);
  Taylor<N> term = taylor<N>(one), sum = term;
  Lanes n{};
  for (int block = 0; block < kMostBlocks && any(open); ++block) {
    n += static_cast<double>(kTermsInBlock);
    Taylor<N> denominator = taylor<N>(a + n, one), numerator = taylor<N>(x);
#pragma GCC unroll 4
    for (int back = 1; back < kTermsInBlock; ++back) {
      numerator = (numerator + denominator) * x;
      denominator = denominator * Linear{a + (n - static_cast<double>(back)), one};
    }
    const Taylor<N> scaled = term / denominator;
    sum = select(open, sum + scaled * numerator, sum);
    term = scaled * x_to_block;
    open &= size_of(term) > 1e-17 * sum.term[0];
  }
  return select(open, sum * splat(kNaN), sum);
}

// The power of two that brings the size of x into [1, 2).
ORDLIFE_INLINE Lanes normaliser(Lanes x) {
  constexpr std::uint64_t kExponent = 0x7FF0000000000000, kTwoTo1023 = 0x7FE0000000000000;
  return reinterpret_cast<Lanes>(kTwoTo1023 - (reinterpret_cast<Bits>(x) & kExponent));
}

// Gamma(a, x) / (x^(a - 1) exp(-x)), as B / A, the convergents of Legendre's continued fraction by
// Wallis's recurrence. Their last change is the product of the partial numerators, over A's last
// two values.
template <int N>
ORDLIFE_INLINE Taylor<N> upper_fraction(Lanes a, Lanes x, Flags open) {
  constexpr double kTolerance = N == 1 ? 2e-16 : 1e-17;
  const Lanes one = splat(1), inverse = 1.0 / x, first = (x + 1.0 - a) * inverse;
  Taylor<N> top = taylor<N>(one), top_before{};
  Taylor<N> bottom = taylor<N>(first, -inverse), bottom_before = top;
  Taylor<N> change = top, settled_top = top, settled_bottom = top;
  Lanes n{};
  for (int block = 0; block < kMostBlocks && any(open); ++block) {
#pragma GCC unroll 4
    for (int i = 0; i < kTermsInBlock; ++i) {
      n += 1.0;
      const Lanes slope = n * (inverse * inverse);
      const Linear numerator{(a - n) * slope, slope};
      const Linear denominator{first + n * (2.0 * inverse), -inverse};
      const Taylor<N> next_top = top * denominator + top_before * numerator;
      const Taylor<N> next_bottom = bottom * denominator + bottom_before * numerator;
      top_before = top;
      bottom_before = bottom;
      top = next_top;
      bottom = next_bottom;
      change = change * numerator;
    }
    settled_top = select(open, top, settled_top);
    settled_bottom = select(open, bottom, settled_bottom);
    open &= size_of(change) > kTolerance * abs(top.term[0] * bottom_before.term[0]);
    const Lanes unit = normaliser(bottom.term[0]);
    top = top * unit;
    top_before = top_before * unit;
    bottom = bottom * unit;
    bottom_before = bottom_before * unit;
    change = change * (unit * unit);
  }
  return select(open, top * splat(kNaN), settled_top / settled_bottom);
}

// For a shape so small that P is nearly 1, every term is of the order of the shape, so that Q does
// not cancel: Gamma(1 + a) P = x^a (1 + a sum of (-x)^n / (n! (a + n))). This is the second
// factor's log, or its highest derivative.
template <int N>
ORDLIFE_TARGET Lanes log_series_near_zero(Lanes a, Lanes x) {
  constexpr int kTerms = 20;
  const Lanes one = splat(1);
  Taylor<N> sum{};
  Lanes power = one;
  for (int i = 1; i <= kTerms; ++i) {
    const Lanes n = splat(i);
    power *= -x / n;
    sum = sum + taylor<N>(power) / taylor<N>(a + n, one);
  }
  const Taylor<N> excess = sum * Linear{a, one};
  if constexpr (N == 1) {
    return log1p_of(excess.term[0]);
  } else {
    return last_derivative_of_log(excess + taylor<N>(one));
  }
}

// With x = a (1 + mu) and eta^2 / 2 = mu - log(1 + mu), the Taylor coefficients of eta / mu in eta.
// Those of mu follow from mu mu' = eta (1 + mu). The radius of convergence is 2 sqrt(pi).
inline constexpr int kUniformTerms = 28;
inline constexpr std::array<double, kUniformTerms> kEtaOverMu = [] {
  std::array<double, kUniformTerms + 1> mu{0, 1};
  for (int k = 2; k <= kUniformTerms; ++k) {
    mu[k] = mu[k - 1] / (k + 1);
    for (int i = 2; i < k; ++i) mu[k] -= mu[i] * mu[k + 1 - i] / 2;
  }
  std::array<double, kUniformTerms> ratio{1};
  for (int k = 1; k < kUniformTerms; ++k) {
    for (int i = 0; i < k; ++i) ratio[k] -= ratio[i] * mu[k + 1 - i];
  }
  return ratio;
}();

// Where the series are long: the shape is large, and |eta| < 1.
ORDLIFE_INLINE Flags suits_uniform_expansion(Lanes a, Lanes x) {
  constexpr double kLargeShape = 100, kLeastRatio = 0.31, kMostRatio = 2.35;
  return (a >= kLargeShape) & (x > kLeastRatio * a) & (x < kMostRatio * a);
}

// The nearer tail over x^a exp(-x) / Gamma(a + 1), by Temme's uniform expansion. A tail is an
// integral of exp(-a eta^2 / 2) eta / mu. Taking each power of eta by parts leaves a normal tail
// and a polynomial, with the coefficients g(n) = kEtaOverMu[n] + (n + 1) g(n + 2) / a.
ORDLIFE_TARGET inline Lanes uniform_expansion(Lanes a, Lanes x, Flags is_lower) {
  const Lanes inverse = 1.0 / a, root = sqrt(a), mu = (x - a) * inverse;
  const Lanes size = sqrt(2.0 * abs(mu - log1p_of(mu))), eta = mu < 0.0 ? -size : size;
  Lanes sum{}, next{}, after_next{};
#pragma GCC unroll 32
  for (int n = kUniformTerms - 1; n > 0; --n) {
    const Lanes g = kEtaOverMu[n] + ((n + 1.0) * inverse) * after_next;
    sum = sum * eta + g;
    after_next = next;
    next = g;
  }
  const Lanes side = is_lower ? splat(-1) : splat(1);
  return (1.0 + inverse * after_next) * root * mills(side * eta * root) + side * sum;
}

// The derivative of order N - 1 of Op::LogGammaTail, where x is exp(log_x).
template <int N>
ORDLIFE_INLINE Lanes log_gamma_tail(Lanes a, Lanes log_x, Lanes x, Flags is_lower) {
  constexpr double kSmallShape = 1e-3, kLargestLogX = 709;
  const Flags is_valid = (a > 0.0) & (a <= kLargestGammaShape) & (log_x >= -kInf);
  const Flags is_inside = is_valid & (log_x > -kInf) & (log_x <= kLargestLogX);
  const Flags is_uniform = N == 1 ? is_inside & suits_uniform_expansion(a, x) : Flags{};
  const Flags is_summed = is_inside & ~is_uniform;
  const Flags is_small = is_summed & is_lower & (a < kSmallShape), is_upper = is_summed & ~is_lower;

  Taylor<N> factor = lower_series<N>(a, x, is_summed & is_lower & ~is_small);
  if (any(is_uniform)) {
    factor = select(is_uniform, taylor<N>(uniform_expansion(a, x, is_lower)), factor);
  }
  if (any(is_upper)) {
    factor = select(is_upper, upper_fraction<N>(a, x, is_upper) * Linear{a, splat(1)}, factor);
  }
  Lanes result;
  if constexpr (N == 1) {
    result = (log_of(factor.term[0]) - x) - (is_upper ? log_x : Lanes{});
  } else {
    result = last_derivative_of_log(factor);
  }
  if (any(is_small)) result = is_small ? log_series_near_zero<N>(a, x) : result;
  if constexpr (N <= 2) result += N == 1 ? a * log_x : log_x;
  return is_inside ? result : is_valid ? splat(N == 1 ? -kInf : 0) : splat(kNaN);
}

ORDLIFE_INLINE Lanes at(Operand operand, std::ptrdiff_t i) {
  return load(operand.data + i * operand.stride);
}

template <int N>
ORDLIFE_TARGET void log_gamma_tails(const Instruction& step, std::ptrdiff_t count) {
  for (std::ptrdiff_t i = 0; i < count; i += kWidth) {
    const Lanes log_x = at(step.b, i);
    store(step.out + i,
          log_gamma_tail<N>(at(step.a, i), log_x, exp_of(log_x), at(step.c, i) < 0.0));
  }
}

ORDLIFE_TARGET inline void log_gamma_tails(const Instruction& step, std::ptrdiff_t count) {
  constexpr std::array kByOrder = {log_gamma_tails<1>, log_gamma_tails<2>, log_gamma_tails<3>,
                                   log_gamma_tails<4>};
  if (step.order < static_cast<int>(kByOrder.size())) return kByOrder[step.order](step, count);
  std::fill_n(step.out, count, kNaN);
}

// Newton's method on the nearer tail, whose log is concave in log x. Unless the guess is better, it
// starts from the bound P <= x^a / Gamma(a + 1), or from Chernoff's on Q.
ORDLIFE_TARGET inline Lanes log_gamma_quantile(Lanes a, Lanes signed_tail, Lanes guess) {
  constexpr int kMostSteps = 100;
  constexpr double kFarTail = -30;
  const Flags is_lower = signed_tail < 0.0, is_valid = (a > 0.0) & (a <= kLargestGammaShape);
  const Lanes target = -abs(signed_tail), log_a_factorial = log_factorial(a);
  const Lanes lower_bound = ((is_lower ? target : log1mexp_of(target)) + log_a_factorial) / a;
  const Lanes upper_bound = log_of(a - target + sqrt(2.0 * a) * sqrt(-target));
  Lanes log_x = (~is_lower & (lower_bound > -2.0)) ? upper_bound : lower_bound;
  log_x = ((a >= 1.0) & (target > kFarTail) & (guess > lower_bound)) ? guess : log_x;

  Flags open = is_valid & (log_x > -kInf) & (log_x < 700.0);
  for (int step = 0; step < kMostSteps && any(open); ++step) {
    const Lanes x = exp_of(log_x);
    const Flags is_below = x < a + 1.0;
    const Lanes nearer =
        log_gamma_tail<1>(open ? a : splat(kNaN), log_x, x, is_below) - log_a_factorial;
    const Lanes found = (is_below ^ is_lower) ? log1mexp_of(nearer) : nearer;
    // Far out, the density over the tail cancels, and its limit takes over.
    Lanes slope = a * exp_of(a * log_x - x - log_a_factorial - found);
    slope = x > 1e5 * (a + 1.0) ? x + 1.0 - a : ((x < 1e-5) & is_lower) ? a : slope;
    const Lanes miss = is_lower ? target - found : found - target;
    log_x = open ? log_x + miss / slope : log_x;
    open &= (abs(miss) > 1e-12 * (1.0 + a - found)) & (log_x > -kInf) & (log_x < 700.0);
  }
  return (is_valid & ~open) ? log_x : splat(kNaN);
}

// The logs of m choose r - 1, and of m choose r. They are kept while r and m stay the same.
struct RankCoefficients {
  Lanes r, m, below, at;
};

ORDLIFE_TARGET inline RankCoefficients rank_coefficients(Lanes r, Lanes m) {
  const Lanes log_constant = log_gamma(m + 1.0) - log_gamma(r) - log_gamma(m - r + 1.0);
  return {r, m, log_constant - log_of(m - r + 1.0), log_constant - log_of(r)};
}

// P(Binomial(m, p) < r), or its complement, whichever leaves out the mode: so the terms fall.
ORDLIFE_INLINE Lanes log_rank_survival(Lanes logit_p, const RankCoefficients& log_choose) {
  const Lanes r = log_choose.r, m = log_choose.m;
  const Flags is_valid = (r >= 1.0) & (r <= m);
  const Lanes small_odds = exp_of(-abs(logit_p)), log_total = log1p_of(small_odds);
  const Flags is_complement =
      r * (1.0 + small_odds) > (m + 1.0) * (logit_p < 0.0 ? small_odds : splat(1));
  const Lanes logit = is_complement ? -logit_p : logit_p, top = is_complement ? m - r : r - 1.0;
  const Lanes inverse_odds = logit < 0.0 ? 1.0 / small_odds : small_odds;

  Lanes term = splat(1), rest{}, j = top;
  for (Flags open = is_valid & (j > 0.0); any(open); open &= (j > 0.0) & (term > 1e-17)) {
    term *= j / (m - j + 1.0) * inverse_odds;
    rest += open ? term : Lanes{};
    j -= 1.0;
  }
  const Lanes front =
      (is_complement ? log_choose.at : log_choose.below) + (logit < 0.0 ? top * logit : Lanes{});
  const Lanes tail = (top > 0.0 ? front + log1p_of(rest) : Lanes{}) - m * log_total -
                     (logit > 0.0 ? (m - top) * logit : Lanes{});
  const Lanes result = any(is_complement) ? (is_complement ? log1mexp_of(tail) : tail) : tail;
  return is_valid ? result : splat(kNaN);
}

ORDLIFE_TARGET inline void log_rank_survivals(const Instruction& step, std::ptrdiff_t count) {
  RankCoefficients known = rank_coefficients(at(step.b, 0), at(step.c, 0));
  for (std::ptrdiff_t i = 0; i < count; i += kWidth) {
    const Lanes r = at(step.b, i), m = at(step.c, i);
    if (any((r != known.r) | (m != known.m))) known = rank_coefficients(r, m);
    store(step.out + i, log_rank_survival(at(step.a, i), known));
  }
}

ORDLIFE_TARGET inline void run_special(const Instruction& step, std::ptrdiff_t count) {
  if (step.op == Op::LogGammaTail) return log_gamma_tails(step, count);
  if (step.op == Op::LogRankSurvival) return log_rank_survivals(step, count);
  for (std::ptrdiff_t i = 0; i < count; i += kWidth) {
    const Lanes a = at(step.a, i);
    if (step.op == Op::LogGammaQuantile) {
      store(step.out + i, log_gamma_quantile(a, at(step.b, i), at(step.c, i)));
    } else if (step.op == Op::LogFactorial) {
      store(step.out + i, log_factorial(a));
    } else {
      store(step.out + i, step.order == 0 ? log_gamma(a) : log_gamma_derivative(a, step.order));
    }
  }
}
