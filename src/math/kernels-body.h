// The kernels, written once over a vector type. kernels.cpp includes this file once for each
// instruction set, in a namespace of its own, with ORDLIFE_WIDTH and ORDLIFE_TARGET defined.
#define ORDLIFE_INLINE inline __attribute__((always_inline)) ORDLIFE_TARGET

inline constexpr int kWidth = ORDLIFE_WIDTH;
using Lanes = double __attribute__((vector_size(8 * ORDLIFE_WIDTH)));
using Bits = std::uint64_t __attribute__((vector_size(8 * ORDLIFE_WIDTH)));

ORDLIFE_INLINE Lanes splat(double value) { return value - Lanes{}; }

ORDLIFE_INLINE Lanes load(const double* from) {
  Lanes value;
  std::memcpy(&value, from, sizeof value);
  return value;
}

ORDLIFE_INLINE void store(double* to, Lanes value) { std::memcpy(to, &value, sizeof value); }

// Horner's rule in x^2 on two chains, which halves the latency.
template <std::size_t N>
ORDLIFE_INLINE Lanes polynomial(Lanes x, const std::array<double, N>& coefficient) {
  static_assert(N % 2 == 0);
  const Lanes square = x * x;
  Lanes even = splat(coefficient[N - 2]);
  Lanes odd = splat(coefficient[N - 1]);
#pragma GCC unroll 16
  for (std::size_t i = N - 2; i > 0; i -= 2) {
    even = even * square + coefficient[i - 2];
    odd = odd * square + coefficient[i - 1];
  }
  return odd * x + even;
}

// Adding this rounds to a whole number, and leaves that number in the low bits.
inline constexpr double kRounder = 0x1.8p52;
// log(2) in two parts; the first has so few bits that its whole multiples are exact.
inline constexpr double kLog2High = 0x1.62e42feep-1;
inline constexpr double kLog2Low = 0x1.a39ef35793c76p-33;

#if ORDLIFE_WIDTH == 8
// value * 2^power, for a whole power.
ORDLIFE_INLINE Lanes scale(Lanes value, Lanes power) {
  return _mm512_maskz_scalef_pd(0xFF, value, power);
}

// x = fraction * 2^power, with the fraction in [sqrt(1/2), sqrt(2)).
ORDLIFE_INLINE Lanes split(Lanes x, Lanes& power) {
  const Lanes fraction = _mm512_maskz_getmant_pd(0xFF, x, _MM_MANT_NORM_1_2, _MM_MANT_SIGN_zero);
  const Lanes exponent = _mm512_maskz_getexp_pd(0xFF, x);
  power = fraction > 1.4142135623730951 ? exponent + 1.0 : exponent;
  return fraction > 1.4142135623730951 ? fraction * 0.5 : fraction;
}
#else
ORDLIFE_INLINE Lanes power_of_two(Lanes rounded) {
  return reinterpret_cast<Lanes>((reinterpret_cast<Bits>(rounded) + 1023) << 52);
}

// In two steps, so that results may be subnormal or overflow.
ORDLIFE_INLINE Lanes scale(Lanes value, Lanes power) {
  const Lanes half = power * 0.5 + kRounder;
  return value * power_of_two(half) * power_of_two(power - (half - kRounder) + kRounder);
}

ORDLIFE_INLINE Lanes split(Lanes x, Lanes& power) {
  constexpr std::uint64_t kRootHalf = 0x3FE6A09E667F3BCD;
  constexpr std::uint64_t kOne = 0x3FF0000000000000;
  constexpr std::uint64_t kTwoTo52 = 0x4330000000000000;
  const Lanes normal = x < 0x1p-1022 ? x * 0x1p54 : x;
  const Lanes bias = x < 0x1p-1022 ? splat(0x1p52 + 1077) : splat(0x1p52 + 1023);
  const Bits shifted = reinterpret_cast<Bits>(normal) + (kOne - kRootHalf);
  power = reinterpret_cast<Lanes>((shifted >> 52) | kTwoTo52) - bias;
  return reinterpret_cast<Lanes>((shifted & 0x000FFFFFFFFFFFFF) + kRootHalf);
}
#endif

// exp(x) = (1 + result) * 2^power.
ORDLIFE_INLINE Lanes reduce_exp(Lanes x, Lanes& power) {
  constexpr std::array<double, 12> kTaylor = {
      1.0 / 2,     1.0 / 6,      1.0 / 24,      1.0 / 120,      1.0 / 720,       1.0 / 5040,
      1.0 / 40320, 1.0 / 362880, 1.0 / 3628800, 1.0 / 39916800, 1.0 / 479001600, 1.0 / 6227020800};
  x = x < -746.0 ? splat(-746.0) : x;
  x = x > 710.0 ? splat(710.0) : x;
  power = (x * (1 / kLog2) + kRounder) - kRounder;
  const Lanes rest = (x - power * kLog2High) - power * kLog2Low;
  return rest * rest * polynomial(rest, kTaylor) + rest;
}

