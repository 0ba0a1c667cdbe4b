#include "family/validity-integral.h"

#include "family/formula-integral.h"
#include "family/support.h"
#include "math/error.h"

namespace ordlife {
namespace {

class IntegralInspection {
 public:
  IntegralInspection(Distribution& distribution, const Parameters& link,
                     const SupportBounds& support)
      : distribution_(distribution),
        family_(distribution.family()),
        link_(link),
        support_(support),
        subject_(std::string("the ") + name_of(kFormulaKinds, family_.formula->kind)) {}

  std::optional<std::string> find_flaw() {
    return family_.formula->kind == Formula::Density ? find_in_density() : find_in_hazard();
  }

 private:
  // The points inside the support, at coordinates of a SupportMap from -reach to reach.
  Numbers points(double step, int steps_each_way) const {
    const double lowest = support_.inner_lowest(), highest = support_.inner_highest();
    Numbers x;
    for (int i = -steps_each_way; i <= steps_each_way; ++i) {
      const double value = SupportMap(lowest, highest).value(step * i);
      if (value > (x.empty() ? lowest : x.back()) && value < highest) x.push_back(value);
    }
    return x;
  }

  Numbers evaluate(Function function, const Numbers& x) {
    Numbers values(x.size());
    distribution_.evaluate(function, {x.data(), true}, shared_columns(link_), x.size(),
                           values.data());
    return values;
  }

  // A negative value has no log, but nor has one that cancels. Interval arithmetic tells which.
  std::optional<std::string> find_negative(const Numbers& x, const Numbers& logs) const {
    const auto middle = static_cast<std::ptrdiff_t>(x.size() / 2);
    for (std::ptrdiff_t k = 0; k < static_cast<std::ptrdiff_t>(x.size()); ++k) {
      const std::ptrdiff_t i = k % 2 == 0 ? middle + k / 2 : middle - (k + 1) / 2;
      if (logs[i] > -kInf) continue;
      const Bounds value = bound_formula(family_, Bounds::exactly(x[i]), link_);
      if (!value.is_undefined() && value.high >= 0) continue;
      return subject_ + (value.is_undefined() ? " is undefined" : " is negative") +
             " at x = " + format_number(x[i], 3);
    }
    return std::nullopt;
  }

  std::string describe_failure() const {
    return subject_ + " has no finite integral, or none that can be computed accurately";
  }

  double mass() const {
    Graph graph;
    const Exprs parameters = parameter_inputs(graph, family_, Scale::Link);
    Machine machine({IntegratedFormula(family_).log_mass(parameters)}, {}, {}, false);
    for (int j = 0; j < family_.size(); ++j) machine.set(j, link_[j]);
    machine.run({});
    return std::exp(machine.output(0)[0]);
  }

  std::optional<std::string> find_in_density() {
    const Numbers x = points(kFineStep, kFineSteps);
    if (x.empty()) return describe_failure();
    const Numbers log_density = evaluate(Function::LogDensity, x);
    if (auto flaw = find_negative(x, log_density)) return flaw;
    // The tails have values only if the mass is right, and their program is compiled already.
    if (!std::isnan(distribution_.evaluate(Function::LogCumhaz, x[x.size() / 2], link_)))
      return std::nullopt;
    const double total = mass();
    if (std::isnan(total)) return describe_failure();
    if (std::abs(total - 1) < kMissingMass) return std::nullopt;
    return subject_ + " integrates to " + format_number(total, 7) + " and not to 1";
  }

  // The cumulative hazard is followed until no unit is left, or to the end of the doubles.
  std::optional<std::string> find_in_hazard() {
    constexpr double kNoneLeft = 30;
    const Numbers fine = points(kFineStep, kFineSteps);
    if (auto flaw = find_negative(fine, evaluate(Function::LogHazard, fine))) return flaw;
    const Numbers x = points(kCoarseStep, kCoarseSteps);
    double cumhaz = kNaN, gain = kNaN;
    for (size_t i = x.size() / 2; i < x.size(); ++i) {
      const double next = std::exp(distribution_.evaluate(Function::LogCumhaz, x[i], link_));
      if (next > kNoneLeft) return std::nullopt;
      if (std::isnan(next) && (std::isnan(cumhaz) || std::abs(x[i]) < kMayOverflow))
        return describe_failure();
      if (std::isnan(next)) break;
      gain = next - cumhaz;
      cumhaz = next;
    }
    if (!(gain <= kMissingMass * cumhaz) || std::exp(-cumhaz) < kMissingMass) return std::nullopt;
    return "the distribution function rises only to " + format_number(-std::expm1(-cumhaz), 6) +
           " and not to 1";
  }

  static constexpr double kFineStep = 0.5, kCoarseStep = 8, kMayOverflow = 1e50;
  static constexpr int kFineSteps = 60, kCoarseSteps = 86;

  Distribution& distribution_;
  const Family& family_;
  const Parameters& link_;
  const SupportBounds& support_;
  std::string subject_;
};

}  // namespace

std::optional<std::string> describe_integral_flaw(Distribution& distribution,
                                                  const Parameters& link,
                                                  const SupportBounds& support) {
  return IntegralInspection(distribution, link, support).find_flaw();
}

}  // namespace ordlife
