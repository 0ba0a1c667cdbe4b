// A mixture: F(x) is the sum of weight_i G_i(x). The last weight is what the others leave.
#include <numeric>

#include "family/composition.h"
#include "family/guess.h"
#include "family/sums.h"
#include "math/error.h"

namespace ordlife {
namespace {

struct Mixture final : Composition {
  explicit Mixture(const std::vector<FamilyPtr>& families) : Composition(families) {
    has_weights = true;
  }

  int size() const { return static_cast<int>(components.size()); }

  Numbers weights(const Parameters& link) const {
    Numbers all(link.begin() + first_own, link.begin() + first_own + size() - 1);
    all.push_back(1 - std::accumulate(all.begin(), all.end(), 0.0));
    return all;
  }

  Exprs log_weights(const Exprs& p) const {
    Exprs logs;
    Expr taken = p[0].constant(0);
    for (int i = 0; i + 1 < size(); ++i) {
      logs.push_back(log(p[first_own + i]));
      taken = taken + p[first_own + i];
    }
    logs.push_back(log1p(-taken));
    return logs;
  }

  // Each component starts on a stretch of the times, and weighs as much as its stretch is long.
  Parameters guess(Guesser& guesser, const Numbers& times) const override {
    const std::vector<TimeSlice> stretches = guesser.share_out(times, size());
    Parameters link{};
    for (int i = 0; i < size(); ++i) {
      components[i].place(guesser.guess(*components[i].family, stretches[i].times), link);
      if (i + 1 < size()) link[first_own + i] = stretches[i].share;
    }
    return link;
  }

  std::optional<std::string> describe_flaw(const Parameters& link) const override {
    constexpr double kRounding = 1e-15;
    const double last = weights(link).back();
    if (last > -kRounding) return std::nullopt;
    return "the weights add up to " + format_number(1 - last) + ", which leaves none for the last";
  }

  void exchange(const Component& a, const Component& b, Parameters& link) const override {
    Composition::exchange(a, b, link);
    Numbers all = weights(link);
    std::swap(all[&a - components.data()], all[&b - components.data()]);
    std::copy(all.begin(), all.end() - 1, link.begin() + first_own);
  }
};

Curves mixed_curves(const Family& outline, const Mixture& mixture, Expr x, const Exprs& p) {
  const Exprs log_weights = mixture.log_weights(p);
  Exprs sums;  // of the densities, the distribution functions and the survival functions
  for (int i = 0; i < mixture.size(); ++i) {
    const Component& component = mixture.components[i];
    const Curves at = curves_within(outline, *component.family, x, component.own(p));
    const Exprs terms = {log_density_or_none(at), at.log_cdf, at.log_survival};
    for (size_t k = 0; k < terms.size(); ++k) {
      const Expr weighted = log_weights[i] + terms[k];
      if (i == 0) {
        sums.push_back(weighted);
      } else {
        sums[k] = log_sum(sums[k], weighted);
      }
    }
  }
  // Weights that add up to more than 1 give no chance to anything.
  const Expr last = log_weights.back();
  const auto if_possible = [&](Expr curve) {
    return mixture.size() == 2 ? curve : if_negative(last - 1, curve, x.constant(-kInf));
  };
  const Curves at = curves_from_density(sums[0], tails_from_sums(sums[1], sums[2]));
  const Tails tails{if_possible(at.log_cdf), if_possible(at.log_survival), at.log_cumhaz,
                    at.log_reversed_cumhaz};
  return {tails, if_possible(at.log_density), if_possible(at.log_hazard),
          if_possible(at.log_reversed_hazard)};
}

}  // namespace

Family mixture_family(const std::vector<FamilyPtr>& families) {
  const auto mixture = std::make_shared<const Mixture>(families);
  Family result;
  bool has_survivors = false;
  for (int i = 0; i < mixture->size(); ++i) {
    result.name += (i > 0 ? "-" : "") + families[i]->name;
    for (Parameter parameter : families[i]->parameters) {
      parameter.name += std::to_string(i + 1);
      result.parameters.push_back(parameter);
    }
    has_survivors = has_survivors || families[i]->log_never_fails;
  }
  result.name += " mixture";
  for (int i = 1; i < mixture->size(); ++i)
    result.parameters.push_back({"weight" + std::to_string(i), Domain::Bounded, true});
  result.composition = mixture;
  join_supports(result, mixture->components, false);

  result.curves = [mixture, outline = result](Expr x, const Exprs& p) {
    return mixed_curves(outline, *mixture, x, p);
  };
  if (!has_survivors) return result;
  result.log_never_fails = [mixture](const Exprs& p) {
    const Exprs log_weights = mixture->log_weights(p);
    Expr total = p[0].constant(-kInf);
    for (int i = 0; i < mixture->size(); ++i) {
      const Component& component = mixture->components[i];
      if (const auto& own = component.family->log_never_fails)
        total = log_sum(total, log_weights[i] + own(component.own(p)));
    }
    return total;
  };
  return result;
}

}  // namespace ordlife
