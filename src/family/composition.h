// What the combinators share. A composed family is a Family like any other: its parameters are its
// components' in turn, and then its own.
#pragma once

#include <optional>

#include "family/family.h"

namespace ordlife {

class Distribution;
class Guesser;
using FamilyPtr = std::shared_ptr<const Family>;

struct Component {
  Exprs own(const Exprs& all) const {
    return {all.begin() + first, all.begin() + first + family->size()};
  }
  Parameters own(const Parameters& all) const;
  // Writes its own links into their places among all.
  void place(const Parameters& own, Parameters& all) const;

  FamilyPtr family;  // Like components share one.
  int first;         // the position of its first parameter
};

struct Composition {
  explicit Composition(const std::vector<FamilyPtr>& families);
  Composition(const Composition&) = delete;
  Composition& operator=(const Composition&) = delete;
  virtual ~Composition() = default;

  // Random links under which `times`, which rise, are likely.
  virtual Parameters guess(Guesser& guesser, const Numbers& times) const = 0;
  // What makes its own parameters impossible together, or nothing.
  virtual std::optional<std::string> describe_flaw(const Parameters& /*link*/) const {
    return std::nullopt;
  }
  // Shrinks moderate weights, at any depth, until they leave some for the last component.
  void make_possible(Parameters& link) const;
  // Trades the places of two like components, which leaves the distribution as it is.
  virtual void exchange(const Component& a, const Component& b, Parameters& link) const;

  std::vector<Component> components;
  int first_own = 0;  // the position of its own first parameter
  // Like components are numbered in the order of their quantiles at this probability.
  double ordering_probability = 0.5;
  // Whether its own parameters are the components' weights.
  bool has_weights = false;
};

// As describe_flaw(), for a family that may be composed.
std::optional<std::string> describe_any_flaw(Distribution& distribution, const Parameters& link);

// Whether a user's formula is any part of the family.
bool has_formula(const Family& family);

// The family's curves at any expression. A formula's density is a derivative in x, so
// Family::curves takes an input alone.
Curves curves_at(const Family& family, Expr x, const Exprs& parameters);

// The same, for an x that may lie anywhere in the support of `whole`.
Curves curves_within(const Family& whole, const Family& family, Expr x, const Exprs& parameters);

// The ends of the support, whether or not they move.
Ends ends_of(const Family& family, const Exprs& parameters);

inline constexpr Tail kBothEnds[] = {Tail::Lower, Tail::Upper};

// The parameters on which that end depends, as bits.
unsigned parameters_of_end(const Family& family, Tail end);

// Gives `whole` the support that runs from the lowest end of any of `components` to the highest
// end of any, or with `stops_at_first` to the first of those.
void join_supports(Family& whole, const std::vector<Component>& components, bool stops_at_first);

// How a family that is made from one other passes on its arguments.
struct Wrapping {
  std::function<Family(const FamilyPtr&)> wrap;
  std::function<Exprs(const Exprs&)> inner_parameters;
  std::function<Expr(Expr x, const Exprs&)> inner_time = [](Expr x, const Exprs&) { return x; };
};

// The modes of failure of `inner`, each wrapped as it is itself.
std::vector<FailureMode> wrapped_modes(const Family& inner, const Wrapping& wrapping);

// The combinators. Each has a file of its own.
Family shifted_family(const FamilyPtr& family);
Family cured_family(const FamilyPtr& family);
Family mixture_family(const std::vector<FamilyPtr>& families);
// Without `labels`, the modes of failure are never seen.
Family series_family(const std::vector<FamilyPtr>& families,
                     const std::vector<std::string>& labels);

}  // namespace ordlife
