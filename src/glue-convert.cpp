#include "glue-convert.h"

#include <algorithm>
#include <map>

namespace ordlife::glue {

namespace {

using Strings = std::vector<std::string>;

size_t count(SEXP list, const char* name, double otherwise) {
  return static_cast<size_t>(number(list, name, otherwise));
}

class ListFields : public Fields {
 public:
  explicit ListFields(SEXP list) : list_(list) {}

  Numbers numbers(const char* name) const override { return glue::numbers(list_, name); }
  std::string text(const char* name) const override { return glue::text(list_, name); }
  Strings texts(const char* name) const override { return strings(list_, name); }

 private:
  SEXP list_;
};

Prior prior_from(SEXP prior) {
  Numbers values = numbers(prior, "parameters");
  values.resize(2);
  return {value_named(kPriorKinds, text(prior, "kind")), values[0], values[1]};
}

// The core indexes these without checking, and a user can edit a list.
Covariates covariates_from(SEXP predictor, const char* name) {
  SEXP x = field(predictor, "x");
  SEXP offset = field(predictor, "offset");
  if (!Rf_isMatrix(x) || (TYPEOF(x) != REALSXP && Rf_xlength(x) > 0)) Fields::refuse(name);
  const bool has_offset = Rf_xlength(offset) > 0;
  if (has_offset && (TYPEOF(offset) != REALSXP || Rf_xlength(offset) != Rf_nrows(x)))
    Fields::refuse(name);
  return {Rf_xlength(x) > 0 ? REAL_RO(x) : nullptr, has_offset ? REAL_RO(offset) : nullptr,
          static_cast<size_t>(Rf_nrows(x)), Rf_ncols(x)};
}

// Reads a spec's coefficients by name.
class CoefficientReader {
 public:
  explicit CoefficientReader(SEXP spec) : priors_(field(spec, "prior")) {
    const Numbers values = numbers(spec, "fixed");
    if (!values.empty()) {
      const auto names = Rcpp::as<Strings>(Rf_getAttrib(field(spec, "fixed"), R_NamesSymbol));
      for (size_t i = 0; i < values.size(); ++i) fixed_.emplace(names.at(i), values[i]);
    }
    // A proposal that is normal in the coefficients needs them as they are.
    SEXP settings = field(spec, "settings");
    has_fixed_proposal_ =
        has(settings, "proposal") &&
        value_named(kProposals, text(settings, "proposal")) != ChainPlan::Adaptive;
  }

  bool has_priors() const { return Rf_xlength(priors_) > 0; }

  Coefficient read(const std::string& name, Domain domain) const {
    Coefficient coefficient{name, domain};
    if (const auto found = fixed_.find(name); found != fixed_.end() && !std::isnan(found->second)) {
      coefficient.fixed = to_link_scale(domain, found->second);
    } else if (has_priors()) {
      coefficient.prior = prior_from(field(priors_, name.c_str()));
      coefficient.stands_alone = has_fixed_proposal_ || !coefficient.prior.is_flat_in_link(domain);
    }
    return coefficient;
  }

