#include "family/composition.h"

#include <algorithm>

#include "family/ends.h"
#include "family/validity.h"

namespace ordlife {

Parameters Component::own(const Parameters& all) const {
  Parameters result{};
  std::copy_n(all.begin() + first, family->size(), result.begin());
  return result;
}

void Component::place(const Parameters& own, Parameters& all) const {
  std::copy_n(own.begin(), family->size(), all.begin() + first);
}

Composition::Composition(const std::vector<FamilyPtr>& families) {
  for (const FamilyPtr& family : families) {
    components.push_back({family, first_own});
    first_own += family->size();
  }
}

void Composition::exchange(const Component& a, const Component& b, Parameters& link) const {
  const Parameters of_a = a.own(link);
  a.place(b.own(link), link);
  b.place(of_a, link);
}

void Composition::make_possible(Parameters& link) const {
  const int weights = has_weights ? static_cast<int>(components.size()) - 1 : 0;
  for (int i = 0; i < weights; ++i) link[first_own + i] /= weights;
  for (const Component& component : components) {
    if (!component.family->composition) continue;
    Parameters own = component.own(link);
    component.family->composition->make_possible(own);
    component.place(own, link);
  }
}

std::optional<std::string> describe_any_flaw(Distribution& distribution, const Parameters& link) {
  const Family& family = distribution.family();
  if (!family.composition) return describe_flaw(distribution, link);
  const std::vector<Component>& components = family.composition->components;
  for (size_t i = 0; i < components.size(); ++i) {
    if (auto flaw = describe_any_flaw(distribution.of_component(i), components[i].own(link)))
      return flaw;
  }
  return family.composition->describe_flaw(link);
}

bool has_formula(const Family& family) {
  if (!family.composition) return family.formula != nullptr;
  const std::vector<Component>& components = family.composition->components;
  return std::any_of(components.begin(), components.end(),
                     [](const Component& component) { return has_formula(*component.family); });
}

Curves curves_at(const Family& family, Expr x, const Exprs& parameters) {
  constexpr int kSpareInput = Graph::kMaxInputs - 1;
  if (x.op() == Op::Input) return family.curves(x, parameters);
  const Expr spare = x.graph().input(kSpareInput);
  const Curves at = family.curves(spare, parameters);
  Substitution moved(spare, x);
  const Tails tails{moved(at.log_cdf), moved(at.log_survival), moved(at.log_cumhaz),
                    moved(at.log_reversed_cumhaz)};
  return {tails, moved(at.log_density), moved(at.log_hazard), moved(at.log_reversed_hazard)};
}

Curves curves_within(const Family& whole, const Family& family, Expr x, const Exprs& parameters) {
  const Ends narrower{x.constant(family.lowest > whole.lowest ? family.lowest : -kInf),
                      x.constant(family.highest < whole.highest ? family.highest : kInf)};
  return within_ends(curves_at(family, x, parameters), x, narrower);
}

Ends ends_of(const Family& family, const Exprs& parameters) {
  if (family.ends) return family.ends(parameters);
  return {parameters[0].constant(family.lowest), parameters[0].constant(family.highest)};
}

unsigned parameters_of_end(const Family& family, Tail end) {
  if (!family.ends) return 0;
  Graph graph;
  const Ends ends = family.ends(parameter_inputs(graph, family, Scale::Link));
  return static_cast<unsigned>((end == Tail::Lower ? ends.lowest : ends.highest).node().inputs);
}

namespace {

// As min(), but an infinite constant decides at once.
Expr lower_end(Expr a, Expr b) {
  if (a.is(-kInf) || b.is(kInf)) return a;
  return b.is(-kInf) || a.is(kInf) ? b : min(a, b);
}

}  // namespace

void join_supports(Family& whole, const std::vector<Component>& components, bool stops_at_first) {
  whole.lowest = kInf;
  whole.highest = components.front().family->highest;
  bool moves = false;
  for (const Component& component : components) {
    const Family& family = *component.family;
    whole.lowest = std::min(whole.lowest, family.lowest);
    whole.highest = stops_at_first ? std::min(whole.highest, family.highest)
                                   : std::max(whole.highest, family.highest);
    moves = moves || family.ends;
  }
  if (!moves) return;
  whole.ends = [=](const Exprs& p) {
    Ends joined = ends_of(*components.front().family, components.front().own(p));
    for (const Component& component : components) {
      const Ends own = ends_of(*component.family, component.own(p));
      joined.lowest = lower_end(joined.lowest, own.lowest);
      joined.highest = stops_at_first ? lower_end(joined.highest, own.highest)
                                      : -lower_end(-joined.highest, -own.highest);
    }
    return joined;
  };
}

std::vector<FailureMode> wrapped_modes(const Family& inner, const Wrapping& wrapping) {
  std::vector<FailureMode> modes;
  for (const FailureMode& mode : inner.modes) {
    const auto log_share = [mode, wrapping](Expr x, const Exprs& p) {
      return mode.log_share(wrapping.inner_time(x, p), wrapping.inner_parameters(p));
    };
    modes.push_back(
        {mode.name, std::make_shared<const Family>(wrapping.wrap(mode.alone)), log_share});
  }
  return modes;
}

}  // namespace ordlife
