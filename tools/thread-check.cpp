// Runs everything that uses threads, without R, for the thread sanitizer: studies, bootstraps and
// chains. Each must give the same results on one thread as on several.
#include <algorithm>
#include <cstdio>
#include <cstring>
#include <map>

#include "assess/gof.h"
#include "design/simulator.h"
#include "family/composition.h"
#include "family/formula.h"
#include "model/quantities.h"
#include "study/replicates.h"

using namespace ordlife;

namespace {

constexpr int kThreads = 3;
constexpr size_t kReplicates = kThreads * kGroup;

// A design, with the fields that R would give it.
class Design : public Fields {
 public:
  Design(std::map<std::string, std::string> words, std::map<std::string, Numbers> columns)
      : words_(std::move(words)), columns_(std::move(columns)) {}

  Numbers numbers(const char* name) const override {
    return columns_.count(name) > 0 ? columns_.at(name) : Numbers();
  }
  std::string text(const char* name) const override {
    return words_.count(name) > 0 ? words_.at(name) : "";
  }
  std::vector<std::string> texts(const char* /*name*/) const override { return {}; }

 private:
  std::map<std::string, std::string> words_;
  std::map<std::string, Numbers> columns_;
};

// It has a last time, as some units may never fail.
Part timed_test() {
  return part_from(Design({{"kind", "censored"}}, {{"n", {20}}, {"time", {4}}}));
}

Part ranked_pairs(double rho, double stages = 1) {
  return part_from(Design({{"kind", "rss"}}, {{"rank", {1, 2, 1, 2, 1, 2}},
                                              {"set_size", Numbers(6, 2)},
                                              {"rho", {rho}},
                                              {"stages", {stages}}}));
}

// One of each scheme that keeps tables or rules of its own, which the threads share.
std::map<std::string, Part> other_designs() {
  const Design neoteric({{"kind", "rss"}}, {{"rank", {2, 5, 8, 2, 5, 8}},
                                            {"set_size", Numbers(6, 9)},
                                            {"rho", {1}},
                                            {"from_set", {1, 1, 1, 2, 2, 2}}});
  const Design records({{"kind", "records"}, {"type", "upper"}},
                       {{"m", {4}}, {"k", {1}}, {"series", {1, 2, 3, 4}}, {"index", {1, 2, 3, 4}}});
  const Design progressive({{"kind", "progressive"}, {"scheme", "adaptive"}},
                           {{"removed", {2, 0, 1, 0, 3}}, {"time", {1}}, {"group_size", {2}}});
  const Design inspections({{"kind", "inspection"}}, {{"n", {30}}, {"inspections", {2, 4, 6}}});
  const Design life_test({{"kind", "censored"}}, {{"n", {12}}, {"failures", {8}}, {"time", {6}}});
  return {{"imperfect ranking", ranked_pairs(0.8)},
          {"double ranked sets", ranked_pairs(1, 2)},
          {"neoteric ranked sets", part_from(neoteric)},
          {"ranked records", part_from(records)},
          {"adaptive progressive censoring", part_from(progressive)},
          {"inspections", part_from(inspections)},
          {"hybrid censoring", part_from(life_test)}};
}

constexpr std::array<double, 2> kLoads = {1, 3};
const Covariates kGroups{kLoads.data(), nullptr, kLoads.size(), 1};

Sample ranked_groups(double rho) {
  Sample design(kLoads.size(), ranked_pairs(rho));
  for (size_t group = 0; group < design.size(); ++group)
    design[group].units.pattern.assign(design[group].units.size, static_cast<int>(group));
  return design;
}

FamilyPtr shared(Family family) { return std::make_shared<const Family>(std::move(family)); }

FamilyPtr built_in(const std::string& name) {
  return shared(*std::find_if(registry().begin(), registry().end(),
                              [&](const Family& family) { return family.name == name; }));
}

// The hazard a + b x, which the core must integrate.
FamilyPtr linear_hazard() {
  using Op = Formula::Op;
  const Formula::Steps steps = {
      {Op::Parameter, 0}, {Op::Parameter, 1}, {Op::X, 0}, {Op::Multiply, 0}, {Op::Add, 0}};
  return shared(formula_family({"linear hazard", {{"a"}, {"b"}}}, {Formula::Hazard, steps}));
}

// A family with the links of its true parameters.
struct TrueFamily {
  FamilyPtr family;
  Numbers links;
};

std::vector<TrueFamily> other_truths() {
  const FamilyPtr exponential = built_in("exponential");
  return {
      {linear_hazard(), {-1, -1}},
      {shared(cured_family(exponential)), {0, 0.2}},
      {shared(shifted_family(exponential)), {0, 0.5}},
      {shared(mixture_family({exponential, exponential})), {2, -1, 0.4}},
      {shared(series_family({exponential, built_in("weibull")}, {"shock", "wear"})), {-1.5, 1, 1}}};
}

// The last parameter may depend on the load.
std::shared_ptr<const Model> model_of(const TrueFamily& truth, bool is_known, bool has_load) {
  const auto link = [&](double value) { return is_known ? std::optional(value) : std::nullopt; };
  const Prior proper{Prior::Gamma, 2, 1};
  ModelDefinition definition;
  definition.family = truth.family;
  for (int j = 0; j < truth.family->size(); ++j) {
    const Parameter& parameter = truth.family->parameters[j];
    definition.parameters.push_back(
        {parameter.name, parameter.domain, link(truth.links[j]), proper});
  }
  if (has_load) {
    const int last = truth.family->size() - 1;
    definition.formulas = {{Action::Parameter, last, {{"load", Domain::Real, link(0.2)}}, kGroups}};
    definition.patterns = Patterns::each_of(kGroups.rows);
  }
  return std::make_shared<const Model>(definition);
}

// A method and its interval.
struct Procedure {
  Method::Kind kind;
  IntervalMethod interval;
  Criterion criterion = Criterion::Likelihood;
};

const std::vector<Procedure> kQuickProcedure = {{Method::Optimum, IntervalMethod::Wald}};
const std::vector<Procedure> kAllProcedures = {
    {Method::Optimum, IntervalMethod::BootT},
    {Method::Optimum, IntervalMethod::Profile},
    {Method::Quadrature, IntervalMethod::Hpd},
    {Method::Mcmc, IntervalMethod::Hpd},
    {Method::Nuts, IntervalMethod::Hpd},
    {Method::Lindley, IntervalMethod::None},
    {Method::Importance, IntervalMethod::Hpd},
    {Method::TierneyKadane, IntervalMethod::None},
    {Method::Optimum, IntervalMethod::BootP, Criterion::Spacings},
    {Method::Optimum, IntervalMethod::BootP, Criterion::AndersonDarling},
    {Method::Optimum, IntervalMethod::None, Criterion::WeightedLeastSquares}};

Method short_method(Method::Kind kind) {
  Method method;
  method.kind = kind;
  method.accuracy = Accuracy::Study;
  method.chains.kept = method.chains.warmup = 30;
  method.bootstrap.reps = 10;
  return method;
}

Estimator estimator_of(const TrueFamily& truth, Procedure procedure, bool has_load,
                       const Sample& design) {
  Estimator estimator{
      model_of(truth, false, has_load), short_method(procedure.kind), {}, {0.5}, {}, {}};
  estimator.method.criterion = procedure.criterion;
  const Place place = has_load ? Place(*estimator.model, {kGroups}, 0) : Place(*estimator.model);
  estimator.questions = {{reliability_quantity({place, 3, nullptr}), {}, procedure.interval}};
  for (const Part& part : design) estimator.schemes.push_back(part.scheme);
  return estimator;
}

Scenario scenario_of(const TrueFamily& truth, const Sample& design,
                     const std::vector<Procedure>& procedures, bool has_load) {
  Scenario scenario{{model_of(truth, true, has_load), nullptr}, design, Streams({1}), {}};
  for (Procedure procedure : procedures)
    scenario.estimators.push_back(estimator_of(truth, procedure, has_load, design));
  return scenario;
}

// An estimator that fails in every replicate has shown nothing, so it fails the check. The threads
// go first, while whatever is computed on first use is still to be computed.
bool study_agrees(const Scenario& scenario) {
  const size_t estimators = scenario.estimators.size();
  std::vector<Outcome> threaded(kReplicates * scenario.questions()), serial = threaded;
  std::vector<FitReport> threaded_reports(kReplicates * estimators);
  std::vector<FitReport> serial_reports = threaded_reports;
  run_replicates(scenario, 0, kReplicates, kThreads, threaded.data(), threaded_reports.data());
  run_replicates(scenario, 0, kReplicates, 1, serial.data(), serial_reports.data());

  std::vector<int> estimates(estimators);
  for (size_t i = 0; i < serial.size(); ++i)
    estimates[i % estimators] += static_cast<int>(std::isfinite(serial[i].estimate));
  return std::count(estimates.begin(), estimates.end(), 0) == 0 &&
         threaded_reports == serial_reports &&
         std::memcmp(threaded.data(), serial.data(), serial.size() * sizeof(Outcome)) == 0;
}

std::vector<Numbers> nuts_draws(const Model& model, const Sample& sample, int threads) {
  Method method = short_method(Method::Nuts);
  method.chains.chains = kThreads + 1;
  const Rows rows(sample, model.row_family());
  Fitter fitter(model, method);
  ChainSet set;
  fitter.add_chains(rows, fitter.mode(rows, nullptr), Seed(3), set);
  fitter.run(set, threads);
  return pool_draws(set.chains, 0, set.chains.size()).link;
}

// The bootstrap and the chains of one sample.
bool single_fit_agrees(const Scenario& scenario) {
  Random random{Seed(1)};
  Distribution distribution(scenario.truth.model->row_family(), Scale::Link);
  Simulator simulator(scenario.design, scenario.truth.model->population(distribution, {}));
  const Sample sample = simulator.draw(random);
  const Model& model = *scenario.estimators.front().model;
  const Vector link = model.from_all_user_links(scenario.truth.model->all_user_links({}));
  const Criterion criterion = scenario.estimators.front().method.criterion;
  const auto p_values = [&](int threads) {
    return test_fit(model, sample, link, criterion, {128, threads, Seed(2)}).p_value;
  };
  const Distances threaded_p_values = p_values(kThreads);
  const std::vector<Numbers> threaded_draws = nuts_draws(model, sample, kThreads);
  return threaded_p_values == p_values(1) && threaded_draws == nuts_draws(model, sample, 1);
}

bool check(const std::string& name, const Scenario& scenario) {
  const bool agrees = study_agrees(scenario) && single_fit_agrees(scenario);
  std::printf("%-40s %s\n", name.c_str(), agrees ? "identical" : "FAILED");
  std::fflush(stdout);
  return agrees;
}

}  // namespace

int main() {
  const TrueFamily gamma{built_in("gamma"), {0.7, -0.7}};
  bool passed = check("every method", scenario_of(gamma, {ranked_pairs(1)}, kAllProcedures, false));
  for (const Criterion criterion : {Criterion::Spacings, Criterion::CramerVonMises}) {
    const Procedure procedure{Method::Optimum, IntervalMethod::None, criterion};
    passed &= check(criterion == Criterion::Spacings ? "product of spacings" : "distance",
                    scenario_of(gamma, {ranked_pairs(0.8)}, {procedure}, false));
  }
  passed &= check("regression", scenario_of(gamma, ranked_groups(0.8), kQuickProcedure, true));
  for (const auto& [name, design] : other_designs())
    passed &= check(name, scenario_of(gamma, {design}, kQuickProcedure, false));
  for (const TrueFamily& truth : other_truths()) {
    passed &= check(truth.family->name, scenario_of(truth, {timed_test()}, kQuickProcedure, false));
  }
  return passed ? 0 : 1;
}
