// A family's functions, evaluated in batches. Programs are compiled on first use and kept, so a
// Distribution belongs to one thread.
#pragma once

#include <cstdint>
#include <map>
#include <memory>

#include "family/family.h"
#include "trace/machine.h"

namespace ordlife {

enum class Function : std::uint8_t {
  LogDensity,
  LogHazard,
  LogReversedHazard,
  LogCdf,
  LogSurvival,
  LogCumhaz,
  LogReversedCumhaz,
  MeanResidualLife,
  LogShare,  // of a mode of failure
  // These ignore x. The last is infinite unless some units never fail.
  Lowest,
  Highest,
  LogCumhazAtInfinity,
  // Quantiles, from log(-log S) and from log(-log F): each is exact in both tails.
  QuantileAtLogCumhaz,
  QuantileAtLogReversedCumhaz,
};

inline constexpr Named<Function> kFunctions[] = {
    {"log_density", Function::LogDensity},
    {"log_hazard", Function::LogHazard},
    {"log_reversed_hazard", Function::LogReversedHazard},
    {"log_cdf", Function::LogCdf},
    {"log_survival", Function::LogSurvival},
    {"log_cumhaz", Function::LogCumhaz},
    {"log_reversed_cumhaz", Function::LogReversedCumhaz},
    {"mrl", Function::MeanResidualLife},
    {"quantile_upper", Function::QuantileAtLogCumhaz},
    {"quantile_lower", Function::QuantileAtLogReversedCumhaz},
};

// How parameters are given. The link scale holds the log of a positive parameter, and any other
// as it is; it reaches values that a double cannot hold.
enum class Scale : std::uint8_t { Natural, Link };

class Distribution {
 public:
  Distribution(const Family& family, Scale scale) : family_(family), scale_(scale) {}

  const Family& family() const { return family_; }

  // `x` may lie anywhere, inside the support or not. `out` must not overlap the inputs.
  void evaluate(Function function, Column x, const ParameterColumns& parameters, size_t count,
                double* out);

  double evaluate(Function function, double x, const Parameters& parameters) {
    double value = 0;
    evaluate(function, {&x, false}, shared_columns(parameters), 1, &value);
    return value;
  }

  // The log cumulative hazard and the log hazard, or the reversed ones, which share their work.
  void evaluate_hazards(Tail tail, const double* x, const ParameterColumns& parameters,
                        size_t count, double* log_cumhaz, double* log_hazard);

  double log_cumhaz_at_infinity(const Parameters& parameters) {
    return evaluate(Function::LogCumhazAtInfinity, 0, parameters);
  }

  // That of one mode of failure alone. It takes the same parameters.
  Distribution& of_mode(size_t mode);
  // That of a component, which takes its own.
  Distribution& of_component(size_t component);

 private:
  struct Output {
    Function function;
    double* values;
  };
  using Outputs = std::initializer_list<Output>;

  Expr formula(Function function, Expr x, const Exprs& parameters) const;
  Machine& machine(Outputs outputs, Column x, const ParameterColumns& parameters);
  void run(Outputs outputs, Column x, const ParameterColumns& parameters, size_t count);
  void mend(Output output, Column x, const ParameterColumns& parameters, size_t count);
  double outside_support(Function function, double x, const ParameterColumns& parameters);
  double at_lowest(Function function, const ParameterColumns& parameters);
  void evaluate_limit(Function function, const ParameterColumns& parameters, size_t count,
                      double* out);
  void evaluate_quantiles(Function function, Column target, const ParameterColumns& parameters,
                          size_t count, double* out);
  Numbers reachable_targets(Function function, Column target, const ParameterColumns& parameters,
                            size_t count);
  void solve_quantiles(Function function, Column target, const ParameterColumns& parameters,
                       size_t count, double* out);

  const Family& family_;
  Scale scale_;
  const FailureMode* mode_ = nullptr;  // if it is of one
  std::map<std::uint64_t, std::unique_ptr<Machine>> machines_;
  std::map<const Family*, std::unique_ptr<Distribution>> parts_;
};

// The family's parameters as expressions in the graph's first inputs.
Exprs parameter_inputs(Graph& graph, const Family& family, Scale scale);

double to_link_scale(Domain domain, double value);
Parameters to_link_scale(const Family& family, Parameters natural);

}  // namespace ordlife
