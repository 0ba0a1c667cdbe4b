// The kernels, written once over a vector type. kernels.cpp includes this file once for each
// instruction set, in a namespace of its own, with ORDLIFE_WIDTH and ORDLIFE_TARGET defined.
#define ORDLIFE_INLINE inline __attribute__((always_inline)) ORDLIFE_TARGET

inline constexpr int kWidth = ORDLIFE_WIDTH;
using Lanes = double __attribute__((vector_size(8 * ORDLIFE_WIDTH)));
using Bits = std::uint64_t __attribute__((vector_size(8 * ORDLIFE_WIDTH)));
using Flags = decltype(Lanes{} < Lanes{});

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

// x = fraction * 2^power, with the fraction in [0.75, 1.5). Unless x is positive and finite, the
// power is log(x).
struct Split {
  Lanes fraction, power;
};

#if ORDLIFE_WIDTH == 8
// NaN stays NaN.
ORDLIFE_INLINE Lanes clamp(Lanes x, double low, double high) {
  return _mm512_maskz_min_pd(0xFF, splat(high), _mm512_maskz_max_pd(0xFF, splat(low), x));
}

ORDLIFE_INLINE bool any(Flags flags) {
  return _mm512_movepi64_mask(reinterpret_cast<__m512i>(flags)) != 0;
}

ORDLIFE_INLINE Lanes sqrt(Lanes x) { return _mm512_maskz_sqrt_pd(0xFF, x); }

// value * 2^power, for a whole power.
ORDLIFE_INLINE Lanes scale(Lanes value, Lanes power) {
  return _mm512_maskz_scalef_pd(0xFF, value, power);
}

ORDLIFE_INLINE Split split(Lanes x) {
  constexpr auto kNeverNegative =
      static_cast<_MM_MANTISSA_SIGN_ENUM>(_MM_MANT_SIGN_zero | _MM_MANT_SIGN_nan);
  const Lanes fraction = _mm512_maskz_getmant_pd(0xFF, x, _MM_MANT_NORM_p75_1p5, kNeverNegative);
  return {fraction, _mm512_maskz_getexp_pd(0xFF, x) - _mm512_maskz_getexp_pd(0xFF, fraction)};
}
#else
#if ORDLIFE_WIDTH == 4
ORDLIFE_INLINE Lanes clamp(Lanes x, double low, double high) {
  return _mm256_min_pd(splat(high), _mm256_max_pd(splat(low), x));
}

ORDLIFE_INLINE bool all(Bits mask) {
  return _mm256_movemask_pd(reinterpret_cast<Lanes>(mask)) == 0xF;
}

ORDLIFE_INLINE bool any(Flags flags) {
  return _mm256_movemask_pd(reinterpret_cast<Lanes>(flags)) != 0;
}

ORDLIFE_INLINE Lanes sqrt(Lanes x) { return _mm256_sqrt_pd(x); }
#else
ORDLIFE_INLINE Lanes clamp(Lanes x, double low, double high) {
  x = x < low ? splat(low) : x;
  return x > high ? splat(high) : x;
}

ORDLIFE_INLINE bool all(Bits mask) { return (mask[0] & mask[1]) != 0; }
ORDLIFE_INLINE bool any(Flags flags) { return (flags[0] | flags[1]) != 0; }
ORDLIFE_INLINE Lanes sqrt(Lanes x) { return Lanes{std::sqrt(x[0]), std::sqrt(x[1])}; }
#endif

ORDLIFE_INLINE bool all_between(Lanes x, double low, double high) {
  return all(reinterpret_cast<Bits>(x >= low) & reinterpret_cast<Bits>(x <= high));
}

// For a whole power, from -1022 to 1023.
ORDLIFE_INLINE Lanes power_of_two(Lanes power) {
  return reinterpret_cast<Lanes>(reinterpret_cast<Bits>(power + (kRounder + 1023)) << 52);
}

// A result that may be subnormal, or overflow, takes two steps.
ORDLIFE_INLINE Lanes scale(Lanes value, Lanes power) {
  if (__builtin_expect(all_between(power, -1000, 1000), 1)) return value * power_of_two(power);
  const Lanes half = (power * 0.5 + kRounder) - kRounder;
  return value * power_of_two(half) * power_of_two(power - half);
}

