#include "study/replicates.h"

#include "design/simulator.h"
#include "math/threads.h"
#include "montecarlo/diagnostics.h"
#include "montecarlo/importance.h"

namespace ordlife {
namespace {

// The thresholds at which fit_bayes() warns.
constexpr double kLargestRhat = 1.01;
constexpr double kFewestDraws = 400;  // effective ones
constexpr double kShareAtDepthLimit = 0.01;
constexpr double kMissedMassErrors = 4;  // standard errors

// The looser of the relative errors that a study's quadrature aims at.
constexpr double kStudyTolerance = 1e-3;

class Worker {
 public:
  explicit Worker(const Scenario& scenario)
      : scenario_(scenario),
        source_(scenario.truth),
        simulator_(scenario.design, source_.population()) {
    for (const Estimator& estimator : scenario.estimators) {
      fitters_.push_back(std::make_unique<Fitter>(*estimator.model, estimator.method));
    }
  }

  void run_group(size_t first, size_t count, Outcome* out, FitReport* reports) {
    first_ = first;
    count_ = count;
    for (size_t i = 0; i < count; ++i) {
      Random random = scenario_.streams.sample(first + i);
      samples_[i] = simulator_.draw(random);
    }
    for (size_t e = 0; e < fitters_.size(); ++e) {
      prepare(e);
      for (size_t i = 0; i < count; ++i) {
        apply(e, i, out + i * scenario_.questions(), reports[i * fitters_.size() + e]);
      }
      out += scenario_.estimators[e].questions.size();
    }
  }

 private:
  Seed method_seed(size_t e, size_t i) const { return scenario_.streams.method(first_ + i, e); }

  // Compiles the group's samples, and runs all their chains side by side.
  void prepare(size_t e) {
    const Estimator& estimator = scenario_.estimators[e];
    chains_ = {};
    for (size_t i = 0; i < count_; ++i) {
      for (size_t part = 0; part < samples_[i].size(); ++part)
        samples_[i][part].scheme = estimator.schemes[part];
      causes_[i] = Cause::None;
      first_chain_[i] = chains_.chains.size();
      try {
        rows_[i] = Rows(samples_[i], estimator.model->row_family());  // as a single fit has them
        if (!estimator.method.has_chains()) continue;
        const Mode mode = fitters_[e]->mode(rows_[i], nullptr);
        fitters_[e]->add_chains(rows_[i], mode, method_seed(e, i), chains_);
      } catch (const Error& error) {
        causes_[i] = error.cause();
      }
    }
    fitters_[e]->run(chains_);
  }

  bool chains_have_mixed(size_t e, size_t i) const {
    const Estimator& estimator = scenario_.estimators[e];
    std::vector<const Numbers*> draws(estimator.method.chains.chains);
    for (int j = 0; j < estimator.model->size(); ++j) {
      for (size_t c = 0; c < draws.size(); ++c) {
        draws[c] = &chains_.chains[first_chain_[i] + c].draws.link[j];
      }
      const Mixing mixing = quick_mixing(draws);
      if (!(mixing.rhat <= kLargestRhat && mixing.effective_size >= kFewestDraws)) return false;
    }
    return true;
  }

  void judge_chains(size_t e, size_t i, FitReport& report) const {
    const ChainPlan& plan = scenario_.estimators[e].method.chains;
    size_t divergent = 0, at_depth_limit = 0;
    for (size_t c = first_chain_[i]; c < first_chain_[i] + plan.chains; ++c) {
      divergent += chains_.chains[c].trajectories.divergent;
      at_depth_limit += chains_.chains[c].trajectories.at_depth_limit;
    }
    const auto transitions = static_cast<double>(plan.chains * plan.kept * plan.thin);
    report.warnings[kDivergences] = divergent > 0;
    report.warnings[kDepthLimit] =
        static_cast<double>(at_depth_limit) > kShareAtDepthLimit * transitions;
    report.warnings[kUnmixedChains] = !chains_have_mixed(e, i);
  }

  // Weights cannot show a region that no draw reached, but quadrature's total mass does.
  Cloud weighted_draws(size_t e, size_t i, FitReport& report) {
    const size_t count = scenario_.estimators[e].method.chains.kept;
    ModelObjective& posterior = fitters_[e]->posterior();
    const Mode mode = fitters_[e]->mode(rows_[i], nullptr);
    Random random(method_seed(e, i));
    WeightedDraws draws = importance_sample(posterior, mode, count, random);
    const double size = effective_size(draws.cloud.log_weight);
    report.warnings[kUnevenWeights] = !(size >= kFewestDraws);
    if (posterior.size() <= kMaxGridSize) {
      const double log_mass = Quadrature(posterior, mode, Accuracy::Study).log_mass();
      const double error = std::sqrt(std::max(1 / size - 1 / static_cast<double>(count), 0.0));
      report.warnings[kMissedMass] =
          -std::expm1(draws.log_mass - log_mass) > kMissedMassErrors * error + kStudyTolerance;
    }
    return std::move(draws.cloud);
  }

