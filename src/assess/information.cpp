#include "assess/information.h"

#include <iterator>
#include <map>

#include "design/ranking.h"
#include "math/adaptive.h"
#include "math/error.h"
#include "math/linear.h"
#include "math/threads.h"
#include "model/moving-ends.h"
#include "model/stencil.h"

namespace ordlife {
namespace {

using Nodes = AdaptiveIntegral::Nodes;
constexpr int kNodes = AdaptiveIntegral::kNodes;

constexpr double kTolerance = 1e-9;
constexpr double kLargestError = 2e-5;
// The share of the failures that may lie where doubles cannot follow. A squared score of about
// log(share)^2 there keeps their effect near kLargestError.
constexpr double kLargestLoss = 1e-7;

// The inputs of a traced term, after the parameters.
enum Input : std::uint8_t { kX = kMaxParameters, kRank, kSetSize, kConstant };

// Sums the integrals of weight * gradient * gradient' over the log of the cumulative hazard.
class InformationSum {
 public:
  using Logs = InformationIntegrals::Logs;
  using Term = std::function<Logs(const Curves& at, Graph& graph)>;
  // The log of the weight, for each unit of cumulative hazard, at a log cumulative hazard.
  using LogWeight = std::function<double(double level)>;

  // With a `mode`, it is the information in whether a failure is of that mode.
  InformationSum(const Model& model, const Vector& link, Tail tail, const Term& term,
                 const FailureMode* mode);

  void set(Input input, double value) { machine_->set(input, value); }
  // `breaks` rise, and bound the first panels. With `has_start`, the integral begins at the first.
  void add(const Numbers& breaks, const LogWeight& log_weight, bool has_start = false);
  const Matrix& information() const { return information_; }

 private:
  void evaluate(const Nodes& level, const LogWeight& log_weight, std::vector<Nodes>& values);

  // The functions integrated: the matrix's lower triangle, the weight that is lost, and all of it.
  static size_t cell(size_t i, size_t j) { return i * (i + 1) / 2 + j; }
  size_t lost() const { return cell(size_, 0); }
  size_t weight() const { return lost() + 1; }