// For x that is positive, finite and not subnormal.
ORDLIFE_INLINE Split split_normal(Lanes x) {
  constexpr std::uint64_t kThreeQuarters = 0x3FE8000000000000;
  constexpr std::uint64_t kOne = 0x3FF0000000000000;
  constexpr std::uint64_t kTwoTo52 = 0x4330000000000000;
  const Bits shifted = reinterpret_cast<Bits>(x) + (kOne - kThreeQuarters);
  return {reinterpret_cast<Lanes>((shifted & 0x000FFFFFFFFFFFFF) + kThreeQuarters),
          reinterpret_cast<Lanes>((shifted >> 52) | kTwoTo52) - (0x1p52 + 1023)};
}

ORDLIFE_INLINE Split split(Lanes x) {
  if (__builtin_expect(all_between(x, 0x1p-1022, 0x1p1023), 1)) return split_normal(x);
  auto [fraction, power] = split_normal(x < 0x1p-1022 ? x * 0x1p54 : x);
  power = x < 0x1p-1022 ? power - 54.0 : power;
  power = x < kInf ? power : x;
  power = x <= 0.0 ? splat(-kInf) : power;
  return {fraction, x < 0.0 ? splat(kNaN) : power};
}
#endif

// exp(x) = exp(rest) * 2^power.
struct ReducedExp {
  Lanes rest, power;
};

ORDLIFE_INLINE ReducedExp reduce_exp(Lanes x) {
  x = clamp(x, -746, 710);
  const Lanes power = (x * (1 / kLog2) + kRounder) - kRounder;
  return {(x - power * kLog2High) - power * kLog2Low, power};
}

// exp(x) = (1 + excess) * 2^power.
struct ExpandedExp {
  Lanes excess, power;
};

// tools/kernel-coefficients.cpp prints this file's polynomials.
ORDLIFE_INLINE ExpandedExp expand_exp(ReducedExp x) {
  constexpr std::array<double, 10> kFit = {0.50000000000000011,    0.16666666666666669,
                                           0.041666666666624164,   0.008333333333330065,
                                           0.0013888888917196719,  0.00019841269863040545,
                                           2.4801521322368692e-05, 2.7557268480310024e-06,
                                           2.7620075879983367e-07, 2.5100375832561234e-08};
  return {x.rest * x.rest * polynomial(x.rest, kFit) + x.rest, x.power};
}

ORDLIFE_INLINE Lanes finish_exp(ExpandedExp x) { return scale(1.0 + x.excess, x.power); }

ORDLIFE_INLINE Lanes finish_expm1(ExpandedExp x) {
  const Lanes whole = scale(splat(1.0), x.power);
  return x.power > 1000.0 ? finish_exp(x) : whole * x.excess + (whole - 1.0);
}

// log(x) = log(1 + f) + power * log(2), and log(1 + f) = 2 atanh(s).
struct ReducedLog {
  Lanes f, s, power;
};

// `excess` is x - 1 without rounding error, for use near 1.
ORDLIFE_INLINE ReducedLog reduce_log_with_excess(Lanes x, Lanes excess) {
  const Split parts = split(x);
  const Lanes f = parts.power == 0.0 ? excess : parts.fraction - 1.0;
  return {f, f / (2.0 + f), parts.power};
}

ORDLIFE_INLINE ReducedLog reduce_log(Lanes x) { return reduce_log_with_excess(x, x - 1.0); }
ORDLIFE_INLINE ReducedLog reduce_log1p(Lanes x) { return reduce_log_with_excess(1.0 + x, x); }

// 1 - exp(x), and its excess over 1.
struct Complement {
  Lanes value, excess;
};

ORDLIFE_INLINE Complement complement_exp(Lanes x) {
  const auto [excess, power] = expand_exp(reduce_exp(x));
  const Lanes minus_whole = scale(splat(-1.0), power);
  return {minus_whole * excess + (1.0 + minus_whole), minus_whole * excess + minus_whole};
}

ORDLIFE_INLINE ReducedLog reduce_log_of(Complement x) {
  return reduce_log_with_excess(x.value, x.excess);
}

ORDLIFE_INLINE Lanes finish_log(ReducedLog x) {
  constexpr std::array<double, 8> kFit = {
      0.66666666666666663, 0.40000000000007802, 0.28571428567339191, 0.22222223037807243,
      0.18181738454723026, 0.15388834677801916, 0.13210360485132619, 0.13604015707124079};
  const Lanes series = x.s * x.s * polynomial(x.s * x.s, kFit);
  return x.power * kLog2High + (x.f + (x.power * kLog2Low - x.s * (x.f - series)));
}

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

