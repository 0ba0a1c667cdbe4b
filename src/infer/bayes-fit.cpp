#include "infer/bayes-fit.h"

#include <cmath>

#include "montecarlo/importance.h"

namespace ordlife {

namespace {

template <class Work>
double unless_it_fails(Work&& work) {
  try {
    return work();
  } catch (const Error&) {
    return kNaN;
  }
}

double mean_in(const Answer& answer) {
  return answer.estimate_cause == Cause::None ? answer.estimate : kNaN;
}

Matrix covariance_of(Posterior& posterior, const Model& model, const std::vector<Answer>& means) {
  std::vector<Posterior::Deviation> deviations;
  Matrix result(model.size());
  for (int i = 0; i < model.size(); ++i) {
    deviations.push_back({coefficient_quantity(model, i), mean_in(means.at(i))});
    for (int j = i; j >= 0; --j) {
      const bool may_exist = !std::isnan(i == j ? deviations[i].mean : result[i][i] + result[j][j]);
      result[i][j] = result[j][i] =
          may_exist
              ? unless_it_fails([&] { return posterior.covariance(deviations[i], deviations[j]); })
              : kNaN;
    }
  }
  return result;
}

}  // namespace

BayesFit::BayesFit(Fitter& fitter, const Rows& rows, const std::vector<Question>& questions) {
  ModelObjective& objective = fitter.posterior();
  const Model& model = objective.model();
  const Method& method = fitter.method();
  const Mode start = fitter.mode(rows, nullptr);
  mode = objective.to_link(start.z);

  double sampled_log_mass = kNaN;
  Cloud cloud = sample(fitter, rows, start, sampled_log_mass);
  if (cloud.size > 0) describe_draws(fitter, model, cloud);
  const std::unique_ptr<Posterior> posterior =
      fitter.fit_bayes(rows, &mode, method.bootstrap.seed, std::move(cloud));
  answers.resize(questions.size());
  answer_questions(*posterior, questions, answers.data());
  integration_error = posterior->integration_error();
  is_conjugate = posterior->is_conjugate();
  is_poor_approximation = posterior->is_poor_approximation();

  double log_mass = posterior->log_mass();
  if (std::isnan(log_mass)) {
    const bool has_reference = method.kind != Method::EBayes && model.size() <= kMaxGridSize &&
                               !objective.labels().can_switch();
    log_mass = has_reference ? integrate_for_reference(objective, start) : sampled_log_mass;
  }
  mass_found = std::exp(sampled_log_mass - log_mass);
  log_evidence = log_mass - objective.labels().log_prior_chance();
  for (int j = 0; j < model.size(); ++j)
    log_evidence += model.coefficient(j).prior.log_constant(model.coefficient(j).domain);

  covariance = covariance_of(*posterior, model, answers);
  log_likelihood = objective.likelihood().value(mode);
}

// Empty unless the method samples.
Cloud BayesFit::sample(Fitter& fitter, const Rows& rows, const Mode& start, double& log_mass) {
  const Method& method = fitter.method();
  if (method.has_chains()) {
    ChainSet set;
    fitter.add_chains(rows, start, method.bootstrap.seed, set);
    fitter.run(set, method.bootstrap.threads);
    for (const Chain& chain : set.chains) {
      acceptance.push_back(chain.acceptance);
      if (method.kind == Method::Nuts) trajectories.push_back(chain.trajectories);
    }
    return pool_draws(set.chains, 0, set.chains.size());
  }
  if (method.kind != Method::Importance) return {};
  Random random(method.bootstrap.seed);
  WeightedDraws weighted = importance_sample(fitter.posterior(), start, method.chains.kept, random);
  log_mass = weighted.log_mass;
  return std::move(weighted.cloud);
}

void BayesFit::describe_draws(const Fitter& fitter, const Model& model, const Cloud& cloud) {
  draws = cloud;
  std::optional<ChainJudge> judge;
  if (cloud.log_weight.empty()) judge.emplace(cloud.size, fitter.method().chains.chains);
  const Vector centre = model.to_user_links(mode);
  for (int j = 0; j < model.size(); ++j) {
    if (!model.is_user_link(j))
      model.evaluate_user_link(j, cloud.columns(), cloud.size, draws.link[j].data());
    Numbers values = draws.link[j];
    links_to_values(coefficient_quantity(model, j)->transform(), values);
    // At covariates of zero a parameter's square may overflow. Its link has the same ranks.
    const bool overflows = model.is_regression() &&
                           model.coefficient(j).domain == Domain::Positive &&
                           std::abs(centre[j]) > kLargestLog / 2;
    const Numbers& judged = overflows ? draws.link[j] : values;
    diagnostics.push_back(judge ? judge->diagnose(judged)
                                : diagnose_weights(judged, cloud.log_weight));
    if (overflows) diagnostics.back().mcse_mean = kNaN;
  }
}

// Returns the log of the mass.
double BayesFit::integrate_for_reference(ModelObjective& objective, const Mode& start) {
  Quadrature reference(objective, start, Accuracy::Study);
  const double log_mass = reference.log_mass();
  for (int j = 0; j < objective.size(); ++j) {
    const auto mean = [&] {
      return reference.moment(*coefficient_quantity(objective.model(), j), {});
    };
    reference_means.push_back(std::isnan(mean_in(answers[j])) ? kNaN : unless_it_fails(mean));
  }
  return log_mass;
}

}  // namespace ordlife
