// A model has named coefficients, and gives each parameter of a family its link: a held value, one
// coefficient, or a linear predictor. Threads share a Model.
//
// Methods see a `link` with one coordinate for each free coefficient. Without covariates that is
// the coefficient's own link. In a regression it may be a combination, which to_user_links()
// undoes.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "design/rows.h"
#include "model/absorber.h"
#include "model/predictor.h"

namespace ordlife {

inline constexpr int kMaxCoefficients = 200;

// What a formula acts on: a parameter, or a factor on the lifetime or on the hazard.
enum class Action : std::uint8_t { Parameter, Time, Hazard };
inline constexpr Named<Action> kFactors[] = {{"time", Action::Time}, {"hazard", Action::Hazard}};

struct FormulaDefinition {
  Action action = Action::Parameter;
  int parameter = -1;
  std::vector<Coefficient> effects;
  Covariates covariates;
};

struct ModelDefinition {
  // The domain that a parameter's coefficient must have, given the formulas.
  Domain domain_of(int parameter) const;
  bool has_formula_for(int parameter) const;

  std::shared_ptr<const Family> family;
  std::vector<Coefficient> parameters;
  std::vector<FormulaDefinition> formulas;
  Coefficient rho{"rho", Domain::Bounded, 1.0, {}, true};
  Patterns patterns;
  bool has_priors = false;
  bool allows_aliasing = false;  // as for a Predictor
};

class Model {
 public:
  explicit Model(const ModelDefinition& definition);

  const Family& family() const { return *family_; }
  // The family of one row: the user's, and a parameter for each factor. Then comes rho.
  const Family& row_family() const { return *row_family_; }

  // The free coefficients: the family's parameters, then the effects, then rho.
  int size() const { return static_cast<int>(free_.size()); }
  const Coefficient& coefficient(int j) const { return free_[j]; }

  bool is_regression() const { return !predictors_.empty(); }
  const std::vector<Predictor>& predictors() const { return predictors_; }
  // That of a parameter of the row family, or null.
  const Predictor* predictor_of(int parameter) const;

  // The coordinate that is the link of a parameter, or its intercept; -1 if it is held.
  int coordinate(int parameter) const { return parameter < 0 ? -1 : coordinates_[parameter]; }
  // The parameter whose link a coordinate moves.
  int parameter_of(int j) const { return parameters_of_[j]; }
  bool is_effect(int j) const { return coordinate(parameter_of(j)) != j; }
  // Whether it is the coefficient of an orthonormal column.
  bool is_orthonormal(int j) const { return is_orthonormal_[j]; }

  // The parameter to which -log S or -log F is proportional, or -1.
  int rate() const { return rate_; }
  int rate_coordinate() const { return rate_coordinate_; }
  // Whether the likelihood is rate^failures exp(-rate exposure), whatever the other coefficients.
  bool is_gamma_in_rate(const Rows& rows) const;
  // Whether a free coefficient moves that end of the support.
  bool moves_end(Tail end) const { return end_movers_[static_cast<size_t>(end)].any(); }
  const Mask& end_movers(Tail end) const { return end_movers_[static_cast<size_t>(end)]; }
  int support_coordinate() const { return coordinate(family_->support_parameter); }

  // The row family's links. Those with a predictor are left for the caller to set.
  Parameters shared_parameters(const Vector& link) const;
  ParameterColumns shared_parameters(const Columns& link) const;
  Parameters parameters(const Vector& link, int pattern) const;
  const Parameters& held_parameters() const { return held_; }
  // The links of the user's family, without the factors.
  Parameters family_parameters(const Vector& link, int pattern) const;
  // The same where each predictor is least and greatest.
  std::vector<Parameters> extreme_parameters(const Vector& link) const;
  // `distribution` is the row family's, on the link scale.
  Population population(Distribution& distribution, const Vector& link) const;

  // The point at which every row has about these links of the user's family, and this rho.
  Vector link_near(const Parameters& parameters, double rho) const;

  Vector to_user_links(const Vector& link) const;
  Vector from_user_links(const Vector& user) const;
  void evaluate_user_link(int j, const Columns& link, size_t count, double* out) const;
  // The derivative of coefficient j's link in each coordinate.
  Vector user_link_gradient(int j, const Vector& link) const;
  // Coefficient j's link, if that is linear in the coordinates' links; otherwise null.
  const LinearForm* linear_user_link(int j) const {
    return is_absorbing(j) ? nullptr : &user_links_[j];
  }
  // Whether coordinate j is its coefficient's own link.
  bool is_user_link(int j) const;
  // How much a unit of coefficient j's link can change a parameter's link.
  double leverage(int j) const { return leverages_[j]; }

  // Every coefficient's link, held or free, in order; fits are saved so.
  Numbers all_user_links(const Vector& link) const;
  Vector from_all_user_links(const Numbers& all) const;

 private:
  Predictor::Slot add_coefficient(const Coefficient& coefficient, int parameter);
  int add_parameter_for(const FormulaDefinition& formula);
  std::optional<Absorber> find_absorber(const ModelDefinition& definition, Action action) const;
  void add_predictor(const Predictor::Definition& predictor, const Covariates& covariates,
                     const Patterns& patterns);
  void find_rate();
  void find_end_movers();
  bool is_by_odds(int parameter) const {
    return parameter < family_->size() &&
           row_family_->parameters[parameter].domain != family_->parameters[parameter].domain.kind;
  }
  bool is_absorbing(int j) const {
    return absorber_ && !is_effect(j) && parameter_of(j) < family_->size() &&
           absorber_->moves(parameter_of(j));
  }
  void absorb(Vector& link, double log_factor) const;

  std::shared_ptr<const Family> family_;
  std::shared_ptr<const Family> row_family_;
  std::vector<Coefficient> free_;
  std::vector<Predictor> predictors_;
  Parameters held_{};
  std::array<int, kMaxParameters> coordinates_{};

  // By coordinate.
  std::vector<int> parameters_of_;
  std::vector<LinearForm> user_links_;
  Numbers leverages_;
  Mask is_orthonormal_;

  std::vector<Predictor::Slot> slots_;  // of all coefficients
  std::optional<Absorber> absorber_;
  LinearForm absorbed_shift_;

  std::array<Mask, 2> end_movers_;
  int rate_ = -1;
  int rate_coordinate_ = -1;
  Tail rate_tail_ = Tail::Upper;
};

}  // namespace ordlife
