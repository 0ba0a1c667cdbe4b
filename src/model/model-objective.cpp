#include "model/model-objective.h"

#include "math/error.h"
#include "model/last-weight.h"
#include "model/lowest-point.h"

namespace ordlife {
namespace {

enum Input : std::uint8_t { kCoordinate, kLow, kHigh, kPriorA, kPriorB };
// Of a single point's program. A batch has the link and the log prior alone.
enum Output : std::uint8_t { kLink, kLinkSlope, kLinkBend, kPrior, kPriorSlope, kPriorBend };

Expansion log_barrier(ModelObjective& objective, const Vector& link) {
  return objective.goal() == Goal::Likelihood ? objective.ends().log_barrier(link)
                                              : log_last_weights(objective.model(), link);
}

}  // namespace

ModelObjective::ModelObjective(const Model& model, Goal goal)
    : model_(model),
      goal_(goal),
      likelihood_(model),
      distribution_(model.row_family(), Scale::Link),
      family_distribution_(model.family(), Scale::Link),
      ends_(model),
      labels_(model),
      has_formula_(has_formula(model.family())),
      coordinates_(model.size()) {
  constexpr int kFewestThatCancel = 3;
  int parameters = 0;
  for (int j = 0; j < model.size(); ++j) {
    if (goal == Goal::Posterior) coordinates_[j].prior = model.coefficient(j).prior;
    axes_.push_back(make_axis(j));
    coordinates_[j].range = {transform(j).low, transform(j).high};
    if (!model.is_effect(j)) ++parameters;
  }
  rate_coordinate_ = model.rate_coordinate();
  may_cancel_ = has_formula_ || parameters >= kFewestThatCancel;
}

Axis ModelObjective::make_axis(int j) const {
  const Coefficient& coefficient = model_.coefficient(j);
  const auto [low, high] = prior(j).support(coefficient.domain);
  if (!(low < high)) {
    throw Error(Cause::Input, "The prior of `" + coefficient.name +
                                  "` gives no weight to any value that it can take.");
  }
  Axis axis;
  axis.transform = Transform::of(coefficient.domain, low, high);
  if (stops_short(j) && low == 0) axis.transform.low = kNearZero;
  if (stops_short(j) && high == 1) axis.transform.high = kNearOne;

  // An orthonormal column's coefficient has the units of the link that it moves.
  const int parameter = model_.parameter_of(j);
  const bool moves_a_log =
      model_.is_orthonormal(j) && (parameter >= model_.family().size() ||
                                   model_.family().parameters[parameter].domain != Domain::Real);
  axis.has_units =
      axis.transform.link == Transform::Identity && !axis.transform.bounded() && !moves_a_log;
  axis.may_have_peaks =
      !coefficient.includes_ends && j != model_.support_coordinate() && !model_.is_effect(j);
  if (goal_ == Goal::Likelihood)
    axis.ends = coefficient.includes_ends ? Axis::Ends::Attained : Axis::Ends::Limit;
  return axis;
}

bool ModelObjective::stops_short(int j) const {
  const Domain domain = model_.coefficient(j).domain;
  const bool is_unit = domain == Domain::Bounded && domain.low == 0 && domain.high == 1;
  return goal_ == Goal::Posterior && has_formula_ && is_unit &&
         !model_.coefficient(j).includes_ends;
}

void ModelObjective::observe(const Rows& rows) {
  check_failures_at_lowest(model_, rows);
  rows_ = &rows;
  likelihood_.observe(rows);
  labels_.observe(rows);
  kinks_.reset();
  if (!model_.family().ends) return;
  bound_by_data(rows);
  for (int j = 0; j < size(); ++j) {
    coordinates_[j].lane_low.fill(transform(j).low);
    coordinates_[j].lane_high.fill(transform(j).high);
  }
  // Only judged ranks can make the power function's likelihood rise again further out.
  if (const int j = model_.support_coordinate(); j >= 0)
    axes_[j].is_highest_at_start = rows.block(kImperfect).size == 0;
}

void ModelObjective::observe_each(const std::vector<const Rows*>& samples) {
  observe(*samples.front());
  likelihood_.observe_each(samples);
  for (size_t lane = samples.size(); model_.family().ends && lane-- > 0;) {
    bound_by_data(*samples[lane]);
    for (int j = 0; j < size(); ++j) {
      coordinates_[j].lane_low[lane] = transform(j).low;
      coordinates_[j].lane_high[lane] = transform(j).high;
    }
  }
}

bool ModelObjective::is_valid(const Vector& z) {
  const Vector link = to_link(z);
  return (!keeps_order_ || labels_.are_in_order(link)) && !describe_flaw(link);
}

bool ModelObjective::is_ruled_out(const Vector& link) {
  return goal_ == Goal::Posterior && keeps_order_ && labels_.can_switch() &&
         !labels_.are_in_order(link);
}

ModelObjective::AnyOrder::AnyOrder(ModelObjective& objective, bool always)
    : objective_(objective), kept_order_(objective.keeps_order_) {
  if (always || objective.goal_ == Goal::Likelihood || objective.labels_.has_symmetric_prior())
    objective.keeps_order_ = false;
}

const Scaling* ModelObjective::scaling() {
  if (!knows_scaling_) {
    scaling_ = Scaling::of(family_distribution_);
    for (int j = 0; scaling_ && j < model_.family().size(); ++j) {
      if (scaling_->moves(j) && model_.coordinate(j) < 0) scaling_.reset();
    }
    knows_scaling_ = true;
  }
  return scaling_ ? &*scaling_ : nullptr;
}

std::optional<std::string> ModelObjective::describe_flaw(const Vector& link) {
  if (!has_formula_ && !model_.family().composition) return std::nullopt;
  for (const Parameters& parameters : model_.extreme_parameters(link)) {
    if (auto flaw = describe_any_flaw(family_distribution_, parameters)) return flaw;
  }
  return std::nullopt;
}

// Mass that escapes to an end of the support takes a quantile with it.
bool ModelObjective::has_limit(const Vector& inner, const Vector& outer) {
  constexpr std::array<double, 3> kLogCumhaz = {-7, 0, 2};
  constexpr double kSameQuantile = 0.02;
  const auto quantiles = [&](const Vector& z) {
    std::array<double, 3> x{};
    const Parameters parameters = model_.parameters(to_link(z), 0);
    distribution_.evaluate(Function::QuantileAtLogCumhaz, {kLogCumhaz.data(), true},
                           shared_columns(parameters), x.size(), x.data());
    return x;
  };
  const std::array<double, 3> before = quantiles(inner), after = quantiles(outer);
  for (size_t i = 0; i < after.size(); ++i) {
    const double size = model_.family().lowest < 0 ? after[2] - after[0] : after[i];
    if (!(std::abs(before[i] - after[i]) < kSameQuantile * size)) return false;
  }
  return true;
}

std::unique_ptr<Machine> ModelObjective::compile(int j, bool batch) const {
  const Transform& map = transform(j);
  Graph graph;
  const Expr z = graph.input(kCoordinate);
  const Expr low = axis(j).starts_at_data ? graph.input(kLow) : graph.constant(map.low);
  const Expr high = axis(j).stops_at_data ? graph.input(kHigh) : graph.constant(map.high);
  const Expr link = map.squeeze(z, low, high);

  Expr log_prior = graph.constant(0);
  if (goal_ == Goal::Posterior && map.link == Transform::Logit) {
    const Expr value = map.odds.at_log_odds(link);
    const TracedValue at = map.odds.low == 0 && map.odds.high == 1
                               ? TracedValue{value, -softplus(-link), -softplus(link)}
                               : TracedValue{value, log(value), log1p(-value)};
    log_prior = log_kernel(prior(j).kind, graph.input(kPriorA), graph.input(kPriorB), at) +
                map.log_squeeze_slope(z, low, high) + map.odds.log_slope_at_log_odds(link);
  } else if (goal_ == Goal::Posterior) {
    const bool logged = map.link == Transform::Log;
    Expr value = logged ? exp(link) : link;
    if (stops_short(j)) {  // The prior does not.
      const auto [from, to] = prior(j).support(Domain::Bounded);
      value = Transform{Transform::Identity, from, to}.squeeze(z, graph.constant(from),
                                                               graph.constant(to));
    }
    const auto [least, greatest] = prior(j).support(model_.coefficient(j).domain);
    const bool is_unit = least == 0 && greatest == 1 && !axis(j).meets_data();
    const TracedValue at{value, log(value),
                         logged    ? log1mexp(link)
                         : is_unit ? -softplus(z)
                                   : log1p(-value)};
    log_prior = log_kernel(prior(j).kind, graph.input(kPriorA), graph.input(kPriorB), at) +
                map.log_squeeze_slope(z, low, high) + (logged ? link : graph.constant(0));
  }
  Exprs outputs;
  for (Expr f : {link, log_prior}) {
    outputs.push_back(f);
    for (int order = 0; !batch && order < 2; ++order) {
      outputs.push_back(derivative(outputs.back(), z));
    }
  }
  Machine::Shapes shapes{};
  if (batch) shapes[kCoordinate] = shapes[kLow] = shapes[kHigh] = kPoints;
  return std::make_unique<Machine>(outputs, shapes, Extent{1, kLanes}, false);
}

Machine& ModelObjective::trace(int j, double z) {
  Coordinate& c = coordinates_[j];
  if (!c.single) c.single = compile(j, false);
  c.single->set(kCoordinate, z);
  c.single->set(kLow, transform(j).low);
  c.single->set(kHigh, transform(j).high);
  c.single->set(kPriorA, c.prior.a);
  c.single->set(kPriorB, c.prior.b);
  c.single->run({1, kPadding});
  return *c.single;
}

Machine& ModelObjective::trace_batch(int j, Column z, int count) {
  Coordinate& c = coordinates_[j];
  if (!c.batch) c.batch = compile(j, true);
  if (!z.varies) count = 1;
  c.batch->set(kCoordinate, {z.data, true}, count);
  c.batch->set(kLow, {c.lane_low.data(), true}, count);
  c.batch->set(kHigh, {c.lane_high.data(), true}, count);
  c.batch->set(kPriorA, c.prior.a);
  c.batch->set(kPriorB, c.prior.b);
  c.batch->run({1, padded(count)});
  return *c.batch;
}

double ModelObjective::log_prior(int j, double z) { return trace(j, z).output(kPrior).data[0]; }

void ModelObjective::add_barrier(const Vector& link, Derivatives order, Expansion& out) {
  const Expansion barrier = log_barrier(*this, link);
  out.value += barrier_weight_ * barrier.value;
  for (int i = 0; i < size(); ++i) {
    out.gradient[i] += barrier_weight_ * barrier.gradient[i];
    for (int j = 0; j < size() && order == Derivatives::Second; ++j)
      out.hessian[i][j] += barrier_weight_ * barrier.hessian[i][j];
  }
}

double ModelObjective::value(const Vector& z) {
  const Vector link = to_link(z);
  if (is_ruled_out(link)) return -kInf;
  double total = likelihood_.value(link);
  if (barrier_weight_ > 0) total += barrier_weight_ * log_barrier(*this, link).value;
  for (int j = 0; goal_ == Goal::Posterior && j < size(); ++j) {
    if (!is_plain(j)) total += log_prior(j, z[j]);
  }
  return total;
}

void ModelObjective::expand(const Vector& z, Derivatives order, Expansion& out) {
  const Vector link = to_link(z);
  likelihood_.expand(link, order, out);
  if (is_ruled_out(link)) out.value = -kInf;
  if (barrier_weight_ > 0) add_barrier(link, order, out);
  for (int j = 0; j < size(); ++j) {
    if (is_plain(j)) continue;
    const Machine& traced = trace(j, z[j]);
    const auto output = [&](Output which) { return traced.output(which).data[0]; };
    if (order == Derivatives::Second) {
      for (int i = 0; i < size(); ++i) {
        out.hessian[i][j] *= output(kLinkSlope);
        out.hessian[j][i] *= output(kLinkSlope);
      }
      out.hessian[j][j] += out.gradient[j] * output(kLinkBend) + output(kPriorBend);
    }
    out.gradient[j] = out.gradient[j] * output(kLinkSlope) + output(kPriorSlope);
    out.value += output(kPrior);
  }
}

void ModelObjective::values(const Columns& z, size_t count, double* out) {
  Columns link(size());
  for (size_t first = 0; first < count; first += kLanes) {
    const int lanes = static_cast<int>(std::min<size_t>(kLanes, count - first));
    Lanes total = likelihood_.constants();
    for (int j = 0; j < size(); ++j) {
      link[j] = z[j].from(first);
      if (is_plain(j)) continue;
      const Machine& traced = trace_batch(j, link[j], lanes);
      link[j].data = traced.output(0).data;
      const Operand prior = traced.output(1);
      compute(total, lanes, Op::Add, total, {prior.data, z[j].varies ? prior.stride : 0});
    }
    likelihood_.add_rows(link, lanes, total);
    if (goal_ == Goal::Posterior && keeps_order_)
      labels_.rule_out_disorder(link, lanes, total.data());
    std::copy_n(total.begin(), lanes, out + first);
  }
}

}  // namespace ordlife