// Few formulas have angles, so the C library takes those lane by lane.
template <class Function>
ORDLIFE_INLINE Lanes by_lane(Lanes x, Function function) {
  for (int i = 0; i < kWidth; ++i) x[i] = function(x[i]);
  return x;
}

ORDLIFE_INLINE Lanes sine(Lanes x) {
  return by_lane(x, [](double a) { return std::sin(a); });
}
ORDLIFE_INLINE Lanes cosine(Lanes x) {
  return by_lane(x, [](double a) { return std::cos(a); });
}
ORDLIFE_INLINE Lanes arctangent(Lanes x) {
  return by_lane(x, [](double a) { return std::atan(a); });
}

#include "trace/kernels-special.h"

// A product that the compiler cannot fuse with a sum. So a value is the same in every program,
// whether or not its product has other readers.
ORDLIFE_INLINE Lanes rounded_product(Lanes a, Lanes b) {
  Lanes product = a * b;
#if defined(__x86_64__)
  __asm__("" : "+x"(product));
#elif defined(__aarch64__)
  __asm__("" : "+w"(product));
#else
  __asm__("" : "+m"(product));
#endif
  return product;
}

ORDLIFE_INLINE Lanes same(Lanes x) { return x; }
ORDLIFE_INLINE Lanes negate(Lanes x) { return -x; }
ORDLIFE_INLINE Lanes add(Lanes a, Lanes b) { return a + b; }
ORDLIFE_INLINE Lanes subtract(Lanes a, Lanes b) { return a - b; }
ORDLIFE_INLINE Lanes multiply(Lanes a, Lanes b) { return a * b; }
ORDLIFE_INLINE Lanes divide(Lanes a, Lanes b) { return a / b; }
ORDLIFE_INLINE Lanes second(Lanes /*a*/, Lanes b) { return b; }
ORDLIFE_INLINE Lanes choose(Lanes a, Lanes b, Lanes c) { return a < 0.0 ? b : c; }
ORDLIFE_INLINE Lanes product_plus(Lanes a, Lanes b, Lanes c) { return rounded_product(a, b) + c; }
ORDLIFE_INLINE Lanes product_minus(Lanes a, Lanes b, Lanes c) { return rounded_product(a, b) - c; }
ORDLIFE_INLINE Lanes minus_product(Lanes a, Lanes b, Lanes c) { return c - rounded_product(a, b); }

template <Lanes (*F)(Lanes)>
ORDLIFE_INLINE void unary(const double* in, std::ptrdiff_t count, double* out) {
  for (std::ptrdiff_t i = 0; i < count; i += kWidth) store(out + i, F(load(in + i)));
}

// Each step of a long formula waits for the one before. So it is cut into three stages, and three
// vectors pass through them at once: the processor then always has work that is ready.
template <auto First, auto Second, auto Third>
ORDLIFE_TARGET void staged(const double* in, std::ptrdiff_t count, double* out) {
  auto older = Second(First(load(in)));
  if (count > kWidth) {
    auto newer = First(load(in + kWidth));
    for (std::ptrdiff_t i = kWidth; i + kWidth < count; i += kWidth, out += kWidth) {
      const auto newest = First(load(in + i + kWidth));
      const auto next = Second(newer);
      store(out, Third(older));
      older = next;
      newer = newest;
    }
    store(out, Third(older));
    older = Second(newer);
    out += kWidth;
  }
  store(out, Third(older));
}

// For a formula whose stages would not fit in the registers together: each passes over a block.
template <auto First, auto Second, auto Third>
ORDLIFE_TARGET void in_passes(const double* in, std::ptrdiff_t count, double* out) {
  constexpr std::ptrdiff_t kVectors = 32;
  std::array<decltype(First(Lanes{})), kVectors> first;
  std::array<decltype(Second(first[0])), kVectors> second;
  for (std::ptrdiff_t done = 0; done < count; done += kVectors * kWidth) {
    const std::ptrdiff_t vectors = std::min(kVectors, (count - done) / kWidth);
    for (std::ptrdiff_t i = 0; i < vectors; ++i) first[i] = First(load(in + done + i * kWidth));
    for (std::ptrdiff_t i = 0; i < vectors; ++i) second[i] = Second(first[i]);
    for (std::ptrdiff_t i = 0; i < vectors; ++i) store(out + done + i * kWidth, Third(second[i]));
  }
}

