// Families and their distribution functions.
#include "glue-family.h"

#include "family/composition.h"
#include "family/distribution.h"
#include "family/formula-bounds.h"
#include "family/identifiability.h"
#include "family/validity.h"

using namespace ordlife;

namespace {

constexpr Named<Domain::Kind> kDomains[] = {
    {"positive", Domain::Positive}, {"real", Domain::Real}, {"unit", Domain::Bounded}};

// Any other range is named by its ends, as in "(-1, 1)".
Domain domain_named(const std::string& name) {
  const size_t comma = name.find(',');
  if (comma == std::string::npos) return value_named(kDomains, name);
  return Domain::between(R_strtod(&name[1], nullptr), R_strtod(&name[comma + 1], nullptr));
}

std::vector<Parameter> parameters_from(const Rcpp::CharacterVector& domains) {
  const Rcpp::CharacterVector names = Rf_getAttrib(domains, R_NamesSymbol);
  std::vector<Parameter> parameters;
  for (R_xlen_t j = 0; j < std::min<R_xlen_t>(domains.size(), kMaxUserParameters); ++j) {
    parameters.push_back({std::string(names[j]), domain_named(std::string(domains[j]))});
  }
  return parameters;
}

Family from_formula(SEXP object) {
  using namespace glue;
  const Numbers support = numbers(object, "support");
  Family family{text(object, "name"), parameters_from(field(object, "pars")), support.at(0),
                support.at(1)};
  SEXP definition = field(object, "definition");
  Formula formula{value_named(kFormulaKinds, text(definition, "kind")), steps_from(definition)};
  if (has(object, "ends")) {
    SEXP ends = field(object, "ends");
    if (has(ends, "lower")) formula.lowest = steps_from(field(ends, "lower"));
    if (has(ends, "upper")) formula.highest = steps_from(field(ends, "upper"));
  }
  return formula_family(std::move(family), std::move(formula));
}

}  // namespace

std::vector<Formula::Step> glue::steps_from(SEXP program) {
  const Numbers values = numbers(program, "values");
  std::vector<Formula::Step> steps;
  for (const std::string& step : Rcpp::as<std::vector<std::string>>(field(program, "steps")))
    steps.push_back({value_named(kFormulaSteps, step), values.at(steps.size())});
  return steps;
}

std::shared_ptr<const Family> glue::family_from(SEXP family) {
  const std::string name = text(family, "name");
  if (SEXP definition = field(family, "definition"); has(definition, "components"))
    return std::make_shared<const Family>(composed_from(definition));
  if (has(family, "definition")) return std::make_shared<const Family>(from_formula(family));
  for (const Family& known : registry()) {
    if (known.name == name) return {std::shared_ptr<void>(), &known};  // It is never freed.
  }
  throw Error(Cause::Input, "There is no built-in family \"" + name + "\". Update ordlife.");
}

// [[Rcpp::export(rng = false)]]
Rcpp::List core_families() {
  Rcpp::List families;
  for (const Family& family : registry()) {
    Rcpp::CharacterVector pars;
    for (const Parameter& parameter : family.parameters) {
      pars.push_back(name_of(kDomains, parameter.domain.kind), parameter.name);
    }
    families.push_back(
        Rcpp::List::create(Rcpp::Named("name") = family.name, Rcpp::Named("pars") = pars,
                           Rcpp::Named("top") = family.support_parameter + 1,
                           Rcpp::Named("support") = Numbers{family.lowest, family.highest}),
        family.name);
  }
  return families;
}

// Quantiles take log S or log F. Each of `parameters` has one value, or one for each of `x`.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector core_distribution(SEXP family, const std::string& what,
                                      const Rcpp::NumericVector& x, const Rcpp::List& parameters) {
  return glue::guarded([&] {
    const auto function = value_named(kFunctions, what);
    const auto definition = glue::family_from(family);
    std::vector<Rcpp::NumericVector> values(definition->size());
    ParameterColumns columns{};
    for (int j = 0; j < definition->size(); ++j) {
      values[j] = parameters.at(j);
      if (values[j].size() != 1 && values[j].size() != x.size()) Rcpp::stop("Unequal lengths.");
      columns[j] = {values[j].begin(), values[j].size() > 1};
    }
    Numbers at(x.begin(), x.end());
    if (function >= Function::QuantileAtLogCumhaz) {
      for (double& log_p : at) log_p = std::log(0 - log_p);
    }
    Rcpp::NumericVector result(x.size());
    Distribution(*definition, Scale::Natural)
        .evaluate(function, {at.data(), true}, columns, at.size(), result.begin());
    return result;
  });
}

// The positions of the parameters that no data can separate. `fixed` is NA for a free parameter.
// [[Rcpp::export(rng = false)]]
std::vector<int> core_inseparable(SEXP family, const std::vector<double>& fixed) {
  return glue::guarded([&] {
    const auto definition = glue::family_from(family);
    Parameters values{};
    unsigned free_mask = 0;
    for (int j = 0; j < definition->size(); ++j) {
      values[j] = fixed.at(j);
      if (std::isnan(values[j])) free_mask |= 1U << j;
    }
    std::vector<int> involved =
        inseparable_parameters(*definition, to_link_scale(*definition, values), free_mask);
    for (int& position : involved) ++position;
    return involved;
  });
}

// What makes the formula no distribution, or NA, at each row of `links`.
// [[Rcpp::export(rng = false)]]
Rcpp::CharacterVector core_flaws(SEXP family, const Rcpp::NumericMatrix& links) {
  return glue::guarded([&] {
    const auto definition = glue::family_from(family);
    if (links.ncol() != definition->size()) Rcpp::stop("Unequal lengths.");
    Distribution distribution(*definition, Scale::Link);
    Rcpp::CharacterVector flaws(links.nrow(), NA_STRING);
    for (int i = 0; i < links.nrow(); ++i) {
      Parameters link{};
      for (int j = 0; j < links.ncol(); ++j) link[j] = links(i, j);
      if (const auto flaw = describe_any_flaw(distribution, link)) flaws[i] = *flaw;
    }
    return flaws;
  });
}

// Bounds on a program without x, over the ranges `pars`. NaN if it has no value there.
// [[Rcpp::export(rng = false)]]
std::vector<double> core_formula_bounds(SEXP program, const Rcpp::CharacterVector& pars) {
  return glue::guarded([&] {
    const Bounds bounds = bound_over_ranges(glue::steps_from(program), parameters_from(pars));
    return std::vector<double>{bounds.low, bounds.high};
  });
}

// Selects the vector instructions called `name`, and lists those that this processor runs.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_instruction_set(const std::string& name = "") {
  const std::string previous = kernels().name;
  if (!name.empty()) use_instruction_set(name);
  return Rcpp::List::create(Rcpp::Named("previous") = previous,
                            Rcpp::Named("available") = instruction_sets());
}
