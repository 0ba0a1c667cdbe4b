// Studies. Outcomes and tallies cross to R as plain doubles.
#include <cstring>

#include "design/simulator.h"
#include "glue-convert.h"
#include "study/tally.h"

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

Scenario scenario_from(SEXP list) {
  using namespace glue;
  Scenario scenario{model_from(field(list, "truth")),
                    {design_from(field(list, "design"))},
                    Streams(numbers(list, "stream")),
                    {}};
  scenario.truth.link[scenario.truth.family->size()] = scenario.design[0].rho;
  for (SEXP spec : Rcpp::List(field(list, "estimators"))) {
    Estimator estimator{
        model_from(spec), method_from(spec), {}, numbers(spec, "truths"), std::nullopt};
    estimator.method.accuracy = Accuracy::Study;
    estimator.questions = questions_from(field(spec, "questions"), estimator.model);
    estimator.truths.resize(estimator.questions.size());
    if (has(spec, "rho")) estimator.rho = number(spec, "rho");
    scenario.estimators.push_back(std::move(estimator));
  }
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

// The future values that those replicates try to predict.
// [[Rcpp::export(rng = false)]]
std::vector<double> core_futures(SEXP list, double done, int count, double rank, double size) {
  return glue::guarded([&] {
    const Scenario scenario = scenario_from(list);
    Simulator simulator(scenario.design, *scenario.truth.family, scenario.truth.link);
    const Future future = Future::order_statistic(rank, size);
    Numbers values(count);
    for (int i = 0; i < count; ++i) {
      Random random = scenario.streams.future(static_cast<size_t>(done) + i, future);
      values[i] = simulator.draw_future(future, random);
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
