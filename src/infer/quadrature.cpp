// The way from a question to the grid that answers it.
#include "infer/quadrature.h"

#include "infer/grid-laws.h"
#include "infer/mode.h"
#include "integrate/atom-law.h"

namespace ordlife {

Quadrature::Quadrature(ModelObjective& objective, const Mode& mode, Accuracy accuracy)
    : Posterior(objective.distribution()),
      objective_(objective),
      grids_(objective, mode, accuracy) {
  const std::optional<GammaKernel> prior = gamma_prior(objective.prior(0));
  const std::optional<GammaKernel> likelihood = prior ? gamma_likelihood(objective) : std::nullopt;
  if (likelihood) {
    conjugate_.emplace(distribution_, *likelihood, *prior);
  } else {
    grids_.usual_grid();
  }
}

// In three dimensions a quantity that is itself an integral is too dear at every node of a single
// fit's grid. `ask` gets the posterior on grids that promise just the stated accuracy.
template <class Ask>
auto Quadrature::thriftily(Ask ask) {
  if (!thrifty_)
    thrifty_ = std::make_unique<Quadrature>(objective_, grids_.mode(), Accuracy::Thrifty);
  auto answer = ask(*thrifty_);
  grids_.record_error(thrifty_->integration_error());
  return answer;
}

bool Quadrature::is_dear(const Quantity& quantity) const {
  return grids_.accuracy() == Accuracy::Full && objective_.size() == kMaxGridSize &&
         !grids_.has_kinks() && quantity.properties().is_integral;
}

// A curve at a time jumps or bends where the top of the support passes that time, and is constant
// below. If the grid has nodes on both sides, this is a point below.
std::optional<Vector> Quadrature::point_that_ends_before(const Quantity& quantity) {
  const std::optional<double>& time = quantity.properties().time;
  if (grids_.accuracy() == Accuracy::Existence || !time || !objective_.may_end_before(*time)) {
    return std::nullopt;
  }
  const int top = objective_.model().support_coordinate();
  const Numbers& nodes = grids_.usual_nodes().cloud.link[top];
  const auto [lowest, highest] = std::minmax_element(nodes.begin(), nodes.end());
  const double log_time = std::log(*time);
  if (log_time <= *lowest || log_time >= *highest) return std::nullopt;
  Vector link = objective_.to_link(grids_.mode().z);
  link[top] = (objective_.transform(top).low + log_time) / 2;
  return link;
}

// Above that time the curve is smooth. `ask` gets the posterior there, and its probability.
template <class Ask>
auto Quadrature::given_support_reaches(const Quantity& quantity, Ask ask) {
  const std::unique_ptr<ModelObjective> objective =
      objective_.reaching(quantity.properties().time.value_or(0));
  Quadrature part(*objective, find_mode(*objective, nullptr), grids_.accuracy());
  auto answer = ask(part, std::min(std::exp(part.log_mass() - log_mass()), 1.0));
  grids_.record_error(part.integration_error());
  return answer;
}

double Quadrature::moment(const Quantity& quantity, Moment moment) {
  if (conjugate_ && quantity.properties().coordinate == 0) {
    return conjugate_->moment(quantity, moment);
  }
  if (const std::optional<Vector> ended = point_that_ends_before(quantity)) {
    quantity.evaluate_integrand(distribution_, moment, shared_columns(*ended), 1, integrand_);
    if (const double log_ended = integrand_.log_size[0]; log_ended < kInf) {
      return given_support_reaches(quantity, [&](Quadrature& part, double share) {
        const double rest = part.moment(quantity, moment);
        return moment.logarithmic()
                   ? log_add(std::log(share) + rest, std::log1p(-share) + log_ended)
                   : share * rest + (1 - share) * std::exp(log_ended);
      });
    }
  }
  if (is_dear(quantity))
    return thriftily([&](Quadrature& coarser) { return coarser.moment(quantity, moment); });
  return grid_moment(quantity, moment);
}

double Quadrature::rough_mean(const Quantity& quantity) {
  return average(grids_.usual_nodes().cloud, quantity, {});
}

double Quadrature::typical_value(const Quantity& quantity) {
  return quantity.transform().value_at_link(
      quantity.evaluate_at(distribution_, objective_.to_link(grids_.mode().z)));
}

std::unique_ptr<Law> Quadrature::marginal(const Quantity& quantity) {
  if (conjugate_ && quantity.properties().coordinate == 0) return conjugate_->marginal(quantity);
  if (quantity.properties().coefficient >= 0) {
    std::unique_ptr<Law> law = coefficient_law(grids_, quantity);
    return law ? std::move(law) : searched_law(grids_, quantity);
  }
  if (grids_.accuracy() == Accuracy::Picture && objective_.size() > 1) {
    return law_of_points(grids_.picture_points(), quantity);
  }
  if (const std::optional<Vector> ended = point_that_ends_before(quantity)) {
    const double atom =
        quantity.transform().value_at_link(quantity.evaluate_at(distribution_, *ended));
    return given_support_reaches(quantity, [&](Quadrature& part, double share) {
      return std::make_unique<AtomLaw>(atom, part.marginal(quantity), share);
    });
  }
  if (is_dear(quantity))
    return thriftily([&](Quadrature& coarser) { return coarser.marginal(quantity); });
  return searched_law(grids_, quantity);
}

}  // namespace ordlife
