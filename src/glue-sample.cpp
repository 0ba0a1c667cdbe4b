// Samples and designs under a known distribution.
#include "assess/information.h"
#include "assess/rank-test.h"
#include "design/cost.h"
#include "design/residuals.h"
#include "design/simulator.h"
#include "glue-population.h"
#include "glue-problem.h"
#include "study/replicates.h"

using namespace ordlife;
using glue::Fitted;

namespace {

// For each drawn row, one of the source's rows with its covariates, from 1: its own if that fits.
std::vector<int> source_rows(const Units& drawn, const Units& source, size_t offset,
                             const Fitted& fitted) {
  std::vector<int> rows;
  if (!fitted.model.is_regression()) return rows;
  const bool is_in_place = !fitted.sample.empty() && drawn.pattern == source.pattern;
  for (size_t i = 0; i < drawn.size; ++i)
    rows.push_back(1 + (is_in_place ? static_cast<int>(offset + i)
                                    : fitted.patterns.first_row[drawn.pattern[i]]));
  return rows;
}

// Both fields are empty where no modes are seen.
void add_modes(const Units& units, Rcpp::List& part) {
  Numbers codes;
  for (int mode : units.mode) codes.push_back(mode == kNoMode ? NA_REAL : mode + 1);
  part.push_back(codes, "mode");
  part.push_back(units.mode_names, "modes");
}

// What a drawn sample would wait for without end, if anything. `fitted` is null for a finite
// population. Where every unit fails, an infinite value is only an overflow.
std::string awaited_value(const Sample& drawn, const Fitted* fitted) {
  if (!never_ends(drawn)) return "";
  if (fitted == nullptr) return "record";
  return fitted->model.family().log_never_fails ? "failure" : "";
}

// The fields that differ from one sample to the next, for each part.
Rcpp::List drawn_parts(const Sample& drawn, const Sample& source, const Fitted* fitted) {
  const std::string awaited = awaited_value(drawn, fitted);
  Rcpp::List parts(drawn.size());
  size_t offset = 0;
  for (size_t k = 0; k < drawn.size(); ++k) {
    const Units& units = drawn[k].units;
    Rcpp::List part = Rcpp::List::create(Rcpp::Named("count") = units.count);
    if (fitted != nullptr)
      part.push_back(source_rows(units, source[k].units, offset, *fitted), "row");
    for (const auto& [name, values] : drawn[k].scheme->drawn_fields(units))
      part.push_back(values, name);
    add_modes(units, part);
    if (!awaited.empty()) part.push_back(awaited, "waits_for");
    parts[static_cast<R_xlen_t>(k)] = part;
    offset += source[k].units.size;
  }
  return parts;
}

// Calls `work` with the population that `spec` describes, the parts to draw from it, and its fit.
// The parts are those of `design`, or without one those of the fit's own data.
template <class Work>
auto with_source(SEXP spec, SEXP design, Work&& work) {
  return glue::guarded([&] {
    if (auto finite = glue::finite_population_from(spec))
      return work(Population(std::move(finite)), glue::design_from(design), nullptr);
    const bool has_design = design != R_NilValue;
    const Fitted fitted(spec, has_design ? glue::RowsOf::Groups : glue::RowsOf::Sample);
    Distribution distribution(fitted.model.row_family(), Scale::Link);
    return work(fitted.model.population(distribution, fitted.link),
                has_design ? glue::design_for(design, fitted.model) : fitted.sample, &fitted);
  });
}

Rcpp::List to_r(const Positions& positions) {
  return Rcpp::List::create(Rcpp::Named("x") = positions.x,
                            Rcpp::Named("log_survival") = positions.log_survival);
}

// Calls `work` with the fit's sample and population.
template <class Work>
auto with_population(SEXP fit, Work&& work) {
  return glue::guarded([&] {
    const Fitted fitted(fit, glue::RowsOf::PartOfSample);
    Distribution distribution(fitted.model.row_family(), Scale::Link);
    Population population = fitted.model.population(distribution, fitted.link);
    return work(fitted.sample, population);
  });
}

}  // namespace

// The drawn fields of each replicate. `stream` is the path from the seed, so a study's replicate
// can be drawn again.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_draw(SEXP fit, SEXP design, const std::vector<double>& stream,
                     const std::vector<double>& replicates) {
  const auto draw = [&](Population population, const Sample& source, const Fitted* fitted) {
    Simulator simulator(source, std::move(population));
    const Streams streams(stream);
    Rcpp::List samples(replicates.size());
    for (R_xlen_t i = 0; i < samples.size(); ++i) {
      check_interrupt();
      Random random = streams.sample(static_cast<size_t>(replicates[i]) - 1);
      samples[i] = drawn_parts(simulator.draw(random), source, fitted);
    }
    return samples;
  };
  return with_source(fit, design, draw);
}

