// Runs everything that uses threads, without R, for the thread sanitizer.
#include <cstdio>
#include <cstring>
#include <map>

#include "assess/gof.h"
#include "design/simulator.h"
#include "model/quantities.h"
#include "study/replicates.h"

using namespace ordlife;

namespace {

class RankedDesign : public Fields {
 public:
  explicit RankedDesign(double rho)
      : columns_{{"rank", {1, 2, 1, 2, 1, 2}}, {"set_size", Numbers(6, 2)}, {"rho", {rho}}} {}

  Numbers numbers(const char* name) const override {
    return columns_.count(name) > 0 ? columns_.at(name) : Numbers();
  }
  std::string text(const char* /*name*/) const override { return "rss"; }

 private:
  std::map<std::string, Numbers> columns_;
};

constexpr std::array<double, 2> kLoads = {1, 3};
const Covariates kGroups{kLoads.data(), nullptr, kLoads.size(), 1};

Sample ranked_groups(double rho) {
  Sample design(kLoads.size(), part_from(RankedDesign(rho)));
  for (size_t group = 0; group < design.size(); ++group)
    design[group].units.pattern.assign(design[group].units.size, static_cast<int>(group));
  return design;
}

// A gamma distribution whose rate may depend on the load.
std::shared_ptr<const Model> gamma_model(bool is_known, bool has_load) {
  const auto found = std::find_if(registry().begin(), registry().end(),
                                  [](const Family& family) { return family.name == "gamma"; });
  const auto link = [&](double value) { return is_known ? std::optional(value) : std::nullopt; };
  const Prior reciprocal{Prior::Gamma, 0, 0};
  ModelDefinition definition;
  definition.family = std::make_shared<const Family>(*found);
  definition.parameters = {{"shape", Domain::Positive, link(0.7), reciprocal},
                           {"rate", Domain::Positive, link(-0.7), reciprocal}};
  if (has_load) {
    definition.formulas = {{Action::Parameter, 1, {{"load", Domain::Real, link(0.2)}}, kGroups}};
    definition.patterns = Patterns::each_of(kGroups.rows);
  }
  return std::make_shared<const Model>(definition);
}

Estimator estimator_of(Method::Kind kind, bool has_load, const Sample& design) {
  Estimator estimator{gamma_model(false, has_load), {}, {}, {0.5}, {}, {}};
  estimator.method.kind = kind;
  estimator.method.accuracy = Accuracy::Study;
  estimator.method.chains.kept = estimator.method.chains.warmup = 50;
  estimator.method.bootstrap.reps = 10;
  const Place place = has_load ? Place(*estimator.model, {kGroups}, 0) : Place(*estimator.model);
  estimator.questions = {{reliability_quantity({place, 3, nullptr}),
                          {},
                          kind == Method::Optimum ? IntervalMethod::BootT : IntervalMethod::Hpd}};
  for (const Part& part : design) estimator.schemes.push_back(part.scheme);
  return estimator;
}

std::vector<Numbers> nuts_draws(const Model& model, const Sample& sample, int threads) {
  Method method;
  method.kind = Method::Nuts;
  method.chains.chains = 4;
  method.chains.kept = method.chains.warmup = 50;
  const Rows rows(sample, model.row_family());
  Fitter fitter(model, method);
  ChainSet set;
  fitter.add_chains(rows, fitter.mode(rows, nullptr), Seed(3), set);
  fitter.run(set, threads);
  return pool_draws(set.chains, 0, set.chains.size()).link;
}

}  // namespace

int main() {
  Scenario scenario{gamma_model(true, true), ranked_groups(1), Streams({1}), {}};
  for (Method::Kind kind : {Method::Optimum, Method::Quadrature, Method::Mcmc, Method::Nuts,
                            Method::Lindley, Method::Importance, Method::TierneyKadane}) {
    scenario.estimators.push_back(estimator_of(kind, false, scenario.design));
  }
  scenario.estimators.push_back(estimator_of(Method::Optimum, true, scenario.design));
  constexpr size_t kReplicates = 3 * kGroup;
  std::vector<Outcome> threaded(kReplicates * scenario.questions()), serial = threaded;
  std::vector<FitReport> threaded_reports(kReplicates * scenario.estimators.size());
  std::vector<FitReport> serial_reports = threaded_reports;
  run_replicates(scenario, 0, kReplicates, 3, threaded.data(), threaded_reports.data());
  run_replicates(scenario, 0, kReplicates, 1, serial.data(), serial_reports.data());

  Random random{Seed(1)};
  Distribution distribution(scenario.truth->row_family(), Scale::Link);
  Simulator simulator(ranked_groups(0.8), scenario.truth->population(distribution, {}));
  const Sample sample = simulator.draw(random);
  const Model& model = *scenario.estimators.back().model;
  const Vector link = model.from_all_user_links(scenario.truth->all_user_links({}));
  const bool same_test = test_fit(model, sample, link, {128, 4, Seed(2)}).p_value ==
                         test_fit(model, sample, link, {128, 1, Seed(2)}).p_value;
  const bool same_chains = nuts_draws(model, sample, 3) == nuts_draws(model, sample, 1);
  const bool same =
      same_test && same_chains && threaded_reports == serial_reports &&
      std::memcmp(threaded.data(), serial.data(), serial.size() * sizeof(Outcome)) == 0;
  std::puts(same ? "Threaded and serial results are identical." : "Threads changed the results.");
  return same ? 0 : 1;
}
