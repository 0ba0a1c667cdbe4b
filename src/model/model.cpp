// Building a model, and the parameters that it gives to rows.
#include "model/model.h"

#include <algorithm>
#include <cmath>

#include "family/composition.h"
#include "math/error.h"

namespace ordlife {

namespace {

// Whether a change in the parameter's log moves `log_level` by just as much, at three quantiles.
bool is_rate(Distribution& distribution, int parameter, Function log_level,
             const std::array<double, 3>& x) {
  constexpr double kStep = 0.7, kRounding = 1e-10;
  const Parameters generic = generic_links(distribution.family());
  Parameters moved = generic;
  moved[parameter] += kStep;
  return std::all_of(x.begin(), x.end(), [&](double value) {
    const double change = distribution.evaluate(log_level, value, moved) -
                          distribution.evaluate(log_level, value, generic);
    return std::abs(change - kStep) < kRounding;
  });
}

// The likelihood would have an edge for each pattern, and none of the usual theory would hold.
void check_support_stays(const ModelDefinition& definition, const FormulaDefinition& formula) {
  const Family& family = *definition.family;
  const unsigned at_top = parameters_of_end(family, Tail::Upper);
  const unsigned in_ends = parameters_of_end(family, Tail::Lower) | at_top;
  const auto scales_to_itself = [](double end) { return end == 0 || std::isinf(end); };
  const bool time_moves_it =
      family.ends || !scales_to_itself(family.lowest) || !scales_to_itself(family.highest);
  const bool moves = formula.action == Action::Time ? time_moves_it
                                                    : formula.action == Action::Parameter &&
                                                          (in_ends >> formula.parameter & 1U) != 0;
  if (moves) {
    throw Error(Cause::Nonregular, "These covariates would move the support of the " + family.name +
                                       " family, and the likelihood would not be regular. Let them "
                                       "act on another parameter, with `acts_on`.");
  }
  for (int top = 0; top < family.size() && formula.action == Action::Hazard; ++top) {
    if ((at_top >> top & 1U) == 0 || definition.parameters[top].fixed) continue;
    throw Error(
        Cause::Nonregular,
        "A factor on the hazard can make the density infinite at the top of the support. Hold `" +
            family.parameters[top].name + "` with `fixed`, or choose another `acts_on`.");
  }
}

}  // namespace

bool ModelDefinition::has_formula_for(int parameter) const {
  return std::any_of(formulas.begin(), formulas.end(), [&](const FormulaDefinition& formula) {
    return formula.action == Action::Parameter && formula.parameter == parameter;
  });
}

Domain ModelDefinition::domain_of(int parameter) const {
  const Domain own = family->parameters[parameter].domain;
  return own == Domain::Bounded && has_formula_for(parameter)
             ? Domain(Domain::Odds, own.low, own.high)
             : own;
}

Model::Model(const ModelDefinition& definition)
    : family_(definition.family), row_family_(definition.family) {
  coordinates_.fill(-1);
  for (int j = 0; j < family_->size(); ++j) {
    const Predictor::Slot slot = add_coefficient(definition.parameters[j], j);
    coordinates_[j] = slot.coordinate;
    held_[j] = slot.held;
  }

  std::vector<Predictor::Definition> predictors;
  for (const FormulaDefinition& formula : definition.formulas) {
    check_support_stays(definition, formula);
    Predictor::Definition predictor{
        add_parameter_for(formula), {}, {}, false, definition.allows_aliasing};
    if (predictor.parameter < family_->size()) predictor.intercept = slots_[predictor.parameter];
    for (const Coefficient& effect : formula.effects)
      predictor.effects.push_back(add_coefficient(effect, predictor.parameter));
    predictors.push_back(std::move(predictor));
  }

  const Predictor::Slot rho = add_coefficient(definition.rho, row_family_->size());
  coordinates_[row_family_->size()] = rho.coordinate;
  held_[row_family_->size()] = rho.held;

  for (size_t i = 0; i < predictors.size(); ++i) {
    const FormulaDefinition& formula = definition.formulas[i];
    if (formula.action != Action::Parameter && !definition.patterns.first_row.empty()) {
      absorber_ = find_absorber(definition, formula.action);
      predictors[i].is_centred = absorber_.has_value();
    }
    add_predictor(predictors[i], formula.covariates, definition.patterns);
  }
  for (Predictor::Slot& slot : slots_) slot.coefficient = nullptr;  // They were the definition's.
  find_rate();
  find_end_movers();
}

void Model::find_end_movers() {
  for (Tail end : kBothEnds) {
    const unsigned parameters = parameters_of_end(*family_, end);
    for (int k = 0; k < family_->size(); ++k) {
      if ((parameters >> k & 1U) != 0 && coordinate(k) >= 0)
        end_movers_[static_cast<size_t>(end)].set(coordinate(k));
    }
  }
}

Predictor::Slot Model::add_coefficient(const Coefficient& coefficient, int parameter) {
  if (coefficient.fixed) {
    slots_.push_back({&coefficient, -1, *coefficient.fixed});
    return slots_.back();
  }
  if (size() == kMaxCoefficients) {
    throw Error(
        Cause::Input,
        "A model can have at most " + std::to_string(kMaxCoefficients) +
            " free coefficients, and this has more. Drop terms, or merge the levels of a factor.");
  }
  slots_.push_back({&coefficient, size(), 0});
  user_links_.push_back({0, {{size(), 1}}});
  parameters_of_.push_back(parameter);
  leverages_.push_back(1);
  free_.push_back(coefficient);
  return slots_.back();
}

// The parameter of the row family on which the formula acts, which may be a new factor.
int Model::add_parameter_for(const FormulaDefinition& formula) {
  const auto extend = [&](Family family) {
    row_family_ = std::make_shared<const Family>(std::move(family));
  };
  if (formula.action == Action::Parameter) {
    if (family_->parameters[formula.parameter].domain == Domain::Bounded)
      extend(with_log_odds(*row_family_, formula.parameter));
    return formula.parameter;
  }
  if (row_family_->size() > family_->size())
    throw Error(Cause::Input, "Only one formula can act on time or on the hazard.");
  extend(formula.action == Action::Time ? with_time_factor(*row_family_)
                                        : with_hazard_factor(*row_family_));
  return family_->size();
}

// What it moves must be free to move, and what it reads must be the same in every row.
std::optional<Absorber> Model::find_absorber(const ModelDefinition& definition,
                                             Action action) const {
  const std::optional<Absorber> absorber =
      action == Action::Time ? Absorber::of_time(*family_) : Absorber::of_hazard(*family_);
  for (int j = 0; absorber && j < family_->size(); ++j) {
    const Coefficient& own = definition.parameters[j];
    const bool can_move =
        !own.fixed && !own.stands_alone && !(definition.has_priors && absorber->stretches(j));
    if (absorber->moves(j) && !can_move) return std::nullopt;
    if (definition.has_formula_for(j) && (absorber->moves(j) || absorber->reads(j)))
      return std::nullopt;
  }
  return absorber;
}

void Model::add_predictor(const Predictor::Definition& definition, const Covariates& covariates,
                          const Patterns& patterns) {
  const Predictor& predictor = predictors_.emplace_back(definition, covariates, patterns);
  for (int column = 0; column < predictor.matrix().width(); ++column) {
    const int j = predictor.coordinates()[column];
    user_links_[j] = predictor.user_link(column);
    leverages_[j] = predictor.covariate_size(column);
    is_orthonormal_[j] = column < predictor.orthonormal_columns();
  }
  if (definition.is_centred) absorbed_shift_ = predictor.shift();
}

void Model::find_rate() {
  Distribution distribution(*row_family_, Scale::Link);
  std::array<double, 3> x = {-2, -0.3, 0.9};
  for (double& value : x)
    value =
        distribution.evaluate(Function::QuantileAtLogCumhaz, value, generic_links(*row_family_));
  for (int j = 0; j < family_->size() && coordinate(rate_) < 0; ++j) {
    if (family_->parameters[j].domain != Domain::Positive) continue;
    const bool upper = is_rate(distribution, j, Function::LogCumhaz, x);
    if (!upper && !is_rate(distribution, j, Function::LogReversedCumhaz, x)) continue;
    rate_ = j;
    rate_tail_ = upper ? Tail::Upper : Tail::Lower;
  }
  // An intercept moves every row alike only if it is the first column of its basis.
  const Predictor* predictor = predictor_of(rate_);
  const bool is_common =
      predictor == nullptr ||
      (coordinate(rate_) >= 0 && predictor->coordinates().front() == coordinate(rate_));
  rate_coordinate_ = is_common ? coordinate(rate_) : -1;
}

bool Model::is_gamma_in_rate(const Rows& rows) const {
  for (int form = kInterval; form < kForms; ++form) {
    if (rows.block(form).size > 0) return false;
  }
  const Block& points = rows.block(kPoint);
  const bool mixed = rate_tail_ == Tail::Upper ? points.uses(kCdf) || points.uses(kReversedHazard)
                                               : points.uses(kSurvival) || points.uses(kHazard);
  return rate_coordinate_ >= 0 && !mixed;
}

const Predictor* Model::predictor_of(int parameter) const {
  for (const Predictor& predictor : predictors_) {
    if (predictor.parameter() == parameter) return &predictor;
  }
  return nullptr;
}

Parameters Model::shared_parameters(const Vector& link) const {
  Parameters result = held_;
  for (int k = 0; k <= row_family_->size(); ++k) {
    if (coordinates_[k] >= 0) result[k] = link[coordinates_[k]];
  }
  return result;
}

ParameterColumns Model::shared_parameters(const Columns& link) const {
  ParameterColumns result = shared_columns(held_);
  for (int k = 0; k <= row_family_->size(); ++k) {
    if (coordinates_[k] >= 0) result[k] = link[coordinates_[k]];
  }
  return result;
}

Parameters Model::parameters(const Vector& link, int pattern) const {
  Parameters result = shared_parameters(link);
  for (const Predictor& predictor : predictors_)
    result[predictor.parameter()] = predictor.evaluate(link, pattern);
  return result;
}

Parameters Model::family_parameters(const Vector& link, int pattern) const {
  Parameters own = parameters(link, pattern);
  for (int k = 0; k < family_->size(); ++k) {
    if (is_by_odds(k)) own[k] = family_->parameters[k].domain.at_log_odds(own[k]);
  }
  return own;
}

std::vector<Parameters> Model::extreme_parameters(const Vector& link) const {
  if (!is_regression()) return {shared_parameters(link)};
  std::vector<Parameters> extremes;
  Numbers links;
  for (const Predictor& predictor : predictors_) {
    predictor.evaluate(link, links);
    links.resize(predictor.matrix().rows());
    const auto [least, greatest] = std::minmax_element(links.begin(), links.end());
    for (auto row : {least, greatest}) {
      const Parameters own = family_parameters(link, static_cast<int>(row - links.begin()));
      const auto is_same = [&](const Parameters& known) {
        return std::equal(own.begin(), own.begin() + family_->size(), known.begin());
      };
      if (std::none_of(extremes.begin(), extremes.end(), is_same)) extremes.push_back(own);
    }
  }
  return extremes;
}

Population Model::population(Distribution& distribution, const Vector& link) const {
  Population result(distribution, shared_parameters(link));
  for (const Predictor& predictor : predictors_) {
    Numbers links;
    predictor.evaluate(link, links);
    result.vary(predictor.parameter(), std::move(links));
  }
  return result;
}

Vector Model::link_near(const Parameters& parameters, double rho) const {
  Vector link(size());
  for (int j = 0; j < size(); ++j)
    link[j] = parameter_of(j) < family_->size() ? parameters[parameter_of(j)] : rho;
  for (const Predictor& predictor : predictors_) {
    const int k = predictor.parameter();
    predictor.approach(k >= family_->size() ? 0
                       : is_by_odds(k)      ? family_->parameters[k].domain.log_odds(parameters[k])
                                            : parameters[k],
                       link);
  }
  return link;
}

}  // namespace ordlife
