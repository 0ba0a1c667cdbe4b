#include "infer/information.h"

#include <map>

#include "math/threads.h"
#include "model/rank-law.h"
#include "model/sampler.h"

namespace ordlife {
namespace {

// Calls visit(x, log cumulative hazard, weight) at each node of the law that matters.
template <class Visit>
void each_node(Distribution& distribution, const Vector& link, const Growth& growth, Tail tail,
               Visit&& visit) {
  const Function quantile =
      tail == Tail::Upper ? Function::QuantileAtLogCumhaz : Function::QuantileAtLogReversedCumhaz;
  for (const auto* side : {&growth.rising, &growth.falling}) {
    for (const Growth::Node& node : *side) {
      if (node.log_weight < -32) break;
      const double x = distribution.evaluate(quantile, node.log_growth, link);
      if (x > distribution.family().lowest && x < distribution.family().highest) {
        visit(x, node.log_growth, std::exp(node.log_weight));
      }
    }
  }
}

// Rows whose log-likelihood is the expectation of the design's.
Rows expected_rows(Distribution& distribution, const Part& design, const Vector& link) {
  Rows rows;
  const bool upper = design.tail == Tail::Upper;
  for (size_t j = 1; design.kind == Part::Records && j <= design.size; ++j) {
    each_node(distribution, link, Growth::records(static_cast<double>(j), design.k), design.tail,
              [&](double x, double /*level*/, double weight) {
                rows.add_point(x, upper ? kHazard : kReversedHazard, weight);
                if (j == design.size)
                  rows.add_point(x, upper ? kSurvival : kCdf, design.k * weight);
              });
  }
  std::map<std::pair<double, double>, double> counts;
  if (design.kind == Part::Srs) counts[{1, 1}] = static_cast<double>(design.size);
  for (size_t i = 0; i < design.rank.size(); ++i) ++counts[{design.rank[i], design.set_size[i]}];
  RankLaw law;
  for (const auto& entry : counts) {
    check_interrupt();
    const double r = entry.first.first, m = entry.first.second, rho = design.rho;
    const Growth growth = rho == 1 ? Growth::order_statistic(r, m) : Growth::records(1, 1);
    each_node(distribution, link, growth, Tail::Upper, [&](double x, double level, double weight) {
      if (rho < 1) weight *= std::exp(law.log_density_ratio(level, r, m, rho));
      rows.add_ranked(x, r, m, rho, entry.second * weight);
    });
  }
  rows.finish();
  return rows;
}

}  // namespace

Matrix expected_information(const Model& model, const Part& design, const Vector& link) {
  Target target(model, Goal::Likelihood);
  Matrix information{};
  const auto add = [&](const Rows& rows, double weight) {
    Expansion at;
    target.likelihood().observe(rows);
    target.likelihood().expand(link, at);
    for (int i = 0; i < model.size(); ++i) {
      for (int j = 0; j < model.size(); ++j) information[i][j] -= weight * at.hessian[i][j];
    }
  };
  if (design.kind != Part::Progressive && design.kind != Part::Censored) {
    add(expected_rows(target.distribution(), design, link), 1);
    return information;
  }
  const Sample sample{design};
  Sampler sampler(sample, *model.family, link);
  Random random{Seed(0)};
  const size_t samples = 1 + 2'000'000 / design.size;
  Rows rows;
  for (size_t i = 0; i < samples; ++i) {
    if (i % 64 == 0) check_interrupt();
    rows.compile(sampler.draw(random), *model.family);
    add(rows, 1 / static_cast<double>(samples));
  }
  return information;
}

Vector quantity_gradient(const Model& model, const Quantity& quantity, const Vector& link) {
  Distribution distribution(*model.family, Scale::Link);
  const Transform map = transform_of(quantity, *model.family);
  const auto quartile = [&](double p) {
    return distribution.evaluate(Function::QuantileAtLogCumhaz, std::log(-std::log1p(-p)), link);
  };
  Vector gradient{};
  for (int j = 0; j < model.size(); ++j) {
    const bool is_location = model.parameter(j).domain == Domain::Real && model.family->lowest < 0;
    const double step = 1e-6 * (is_location ? quartile(0.75) - quartile(0.25) : 1);
    for (double side : {-step, step}) {
      Vector moved = link;
      moved[model.free[j]] += side;
      gradient[j] += map.value_at_link(score_at(distribution, quantity, moved)) / (2 * side);
    }
  }
  return gradient;
}

}  // namespace ordlife
