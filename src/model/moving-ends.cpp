#include "model/moving-ends.h"

#include <algorithm>
#include <limits>

namespace ordlife {
namespace {

constexpr double kPowerError = 1e-3;
constexpr double kRoundings = 4 * std::numeric_limits<double>::epsilon();

Exprs trace_ends(Graph& graph, const Family& family) {
  const Ends ends = family.ends(parameter_inputs(graph, family, Scale::Link));
  return {ends.lowest, ends.highest};
}

// The least time by which some unit certainly failed, and the greatest before which one did not. If
// some units never fail, a survivor says nothing of the second.
Interval span_of_failures(const Rows& rows, bool has_survivors) {
  Interval span{kInf, has_survivors ? -kInf : rows.reached()};
  const auto add = [&](double after, double by) {
    span.lower = std::min(span.lower, by);
    span.upper = std::max(span.upper, after);
  };
  const Block& points = rows.block(kPoint);
  for (Term term : {kDensity, kHazard, kReversedHazard, kCdf}) {
    for (size_t i = 0; i < points.size && points.uses(term); ++i) {
      const double x = points.data[0][i];
      if (points.weight[term][i] > 0) add(term == kCdf ? -kInf : x, x);
    }
  }
  const Block& intervals = rows.block(kInterval);
  for (size_t i = 0; i < intervals.size; ++i) add(intervals.data[0][i], intervals.data[1][i]);
  for (Form form : {kAtLowest, kImperfect}) {
    for (double x : rows.block(form).data[0]) add(x, x);
  }
  // A position may be the end of an interval, which no unit need have reached.
  for (Form form : {kPosition, kQuantile}) {
    for (double x : rows.block(form).data[0]) add(std::min(x, rows.reached()), x);
  }
  return span;
}

}  // namespace

MovingEnds::MovingEnds(const Model& model) : model_(model) {
  const Family& family = model.family();
  if (!family.ends) return;
  Graph graph;
  machine_ =
      std::make_unique<Machine>(trace_ends(graph, family), Machine::Shapes{}, Extent{}, false);
  for (Tail end : kBothEnds) {
    if (movers(end).count() == 1) of(end).bound = find_bound(end);
  }
}

Vector MovingEnds::generic_link() const {
  return model_.link_near(generic_links(model_.family()), 1);
}

// The end must move one way all along the coordinate's range.
MovingEnds::Bound MovingEnds::find_bound(Tail end) {
  int j = 0;
  while (!movers(end)[j]) ++j;
  const Domain domain = model_.coefficient(j).domain;
  Vector link = generic_link();
  Numbers places;
  for (double z : {-9.0, -3.0, -0.5, 0.5, 3.0, 9.0}) {
    link[j] = domain == Domain::Bounded ? domain.at_log_odds(z) : z;
    places.push_back(outwards(end) * at(end, link));
  }
  const auto always = [&](auto order) {
    const auto breaks = [&](double a, double b) { return !order(a, b); };
    return std::adjacent_find(places.begin(), places.end(), breaks) == places.end();
  };
  if (always(std::less<>())) return {j, -1};
  return always(std::greater<>()) ? Bound{j, 1} : Bound{};
}

void MovingEnds::observe(const Rows& rows) {
  constexpr double kOfSpan = 1e-3;
  if (!machine_) return;
  const Interval span = span_of_failures(rows, model_.family().log_never_fails != nullptr);
  of(Tail::Lower).extreme = span.lower;
  of(Tail::Upper).extreme = span.upper;
  span_ = std::abs(rows.reached() - span.lower);
  if (!(span_ > 0 && span_ < kInf)) span_ = rows.reached() != 0 ? std::abs(rows.reached()) : 1;
  for (End& end : ends_)
    end.size = std::isinf(end.extreme) ? span_ : std::max(std::abs(end.extreme), kOfSpan * span_);
}

// An end may be known by its log, whose digits are fewer.
double MovingEnds::rounding(Tail end) const {
  return kRoundings * size(end) * (1 + std::abs(std::log(size(end))));
}

void MovingEnds::set_parameters(Machine& machine, const Vector& link) const {
  const Parameters parameters = model_.shared_parameters(link);
  for (int k = 0; k < model_.family().size(); ++k) machine.set(k, parameters[k]);
}

double MovingEnds::at(Tail end, const Vector& link) {
  const Family& family = model_.family();
  if (!machine_) return end == Tail::Lower ? family.lowest : family.highest;
  set_parameters(*machine_, link);
  machine_->run({});
  return machine_->output(static_cast<size_t>(end)).data[0];
}

// Growing steps to either side find a change of sign, and bisection the last double before it.
std::optional<double> MovingEnds::link_at_gap(Tail end, Vector link, int j, double wanted) {
  constexpr double kGrowth = 4, kFurthest = 1e300;
  constexpr int kMostHalvings = 200;
  const Domain domain = model_.coefficient(j).domain;
  const bool is_bounded = domain == Domain::Bounded;
  const double origin = link[j];
  const auto is_clear = [&](double trial) {
    link[j] = trial;
    return gap(end, link) >= wanted;
  };
  const bool starts_clear = is_clear(origin);
  const auto crossing = [&]() -> std::optional<double> {
    for (double step = 1 / kGrowth; step < kFurthest; step *= kGrowth) {
      for (double trial : {origin - step, origin + step}) {
        if (is_bounded) trial = std::clamp(trial, domain.low, domain.high);
        if (is_clear(trial) != starts_clear && !std::isnan(at(end, link))) return trial;
      }
    }
    return std::nullopt;
  }();
  if (!crossing) return std::nullopt;
  double clear = starts_clear ? origin : *crossing, blocked = starts_clear ? *crossing : origin;
  for (int i = 0; i < kMostHalvings; ++i) {
    const double middle = clear + (blocked - clear) / 2;
    if (middle == clear || middle == blocked) break;
    (is_clear(middle) ? clear : blocked) = middle;
  }
  return clear;
}

// On the end itself a formula is often 0 / 0, so the support reaches a few roundings further. The
// power function is exact there.
std::optional<double> MovingEnds::last_link(Tail end) {
  if (std::isinf(extreme(end))) return std::nullopt;
  if (model_.family().support_parameter >= 0)
    return to_link_scale(Domain::Positive,
                         std::max(extreme(end), std::numeric_limits<double>::min()));
  const int j = bound(end).coordinate;
  const bool is_log = model_.coefficient(j).domain == Domain::Positive;
  return link_at_gap(end, generic_link(), j, is_log ? rounding(end) : kRoundings * size(end));
}

Numbers MovingEnds::kinks(Tail end, const Rows& rows) {
  const int j = bound(end).coordinate;
  Numbers gaps;
  for (Form form : {kPoint, kInterval, kRankedCensored, kImperfectCensored}) {
    for (int column = 0; column < (form == kInterval ? 2 : 1) && j >= 0; ++column) {
      for (double x : rows.block(form).data[column]) {
        const double beyond = outwards(end) * (x - extreme(end));
        if (beyond > 0) gaps.push_back(beyond);
      }
    }
  }
  std::sort(gaps.begin(), gaps.end());
  gaps.erase(std::unique(gaps.begin(), gaps.end()), gaps.end());
  Numbers links;
  for (double wanted : gaps) {
    if (const auto link = link_at_gap(end, generic_link(), j, wanted)) links.push_back(*link);
  }
  return links;
}

// The program gives the value, and then each mover's slope followed by its row of the Hessian.
Expansion MovingEnds::log_barrier(const Vector& link) {
  constexpr int kFirstExtreme = kMaxParameters;  // among the inputs
  std::vector<int> coordinates;
  for (int j = 0; j < model_.size(); ++j) {
    if (movers()[j]) coordinates.push_back(j);
  }
  if (!barrier_) {
    Graph graph;
    const Exprs ends = trace_ends(graph, model_.family());
    Expr total = graph.constant(0);
    for (Tail end : kBothEnds) {
      const auto i = static_cast<int>(end);
      const Expr room = outwards(end) * (ends[i] - graph.input(kFirstExtreme + i));
      if (is_barrier(end)) total = total + if_negative(room - kInf, log(room), graph.constant(0));
    }
    Exprs outputs = {total};
    for (int i : coordinates) {
      const Expr slope = derivative(total, graph.input(model_.parameter_of(i)));
      outputs.push_back(slope);
      for (int j : coordinates)
        outputs.push_back(derivative(slope, graph.input(model_.parameter_of(j))));
    }
    barrier_ = std::make_unique<Machine>(outputs, Machine::Shapes{}, Extent{}, false);
  }
  set_parameters(*barrier_, link);
  for (Tail end : kBothEnds) barrier_->set(kFirstExtreme + static_cast<int>(end), extreme(end));
  barrier_->run({});
  size_t next = 0;
  Expansion result;
  result.resize(model_.size());
  result.value = barrier_->output(next++).data[0];
  for (int i : coordinates) {
    result.gradient[i] = barrier_->output(next++).data[0];
    for (int j : coordinates) result.hessian[i][j] = barrier_->output(next++).data[0];
  }
  return result;
}

// The power of the distance from the end to which the tail's probability is proportional. NaN if
// the end is infinite.
double MovingEnds::power_near(Tail end, const Vector& link) {
  constexpr double kNear = 1e-5, kRatio = 10;
  if (!distribution_)
    distribution_ = std::make_unique<Distribution>(model_.row_family(), Scale::Link);
  const Parameters parameters = model_.parameters(link, 0);
  const double edge = at(end, link);
  // Where some units never fail, this lies among those that do.
  const double level = std::min(distribution_->log_cumhaz_at_infinity(parameters) - kLog2, 0.0);
  const double middle = distribution_->evaluate(Function::QuantileAtLogCumhaz, level, parameters);
  const auto log_density = [&](double share) {
    return distribution_->evaluate(Function::LogDensity, edge + share * (middle - edge),
                                   parameters);
  };
  return 1 + (log_density(kNear) - log_density(kNear / kRatio)) / std::log(kRatio);
}

bool MovingEnds::density_jumps(Tail end, const Vector& link) {
  return std::abs(power_near(end, link) - 1) < kPowerError;
}

Mask MovingEnds::irregular_coordinates(const Vector& link) {
  Mask irregular;
  for (Tail end : kBothEnds) {
    if (movers(end).any() && power_near(end, link) < 2 + kPowerError) irregular |= movers(end);
  }
  return irregular;
}

}  // namespace ordlife
