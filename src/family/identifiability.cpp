// The Jacobian of log H in the parameters has one rank at almost every point of parameter space,
// so a few arbitrary points decide it.
#include "family/identifiability.h"

#include <numeric>
#include <optional>

#include "family/composition.h"
#include "family/distribution.h"
#include "family/formula.h"

namespace ordlife {
namespace {

// Values of log H that span both tails, where parameters differ most in their effect.
constexpr int kLevels = 16;
using Profile = std::array<double, kLevels>;
constexpr Profile kLogCumhaz = {-14,  -10,  -7,  -5, -3.6, -2.6, -1.8, -1.1,
                                -0.5, 0.05, 0.5, 1,  1.5,  2,    2.6,  3.2};

// Exact dependence leaves only rounding error in a unit column, and weak identification more than
// 1e-7. A printed formula may lose most of its digits in a tail, so that error is measured, and a
// level is weighted down until it is no more than kRounding.
constexpr double kDependent = 1e-10;
constexpr double kRounding = 1e-13;
constexpr int kVerdicts = 4;
// Some points give none, such as those at which the formula is no distribution.
constexpr int kMostTrials = 32;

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

// A formula's branch may begin where no trial reaches, and its parameters then seem to do nothing.
bool has_branches(const Family& family) {
  const auto branches = [](const Formula::Step& step) {
    return step.op == Formula::Op::IfNegative || step.op == Formula::Op::Min ||
           step.op == Formula::Op::Max;
  };
  if (family.formula)
    return std::any_of(family.formula->steps.begin(), family.formula->steps.end(), branches);
  if (!family.composition) return false;
  const std::vector<Component>& components = family.composition->components;
  return std::any_of(components.begin(), components.end(),
                     [](const Component& component) { return has_branches(*component.family); });
}

// The columns that are 0, as bits.
unsigned empty_columns(const std::vector<Profile>& columns) {
  unsigned empty = 0;
  for (size_t j = 0; j < columns.size(); ++j) empty |= columns[j] == Profile{} ? 1U << j : 0;
  return empty;
}

// Moderate values with no simple relation between them, and away from 1, where families nest. Later
// trials also take negative and small ones.
double arbitrary_value(Domain domain, int parameter, int trial) {
  const double turn = trial < kVerdicts ? 0.414214 : std::sqrt(parameter + 1.3);
  const double place = std::fmod(0.618034 * (parameter + 1) + turn * trial, 1.0);
  const int variant = trial / kVerdicts % 4;
  const double shrinkage = variant < 2 ? 1 : 0.2;
  if (domain == Domain::Positive) {
    return (place < 0.5 ? place - 0.85 : place - 0.15) + std::log(shrinkage);
  }
  const double size = shrinkage * (0.2 + 0.6 * place);
  return domain == Domain::Real && variant % 2 == 1 ? -size : domain.moderate_link(size);
}

class Jacobian {
 public:
  Jacobian(const Family& family, const std::vector<int>& free)
      : distribution_(family, Scale::Link), machine_(compile(family, free)), free_(free) {}