using ArrayFunction = void (*)(const double* in, std::ptrdiff_t count, double* out);
inline constexpr ArrayFunction exp = staged<reduce_exp, expand_exp, finish_exp>;
inline constexpr ArrayFunction expm1 = staged<reduce_exp, expand_exp, finish_expm1>;
inline constexpr ArrayFunction log = staged<same, reduce_log, finish_log>;
inline constexpr ArrayFunction log1p = staged<same, reduce_log1p, finish_log>;
inline constexpr ArrayFunction log1mexp = in_passes<complement_exp, reduce_log_of, finish_log>;

// Takes kPadding values at a time.
template <auto F, class... Operands>
ORDLIFE_INLINE void arithmetic(std::ptrdiff_t count, double* out, Operands... in) {
  for (const double* end = out + count; out < end; out += kPadding) {
#pragma GCC unroll 4
    for (int i = 0; i < kPadding; i += kWidth) store(out + i, F(load(in.data + i)...));
    ((in.data += std::ptrdiff_t{kPadding} * in.stride), ...);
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
  for (std::ptrdiff_t first = 0; first < lanes; first += kPadding) {
    std::array<Lanes, kPadding / kWidth> values;
#pragma GCC unroll 4
    for (int i = 0; i < kPadding; i += kWidth)
      values[i / kWidth] = load(in.data + (first + i) * in.stride);
    for (std::ptrdiff_t row = 0; row < extent.rows; ++row) {
#pragma GCC unroll 4
      for (int i = 0; i < kPadding; i += kWidth)
        store(out + row * lanes + first + i, values[i / kWidth]);
    }
  }
}

ORDLIFE_TARGET inline void run(const Instruction* first, const Instruction* last,
                               std::uint64_t changed, Extent extent) {
  const std::array<int, 4> length = {kWidth, padded(extent.rows), extent.lanes,
                                     extent.rows * extent.lanes};
  for (const Instruction* step = first; step != last; ++step) {
    if ((step->inputs & changed) == 0) continue;
    const int count = length[step->shape];
    const Operand &a = step->a, &b = step->b, &c = step->c;
    double* out = step->out;
    // clang-format off
    switch (step->op) {
      case Op::Add:           arithmetic<add>(count, out, a, b); continue;
      case Op::Subtract:      arithmetic<subtract>(count, out, a, b); continue;
      case Op::Multiply:      arithmetic<multiply>(count, out, a, b); continue;
      case Op::Divide:        arithmetic<divide>(count, out, a, b); continue;
      case Op::Negate:        arithmetic<negate>(count, out, a); continue;
      case Op::IfNegative:    arithmetic<choose>(count, out, a, b, c); continue;
      case Op::ProductPlus:   arithmetic<product_plus>(count, out, a, b, c); continue;
      case Op::ProductMinus:  arithmetic<product_minus>(count, out, a, b, c); continue;
      case Op::MinusProduct:  arithmetic<minus_product>(count, out, a, b, c); continue;
      case Op::NormalDeviate: arithmetic<second>(count, out, a, b); continue;
      case Op::SpreadRows:    spread_rows(a.data, extent, out); continue;
      case Op::SpreadPoints:  spread_points(a, extent, out); continue;
      case Op::Exp:           exp(a.data, count, out); break;
      case Op::Expm1:         expm1(a.data, count, out); break;
      case Op::Log:           log(a.data, count, out); break;
      case Op::Log1p:         log1p(a.data, count, out); break;
      case Op::Log1mexp:      log1mexp(a.data, count, out); break;
      case Op::Sqrt:          unary<sqrt>(a.data, count, out); break;
      case Op::Sin:           unary<sine>(a.data, count, out); break;
      case Op::Cos:           unary<cosine>(a.data, count, out); break;
      case Op::Atan:          unary<arctangent>(a.data, count, out); break;
      case Op::Mills:         unary<mills>(a.data, count, out); break;
      case Op::Call:
      case Op::Tabulated:     step->table->look_up(*step, count); break;
      default:                run_special(*step, count);
    }
    // clang-format on
    if (step->shape != kScalar) continue;
    for (int i = kWidth; i < kPadding; i += kWidth) store(out + i, load(out));
  }
}

ORDLIFE_INLINE Lanes weigh(Lanes weight, Lanes value) {
  return weight * (weight == 0.0 ? weight : value);
}

ORDLIFE_INLINE double sum_lanes(Lanes total) {
  std::array<double, kWidth> part{};
  store(part.data(), total);
#pragma GCC unroll 4
  for (int half = kWidth / 2; half > 0; half /= 2) {
#pragma GCC unroll 4
    for (int i = 0; i < half; ++i) part[i] += part[i + half];
  }
  return part[0];
}

ORDLIFE_TARGET inline double sum_rows(const double* weight, Operand value, int rows) {
  Lanes total{};
  for (std::ptrdiff_t i = 0; i < rows; i += kWidth) {
    total += weigh(load(weight + i), load(value.data + i * value.stride));
  }
  return sum_lanes(total);
}

// Each addition waits for the one before, so several vectors of points are summed at once.
template <Shape WeightShape>
ORDLIFE_INLINE void add_rows_of(const double* weight, const double* value, Extent extent,
                                double* total) {
  for (int first = 0; first < extent.lanes; first += kPadding) {
    std::array<Lanes, kPadding / kWidth> sums{};
    for (int row = 0, start = first; row < extent.rows; ++row, start += extent.lanes) {
#pragma GCC unroll 4
      for (int i = 0; i < kPadding; i += kWidth) {
        const Lanes by = WeightShape == kFull ? load(weight + start + i) : splat(weight[row]);
        sums[i / kWidth] += weigh(by, load(value + start + i));
      }
    }
#pragma GCC unroll 4
    for (int i = 0; i < kPadding; i += kWidth) {
      store(total + first + i, load(total + first + i) + sums[i / kWidth]);
    }
  }
}

ORDLIFE_TARGET inline void add_rows_by_point(const double* weight, Shape weight_shape,
                                             const double* value, Extent extent, double* total) {
  if (weight_shape == kFull) {
    add_rows_of<kFull>(weight, value, extent, total);
  } else {
    add_rows_of<kRows>(weight, value, extent, total);
  }
}

ORDLIFE_TARGET inline void add_weighted(const double* weight, Operand value, int rows,
                                        double* total) {
  for (std::ptrdiff_t i = 0; i < rows; i += kWidth) {
    store(total + i,
          load(total + i) + weigh(load(weight + i), load(value.data + i * value.stride)));
  }
}

// Taking several columns in one pass saves loads, and lets their sums overlap.
inline constexpr int kColumnsAtOnce = 4;

template <int Count>
ORDLIFE_INLINE void add_product_of(MatrixBlock block, int from, const double* factors,
                                   double* out) {
  std::array<const double*, Count> column{};
  std::array<Lanes, Count> factor{};
#pragma GCC unroll 4
  for (int j = 0; j < Count; ++j) {
    column[j] = block.columns[from + j].data() + block.first;
    factor[j] = splat(factors[from + j]);
  }
  for (std::ptrdiff_t i = 0; i < block.rows; i += kWidth) {
    Lanes total = load(out + i);
#pragma GCC unroll 4
    for (int j = 0; j < Count; ++j) total += factor[j] * load(column[j] + i);
    store(out + i, total);
  }
}

ORDLIFE_TARGET inline void add_product(MatrixBlock block, const double* factors, double* out) {
  int j = 0;
  for (; j + kColumnsAtOnce <= block.width; j += kColumnsAtOnce) {
    add_product_of<kColumnsAtOnce>(block, j, factors, out);
  }
  for (; j < block.width; ++j) add_product_of<1>(block, j, factors, out);
}

template <int Count>
ORDLIFE_INLINE void add_cross_product_of(MatrixBlock block, int from, const double* x,
                                         double* sums) {
  std::array<const double*, Count> column{};
  std::array<Lanes, Count> total{};
#pragma GCC unroll 4
  for (int j = 0; j < Count; ++j) column[j] = block.columns[from + j].data() + block.first;
  for (std::ptrdiff_t i = 0; i < block.rows; i += kWidth) {
    const Lanes value = load(x + i);
#pragma GCC unroll 4
    for (int j = 0; j < Count; ++j) total[j] += value * load(column[j] + i);
  }
#pragma GCC unroll 4
  for (int j = 0; j < Count; ++j) sums[from + j] += sum_lanes(total[j]);
}

ORDLIFE_TARGET inline void add_cross_product(MatrixBlock block, const double* x, double* sums) {
  int j = 0;
  for (; j + kColumnsAtOnce <= block.width; j += kColumnsAtOnce) {
    add_cross_product_of<kColumnsAtOnce>(block, j, x, sums);
  }
  if (j + 2 <= block.width) add_cross_product_of<2>(block, j, x, sums);
  if (block.width % 2 == 1) add_cross_product_of<1>(block, block.width - 1, x, sums);
}

template <ArrayFunction F>
ORDLIFE_TARGET void any_length(const double* in, std::size_t count, double* out) {
  const std::size_t whole = count / kWidth * kWidth;
  if (whole > 0) F(in, static_cast<std::ptrdiff_t>(whole), out);
  if (whole == count) return;
  Lanes rest = splat(1.0);
  for (std::size_t i = whole; i < count; ++i) rest[i - whole] = in[i];
  std::array<double, kWidth> result;
  store(result.data(), rest);
  F(result.data(), kWidth, result.data());
  for (std::size_t i = whole; i < count; ++i) out[i] = result[i - whole];
}

ORDLIFE_TARGET inline ScaledSum sum_exp(double* terms, std::size_t count) {
  const std::size_t whole = count / kWidth * kWidth;
  Lanes most = splat(-1e300);
  for (std::size_t i = 0; i < whole; i += kWidth)
    most = load(terms + i) > most ? load(terms + i) : most;
  double largest = most[0];
  for (int i = 1; i < kWidth; ++i) largest = std::max(largest, double{most[i]});
  for (std::size_t i = whole; i < count; ++i) largest = std::max(largest, terms[i]);

  for (std::size_t i = 0; i < whole; i += kWidth) store(terms + i, load(terms + i) - largest);
  for (std::size_t i = whole; i < count; ++i) terms[i] -= largest;
  any_length<exp>(terms, count, terms);

  Lanes total{};
  for (std::size_t i = 0; i < whole; i += kWidth) total += load(terms + i);
  return {std::accumulate(terms + whole, terms + count, sum_lanes(total)), largest};
}

// Each polynomial has coefficients of its own, so the vector runs along those: it holds the four
// chains of Horner's rule in t^4.
ORDLIFE_TARGET inline void polynomials(const Polynomial* const* each, const double* t, int count,
                                       double* out) {
  constexpr int kChains = 4;
  using Chains = double __attribute__((vector_size(8 * kChains)));
  for (int i = 0; i < count; ++i) {
    const double square = t[i] * t[i], fourth = square * square;
    Chains sum, coefficients;
    std::memcpy(&sum, each[i]->data() + kPolynomialTerms - kChains, sizeof sum);
#pragma GCC unroll 4
    for (int first = kPolynomialTerms - 2 * kChains; first >= 0; first -= kChains) {
      std::memcpy(&coefficients, each[i]->data() + first, sizeof coefficients);
      sum = sum * fourth + coefficients;
    }
    out[i] = (sum[2] * square + sum[0]) + (sum[3] * square + sum[1]) * t[i];
  }
}

ORDLIFE_TARGET inline void combine_polynomials(const Polynomial* each, const Polynomial& weight,
                                               Polynomial& out) {
  std::array<Lanes, kPolynomialTerms / kWidth> sums{};
  for (int j = kPolynomialTerms - 1; j >= 0; --j) {
#pragma GCC unroll 8
    for (int i = 0; i < kPolynomialTerms; i += kWidth)
      sums[i / kWidth] += weight[j] * load(each[j].data() + i);
  }
#pragma GCC unroll 8
  for (int i = 0; i < kPolynomialTerms; i += kWidth) store(out.data() + i, sums[i / kWidth]);
}

constexpr Kernels table(const char* name) {
  return {name,
          run,
          sum_rows,
          add_rows_by_point,
          add_weighted,
          add_product,
          add_cross_product,
          any_length<exp>,
          any_length<log>,
          sum_exp,
          polynomials,
          combine_polynomials};
}

#undef ORDLIFE_INLINE
#undef ORDLIFE_TARGET
#undef ORDLIFE_WIDTH
