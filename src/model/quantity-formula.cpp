#include "model/quantity-formula.h"

#include <algorithm>
#include <cmath>

#include "math/error.h"
#include "math/pool.h"
#include "math/roots.h"

namespace ordlife {

namespace {

using Code = Formula::Op;
using Terms = std::vector<QuantityPtr>;

constexpr int kBatch = 256;

// Such a term enters the program by its log, so that a ratio of tiny ones keeps its digits.
bool is_positive(const Quantity& term) { return !allows_negative(term.transform()); }

// What the form of a program shows.
class Outline {
 public:
  Outline(const Formula::Steps& steps, const Terms& terms) : steps_(steps) {
    const auto leaf = [&](const Formula::Step& step) {
      ++done_;
      const bool is_term = step.op == Code::Parameter;
      return Part{
          done_ - 1, done_,
          is_term ? terms[static_cast<size_t>(step.value)]->range().lower >= 0 : step.value > 0};
    };
    const auto apply = [&](Code op, const Part* parts) {
      ++done_;
      if (op == Code::Divide) note_divisor(parts[1]);
      if (op == Code::Power || op == Code::Abs) note_divisor(parts[0]);
      return Part{parts[0].first, done_, stays_positive(op, parts)};
    };
    is_positive = run_program<Part>(steps, leaf, apply).is_positive;
  }

  bool is_positive = false;
  // The parts that may change sign, and whose zeros may be poles.
  std::vector<Formula::Steps> divisors;

 private:
  struct Part {
    std::ptrdiff_t first;  // of its steps
    std::ptrdiff_t end;
    bool is_positive;
  };

  static bool stays_positive(Code op, const Part* parts) {
    // clang-format off
    switch (op) {
      case Code::Exp:
      case Code::Pnorm:
      case Code::Pgamma:     return true;
      case Code::Power:      return parts[0].is_positive;
      case Code::Add:
      case Code::Multiply:
      case Code::Divide:
      case Code::Min:        return parts[0].is_positive && parts[1].is_positive;
      case Code::Max:        return parts[0].is_positive || parts[1].is_positive;
      case Code::IfNegative: return parts[1].is_positive && parts[2].is_positive;
      default:               return false;
    }
    // clang-format on
  }

  void note_divisor(const Part& part) {
    if (!part.is_positive)
      divisors.emplace_back(steps_.begin() + part.first, steps_.begin() + part.end);
  }

  const Formula::Steps& steps_;
  std::ptrdiff_t done_ = 0;
};

class FormulaValue : public Quantity {
 public:
  FormulaValue(Formula::Steps steps, Terms terms, bool is_logged, Terms divisors)
      : Quantity(describe(terms, is_logged)),
        steps_(std::move(steps)),
        terms_(std::move(terms)),
        divisors_(std::move(divisors)),
        in_logs_([this] { return compile(true); }),
        in_values_([this] { return compile(false); }) {
    if (is_logged) steps_.push_back({Code::Log, 0});
  }

  void evaluate(Distribution& distribution, const Columns& link, size_t count,
                double* out) const override {
    std::vector<Numbers> inputs;
    for (const QuantityPtr& term : terms_) {
      Numbers& values = inputs.emplace_back(count);
      term->evaluate(distribution, link, count, values.data());
      (is_positive(*term) ? links_to_logs : links_to_values)(term->transform(), values);
    }
    in_logs_.lend([&](Machine& machine) { run(machine, inputs, count, out); });
    if (std::any_of(out, out + count, [](double value) { return std::isnan(value); }))
      mend(inputs, count, out);
  }

  bool has_pole(Distribution& distribution, const Cloud& points) const override {
    return std::any_of(divisors_.begin(), divisors_.end(), [&](const QuantityPtr& divisor) {
      return has_pole_at_zero_of(*divisor, distribution, points);
    });
  }

 private:
  static Properties describe(const Terms& terms, bool is_logged) {
    Properties properties{{is_logged ? Transform::Log : Transform::Identity}};
    properties.is_formula = true;
    for (const QuantityPtr& term : terms) properties.is_integral |= term->properties().is_integral;
    return properties;
  }

  // Logs cannot add two zeros, so such points are computed again from the terms' values. And where
  // an infinite moment leaves no value, as in sd() / mean(), that is the cause to report.
  void mend(std::vector<Numbers>& inputs, size_t count, double* out) const {
    for (size_t j = 0; j < terms_.size(); ++j) {
      if (is_positive(*terms_[j])) kernels().exp(inputs[j].data(), count, inputs[j].data());
    }
    Numbers again(count);
    in_values_.lend([&](Machine& machine) { run(machine, inputs, count, again.data()); });
    for (size_t i = 0; i < count; ++i) {
      if (std::isnan(out[i])) out[i] = again[i];
      for (size_t j = 0; j < terms_.size() && std::isnan(out[i]); ++j) {
        if (terms_[j]->properties().is_integral && inputs[j][i] == kInf) out[i] = kInf;
      }
    }
  }

