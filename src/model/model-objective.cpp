#include "model/model-objective.h"

#include "math/error.h"
#include "model/lowest-point.h"

namespace ordlife {
namespace {

enum Input : std::uint8_t { kCoordinate, kLow, kPriorA, kPriorB };

// The kernels' own log, so that a value at the top of the support stays exactly there.
double kernel_log(double x) {
  kernels().log(&x, 1, &x);
  return x;
}

}  // namespace

ModelObjective::ModelObjective(const Model& model, Goal goal)
    : model_(model),
      goal_(goal),
      likelihood_(*model.family, model.free),
      distribution_(*model.family, Scale::Link),
      coordinates_(model.free.size()) {
  for (int j = 0; j < size(); ++j) {
    Coordinate& c = coordinates_[j];
    const Parameter& parameter = model.parameter(j);
    if (goal == Goal::Posterior) c.prior = model.priors[j];
    const auto [low, high] = c.prior.support(parameter.domain);
    if (!(low < high)) {
      throw Error(Cause::Input, "The prior of `" + parameter.name +
                                    "` gives no weight to any value that it can take.");
    }
    c.transform = parameter.domain == Domain::Positive
                      ? Transform{Transform::Log, std::log(low), std::log(high)}
                      : Transform{Transform::Identity, low, high};
    if (stops_short(j) && low == 0) c.transform.low = kNearZero;
    if (stops_short(j) && high == 1) c.transform.high = kNearOne;
    c.prior_low = c.transform.low;
  }
}

bool ModelObjective::stops_short(int j) const {
  return goal_ == Goal::Posterior && model_.family->formula && j != model_.rho_coordinate() &&
         model_.parameter(j).domain == Domain::Unit;
}

double ModelObjective::lowest_link(const Rows& rows) const {
  const int top = model_.family->support_parameter, j = model_.support_coordinate();
  const double reached = kernel_log(std::max(rows.reached(), 1e-300));
  if (j < 0 ? reached > model_.link[top] : reached >= transform(j).high) {
    throw Error(Cause::Input, "The data reach " + format_number(rows.reached()) + ", but `" +
                                  model_.parameters[top].name + "`, the top of the support, is " +
                                  (j < 0 ? "fixed" : "held by its prior") + " below that.");
  }
  return j < 0 ? reached : std::max(reached, coordinates_[j].prior_low);
}

void ModelObjective::observe(const Rows& rows) {
  check_failures_at_lowest(model_, rows);
  rows_ = &rows;
  likelihood_.observe(rows);
  if (model_.family->support_parameter < 0) return;
  const double low = lowest_link(rows);
  if (const int j = model_.support_coordinate(); j >= 0) {
    coordinates_[j].transform.low = low;
    coordinates_[j].lane_low.fill(low);
  }
}

void ModelObjective::observe_each(const std::vector<const Rows*>& samples) {
  observe(*samples.front());
  likelihood_.observe_each(samples);
  if (const int j = model_.support_coordinate(); j >= 0) {
    for (size_t i = 0; i < samples.size(); ++i) {
      coordinates_[j].lane_low[i] = lowest_link(*samples[i]);
    }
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

Transform ModelObjective::transform(int j, int lane) const {
  Transform result = transform(j);
  if (j == model_.support_coordinate()) result.low = coordinates_[j].lane_low[lane];
  return result;
}

const Scaling* ModelObjective::scaling() {
  if (!knows_scaling_) {
    scaling_ = Scaling::of(distribution_);
    for (int j = 0; scaling_ && j < model_.family->size(); ++j) {
      if (scaling_->moves(j) && model_.coordinate(j) < 0) scaling_.reset();
    }
    knows_scaling_ = true;
  }
  return scaling_ ? &*scaling_ : nullptr;
}

Vector ModelObjective::to_link(const Vector& z) const {
  Vector link = model_.link;
  for (int j = 0; j < size(); ++j) link[model_.free[j]] = transform(j).to_link(z[j]);
  return link;
}

Vector ModelObjective::from_link(const Vector& link) const {
  Vector z{};
  for (int j = 0; j < size(); ++j) z[j] = transform(j).from_link(link[model_.free[j]]);
  return z;
}

std::unique_ptr<Machine> ModelObjective::compile(int j, bool batch) const {
  const Transform& map = transform(j);
  Graph graph;
  const Expr z = graph.input(kCoordinate);
  const Expr low = j == model_.support_coordinate() ? graph.input(kLow) : graph.constant(map.low);
  const Expr link = map.squeeze(z, low);

  Expr log_prior = graph.constant(0);
  if (goal_ == Goal::Posterior) {
    const bool logged = map.link == Transform::Log;
    Expr value = logged ? exp(link) : link;
    if (stops_short(j)) {  // The prior does not.
      const auto [from, to] = prior(j).support(Domain::Unit);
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
  c.single->set(kLow, c.transform.low);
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

double ModelObjective::value(const Vector& z) {
  double total = likelihood_.value(to_link(z));
  for (int j = 0; goal_ == Goal::Posterior && j < size(); ++j) total += log_prior(j, z[j]);
  return total;
}

void ModelObjective::expand(const Vector& z, Expansion& out) {
  likelihood_.expand(to_link(z), out);
  for (int j = 0; j < size(); ++j) {
    if (is_plain(j)) continue;
    const Machine& traced = trace(j, z[j]);
    const auto output = [&](size_t i) { return traced.output(i).data[0]; };
    for (int i = 0; i < size(); ++i) {
      out.hessian[i][j] *= output(1);
      out.hessian[j][i] *= output(1);
    }
    out.hessian[j][j] += out.gradient[j] * output(2) + output(5);
    out.gradient[j] = out.gradient[j] * output(1) + output(4);
    out.value += output(3);
  }
}

void ModelObjective::values(const Columns& z, size_t count, double* out) {
  Columns link = shared_columns(model_.link);
  for (size_t first = 0; first < count; first += kLanes) {
    const int lanes = static_cast<int>(std::min<size_t>(kLanes, count - first));
    Lanes total = likelihood_.constants();
    for (int j = 0; j < size(); ++j) {
      const Machine& traced = trace_batch(j, z[j].from(first), lanes);
      link[model_.free[j]] = {traced.output(0).data, z[j].varies};
      const Operand prior = traced.output(1);
      compute(total, lanes, Op::Add, total, {prior.data, z[j].varies ? prior.stride : 0});
    }
    likelihood_.add_rows(link, lanes, total);
    std::copy_n(total.begin(), lanes, out + first);
  }
}

}  // namespace ordlife
