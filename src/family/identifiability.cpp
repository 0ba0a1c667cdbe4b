// The Jacobian of log H in the parameters has one rank at almost every point of parameter space,
// so a few arbitrary points decide it.
#include "family/identifiability.h"

#include <numeric>
#include <optional>

#include "family/distribution.h"

namespace ordlife {
namespace {

// Values of log H that span both tails, where parameters differ most in their effect.
constexpr int kLevels = 16;
using Profile = std::array<double, kLevels>;
constexpr Profile kLogCumhaz = {-14,  -10,  -7,  -5, -3.6, -2.6, -1.8, -1.1,
                                -0.5, 0.05, 0.5, 1,  1.5,  2,    2.6,  3.2};

// Exact dependence leaves about 1e-15 of a unit column, and weak identification more than 1e-7.
constexpr double kDependent = 1e-10;
constexpr int kTrials = 4;

double inner(const Profile& a, const Profile& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

// Scales `profile` to length 1, or to zero if it is no longer than `negligible`.
bool normalise(Profile& profile, double negligible) {
  const double length = std::sqrt(inner(profile, profile));
  for (double& value : profile) value = length > negligible ? value / length : 0;
  return length > negligible;
}

// The space that some columns span, by Gram and Schmidt's method.
class Span {
 public:
  // Whether `column` widened the span.
  bool add(Profile column) {
    for (int pass = 0; pass < 2; ++pass) {
      for (const Profile& axis : axes_) {
        const double overlap = inner(axis, column);
        for (int i = 0; i < kLevels; ++i) column[i] -= overlap * axis[i];
      }
    }
    if (!normalise(column, kDependent)) return false;
    axes_.push_back(column);
    return true;
  }

 private:
  std::vector<Profile> axes_;
};

// The columns that the others span, as bits.
unsigned dependent_columns(const std::vector<Profile>& columns) {
  Span all;
  if (std::all_of(columns.begin(), columns.end(), [&](const Profile& c) { return all.add(c); })) {
    return 0;
  }
  unsigned dependent = 0;
  for (size_t j = 0; j < columns.size(); ++j) {
    Span others;
    for (size_t k = 0; k < columns.size(); ++k) {
      if (k != j) others.add(columns[k]);
    }
    if (!others.add(columns[j])) dependent |= 1U << j;
  }
  return dependent;
}

// Moderate values with no simple relation between them, and away from 1, where families nest.
double arbitrary_value(Domain domain, int parameter, int trial) {
  const double place = std::fmod(0.618034 * (parameter + 1) + 0.414214 * trial, 1.0);
  if (domain != Domain::Positive) return 0.2 + 0.6 * place;
  return place < 0.5 ? place - 0.85 : place - 0.15;
}

class Jacobian {
 public:
  Jacobian(const Family& family, const std::vector<int>& free)
      : distribution_(family, Scale::Link), machine_(compile(family, free)), size_(free.size()) {}

  // Columns of length 1, or nothing where the family cannot be evaluated.
  std::optional<std::vector<Profile>> at(const Vector& point) {
    Profile x{};
    distribution_.evaluate(Function::QuantileAtLogCumhaz, {kLogCumhaz.data(), true},
                           shared_columns(point), kLevels, x.data());
    for (int j = 0; j < distribution_.family().size(); ++j) machine_.set(j, point[j]);
    machine_.set(kXInput, {x.data(), true}, kLevels);
    machine_.run({1, kLevels});

    std::vector<Profile> columns(size_);
    size_t usable = 0;
    for (int i = 0; i < kLevels; ++i) {
      double length = 0;
      for (size_t j = 0; j < size_; ++j) length += std::abs(output(j, i));
      const bool reached = std::abs(output(size_, i) - kLogCumhaz[i]) < 0.1;
      if (!reached || !std::isfinite(length)) continue;
      ++usable;
      for (size_t j = 0; j < size_; ++j) columns[j][i] = length > 0 ? output(j, i) / length : 0;
    }
    if (usable < size_ + 2) return std::nullopt;
    for (Profile& column : columns) normalise(column, 1e-14);
    return columns;
  }

 private:
  static constexpr int kXInput = kMaxParameters;

  // The outputs are the derivatives, then log H itself.
  static Machine compile(const Family& family, const std::vector<int>& free) {
    Graph graph;
    const Exprs parameters = parameter_inputs(graph, family, Scale::Link);
    const Expr log_cumhaz = family.curves(graph.input(kXInput), parameters).log_cumhaz;
    Exprs outputs;
    for (int j : free) outputs.push_back(derivative(log_cumhaz, graph.input(j)));
    outputs.push_back(log_cumhaz);
    Machine::Shapes shapes{};
    shapes[kXInput] = kPoints;
    return {outputs, shapes, Extent{1, kLevels}, false};
  }

  double output(size_t which, std::ptrdiff_t level) const {
    const Operand values = machine_.output(which);
    return values.data[level * values.stride];
  }

  Distribution distribution_;
  Machine machine_;
  size_t size_;
};

}  // namespace

std::vector<int> inseparable_parameters(const Family& family, const Vector& link_values,
                                        unsigned free_mask) {
  std::vector<int> free;
  for (int j = 0; j < family.size(); ++j) {
    if ((free_mask >> j & 1U) != 0) free.push_back(j);
  }
  if (free.empty()) return {};

  // One point of full rank proves identification; dependence must show at every point.
  Jacobian jacobian(family, free);
  std::optional<unsigned> dependent;
  for (int trial = 0; trial < kTrials && dependent != 0U; ++trial) {
    Vector point = link_values;
    for (int j : free) point[j] = arbitrary_value(family.parameters[j].domain, j, trial);
    if (const auto columns = jacobian.at(point)) {
      dependent = dependent.value_or(~0U) & dependent_columns(*columns);
    }
  }
  std::vector<int> involved;
  for (size_t k = 0; k < free.size(); ++k) {
    if ((dependent.value_or(0) >> k & 1U) != 0) involved.push_back(free[k]);
  }
  return involved;
}

}  // namespace ordlife