  // ParameterColumns of length 1, or nothing where the family cannot be evaluated.
  std::optional<std::vector<Profile>> at(const Parameters& point) {
    Profile x{};
    distribution_.evaluate(Function::QuantileAtLogCumhaz, {kLogCumhaz.data(), true},
                           shared_columns(point), kLevels, x.data());
    machine_.set(kXInput, {x.data(), true}, kLevels);
    std::vector<Profile> columns = evaluate(point);
    const Profile log_cumhaz = columns.back();
    columns.pop_back();
    const std::vector<Profile> errors = rounding_errors(point, columns);

    size_t usable = 0;
    std::vector<Profile> weighted(free_.size()), weighted_errors(free_.size());
    for (int i = 0; i < kLevels; ++i) {
      double length = 0, error = 0;
      for (size_t j = 0; j < free_.size(); ++j) {
        length += std::abs(columns[j][i]);
        error += errors[j][i];
      }
      const bool reached = std::abs(log_cumhaz[i] - kLogCumhaz[i]) < 0.1;
      if (!reached || !std::isfinite(length + error)) continue;
      if (length == 0 || error < kDependent * length) ++usable;
      if (length == 0) continue;
      const double unit = std::max(length, error / kRounding);
      for (size_t j = 0; j < free_.size(); ++j) {
        weighted[j][i] = columns[j][i] / unit;
        weighted_errors[j][i] = errors[j][i] / unit;
      }
    }
    if (usable < free_.size() + 2) return std::nullopt;
    // A parameter that cancels from the formula leaves a column of rounding error alone.
    for (size_t j = 0; j < free_.size(); ++j) {
      const double error = std::sqrt(inner(weighted_errors[j], weighted_errors[j]));
      normalise(weighted[j], std::max(1e-14, 10 * error));
    }
    return weighted;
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

  std::vector<Profile> evaluate(const Parameters& point) {
    for (int j = 0; j < distribution_.family().size(); ++j) machine_.set(j, point[j]);
    machine_.run({1, kLevels});
    std::vector<Profile> outputs(free_.size() + 1);
    for (size_t k = 0; k < outputs.size(); ++k) {
      const Operand values = machine_.output(k);
      for (std::ptrdiff_t i = 0; i < kLevels; ++i) outputs[k][i] = values.data[i * values.stride];
    }
    return outputs;
  }

  // Over so short a step, a second difference holds nothing else.
  std::vector<Profile> rounding_errors(const Parameters& point,
                                       const std::vector<Profile>& centre) {
    // A location beside a tiny scale has a vast slope, and takes a shorter step still.
    constexpr double kSteep = 100;
    const auto moved = [&](double step) {
      Parameters result = point;
      for (size_t j = 0; j < free_.size(); ++j) {
        const double steepness = std::fmax(std::abs(centre[j][kLevels / 2]) / kSteep, 1);
        result[free_[j]] += step * std::sqrt(free_[j] + 2) / steepness;
      }
      return evaluate(result);
    };
    std::vector<Profile> errors(centre.size());
    for (double step : {1e-9, 1.7e-9, 2.9e-9}) {
      const std::vector<Profile> below = moved(-step), above = moved(step);
      for (size_t j = 0; j < centre.size(); ++j) {
        for (int i = 0; i < kLevels; ++i) {
          errors[j][i] += std::abs(below[j][i] + above[j][i] - 2 * centre[j][i]) / 3;
        }
      }
    }
    return errors;
  }

  Distribution distribution_;
  Machine machine_;
  const std::vector<int>& free_;
};

}  // namespace

std::vector<int> inseparable_parameters(const Family& family, const Parameters& link_values,
                                        unsigned free_mask) {
  std::vector<int> free;
  for (int j = 0; j < family.size(); ++j) {
    if ((free_mask >> j & 1U) != 0) free.push_back(j);
  }
  if (free.empty()) return {};

  // One point of full rank proves identification; dependence must show at every point.
  Jacobian jacobian(family, free);
  std::optional<unsigned> dependent;
  int verdicts = 0;
  for (int trial = 0; trial < kMostTrials && verdicts < kVerdicts && dependent != 0U; ++trial) {
    Parameters point = link_values;
    for (int j : free) point[j] = arbitrary_value(family.parameters[j].domain, j, trial);
    if (const auto columns = jacobian.at(point)) {
      const unsigned unseen = has_branches(family) ? empty_columns(*columns) : 0;
      dependent = dependent.value_or(~0U) & dependent_columns(*columns) & ~unseen;
      ++verdicts;
    }
  }
  std::vector<int> involved;
  for (size_t k = 0; k < free.size(); ++k) {
    if ((dependent.value_or(0) >> k & 1U) != 0) involved.push_back(free[k]);
  }
  return involved;
}

}  // namespace ordlife
