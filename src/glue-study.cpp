// Studies. Outcomes and tallies cross to R as plain doubles.
#include <cstring>

#include "glue-convert.h"
#include "glue-population.h"
#include "study/batch-tally.h"

using namespace ordlife;

namespace {

template <class Record>
constexpr int kDoubles = sizeof(Record) / sizeof(double);

template <class Record>
std::vector<Record> records_from(const Rcpp::NumericVector& values) {
  std::vector<Record> records(values.size() / kDoubles<Record>);
  if (!records.empty())
    std::memcpy(records.data(), values.begin(), records.size() * sizeof(Record));
  return records;
}

template <class Record>
Rcpp::NumericMatrix as_matrix(const std::vector<Record>& records) {
  Rcpp::NumericMatrix matrix(kDoubles<Record>, static_cast<int>(records.size()));
  if (!records.empty())
    std::memcpy(matrix.begin(), records.data(), records.size() * sizeof(Record));
  return matrix;
}

// Each report as bits: the lowest says that there was a fit, and the rest are its warnings.
Rcpp::IntegerVector as_bits(const std::vector<FitReport>& reports) {
  Rcpp::IntegerVector bits(reports.size());
  std::transform(reports.begin(), reports.end(), bits.begin(), [](const FitReport& report) {
    return static_cast<int>(report.warnings.to_ulong() << 1U) + (report.fitted ? 1 : 0);
  });
  std::vector<std::string> names = {"fitted"};
  names.insert(names.end(), kWarningNames.begin(), kWarningNames.end());
  bits.attr("bits") = names;
  return bits;
}

std::shared_ptr<const Model> model_of_groups(SEXP spec) {
  return std::make_shared<const Model>(glue::definition_from(spec, glue::RowsOf::Groups));
}

// The field `rho` is assumed in place of the design's, or is NA to be estimated.
std::vector<std::shared_ptr<const Scheme>> assumed_schemes(SEXP spec, const Sample& design) {
  const double rho = glue::number(spec, "rho");
  std::vector<std::shared_ptr<const Scheme>> schemes;
  for (const Part& part : design) {
    const std::shared_ptr<const Scheme> other =
        glue::has(spec, "rho")
            ? part.scheme->with_rho(std::isnan(rho) ? std::nullopt : std::optional(rho))
            : nullptr;
    schemes.push_back(other ? other : part.scheme);
  }
  return schemes;
}

Truth truth_from(SEXP spec) {
  if (auto finite = glue::finite_population_from(spec)) return {nullptr, std::move(finite)};
  std::shared_ptr<const Model> model = model_of_groups(spec);
  if (model->size() > 0) Fields::refuse("truth");
  return {std::move(model), nullptr};
}

std::optional<Place> true_place(SEXP places, double row, const Truth& truth) {
  if (!truth.model) return std::nullopt;
  return glue::place_from(places, row, *truth.model);
}

Estimator estimator_from(SEXP spec, SEXP design, const Truth& truth) {
  using namespace glue;
  SEXP questions = field(spec, "questions");
  Estimator estimator{
      model_of_groups(spec), method_from(spec), {}, numbers(spec, "truths"), {}, {}};
  estimator.method.accuracy = Accuracy::Study;
  estimator.schemes = assumed_schemes(spec, design_for(design, *estimator.model));
  estimator.questions = questions_from(questions, *estimator.model);
  estimator.truths.resize(estimator.questions.size());
  Numbers rows = numbers(questions, "place");
  rows.resize(estimator.questions.size());
  SEXP places = field(questions, has(questions, "truth_places") ? "truth_places" : "places");
  for (size_t q = 0; q < rows.size(); ++q) {
    const bool is_future = estimator.questions[q].quantity->as_future() != nullptr;
    estimator.true_places.push_back(is_future ? true_place(places, rows[q], truth) : std::nullopt);
  }
  return estimator;
}

Scenario scenario_from(SEXP list) {
  using namespace glue;
  const Truth truth = truth_from(field(list, "truth"));
  SEXP design = field(list, "design");
  Sample parts = truth.model ? design_for(design, *truth.model) : design_from(design);
  Scenario scenario{truth, std::move(parts), Streams(numbers(list, "stream")), {}};
  for (SEXP spec : Rcpp::List(field(list, "estimators")))
    scenario.estimators.push_back(estimator_from(spec, design, truth));
  return scenario;
}

}  // namespace

// A column for each question of each replicate, from replicate `done` + 1. The attribute `reports`
// has an entry for each estimator of each replicate.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix core_replicates(SEXP list, double done, int count, int threads) {
  return glue::guarded([&] {
    const Scenario scenario = scenario_from(list);
    std::vector<Outcome> outcomes(scenario.questions() * count);
    std::vector<FitReport> reports(scenario.estimators.size() * count);
    run_replicates(scenario, static_cast<size_t>(done), count, threads, outcomes.data(),
                   reports.data());
    Rcpp::NumericMatrix result = as_matrix(outcomes);
    result.attr("reports") = as_bits(reports);
    return result;
  });
}