  std::unique_ptr<Inference> fit(size_t e, size_t i, FitReport& report) {
    const Estimator& estimator = scenario_.estimators[e];
    Fitter& fitter = *fitters_[e];
    if (estimator.method.has_chains()) {
      judge_chains(e, i, report);
      return fitter.pool(chains_, first_chain_[i]);
    }
    Cloud draws;
    if (estimator.method.kind == Method::Importance) draws = weighted_draws(e, i, report);
    const int top = estimator.model->support_coordinate();
    if (estimator.method.kind == Method::Lindley && top >= 0) {
      fitter.likelihood().observe(rows_[i]);
      const Mle mle = fit_mle(fitter.likelihood(), nullptr, kExactPeak);
      report.warnings[kLindleyAtInteriorTop] = !mle.peak.holds(top);
    }
    return fitter.fit(samples_[i], rows_[i], nullptr, method_seed(e, i), std::move(draws));
  }

  // Returns the number of bootstrap refits that failed.
  size_t answer(size_t e, size_t i, FitReport& report) {
    const std::unique_ptr<Inference> inference = fit(e, i, report);
    answer_questions(*inference, scenario_.estimators[e].questions, answers_.data());
    report.fitted = true;
    report.warnings[kNonregularFit] = inference->is_nonregular();
    report.warnings[kInexactQuadrature] = inference->integration_error() > kStudyTolerance;
    report.warnings[kPoorApproximation] = inference->is_poor_approximation();
    report.warnings[kFailedRefits] = inference->failed_refits() > 0;
    return inference->failed_refits();
  }

  void apply(size_t e, size_t i, Outcome* out, FitReport& report) {
    check_interrupt();
    const Estimator& estimator = scenario_.estimators[e];
    answers_.resize(estimator.questions.size());
    size_t failed_refits = 0;
    report = {};
    try {
      if (causes_[i] == Cause::None) failed_refits = answer(e, i, report);
    } catch (const Error& error) {
      causes_[i] = error.cause();
      report = {};
    }
    for (size_t q = 0; q < answers_.size(); ++q) {
      const Answer answer =
          causes_[i] == Cause::None ? answers_[q] : Answer{kNaN, {}, causes_[i], causes_[i]};
      double truth = estimator.truths[q];
      if (const FutureValue* value = estimator.questions[q].quantity->as_future()) {
        Random random = scenario_.streams.future(first_ + i, value->future());
        truth = source_.draw(value->future(), estimator.true_places[q], random);
      }
      out[q] = {answer.estimate,
                answer.interval.lower,
                answer.interval.upper,
                truth,
                static_cast<double>(answer.estimate_cause),
                static_cast<double>(answer.interval_cause),
                static_cast<double>(failed_refits)};
    }
  }

  const Scenario& scenario_;
  TruthSource source_;
  Simulator simulator_;
  std::vector<std::unique_ptr<Fitter>> fitters_;
  size_t first_ = 0, count_ = 0;
  std::array<Sample, kGroup> samples_;
  std::array<Rows, kGroup> rows_;
  std::array<Cause, kGroup> causes_{};
  std::array<size_t, kGroup> first_chain_{};
  ChainSet chains_;
  std::vector<Answer> answers_;
};

}  // namespace

size_t Scenario::questions() const {
  size_t total = 0;
  for (const Estimator& estimator : estimators) total += estimator.questions.size();
  return total;
}

void run_replicates(const Scenario& scenario, size_t first, size_t count, int threads, Outcome* out,
                    FitReport* reports) {
  std::vector<std::unique_ptr<Worker>> workers(threads);
  parallel_for((count + kGroup - 1) / kGroup, threads, [&](size_t group, int thread) {
    if (!workers[thread]) workers[thread] = std::make_unique<Worker>(scenario);
    const size_t offset = group * kGroup;
    workers[thread]->run_group(first + offset, std::min(kGroup, count - offset),
                               out + offset * scenario.questions(),
                               reports + offset * scenario.estimators.size());
  });
}

}  // namespace ordlife
