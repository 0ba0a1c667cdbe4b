// Runs everything that uses threads, without R, for the thread sanitizer.
#include <cstdio>
#include <cstring>

#include "assess/gof.h"
#include "design/simulator.h"
#include "study/replicates.h"

using namespace ordlife;

int main() {
  const auto found = std::find_if(registry().begin(), registry().end(),
                                  [](const Family& family) { return family.name == "gamma"; });
  const auto family = std::make_shared<const Family>(*found);
  const Model truth(family, {2, 0.5}, false), model(family, {kNaN, kNaN}, false);
  Part design;
  design.kind = Part::Rss;
  design.size = 8;
  design.rank = {1, 2, 1, 2, 1, 2, 1, 2};
  design.set_size.assign(8, 2);

  Scenario scenario{truth, {design}, Streams({1}), {}};
  for (Method::Kind kind :
       {Method::Mle, Method::Quadrature, Method::Mcmc, Method::Lindley, Method::Importance}) {
    Method method;
    method.kind = kind;
    method.accuracy = Accuracy::Study;
    method.chains.kept = method.chains.warmup = 50;
    method.bootstrap.reps = 10;
    const Interval::Kind interval = kind == Method::Mle ? Interval::BootT : Interval::Hpd;
    scenario.estimators.push_back(
        {model, method, {{{Quantity::Reliability, 3}, {}, interval}}, {0.5}, std::nullopt});
  }
  constexpr size_t kReplicates = 3 * kGroup;
  std::vector<Outcome> threaded(kReplicates * scenario.questions()), serial = threaded;
  std::vector<FitReport> threaded_reports(kReplicates * scenario.estimators.size());
  std::vector<FitReport> serial_reports = threaded_reports;
  run_replicates(scenario, 0, kReplicates, 3, threaded.data(), threaded_reports.data());
  run_replicates(scenario, 0, kReplicates, 1, serial.data(), serial_reports.data());

  Random random{Seed(1)};
  scenario.design[0].rho = 0.8;
  Simulator simulator(scenario.design, *family, truth.link);
  const Sample sample = simulator.draw(random);
  const bool same_test = test_fit(model, sample, truth.link, {128, 4, Seed(2)}).p_value ==
                         test_fit(model, sample, truth.link, {128, 1, Seed(2)}).p_value;
  const bool same =
      same_test && threaded_reports == serial_reports &&
      std::memcmp(threaded.data(), serial.data(), serial.size() * sizeof(Outcome)) == 0;
  std::puts(same ? "Threaded and serial results are identical." : "Threads changed the results.");
  return same ? 0 : 1;
}
