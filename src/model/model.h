// A family, with some parameters held and priors on the rest. Threads share a Model.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "design/rows.h"
#include "model/prior.h"

namespace ordlife {

struct Model {
  // `fixed` has the family's parameters, on their own scale, with NaN for the free ones.
  Model(std::shared_ptr<const Family> definition, const Vector& fixed, bool estimates_rho);

  std::shared_ptr<const Family> family;
  std::vector<Parameter> parameters;           // the family's, then rho if it is estimated
  Vector link{};                               // the values of the held parameters
  std::vector<int> free;                       // the free parameters; "coordinate j" is free[j]
  std::array<Prior, kMaxParameters> priors{};  // by coordinate

  // The parameter to which -log S (in the upper tail) or -log F is proportional, or -1.
  int rate = -1;
  Tail rate_tail = Tail::Upper;

  int size() const { return static_cast<int>(free.size()); }
  const Parameter& parameter(int coordinate) const { return parameters[free[coordinate]]; }
  // The coordinate of a parameter, or -1 if it is held.
  int coordinate(int parameter) const;
  int rate_coordinate() const { return coordinate(rate); }
  int support_coordinate() const { return coordinate(family->support_parameter); }
  int rho_coordinate() const { return coordinate(family->size()); }

  // Whether the likelihood is rate^failures exp(-rate exposure), whatever the other parameters.
  bool is_gamma_in_rate(const Rows& rows) const;
};

}  // namespace ordlife