  Distribution distribution_;
  Parameters link_;
  Tail tail_;
  size_t size_;
  std::unique_ptr<Machine> machine_;
  Matrix information_;
};

InformationSum::InformationSum(const Model& model, const Vector& link, Tail tail, const Term& term,
                               const FailureMode* mode)
    : distribution_(model.family(), Scale::Link),
      link_(model.shared_parameters(link)),
      tail_(tail),
      size_(model.size()),
      information_(model.size()) {
  Graph graph;
  const Family& family = model.family();
  const Exprs parameters = parameter_inputs(graph, family, Scale::Link);
  Logs logs = term(family.curves(graph.input(kX), parameters), graph);
  if (mode != nullptr) {
    const Expr log_share = mode->log_share(graph.input(kX), parameters);
    logs = {log_share, logs.weight + log_share};
  }
  Exprs outputs;
  for (int j = 0; j < model.size(); ++j)
    outputs.push_back(derivative(logs.likelihood, graph.input(model.parameter_of(j))));
  outputs.push_back(logs.weight);
  Machine::Shapes shapes{};
  shapes[kX] = kPoints;
  machine_ = std::make_unique<Machine>(outputs, shapes, Extent{1, padded(kNodes)}, false);
  for (int j = 0; j < family.size(); ++j) machine_->set(j, link_[j]);
}

void InformationSum::evaluate(const Nodes& level, const LogWeight& log_weight,
                              std::vector<Nodes>& values) {
  Nodes x{};
  distribution_.evaluate(
      tail_ == Tail::Upper ? Function::QuantileAtLogCumhaz : Function::QuantileAtLogReversedCumhaz,
      {level.data(), true}, shared_columns(link_), kNodes, x.data());
  machine_->set(kX, {x.data(), true}, kNodes);
  machine_->run({1, padded(kNodes)});
  const Family& family = distribution_.family();
  for (int node = 0; node < kNodes; ++node) {
    const auto output = [&](size_t k) {
      const Operand result = machine_->output(k);
      return result.data[result.stride == 0 ? 0 : node];
    };
    bool known = x[node] > family.lowest && x[node] < family.highest;
    for (size_t i = 0; i < size_; ++i) known = known && std::isfinite(square(output(i)));
    const double mass =
        std::exp(log_weight(level[node]) + level[node] + (known ? output(size_) : 0));
    values[weight()][node] = mass;
    values[lost()][node] = known ? 0 : mass;
    for (size_t i = 0; i < size_; ++i) {
      for (size_t j = 0; j <= i; ++j) {
        values[cell(i, j)][node] = known ? mass * output(i) * output(j) : 0;
      }
    }
  }
}

void InformationSum::add(const Numbers& breaks, const LogWeight& log_weight, bool has_start) {
  check_interrupt();
  AdaptiveIntegral integral(weight() + 1, [&](const Nodes& level, std::vector<Nodes>& values) {
    evaluate(level, log_weight, values);
  });
  // The integrand must have died away in the lowest panel.
  if (!has_start) integral.add(breaks[0] - 1, breaks[0]);
  const AdaptiveIntegral::Sums edge = integral.total();
  for (size_t i = 1; i < breaks.size(); ++i) integral.add(breaks[i - 1], breaks[i]);
  const auto scale = [&](const AdaptiveIntegral::Sums& total, size_t k) {
    if (k >= lost()) return total[weight()].value;
    size_t i = 0;
    while (cell(i + 1, 0) <= k) ++i;
    const size_t j = k - cell(i, 0);
    return std::sqrt(total[cell(i, i)].value) * std::sqrt(total[cell(j, j)].value);
  };
  double error = integral.refine(kTolerance, scale);
  const AdaptiveIntegral::Sums total = integral.total();
  for (size_t i = 0; i < size_; ++i) {
    error = std::fmax(error, edge[cell(i, i)].value / total[cell(i, i)].value);
    for (size_t j = 0; j < size_; ++j) {
      information_[i][j] += total[cell(std::max(i, j), std::min(i, j))].value;
    }
  }
  if (total[lost()].value > kLargestLoss * total[weight()].value) {
    throw Error(Cause::Numerical,
                "The information cannot be computed: a share of " +
                    format_number(total[lost()].value / total[weight()].value, 2) +
                    " of this design's values lie beyond what double precision can resolve. "
                    "Choose a less extreme `truth`, or fewer records.");
  }
  if (error > kLargestError) {
    throw Error(Cause::Numerical,
                "The information's integral has not settled: its relative "
                "error may reach " +
                    format_number(error, 2) + ". Compare the designs with `run_study()`.");
  }
}

// A unit's score is that of its density times the chance of its rank.
Matrix ranked_information(const Model& model, const Vector& link,
                          const InformationIntegrals::RankCounts& counts, double rho,
                          const FailureMode* mode) {
  static const Numbers unranked = Growth::records(1, 1).breaks();
  InformationSum sum(
      model, link, Tail::Upper,
      [&](const Curves& at, Graph& graph) {
        const Expr r = graph.input(kRank), m = graph.input(kSetSize);
        if (rho == 1) {
          const Expr log_chance = (r - 1) * at.log_cdf + (m - r) * at.log_survival;
          return InformationSum::Logs{at.log_density + log_chance, graph.constant(0)};
        }
        const Expr log_chance = log_judged_rank(at, r, m, graph.constant(rho));
        return InformationSum::Logs{at.log_density + log_chance,
                                    log_chance + graph.input(kConstant)};
      },
      mode);
  for (const auto& entry : counts) {
    const double r = entry.first.first, m = entry.first.second, log_count = std::log(entry.second);
    const Growth growth = Growth::order_statistic(r, m);
    Numbers breaks = growth.breaks();
    if (rho < 1) {  // The unit's law lies between that of its rank and that of any unit.
      const double lowest = breaks.front(), highest = breaks.back();
      std::copy_if(unranked.begin(), unranked.end(), std::back_inserter(breaks),
                   [&](double level) { return level < lowest || level > highest; });
      std::sort(breaks.begin(), breaks.end());
    }
    sum.set(kRank, r);
    sum.set(kSetSize, m);
    sum.set(kConstant, log_rank_constant(r, m));
    sum.add(breaks, [&](double level) {
      return log_count + (rho == 1 ? growth.log_density(level) : -std::exp(level));
    });
  }
  return sum.information();
}

// The information of a counting process: the integral of Y grad(log h) grad(log h)' dH, where Y is
// the expected number at risk. Units are at risk between the log cumulative hazards `start` and
// `end`.
Matrix hazard_information(const Model& model, const Vector& link, Tail tail, double end,
                          const InformationSum::LogWeight& log_at_risk, double start = -kInf,
                          const FailureMode* mode = nullptr) {
  // Where some units never fail, the cumulative hazard stops short of a limit.
  constexpr double kShortOfLimit = 1e-10;
  if (tail == Tail::Upper) {
    Distribution distribution(model.family(), Scale::Link);
    end = std::min(
        end, distribution.log_cumhaz_at_infinity(model.shared_parameters(link)) - kShortOfLimit);
  }
  if (end <= start) return Matrix(model.size());
  InformationSum sum(
      model, link, tail,
      [&](const Curves& at, Graph& graph) {
        return InformationSum::Logs{tail == Tail::Upper ? at.log_hazard : at.log_reversed_hazard,
                                    graph.constant(0)};
      },
      mode);
  Numbers breaks;
  for (double depth : {72, 48, 32, 16, 8, 4, 2, 0}) breaks.push_back(std::max(start, end - depth));
  breaks.erase(std::unique(breaks.begin(), breaks.end()), breaks.end());
  sum.add(breaks, log_at_risk, breaks.front() == start);
  return sum.information();
}

// Between two inspections each survivor fails with the chance 1 - exp(-D), where D is the growth of
// the cumulative hazard. So a unit adds S grad(D) grad(D)' / (1 - exp(-D)), with S at the later.
Matrix inspection_information(const Model& model, const Vector& link, double units,
                              const Numbers& times) {
  Graph graph;
  const Family& family = model.family();
  const Expr cumhaz =
      -family.curves(graph.input(kX), parameter_inputs(graph, family, Scale::Link)).log_survival;
  Exprs slopes;
  for (int j = 0; j < model.size(); ++j)
    slopes.push_back(derivative(cumhaz, graph.input(model.parameter_of(j))));
  Machine machine(slopes, Machine::Shapes{}, Extent{}, false);
  const Parameters parameters = model.shared_parameters(link);
  for (int j = 0; j < family.size(); ++j) machine.set(j, parameters[j]);

  Distribution distribution(family, Scale::Link);
  Matrix information(model.size());
  Vector last_slope(model.size()), growth(model.size());
  double last_log_survival = 0;
  for (double time : times) {
    const double log_survival = distribution.evaluate(Function::LogSurvival, time, parameters);
    const double weight =
        units * std::exp(log_survival) / -std::expm1(log_survival - last_log_survival);
    if (!(weight > 0 && weight < kInf)) continue;
    machine.set(kX, time);
    machine.run({});
    for (int j = 0; j < model.size(); ++j) {
      growth[j] = machine.output(j)[0] - last_slope[j];
      last_slope[j] = machine.output(j)[0];
    }
    for (int i = 0; i < model.size(); ++i) {
      for (int j = 0; j < model.size(); ++j) information[i][j] += weight * growth[i] * growth[j];
    }
    last_log_survival = log_survival;
  }
  return information;
}

// Of the free links, from one sample of a design.
class ExpectedInformation : public InformationIntegrals {
 public:
  ExpectedInformation(const Model& model, const Vector& link)
      : model_(model), link_(link), total_(model.size()) {}

