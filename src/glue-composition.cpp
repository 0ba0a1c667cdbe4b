// Families that are made from others.
#include "family/composition.h"
#include "glue-family.h"
#include "glue-problem.h"

using namespace ordlife;

namespace {

using Families = std::vector<FamilyPtr>;
using Strings = std::vector<std::string>;
using Combinator = Family (*)(const Families&, const Strings&);

constexpr Named<Combinator> kCombinators[] = {
    {"shifted", [](const Families& all, const Strings&) { return shifted_family(all.at(0)); }},
    {"cured", [](const Families& all, const Strings&) { return cured_family(all.at(0)); }},
    {"mixture", [](const Families& all, const Strings&) { return mixture_family(all); }},
    {"series", series_family},
};

// Identical objects become one family, which is how the core knows like components.
Families components_from(const Rcpp::List& objects) {
  constexpr int kAsIdenticalDoes = 16;
  Families families;
  for (R_xlen_t i = 0; i < objects.size(); ++i) {
    R_xlen_t like = 0;
    while (like < i && R_compute_identical(objects[like], objects[i], kAsIdenticalDoes) == FALSE)
      ++like;
    families.push_back(like < i ? families[like] : glue::family_from(objects[i]));
  }
  return families;
}

}  // namespace

Family glue::composed_from(SEXP definition) {
  const Families families = components_from(field(definition, "components"));
  const Strings labels = strings(definition, "labels");
  if (families.empty() || (!labels.empty() && labels.size() != families.size()))
    throw Error(Cause::Input, "This family is damaged. Make it again.");
  Family family = value_named(kCombinators, text(definition, "kind"))(families, labels);
  if (family.size() > kMaxUserParameters) {
    throw Error(Cause::Input, "The " + family.name + " family would have " +
                                  std::to_string(family.size()) + " parameters; the limit is " +
                                  std::to_string(kMaxUserParameters) + ". Use fewer components.");
  }
  return family;
}

// What R needs to know of any family.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_describe_family(SEXP object) {
  return glue::guarded([&] {
    const auto family = glue::family_from(object);
    const unsigned in_ends =
        parameters_of_end(*family, Tail::Lower) | parameters_of_end(*family, Tail::Upper);
    Rcpp::List ranges;
    Strings moving, modes;
    for (int j = 0; j < family->size(); ++j) {
      const Parameter& parameter = family->parameters[j];
      ranges.push_back(Numbers{parameter.domain.low, parameter.domain.high}, parameter.name);
      if ((in_ends >> j & 1U) != 0) moving.push_back(parameter.name);
    }
    for (const FailureMode& mode : family->modes) modes.push_back(mode.name);
    return Rcpp::List::create(Rcpp::Named("name") = family->name, Rcpp::Named("ranges") = ranges,
                              Rcpp::Named("support") = Numbers{family->lowest, family->highest},
                              Rcpp::Named("regression") = family->regression_parameter + 1,
                              Rcpp::Named("moving") = moving, Rcpp::Named("modes") = modes,
                              Rcpp::Named("has_survivors") = family->log_never_fails != nullptr);
  });
}

// Whether like components are numbered, at the spec's links, as its estimates would number them.
// [[Rcpp::export(rng = false)]]
bool core_are_in_order(SEXP spec) {
  return glue::guarded([&] {
    const glue::Fitted fitted(spec);
    return Labels(fitted.model).are_in_order(fitted.link);
  });
}