// [[Rcpp::export(rng = false)]]
std::vector<double> core_design_cost(SEXP truth, SEXP design, SEXP settings) {
  const auto simulate = [&](Population population, const Sample& source, const Fitted* /*fitted*/) {
    const auto reps = static_cast<size_t>(glue::number(settings, "reps"));
    const DesignCost cost =
        design_cost(source, std::move(population), reps, glue::seed_from(settings));
    return Numbers{cost.failures.mean, cost.duration.mean, cost.failures.standard_error,
                   cost.duration.standard_error, cost.unfinished};
  };
  return with_source(truth, design, simulate);
}

// What redrawing each part of the fit's data takes for granted: "" where its design is known.
// [[Rcpp::export(rng = false)]]
std::vector<std::string> core_redraw_assumptions(SEXP fit) {
  return with_population(fit, [](const Sample& sample, Population& population) {
    const Simulator simulator(sample, population);
    std::vector<std::string> assumptions(sample.size());
    for (size_t part = 0; part < sample.size(); ++part)
      assumptions[part] = simulator.assumptions(part);
    return assumptions;
  });
}

// [[Rcpp::export(rng = false)]]
std::vector<double> core_link(SEXP distribution) {
  return glue::guarded([&] {
    const Model model(glue::definition_from(distribution, glue::RowsOf::PartOfSample));
    return model.all_user_links(Vector(model.size(), kNaN));
  });
}

// [[Rcpp::export(rng = false)]]
std::vector<double> core_residuals(SEXP fit) {
  return with_population(fit, [](const Sample& sample, Population& population) {
    RankLaw ranks;
    return exponential_residuals(sample, population, ranks);
  });
}

// [[Rcpp::export(rng = false)]]
Rcpp::List core_residual_positions(SEXP fit) {
  return with_population(fit, [](const Sample& sample, Population& population) {
    return to_r(residual_positions(sample, population));
  });
}

// The p-quantile of the distribution at each row of the predictors, or else of the sample.
// [[Rcpp::export(rng = false)]]
std::vector<double> core_row_quantiles(SEXP fit, double p) {
  return glue::guarded([&] {
    const Fitted fitted(fit, glue::RowsOf::PartOfSample);
    size_t rows = fitted.patterns.by_row.size();
    for (const Part& part : fitted.sample)
      rows += fitted.model.is_regression() ? 0 : part.units.size;
    Distribution distribution(fitted.model.row_family(), Scale::Link);
    Numbers quantiles;
    fitted.model.population(distribution, fitted.link)
        .evaluate(Function::QuantileAtLogCumhaz, Numbers(rows, std::log(-std::log1p(-p))),
                  fitted.patterns.by_row, quantiles);
    return quantiles;
  });
}

// [[Rcpp::export(rng = false)]]
Rcpp::List core_positions(SEXP data, double rho) {
  return glue::guarded([&] {
    Rcpp::List parts;
    for (const Part& part : glue::sample_from(data))
      parts.push_back(to_r(part.scheme->positions(part.units, rho)));
    return parts;
  });
}

// The large-sample variance of each question's estimate, from one sample of each design.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix core_design_variance(SEXP spec, const Rcpp::List& designs, SEXP questions) {
  return glue::guarded([&] {
    const Fitted fitted(spec, glue::RowsOf::Groups);
    std::vector<QuantityPtr> quantities;
    for (const Question& question : glue::questions_from(questions, fitted.model))
      quantities.push_back(question.quantity);
    std::vector<Sample> samples;
    for (SEXP design : designs) samples.push_back(glue::design_for(design, fitted.model));
    const std::vector<Numbers> variances =
        design_variances(fitted.model, fitted.link, samples, quantities);
    Rcpp::NumericMatrix result(static_cast<int>(quantities.size()),
                               static_cast<int>(samples.size()));
    auto* next = result.begin();
    for (const Numbers& column : variances) next = std::copy(column.begin(), column.end(), next);
    return result;
  });
}

// [[Rcpp::export(rng = false)]]
Rcpp::List core_rank_test(SEXP data, SEXP settings) {
  return glue::guarded([&] {
    glue::sample_from(data);  // It checks the lengths.
    SEXP part = Rcpp::List(glue::field(data, "parts")).at(0);
    if (!glue::has(part, "rank")) Fields::refuse("rank");
    const RankTest test = test_ranking(
        glue::numbers(part, "x"), glue::numbers(part, "rank"), glue::numbers(part, "set_size"),
        static_cast<size_t>(glue::number(settings, "reps")), glue::seed_from(settings));
    return Rcpp::List::create(Rcpp::Named("statistic") = test.statistic,
                              Rcpp::Named("expected") = test.expected,
                              Rcpp::Named("p_value") = test.p_value);
  });
}