  void add_ranked_units(const RankCounts& counts, double rho) override {
    add(ranked_information(model_, link_, counts, rho, nullptr));
    for (const FailureMode& mode : model_.family().modes)
      add(ranked_information(model_, link_, counts, rho, &mode));
  }
  void add_counting_process(Tail tail, double end, const LogAtRisk& log_at_risk) override {
    add_failures(tail, -kInf, end, log_at_risk);
  }
  void add_later_stage(double start, double end, const LogAtRisk& log_at_risk) override {
    add_failures(Tail::Upper, start, end, log_at_risk);
  }
  void add_scores(Tail tail, const Numbers& breaks, const std::function<Logs(const Curves&)>& term,
                  const LogAtRisk& log_weight) override {
    if (breaks.empty()) return;
    if (!model_.family().modes.empty()) {
      throw Error(Cause::Input,
                  "With modes of failure, this design has no expected information here. Use "
                  "`run_study()`.");
    }
    InformationSum sum(
        model_, link_, tail, [&](const Curves& at, Graph&) { return term(at); }, nullptr);
    sum.add(breaks, log_weight);
    add(sum.information());
  }
  void add_inspections(double units, const Numbers& times) override {
    add(inspection_information(model_, link_, units, times));
  }
  double log_cumhaz(double time) override {
    if (time == kInf) return kInf;
    return Distribution(model_.family(), Scale::Link)
        .evaluate(Function::LogCumhaz, time, model_.shared_parameters(link_));
  }