// log(x), given x - 1 without rounding error for use near 1.
ORDLIFE_INLINE Lanes log_with_excess(Lanes x, Lanes excess) {
  constexpr std::array<double, 10> kAtanh = {2.0 / 3,  2.0 / 5,  2.0 / 7,  2.0 / 9,  2.0 / 11,
                                             2.0 / 13, 2.0 / 15, 2.0 / 17, 2.0 / 19, 2.0 / 21};
  Lanes power;
  const Lanes fraction = split(x, power);
  const Lanes f = power == 0.0 ? excess : fraction - 1.0;
  const Lanes s = f / (2.0 + f);
  const Lanes series = s * s * polynomial(s * s, kAtanh);
  Lanes result = power * kLog2High + (f + (power * kLog2Low - s * (f - series)));
  result = x < kInf ? result : x;
  result = x <= 0.0 ? splat(-kInf) : result;
  return x < 0.0 ? splat(kNaN) : result;
}

ORDLIFE_INLINE Lanes exp(Lanes x) {
  Lanes power;
  const Lanes excess = reduce_exp(x, power);
  return scale(1.0 + excess, power);
}

ORDLIFE_INLINE Lanes expm1(Lanes x) {
  Lanes power;
  const Lanes excess = reduce_exp(x, power);
  const Lanes whole = scale(splat(1.0), power);
  return x > 700.0 ? scale(1.0 + excess, power) : whole * excess + (whole - 1.0);
}

ORDLIFE_INLINE Lanes log(Lanes x) { return log_with_excess(x, x - 1.0); }
ORDLIFE_INLINE Lanes log1p(Lanes x) { return log_with_excess(1.0 + x, x); }

ORDLIFE_INLINE Lanes log1mexp(Lanes x) {
  Lanes power;
  const Lanes excess = reduce_exp(x, power);
  const Lanes minus_whole = scale(splat(-1.0), power);
  return log_with_excess(minus_whole * excess + (1.0 + minus_whole),
                         minus_whole * excess + minus_whole);
}

// tools/mills-coefficients.cpp prints the polynomial.
ORDLIFE_INLINE Lanes mills(Lanes x) {
  constexpr std::array<double, 24> kFit = {
      1.9280810471531575,      -1.66786659518896,       1.2415470615738775,
      -0.78591107554655637,    0.4136447157321585,      -0.17325473408686237,
      0.05212550242204108,     -0.0075032828241107258,  -0.0019999620687632712,
      0.0013658591836822514,   -0.00014883252059344195, -0.00012473575030704642,
      4.1812674011026156e-05,  9.9750198870567216e-06,  -6.9405068587535882e-06,
      -8.3647698295555057e-07, 1.0865133209531299e-06,  9.7140140637295122e-08,
      -1.6895078588786814e-07, -1.7716963082651298e-08, 2.3233082810126316e-08,
      3.3140206684820115e-09,  -1.9658975117262993e-09, -3.5573872689803867e-10};
  const Lanes inverse = 1.0 / (x + 5.0);
  return polynomial(1.0 - 10.0 * inverse, kFit) * inverse;
}

ORDLIFE_INLINE Lanes sqrt(Lanes x) {
  for (int i = 0; i < kWidth; ++i) x[i] = std::sqrt(x[i]);
  return x;
}

ORDLIFE_INLINE Lanes negate(Lanes x) { return -x; }
ORDLIFE_INLINE Lanes add(Lanes a, Lanes b) { return a + b; }
ORDLIFE_INLINE Lanes subtract(Lanes a, Lanes b) { return a - b; }
ORDLIFE_INLINE Lanes multiply(Lanes a, Lanes b) { return a * b; }
ORDLIFE_INLINE Lanes divide(Lanes a, Lanes b) { return a / b; }
ORDLIFE_INLINE Lanes second(Lanes /*a*/, Lanes b) { return b; }

template <Lanes (*F)(Lanes)>
ORDLIFE_INLINE void unary(const double* in, std::ptrdiff_t count, double* out) {
  for (std::ptrdiff_t i = 0; i < count; i += kWidth) store(out + i, F(load(in + i)));
}

template <Lanes (*F)(Lanes, Lanes)>
ORDLIFE_INLINE void binary(Operand a, Operand b, std::ptrdiff_t count, double* out) {
  for (std::ptrdiff_t i = 0; i < count; i += kWidth) {
    store(out + i, F(load(a.data + i * a.stride), load(b.data + i * b.stride)));
  }
}