 private:
  SEXP priors_;
  std::map<std::string, double> fixed_;
  bool has_fixed_proposal_;
};

FormulaDefinition formula_from(SEXP predictor, const Family& family,
                               const CoefficientReader& reader) {
  FormulaDefinition formula;
  if (has(predictor, "factor")) {
    formula.action = value_named(kFactors, text(predictor, "factor"));
  } else {
    for (int j = 0; j < family.size(); ++j) {
      if (family.parameters[j].name == text(predictor, "parameter")) formula.parameter = j;
    }
    if (formula.parameter < 0) Fields::refuse("predictors");
  }
  for (const std::string& name : strings(predictor, "effects"))
    formula.effects.push_back(reader.read(name, Domain::Real));
  formula.covariates = covariates_from(predictor, "predictors");
  if (static_cast<size_t>(formula.covariates.columns) != formula.effects.size())
    Fields::refuse("predictors");
  return formula;
}

}  // namespace

Sample sample_from(SEXP data, const std::vector<int>& patterns) {
  Sample sample;
  size_t first = 0;
  for (SEXP list : Rcpp::List(field(data, "parts"))) {
    Units& units = sample.emplace_back(part_from(ListFields(list))).units;
    if (!patterns.empty() && first + units.size > patterns.size()) Fields::refuse("predictors");
    if (!patterns.empty()) units.pattern.assign(&patterns[first], &patterns[first] + units.size);
    first += units.size;
  }
  if (!sample.empty() && first < patterns.size()) Fields::refuse("predictors");
  return sample;
}

Sample design_from(SEXP design) {
  if (text(design, "kind") != "groups") return {part_from(ListFields(design))};
  Sample sample;
  for (SEXP list : Rcpp::List(field(design, "designs"))) {
    const auto group = static_cast<int>(sample.size());
    Units& units = sample.emplace_back(part_from(ListFields(list))).units;
    units.pattern.assign(units.size, group);
  }
  if (sample.empty()) Fields::refuse("designs");
  return sample;
}

Sample design_for(SEXP design, const Model& model) {
  Sample sample = design_from(design);
  const bool has_groups = !sample.front().units.pattern.empty();
  if (model.is_regression() &&
      (!has_groups || model.predictors().front().matrix().rows() != sample.size()))
    Fields::refuse("designs");
  return sample;
}

ModelDefinition definition_from(SEXP spec, RowsOf rows) {
  const CoefficientReader reader(spec);
  ModelDefinition definition;
  definition.family = family_from(field(spec, "family"));
  definition.has_priors = reader.has_priors();
  definition.allows_aliasing = rows == RowsOf::PartOfSample;

  std::vector<Covariates> tables;
  for (SEXP predictor : Rcpp::List(field(spec, "predictors"))) {
    definition.formulas.push_back(formula_from(predictor, *definition.family, reader));
    tables.push_back(definition.formulas.back().covariates);
    if (tables.back().rows != tables.front().rows) Fields::refuse("predictors");
  }
  if (!tables.empty())
    definition.patterns =
        rows == RowsOf::Groups ? Patterns::each_of(tables.front().rows) : Patterns::of(tables);

  const Numbers link = numbers(spec, "link");
  for (int j = 0; j < definition.family->size(); ++j) {
    constexpr double kLargestLogOdds = 15;  // that a probability holds with most of its digits
    const Domain domain = definition.domain_of(j);
    std::optional<double>& fixed =
        definition.parameters
            .emplace_back(reader.read(definition.family->parameters[j].name, domain))
            .fixed;
    // At covariates of zero a parameter may be beyond a double, while its link is not.
    const double largest = domain == Domain::Positive ? kLargestLog
                           : domain == Domain::Odds   ? kLargestLogOdds
                                                      : kInf;
    if (fixed && std::abs(*fixed) > largest && !tables.empty() &&
        static_cast<size_t>(j) < link.size())
      fixed = link[j];
  }

  const Strings free = strings(spec, "free");
  if (!free.empty() && free.back() == definition.rho.name) {
    definition.rho.fixed.reset();
    definition.rho.prior = reader.read(definition.rho.name, definition.rho.domain).prior;
  }
  return definition;
}

Method method_from(SEXP spec) {
  constexpr double kBootstrapReps = 1000;
  SEXP settings = field(spec, "settings");
  Method method;
  method.kind = value_named(kMethods, text(spec, "method"));
  if (has(spec, "criterion")) method.criterion = value_named(kCriteria, text(spec, "criterion"));
  if (has(settings, "rough")) method.accuracy = Accuracy::Picture;

  ChainPlan& plan = method.chains;
  plan.gibbs = text(spec, "method") == "gibbs";
  plan.chains = count(settings, "chains", 1);
  plan.thin = count(settings, "thin", 1);
  plan.warmup = count(settings, "warmup", 0);
  if (plan.chains == 0) Fields::refuse("chains");
  plan.kept = count(settings, "draws", 0) / plan.chains;
  if (has(settings, "proposal"))
    plan.proposal = value_named(kProposals, text(settings, "proposal"));
  plan.proposal_sd = numbers(settings, "proposal_sd");
  plan.target_acceptance = number(settings, "target_acceptance", plan.target_acceptance);

  if (SEXP hyper = field(settings, "hyperprior"); hyper != R_NilValue) {
    method.hyperprior = {number(hyper, "s"), number(hyper, "g"), number(hyper, "k"),
                         value_named(kHyperpriorSlopes, text(hyper, "rate"))};
  }
  method.bootstrap.reps = count(settings, "reps", kBootstrapReps);
  method.bootstrap.threads = static_cast<int>(count(settings, "threads", 1));
  method.bootstrap.seed = seed_from(settings);
  return method;
}

Vector link_from(SEXP spec, const Model& model) {
  return model.from_all_user_links(numbers(spec, "link"));
}

Seed seed_from(SEXP list) {
  return Seed(static_cast<std::uint64_t>(static_cast<std::int64_t>(number(list, "seed", 0))));
}

Loss loss_from(const std::string& kind, double constant) {
  return {value_named(kLosses, kind), constant};
}

Place place_from(SEXP places, double row, const Model& model) {
  if (!model.is_regression()) return Place(model);
  if (TYPEOF(places) != VECSXP ||
      static_cast<size_t>(Rf_xlength(places)) != model.predictors().size())
    Fields::refuse("places");
  std::vector<Covariates> tables;
  for (const Predictor& predictor : model.predictors()) {
    const Covariates& table = tables.emplace_back(
        covariates_from(VECTOR_ELT(places, static_cast<R_xlen_t>(tables.size())), "places"));
    if (table.columns != predictor.effects() ||
        !(row >= 1 && row <= static_cast<double>(table.rows)))
      Fields::refuse("places");
  }
  return {model, tables, static_cast<size_t>(row) - 1};
}

}  // namespace ordlife::glue