  const Matrix& total() const { return total_; }

 private:
  void add_failures(Tail tail, double start, double end, const LogAtRisk& log_at_risk) {
    add(hazard_information(model_, link_, tail, end, log_at_risk, start));
    for (const FailureMode& mode : model_.family().modes)
      add(hazard_information(model_, link_, tail, end, log_at_risk, start, &mode));
  }

  void add(const Matrix& part) {
    for (int i = 0; i < part.size(); ++i) {
      for (int j = 0; j < part.size(); ++j) total_[i][j] += part[i][j];
    }
  }

  const Model& model_;
  const Vector& link_;
  Matrix total_;
};

// Richardson's extrapolation of central differences, at steps that shrink until two results agree
// within kAgreement of the slope or of `floor`. NaN if none do.
template <class Difference>
double checked_slope(Difference&& difference_over, double step, double floor) {
  constexpr double kAgreement = 1e-7;
  constexpr int kMostHalvings = 30;
  double last_difference = kNaN, last_slope = kNaN;
  for (int i = 0; i < kMostHalvings; ++i, step /= 2) {
    const double difference = difference_over(step);
    const double slope = difference + (difference - last_difference) / 3;
    if (std::isfinite(slope) &&
        std::abs(slope - last_slope) <= kAgreement * std::max(std::abs(slope), floor))
      return slope;
    last_difference = difference;
    last_slope = slope;
  }
  return kNaN;
}

// A real parameter may have any unit; its standard error from one lifetime has the same.
double unit_of_link(const Model& model, const Vector& link, int j) {
  if (model.coefficient(j).domain != Domain::Real) return 1;
  const double end = Growth::records(1, 1).breaks().back();
  return 1 / std::sqrt(hazard_information(model, link, Tail::Upper, end,
                                          [](double level) { return -std::exp(level); })[j][j]);
}

// Of the quantity's value, in the free links. `units` has a typical distance along each.
Vector quantity_gradient(const Model& model, const Quantity& quantity, const Vector& link,
                         const Vector& units) {
  constexpr double kFirstStep = 0.01;
  constexpr double kNegligibleSlope = 1e-3;
  Distribution distribution(model.row_family(), Scale::Link);
  const Transform& map = quantity.transform();
  const double centre = quantity.evaluate_at(distribution, link);
  // The value may be at an end of its range, or not exist.
  if (!std::isfinite(centre))
    return Vector(model.size(), std::isfinite(map.value_at_link(centre)) ? 0 : kNaN);
  Vector gradient(model.size());
  if (const int j = quantity.properties().coordinate; j >= 0) {
    gradient[j] = std::exp(map.log_slope(centre));
    return gradient;
  }

  const auto quantile = [&](double p) {
    const Parameters parameters = model.parameters(link, 0);
    const double failing = -std::expm1(-std::exp(distribution.log_cumhaz_at_infinity(parameters)));
    return distribution.evaluate(Function::QuantileAtLogCumhaz, std::log(-std::log1p(-p * failing)),
                                 parameters);
  };
  // A formula's value need not be a lifetime.
  const double own_unit = map.link != Transform::Identity    ? 1
                          : quantity.properties().is_formula ? std::abs(centre)
                                                             : quantile(0.75) - quantile(0.25);
  for (int j = 0; j < model.size(); ++j) {
    const auto link_at = [&](double distance) {
      Vector point = link;
      point[j] += distance;
      return point;
    };
    const auto difference_over = [&](double step) {
      Stencil stencil;
      stencil.add(link_at, step);
      return stencil.slopes(distribution, quantity)[0];
    };
    const double unit = units[j];
    const double slope =
        checked_slope(difference_over, kFirstStep * unit, kNegligibleSlope * own_unit / unit);
    if (std::isnan(slope)) {
      throw Error(
          Cause::Numerical,
          "A target has no derivative in `" + model.coefficient(j).name +
              "` that can be resolved at this `truth`. Compare the designs with `run_study()`.");
    }
    gradient[j] = slope * std::exp(map.log_slope(centre));
  }
  return gradient;
}

Matrix information_of(const Model& model, const Vector& link, const Part& design) {
  ExpectedInformation expected(model, link);
  design.scheme->add_information(design.units.size, expected);
  return expected.total();
}

Numbers variances_of(const std::vector<Vector>& gradients, const Matrix& information) {
  const Cholesky factor(information);
  Numbers variances;
  variances.reserve(gradients.size());
  for (const Vector& gradient : gradients) {
    variances.push_back(
        factor.positive_definite() ? dot(gradient, factor.solve(gradient), gradient.size()) : kInf);
  }
  return variances;
}

// A regression's row, as a model without covariates in the parameters that its coefficients move.
Model model_of_row(const Model& regression) {
  ModelDefinition definition;
  definition.family = std::make_shared<const Family>(regression.row_family());
  for (int j = 0; j < definition.family->size(); ++j) {
    const Parameter& parameter = definition.family->parameters[j];
    definition.parameters.push_back({parameter.name, parameter.domain});
    if (regression.coordinate(j) < 0 && regression.predictor_of(j) == nullptr)
      definition.parameters.back().fixed = regression.held_parameters()[j];
  }
  return Model(definition);
}

// The sum of J' I J over the groups, where I is a group's information in its own parameters. Their
// links are linear in the regression's, so a difference gives J exactly.
Matrix regression_information(const Model& model, const Vector& link, const Sample& groups) {
  const Model row = model_of_row(model);
  Matrix total(model.size());
  for (size_t group = 0; group < groups.size(); ++group) {
    const auto row_link = [&](const Vector& at) {
      const Parameters parameters = model.parameters(at, static_cast<int>(group));
      Vector own(row.size());
      for (int a = 0; a < row.size(); ++a) own[a] = parameters[row.parameter_of(a)];
      return own;
    };
    const Matrix own = information_of(row, row_link(link), groups[group]);
    const Vector at_zero = row_link(Vector(model.size()));
    std::vector<Vector> slopes;
    for (int j = 0; j < model.size(); ++j) {
      Vector axis(model.size());
      axis[j] = 1;
      Vector& slope = slopes.emplace_back(row_link(axis));
      for (int a = 0; a < row.size(); ++a) slope[a] -= at_zero[a];
    }
    for (int i = 0; i < model.size(); ++i) {
      Vector image(row.size());
      for (int a = 0; a < row.size(); ++a) image[a] = dot(own[a], slopes[i], row.size());
      for (int j = 0; j < model.size(); ++j) total[i][j] += dot(image, slopes[j], row.size());
    }
  }
  return total;
}

std::vector<Vector> gradients_of(const std::vector<QuantityPtr>& quantities, const Model& model,
                                 const Vector& link, const Vector& units) {
  std::vector<Vector> gradients;
  gradients.reserve(quantities.size());
  for (const QuantityPtr& quantity : quantities)
    gradients.push_back(quantity_gradient(model, *quantity, link, units));
  return gradients;
}

}  // namespace

std::vector<Numbers> design_variances(const Model& model, const Vector& link,
                                      const std::vector<Sample>& designs,
                                      const std::vector<QuantityPtr>& quantities) {
  if (MovingEnds(model).irregular_coordinates(link).any()) {
    throw Error(Cause::Nonregular,
                "The density is so steep at an end of the support that what moves that end has no "
                "Fisher information. Hold it with `fixed`, or compare designs with `run_study()`.");
  }
  std::vector<Numbers> variances;
  Vector units(model.size());
  if (!model.is_regression()) {
    for (int j = 0; j < model.size(); ++j) units[j] = unit_of_link(model, link, j);
    const std::vector<Vector> gradients = gradients_of(quantities, model, link, units);
    for (const Sample& design : designs)
      variances.push_back(variances_of(gradients, information_of(model, link, design.front())));
    return variances;
  }
  for (const Sample& groups : designs) {
    const Matrix information = regression_information(model, link, groups);
    if (!Cholesky(information).positive_definite()) {
      variances.emplace_back(quantities.size(), kInf);
      continue;
    }
    for (int j = 0; j < model.size(); ++j) units[j] = 1 / std::sqrt(information[j][j]);
    variances.push_back(variances_of(gradients_of(quantities, model, link, units), information));
  }
  return variances;
}

}  // namespace ordlife
