#include "model/model-objective.h"

#include "family/validity.h"
#include "math/error.h"
#include "model/lowest-point.h"

namespace ordlife {
namespace {

enum Input : std::uint8_t { kCoordinate, kLow, kPriorA, kPriorB };
// Of a single point's program. A batch has the link and the log prior alone.
enum Output : std::uint8_t { kLink, kLinkSlope, kLinkBend, kPrior, kPriorSlope, kPriorBend };

// The kernels' own log, so that a value at the top of the support stays exactly there.
double kernel_log(double x) {
  kernels().log(&x, 1, &x);
  return x;
}

}  // namespace

ModelObjective::ModelObjective(const Model& model, Goal goal)
    : model_(model),
      goal_(goal),
      likelihood_(model),
      distribution_(model.row_family(), Scale::Link),
      family_distribution_(model.family(), Scale::Link),
      coordinates_(model.size()) {
  constexpr int kFewestThatCancel = 3;
  int parameters = 0;
  for (int j = 0; j < model.size(); ++j) {
    if (goal == Goal::Posterior) coordinates_[j].prior = model.coefficient(j).prior;
    axes_.push_back(make_axis(j));
    coordinates_[j].prior_low = transform(j).low;
    if (!model.is_effect(j)) ++parameters;
  }
  rate_coordinate_ = model.rate_coordinate();
  may_cancel_ = model.family().formula || parameters >= kFewestThatCancel;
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
  axis.starts_at_data = j == model_.support_coordinate();
  const bool includes_ends = coefficient.includes_ends || axis.starts_at_data;
  axis.may_have_peaks = !includes_ends && !model_.is_effect(j);
  if (goal_ == Goal::Likelihood)
    axis.ends = includes_ends ? Axis::Ends::Attained : Axis::Ends::Limit;
  return axis;
}

bool ModelObjective::stops_short(int j) const {
  const Coefficient& coefficient = model_.coefficient(j);
  return goal_ == Goal::Posterior && model_.family().formula &&
         coefficient.domain == Domain::Bounded && !coefficient.includes_ends;
}

double ModelObjective::lowest_link(const Rows& rows) const {
  const int top = model_.family().support_parameter, j = model_.support_coordinate();
  const double reached = kernel_log(std::max(rows.reached(), kNearZero));
  if (j < 0 ? reached > model_.held_parameters()[top] : reached >= transform(j).high) {
    throw Error(Cause::Input, "The data reach " + format_number(rows.reached()) + ", but `" +
                                  model_.family().parameters[top].name +
                                  "`, the top of the support, is " +
                                  (j < 0 ? "fixed" : "held by its prior") + " below that.");
  }
  return j < 0 ? reached : std::max(reached, coordinates_[j].prior_low);
}

void ModelObjective::observe(const Rows& rows) {
  check_failures_at_lowest(model_, rows);
  rows_ = &rows;
  likelihood_.observe(rows);
  if (model_.family().support_parameter < 0) return;
  const double low = lowest_link(rows);
  if (const int j = model_.support_coordinate(); j >= 0) {
    axes_[j].transform.low = low;
    // Only judged ranks can make the likelihood rise again further out.
    axes_[j].is_highest_at_start = rows.block(kImperfect).size == 0;
    coordinates_[j].lane_low.fill(low);
  }
}

void ModelObjective::observe_each(const std::vector<const Rows*>& samples) {
  observe(*samples.front());
  likelihood_.observe_each(samples);
  if (const int j = model_.support_coordinate(); j >= 0) {
    for (size_t i = 0; i < samples.size(); ++i)
      coordinates_[j].lane_low[i] = lowest_link(*samples[i]);
  }
}

bool ModelObjective::may_end_before(double time) const {
  const int j = model_.support_coordinate();
  if (j < 0 || !(time > 0)) return false;
  const double link = kernel_log(time);
  return link > transform(j).low && link < transform(j).high;
}

std::unique_ptr<ModelObjective> ModelObjective::reaching(double time) const {
  auto part = std::make_unique<ModelObjective>(model_, goal_);
  for (int j = 0; j < size(); ++j) part->set_prior(j, prior(j));
  part->coordinates_[model_.support_coordinate()].prior_low = kernel_log(time);
  part->observe(*rows_);
  return part;
}

Transform ModelObjective::lane_transform(int j, int lane) const {
  Transform result = transform(j);
  if (axis(j).starts_at_data) result.low = coordinates_[j].lane_low[lane];
  return result;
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
  if (!model_.family().formula) return std::nullopt;
  for (const Parameters& parameters : model_.extreme_parameters(link)) {
    if (auto flaw = ordlife::describe_flaw(family_distribution_, parameters)) return flaw;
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

// They lie where the top of the support passes a censored unit's upper bound.
Numbers ModelObjective::kinks() const {
  Numbers links;
  for (double upper : rows_->block(kInterval).data[1]) links.push_back(std::log(upper));
  for (double x : rows_->block(kPoint).data[0]) {
    if (x > rows_->reached()) links.push_back(std::log(x));
  }
  return links;
}

std::unique_ptr<Machine> ModelObjective::compile(int j, bool batch) const {
  const Transform& map = transform(j);
  Graph graph;
  const Expr z = graph.input(kCoordinate);
  const Expr low = axis(j).starts_at_data ? graph.input(kLow) : graph.constant(map.low);
  const Expr link = map.squeeze(z, low);

  Expr log_prior = graph.constant(0);
  if (goal_ == Goal::Posterior && map.link == Transform::Logit) {
    const TracedValue at{logistic(link), -softplus(-link), -softplus(link)};
    log_prior = log_kernel(prior(j).kind, graph.input(kPriorA), graph.input(kPriorB), at) +
                map.log_squeeze_slope(z, low) + at.log_value + at.log_complement;
  } else if (goal_ == Goal::Posterior) {
    const bool logged = map.link == Transform::Log;
    Expr value = logged ? exp(link) : link;
    if (stops_short(j)) {  // The prior does not.
      const auto [from, to] = prior(j).support(Domain::Bounded);
      value = Transform{Transform::Identity, from, to}.squeeze(z, graph.constant(from));
    }
    const TracedValue at{value, log(value), logged ? log1mexp(link) : -softplus(z)};
    log_prior = log_kernel(prior(j).kind, graph.input(kPriorA), graph.input(kPriorB), at) +
                map.log_squeeze_slope(z, low) + (logged ? link : graph.constant(0));
  }
  Exprs outputs;
  for (Expr f : {link, log_prior}) {
    outputs.push_back(f);
    for (int order = 0; !batch && order < 2; ++order) {
      outputs.push_back(derivative(outputs.back(), z));
    }
  }
  Machine::Shapes shapes{};
  if (batch) shapes[kCoordinate] = shapes[kLow] = kPoints;
  return std::make_unique<Machine>(outputs, shapes, Extent{1, kLanes}, false);
}

Machine& ModelObjective::trace(int j, double z) {
  Coordinate& c = coordinates_[j];
  if (!c.single) c.single = compile(j, false);
  c.single->set(kCoordinate, z);
  c.single->set(kLow, transform(j).low);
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
  c.batch->set(kPriorA, c.prior.a);
  c.batch->set(kPriorB, c.prior.b);
  c.batch->run({1, padded(count)});
  return *c.batch;
}

double ModelObjective::log_prior(int j, double z) { return trace(j, z).output(kPrior).data[0]; }

double ModelObjective::value(const Vector& z) {
  double total = likelihood_.value(to_link(z));
  for (int j = 0; goal_ == Goal::Posterior && j < size(); ++j) {
    if (!is_plain(j)) total += log_prior(j, z[j]);
  }
  return total;
}

void ModelObjective::expand(const Vector& z, Derivatives order, Expansion& out) {
  likelihood_.expand(to_link(z), order, out);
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
    std::copy_n(total.begin(), lanes, out + first);
  }
}

}  // namespace ordlife