  std::unique_ptr<Machine> compile(bool takes_logs) const {
    Graph graph;
    Machine::Shapes shapes{};
    std::vector<Parameter> variables;
    Exprs values;
    for (const QuantityPtr& term : terms_) {
      const Expr input = graph.input(static_cast<int>(values.size()));
      shapes[values.size()] = kPoints;
      const bool is_log = takes_logs && is_positive(*term);
      variables.push_back({"", is_log ? Domain::Positive : Domain::Real});
      values.push_back(is_log ? exp(input) : input);
    }
    if (terms_.empty()) {  // A trace needs a variable, used or not.
      variables.push_back({"", Domain::Real});
      values.push_back(graph.constant(0));
    }
    return std::make_unique<Machine>(Exprs{trace_formula(steps_, variables, values)}, shapes,
                                     Extent{1, kBatch}, false);
  }

  static void run(Machine& machine, const std::vector<Numbers>& inputs, size_t count, double* out) {
    for (size_t first = 0; first < count; first += kBatch) {
      const int size = static_cast<int>(std::min<size_t>(kBatch, count - first));
      for (size_t j = 0; j < inputs.size(); ++j)
        machine.set(static_cast<int>(j), {&inputs[j][first], true}, size);
      machine.run({1, padded(size)});
      const Operand result = machine.output(0);
      for (int i = 0; i < size; ++i) out[first + i] = result.data[result.stride == 0 ? 0 : i];
    }
  }

  // Bisects the way between two points at which the divisor has opposite signs. The zero that this
  // finds is a pole if the formula grows about as fast as the reciprocal of the distance to it.
  bool has_pole_at_zero_of(const Quantity& divisor, Distribution& distribution,
                           const Cloud& points) const {
    constexpr int kBisections = 40;
    constexpr double kFar = 1e-5, kNear = 1e-8;  // as shares of the way
    constexpr double kSlowestGrowth = 0.5 * kFar / kNear;
    Numbers values(points.size);
    divisor.evaluate(distribution, points.columns(), points.size, values.data());
    const auto below = std::find_if(values.begin(), values.end(), [](double v) { return v < 0; });
    const auto above = std::find_if(values.begin(), values.end(), [](double v) { return v > 0; });
    if (below == values.end() || above == values.end()) return false;

    const Vector from = points.point(below - values.begin());
    const Vector to = points.point(above - values.begin());
    const auto at = [&](const Quantity& quantity, double share) {
      Vector link = from;
      for (int j = 0; j < link.size(); ++j) link[j] += share * (to[j] - from[j]);
      return quantity.transform().value_at_link(quantity.evaluate_at(distribution, link));
    };
    RootBracket zero{0, 1};
    for (int i = 0; i < kBisections; ++i)
      zero.narrow(zero.middle(), at(divisor, zero.middle()) > 0);
    const auto grows_from = [&](double side) {
      const double far = std::abs(at(*this, zero.middle() + side * kFar));
      const double near = std::abs(at(*this, zero.middle() + side * kNear));
      return near > kSlowestGrowth * far;
    };
    return grows_from(-1) || grows_from(1);
  }

  Formula::Steps steps_;
  Terms terms_;
  Terms divisors_;
  Pool<Machine> in_logs_;
  Pool<Machine> in_values_;
};

// The part of a formula that has these `steps`, with only the terms that they use.
QuantityPtr part_quantity(Formula::Steps steps, const Terms& terms) {
  Terms used;
  for (Formula::Step& step : steps) {
    if (step.op != Code::Parameter) continue;
    const QuantityPtr& term = terms[static_cast<size_t>(step.value)];
    step.value = static_cast<double>(std::find(used.begin(), used.end(), term) - used.begin());
    if (step.value == static_cast<double>(used.size())) used.push_back(term);
  }
  return std::make_shared<FormulaValue>(std::move(steps), std::move(used), false, Terms());
}

}  // namespace

QuantityPtr formula_quantity(Formula::Steps steps, std::vector<QuantityPtr> terms) {
  check_program(steps, static_cast<int>(terms.size()));
  if (terms.size() > Graph::kMaxInputs) {
    throw Error(Cause::Input, "A formula may use " + std::to_string(Graph::kMaxInputs) +
                                  " coefficients and functions of the distribution, and one has " +
                                  std::to_string(terms.size()) + ". Use fewer.");
  }
  if (steps.size() == 1 && steps[0].op == Code::Parameter)
    return terms[static_cast<size_t>(steps[0].value)];
  const Outline outline(steps, terms);
  Terms divisors;
  for (const Formula::Steps& part : outline.divisors)
    divisors.push_back(part_quantity(part, terms));
  return std::make_shared<FormulaValue>(std::move(steps), std::move(terms), outline.is_positive,
                                        std::move(divisors));
}

}  // namespace ordlife
