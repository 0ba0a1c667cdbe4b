// A family is data: its parameters, its support and its formulas. The formulas are traced, so
// one definition gives values, vector batches and derivatives of any order.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "family/curves.h"
#include "family/domain.h"
#include "math/names.h"
#include "math/vector.h"

namespace ordlife {

inline constexpr int kMaxUserParameters = 16;
// Covariates may add a factor, and an imperfect ranking its rho.
inline constexpr int kMaxParameters = kMaxUserParameters + 2;
using Parameters = std::array<double, kMaxParameters>;
using ParameterColumns = std::array<Column, kMaxParameters>;

// A batch in which every point is `point`.
inline ParameterColumns shared_columns(const Parameters& point) {
  ParameterColumns columns;
  for (int j = 0; j < kMaxParameters; ++j) columns[j] = {&point[j], false};
  return columns;
}

struct Parameter {
  std::string name;
  Domain domain = Domain::Positive;
  // Whether the curves hold on the very ends of a Bounded range. A user's formula may be 0 / 0.
  bool holds_at_ends = false;
};

// The observed values in brief: of log(x) when the support is positive, and of x otherwise.
struct Sketch {
  static Sketch of(const Numbers& values);

  double mean;
  double sd;
  double max;
};

// A Gumbel variable's scale, in standard deviations.
inline constexpr double kGumbelScale = 0.7796968;

// The ends of a support, which may be constants.
struct Ends {
  Expr lowest;
  Expr highest;
};

struct Formula;
struct Composition;
struct Family;

// One of the ways in which a unit can be seen to fail. Both parts take the whole's parameters.
struct FailureMode {
  std::string name;
  // The lifetime that a unit would have if it could fail in no other way.
  std::shared_ptr<const Family> alone;
  // The log of the chance that a failure at x is of this mode.
  std::function<Expr(Expr x, const Exprs& parameters)> log_share;
};

struct Family {
  std::string name;
  std::vector<Parameter> parameters;
  // Every support that the parameters can give lies between these.
  double lowest = 0;
  double highest = kInf;
  // The scale that is the top of the support, if its estimate has a pivot; or -1.
  int support_parameter = -1;
  // The one on which a regression's formula acts by default; -1 for time itself.
  int regression_parameter = -1;

  // Called only with x inside (lowest, highest).
  std::function<Curves(Expr x, const Exprs& parameters)> curves = nullptr;

  // The ends of the support, if a parameter moves one. `curves` holds beyond them too.
  std::function<Ends(const Exprs& parameters)> ends = nullptr;

  // The log of the share of the units that never fail, if there can be any.
  std::function<Expr(const Exprs& parameters)> log_never_fails = nullptr;
  std::vector<FailureMode> modes = {};

  // The rest are optional: each has a general numerical fallback.
  std::function<Expr(const Tails& at, const Exprs& parameters)> quantile = nullptr;
  std::function<Expr(Expr x, const Exprs& parameters)> mean_residual_life = nullptr;
  // The cumulative hazard, if it costs less than its log: exact, or else not finite. Grids and
  // chains try it first.
  std::function<Expr(Expr x, const Exprs& parameters)> quick_cumhaz = nullptr;
  // On the link scale: the log of a positive parameter, and any other as it is.
  std::function<Parameters(const Sketch&)> start = nullptr;

  // What a user wrote, which need not be a distribution everywhere. Null for a built-in family.
  std::shared_ptr<const Formula> formula = nullptr;
  // The families that it is built from, or null.
  std::shared_ptr<const Composition> composition = nullptr;

  int size() const { return static_cast<int>(parameters.size()); }
};

// Links with no special relation between them, at which a family's structure shows.
inline Parameters generic_links(const Family& family) {
  Parameters links = {0.31, 0.43, 0.23, 0.37, 0.19, 0.29, 0.41, 0.17, 0.47,
                      0.13, 0.53, 0.11, 0.59, 0.27, 0.61, 0.21, 0.33, 0.39};
  for (int j = 0; j < family.size(); ++j)
    links[j] = family.parameters[j].domain.moderate_link(links[j]);
  return links;
}

// The built-in families.
const std::vector<Family>& registry();

}  // namespace ordlife
