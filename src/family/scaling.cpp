#include "family/scaling.h"

#include "family/composition.h"
#include "math/linear.h"

namespace ordlife {
namespace {

constexpr int kLifetimes = 16;
using Curve = std::array<double, kLifetimes>;

double natural(const Family& family, const Parameters& link, int j) {
  return family.parameters[j].domain == Domain::Positive ? std::exp(link[j]) : link[j];
}

// log H at fixed lifetimes, each multiplied by exp(log_factor).
Curve log_cumhaz(Distribution& distribution, const Parameters& link, double log_factor) {
  Curve x{}, level{};
  for (int i = 0; i < kLifetimes; ++i) {
    const double place = 0.3 * i - 3.4;
    x[i] = std::exp(log_factor) * (distribution.family().lowest < 0 ? place + 2 : std::exp(place));
  }
  distribution.evaluate(Function::LogCumhaz, {x.data(), true}, shared_columns(link), kLifetimes,
                        level.data());
  return level;
}

// The rates at which the links best undo a change of unit, by least squares on log H.
Parameters link_rates(Distribution& distribution, const Parameters& link) {
  constexpr double kStep = 1e-5;
  const int size = distribution.family().size();
  std::array<Parameters, kLifetimes> slope{};  // in each link, then in the unit
  for (int j = 0; j <= size; ++j) {
    for (double side : {-kStep, kStep}) {
      Parameters moved = link;
      if (j < size) moved[j] += side;
      const Curve level = log_cumhaz(distribution, moved, j < size ? 0 : side);
      for (int i = 0; i < kLifetimes; ++i) slope[i][j] += level[i] / (2 * side);
    }
  }
  Matrix products(size);
  Vector right(size);
  for (const Parameters& row : slope) {
    const double length = dot(row, row, size + 1);
    for (int j = 0; j < size && length > 0 && length < kInf; ++j) {
      right[j] -= row[j] * row[size] / length;
      for (int k = 0; k < size; ++k) products[j][k] += row[j] * row[k] / length;
    }
  }
  right = Cholesky(products).solve(right);
  Parameters rates{};
  std::copy(right.begin(), right.end(), rates.begin());
  return rates;
}

// Powers are simple fractions, and rounding to one removes the error of the differences.
double simple_fraction(double value) { return std::round(12 * value) / 12; }

bool is_exact(const Scaling& scaling, Distribution& distribution) {
  constexpr double kLogFactor = 0.9;
  const Parameters link = trial_links(distribution.family())[1];
  const Curve before = log_cumhaz(distribution, link, 0);
  const Curve after = log_cumhaz(distribution, scaling.apply(link, kLogFactor), kLogFactor);
  int agreeing = 0;
  for (int i = 0; i < kLifetimes; ++i) agreeing += std::abs(after[i] - before[i]) < 1e-8 ? 1 : 0;
  return agreeing >= kLifetimes * 3 / 4;  // A tail may have lost its digits.
}

}  // namespace

std::optional<Scaling> Scaling::of(Distribution& distribution) {
  const Family& family = distribution.family();
  const bool keeps_support =
      (family.lowest == 0 || family.lowest == -kInf) && family.highest == kInf && !family.ends;
  if (!keeps_support) return std::nullopt;

  if (family.composition) return of_components(distribution);

  Scaling scaling(family);
  const Parameters trial = trial_links(family)[0];
  const Parameters rates = link_rates(distribution, trial);
  scaling.power_ = rates;
  for (int m = 0; m < family.size(); ++m) {
    Parameters moved = trial;
    moved[m] += 0.2;
    const Parameters changed = link_rates(distribution, moved);
    const double value = natural(family, trial, m);
    for (int j = 0; j < family.size(); ++j) {
      const double slope = (changed[j] - rates[j]) / (natural(family, moved, m) - value);
      scaling.power_in_[j][m] = simple_fraction(slope);
      scaling.power_[j] -= scaling.power_in_[j][m] * value;
    }
  }
  for (double& power : scaling.power_) power = simple_fraction(power);
  return is_exact(scaling, distribution) ? std::optional(scaling) : std::nullopt;
}

// Each component scales by itself.
std::optional<Scaling> Scaling::of_components(Distribution& distribution) {
  Scaling scaling(distribution.family());
  for (const Component& component : distribution.family().composition->components) {
    Distribution own(*component.family, Scale::Link);
    const std::optional<Scaling> part = of(own);
    if (!part) return std::nullopt;
    component.place(part->power_, scaling.power_);
    for (int j = 0; j < component.family->size(); ++j)
      component.place(part->power_in_[j], scaling.power_in_[component.first + j]);
  }
  return is_exact(scaling, distribution) ? std::optional(scaling) : std::nullopt;
}

std::array<Parameters, 2> trial_links(const Family& family) {
  std::array<Parameters, 2> trials = {{{0.31, 0.62, 0.17, 0.48, 0.74, 0.23, 0.55, 0.39, 0.13, 0.29,
                                        0.19, 0.43, 0.11, 0.37, 0.15, 0.21},
                                       {0.58, 0.21, 0.66, 0.13, 0.35, 0.71, 0.27, 0.44, 0.19, 0.11,
                                        0.31, 0.17, 0.23, 0.14, 0.26, 0.12}}};
  for (Parameters& link : trials) {
    for (int j = 0; j < family.size(); ++j)
      link[j] = family.parameters[j].domain.moderate_link(link[j]);
    if (family.composition) family.composition->make_possible(link);
  }
  return trials;
}

bool Scaling::moves(int parameter) const {
  return power_[parameter] != 0 || power_in_[parameter] != Parameters{};
}

bool Scaling::reads(int parameter) const {
  return std::any_of(power_in_.begin(), power_in_.end(),
                     [&](const Parameters& powers) { return powers[parameter] != 0; });
}

Parameters Scaling::apply(const Parameters& link, double log_factor) const {
  Parameters result = link;
  for (int j = 0; j < family_->size(); ++j) {
    result[j] += power_[j] * log_factor;
    for (int m = 0; m < family_->size(); ++m) {
      const double power = power_in_[j][m];
      if (power == 0) continue;
      if (m == j) {
        result[j] *= std::exp(power * log_factor);
      } else {
        result[j] += power * natural(*family_, link, m) * log_factor;
      }
    }
  }
  return result;
}

}  // namespace ordlife