ORDLIFE_INLINE void choose(Operand a, Operand b, Operand c, std::ptrdiff_t count, double* out) {
  for (std::ptrdiff_t i = 0; i < count; i += kWidth) {
    const Lanes negative = load(b.data + i * b.stride);
    const Lanes otherwise = load(c.data + i * c.stride);
    store(out + i, load(a.data + i * a.stride) < 0.0 ? negative : otherwise);
  }
}

ORDLIFE_INLINE void spread_rows(const double* in, Extent extent, double* out) {
  for (int row = 0; row < extent.rows; ++row, out += extent.lanes) {
    const Lanes value = splat(in[row]);
    for (int lane = 0; lane < extent.lanes; lane += kWidth) store(out + lane, value);
  }
}

ORDLIFE_INLINE void spread_points(Operand in, Extent extent, double* out) {
  const std::ptrdiff_t lanes = extent.lanes;
  for (std::ptrdiff_t lane = 0; lane < lanes; lane += kWidth) {
    const Lanes value = load(in.data + lane * in.stride);
    for (std::ptrdiff_t row = 0; row < extent.rows; ++row) store(out + row * lanes + lane, value);
  }
}

ORDLIFE_TARGET inline void run(const Instruction* first, const Instruction* last,
                               std::uint64_t changed, Extent extent) {
  const std::array<int, 4> length = {kWidth, padded(extent.rows), extent.lanes,
                                     extent.rows * extent.lanes};
  for (const Instruction* step = first; step != last; ++step) {
    if ((step->inputs & changed) == 0) continue;
    const int count = length[step->shape];
    const double* in = step->a.data;
    double* out = step->out;
    // clang-format off
    switch (step->op) {
      case Op::Add:           binary<add>(step->a, step->b, count, out); break;
      case Op::Subtract:      binary<subtract>(step->a, step->b, count, out); break;
      case Op::Multiply:      binary<multiply>(step->a, step->b, count, out); break;
      case Op::Divide:        binary<divide>(step->a, step->b, count, out); break;
      case Op::NormalDeviate: binary<second>(step->a, step->b, count, out); break;
      case Op::IfNegative:    choose(step->a, step->b, step->c, count, out); break;
      case Op::Negate:        unary<negate>(in, count, out); break;
      case Op::Exp:           unary<exp>(in, count, out); break;
      case Op::Expm1:         unary<expm1>(in, count, out); break;
      case Op::Log:           unary<log>(in, count, out); break;
      case Op::Log1p:         unary<log1p>(in, count, out); break;
      case Op::Log1mexp:      unary<log1mexp>(in, count, out); break;
      case Op::Sqrt:          unary<sqrt>(in, count, out); break;
      case Op::Mills:         unary<mills>(in, count, out); break;
      case Op::SpreadRows:    spread_rows(in, extent, out); break;
      case Op::SpreadPoints:  spread_points(step->a, extent, out); break;
      default:                run_special(*step, count);
    }
    // clang-format on
  }
}

ORDLIFE_INLINE Lanes weigh(Lanes weight, Lanes value) {
  return weight * (weight == 0.0 ? weight : value);
}

ORDLIFE_TARGET inline double sum_rows(const double* weight, Operand value, int rows) {
  Lanes total{};
  for (std::ptrdiff_t i = 0; i < rows; i += kWidth) {
    total += weigh(load(weight + i), load(value.data + i * value.stride));
  }
  std::array<double, kWidth> part{};
  store(part.data(), total);
#pragma GCC unroll 4
  for (int half = kWidth / 2; half > 0; half /= 2) {
#pragma GCC unroll 4
    for (int i = 0; i < half; ++i) part[i] += part[i + half];
  }
  return part[0];
}

ORDLIFE_TARGET inline void add_rows_by_point(const double* weight, Shape weight_shape,
                                             const double* value, Extent extent, double* total) {
  for (int lane = 0; lane < extent.lanes; lane += kWidth) {
    Lanes sum{};
    for (int row = 0, i = lane; row < extent.rows; ++row, i += extent.lanes) {
      sum += weigh(weight_shape == kFull ? load(weight + i) : splat(weight[row]), load(value + i));
    }
    store(total + lane, load(total + lane) + sum);
  }
}

template <Lanes (*F)(Lanes)>
ORDLIFE_TARGET void apply(const double* in, std::size_t count, double* out) {
  const std::size_t whole = count / kWidth * kWidth;
  unary<F>(in, static_cast<std::ptrdiff_t>(whole), out);
  if (whole == count) return;
  Lanes rest = splat(1.0);
  for (std::size_t i = whole; i < count; ++i) rest[i - whole] = in[i];
  rest = F(rest);
  for (std::size_t i = whole; i < count; ++i) out[i] = rest[i - whole];
}

constexpr Kernels table(const char* name) {
  return {name, run, sum_rows, add_rows_by_point, apply<exp>, apply<log>};
}

#undef ORDLIFE_INLINE
#undef ORDLIFE_TARGET
#undef ORDLIFE_WIDTH