// The future values that those replicates try to predict, at the first row of `places`.
// [[Rcpp::export(rng = false)]]
std::vector<double> core_futures(SEXP list, double done, int count, double rank, double size,
                                 SEXP places = R_NilValue) {
  return glue::guarded([&] {
    const Scenario scenario = scenario_from(list);
    TruthSource source(scenario.truth);
    const std::optional<Place> place = true_place(places, 1, scenario.truth);
    const Future future = Future::order_statistic(rank, size);
    Numbers values(count);
    for (int i = 0; i < count; ++i) {
      Random random = scenario.streams.future(static_cast<size_t>(done) + i, future);
      values[i] = source.draw(future, place, random);
    }
    return values;
  });
}

// Adds the outcomes to the tallies, which are empty at first.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix core_tally(const Rcpp::NumericVector& so_far, const Rcpp::NumericVector& values,
                               double done, const std::vector<std::string>& loss,
                               const std::vector<double>& constant) {
  return glue::guarded([&] {
    std::vector<Tally> tallies = records_from<Tally>(so_far);
    tallies.resize(loss.size());
    const std::vector<Outcome> outcomes = records_from<Outcome>(values);
    for (size_t q = 0; q < tallies.size(); ++q) {
      const Loss own = glue::loss_from(loss[q], constant.at(q));
      auto replicate = static_cast<size_t>(done);
      for (size_t i = q; i < outcomes.size(); i += tallies.size())
        tallies[q].add(replicate++, outcomes[i], own);
    }
    return as_matrix(tallies);
  });
}

// The same for the batch tallies of so many `questions`.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix core_batch_tally(const Rcpp::NumericVector& so_far,
                                     const Rcpp::NumericVector& values, double done,
                                     int questions) {
  std::vector<BatchTally> tallies = records_from<BatchTally>(so_far);
  tallies.resize(questions);
  const std::vector<Outcome> outcomes = records_from<Outcome>(values);
  for (size_t i = 0; i < outcomes.size(); ++i)
    tallies[i % tallies.size()].add(static_cast<size_t>(done) + i / tallies.size(), outcomes[i]);
  return as_matrix(tallies);
}

// For each measure of the batch tallies, its `value` and `mcse` for each question, and a column of
// `influences`. All are NaN where a batch tally is absent, or lacks some of the replicates.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_batch_measures(const Rcpp::NumericVector& values,
                               const Rcpp::NumericVector& batch_values) {
  const std::vector<Tally> tallies = records_from<Tally>(values);
  std::vector<BatchTally> batches = records_from<BatchTally>(batch_values);
  batches.resize(tallies.size());
  Rcpp::List measures;
  for (size_t m = 0; m < BatchTally::kMeasures; ++m) {
    Numbers value, mcse;
    std::vector<std::array<double, BatchedMean::kBatches>> influences;
    for (size_t q = 0; q < tallies.size(); ++q) {
      const bool is_whole = batches[q].has_all_of(tallies[q]);
      const BatchedMean mean = is_whole ? batches[q].measures[m] : BatchedMean{};
      value.push_back(mean.all.value());
      mcse.push_back(mean.all.standard_error());
      influences.push_back(mean.influences());
    }
    using Rcpp::Named;
    measures.push_back(Rcpp::List::create(Named("value") = value, Named("mcse") = mcse,
                                          Named("influences") = as_matrix(influences)),
                       BatchTally::kNames[m]);
  }
  return measures;
}

// Each measure is followed by its standard error. `reference` numbers the tally that each one's
// efficiency is measured against, or is NA.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_measures(const Rcpp::NumericVector& values, const std::vector<int>& reference) {
  const std::vector<Tally> tallies = records_from<Tally>(values);
  Numbers measures, estimate_causes, interval_causes, first_failure, failed_refits;
  for (size_t i = 0; i < tallies.size(); ++i) {
    const Tally& tally = tallies[i];
    for (const RunningMean& measure : tally.measures) {
      measures.insert(measures.end(), {measure.value(), measure.standard_error()});
    }
    const auto [ratio, error] = reference.at(i) == NA_INTEGER
                                    ? std::pair(kNaN, kNaN)
                                    : relative_efficiency(tally, tallies.at(reference[i] - 1));
    measures.insert(measures.end(), {ratio, error});
    for (size_t cause = 1; cause < kCauseNames.size(); ++cause) {
      estimate_causes.push_back(tally.estimate_causes[cause]);
      interval_causes.push_back(tally.interval_causes[cause]);
    }
    first_failure.push_back(tally.first_failure);
    failed_refits.push_back(tally.failed_refits);
  }
  using Rcpp::Named;
  return Rcpp::List::create(
      Named("measures") = measures, Named("estimate_causes") = estimate_causes,
      Named("interval_causes") = interval_causes, Named("first_failure") = first_failure,
      Named("failed_refits") = failed_refits);
}
