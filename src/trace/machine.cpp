#include "trace/machine.h"

#include <algorithm>
#include <memory>

namespace ordlife {
namespace {

// The bit that marks the first run, on which even constant expressions are computed.
constexpr std::uint64_t kFirstRun = std::uint64_t{1} << Graph::kMaxInputs;

// A node that the outputs need, with its shape. Its arguments number other steps.
struct Step {
  Node node;
  Shape shape = kScalar;
  int spread = -1;  // the step that holds this value in the Full shape
};

// The calls of one routine at the same arguments. They are answered together, at the first of them.
struct Calls {
  const Routine* routine;
  int list;                    // the node of the arguments
  std::vector<int> arguments;  // steps
  std::vector<int> steps;
};

class Plan {
 public:
  // With `has_one_vector`, the points of a row are just kPadding values.
  Plan(const Exprs& outputs, const Machine::Shapes& input_shapes, bool has_one_vector)
      : graph_(outputs.front().graph()),
        nodes_(graph_.nodes()),
        has_one_vector_(has_one_vector),
        step_of_(nodes_.size(), -1),
        readers_(nodes_.size()) {
    for (size_t i = 0; i < input_shapes.size(); ++i) {
      if ((input_shapes[i] & kRows) != 0) by_row_ |= std::uint64_t{1} << i;
      if ((input_shapes[i] & kPoints) != 0) by_point_ |= std::uint64_t{1} << i;
    }
    for (Expr output : outputs) ++readers_[output.id()];
    for (size_t id = nodes_.size(); id-- > 0;) {  // A node comes after its arguments.
      for (int argument : nodes_[id].argument) {
        if (argument >= 0 && readers_[id] > 0) ++readers_[argument];
      }
    }
  }

  int add(int id) {
    if (step_of_[id] >= 0) return step_of_[id];
    if (nodes_[id].op == Op::Call) return add_call(id);
    Step step{with_product(nodes_[id]), shape_of(nodes_[id])};
    for (int& argument : step.node.argument) {
      if (argument >= 0) argument = add(argument);
    }
    for (int& argument : step.node.argument) {
      if (argument >= 0 && must_spread(steps_[argument].shape, step)) argument = spread(argument);
    }
    step_of_[id] = push(step);
    return step_of_[id];
  }

  int spread(int source) {
    const Step from = steps_[source];
    if (from.shape == kFull) return source;
    if (from.spread >= 0) return from.spread;
    const Op op = from.shape == kRows ? Op::SpreadRows : Op::SpreadPoints;
    const int index = push({{op, 0, {source, -1, -1}, 0, from.node.inputs}, kFull});
    steps_[source].spread = index;
    return index;
  }

  const std::vector<Step>& steps() const { return steps_; }
  const std::vector<Calls>& calls() const { return calls_; }

 private:
  int add_call(int id) {
    Step step{nodes_[id], shape_of(nodes_[id])};
    Calls own{graph_.call_of(step.node).routine.get(), step.node.argument[0], {}, {}};
    for (int list = own.list; list >= 0; list = nodes_[list].argument[1]) {
      const int argument = add(nodes_[list].argument[0]);
      own.arguments.push_back(must_spread(steps_[argument].shape, step) ? spread(argument)
                                                                        : argument);
    }
    auto same = std::find_if(calls_.begin(), calls_.end(), [&](const Calls& other) {
      return other.routine == own.routine && other.list == own.list;
    });
    if (same == calls_.end()) same = calls_.insert(same, std::move(own));
    step.node.argument[0] = -1;
    step_of_[id] = push(step);
    same->steps.push_back(step_of_[id]);
    return step_of_[id];
  }

  Shape shape_of(const Node& node) const {
    return static_cast<Shape>(((node.inputs & by_row_) != 0 ? kRows : kScalar) |
                              ((node.inputs & by_point_) != 0 ? kPoints : kScalar));
  }

  // A sum or a difference takes in a product that nothing else reads, which then is never stored.
  Node with_product(Node node) const {
    if (node.op != Op::Add && node.op != Op::Subtract) return node;
    for (int side = 0; side < 2; ++side) {
      const Node& product = nodes_[node.argument[side]];
      if (product.op != Op::Multiply || readers_[node.argument[side]] > 1 ||
          shape_of(product) != shape_of(node))
        continue;
      const Op difference = side == 0 ? Op::ProductMinus : Op::MinusProduct;
      node.op = node.op == Op::Add ? Op::ProductPlus : difference;
      node.argument = {product.argument[0], product.argument[1], node.argument[1 - side]};
      break;
    }
    return node;
  }

  bool must_spread(Shape argument, const Step& reader) const {
    if (reader.shape != kFull || argument == kScalar) return false;
    return !(argument == kPoints && has_one_vector_ && is_arithmetic(reader.node.op));
  }

  int push(const Step& step) {
    steps_.push_back(step);
    return static_cast<int>(steps_.size()) - 1;
  }

  const Graph& graph_;
  const std::vector<Node>& nodes_;
  std::uint64_t by_row_ = 0;  // the inputs that vary so, as bits
  std::uint64_t by_point_ = 0;
  bool has_one_vector_;
  std::vector<int> step_of_;
  std::vector<int> readers_;
  std::vector<Step> steps_;
  std::vector<Calls> calls_;
};

constexpr int kKept = -1;

// The last step that reads each value, or kKept for one that outlives a run: an input, a result,
// or a value whose reader has further inputs, and so may run again without it.
std::vector<int> last_readers(const std::vector<Step>& steps, const std::vector<int>& results) {
  std::vector<int> last(steps.size());
  for (int result : results) last[result] = kKept;
  for (size_t i = 0; i < steps.size(); ++i) {
    const Node& node = steps[i].node;
    if (node.op == Op::Constant || node.op == Op::Input) last[i] = kKept;
    for (int argument : node.argument) {
      if (argument < 0 || last[argument] == kKept) continue;
      last[argument] = steps[argument].node.inputs == node.inputs ? static_cast<int>(i) : kKept;
    }
  }
  return last;
}

// Each step's offset in the storage, and then the storage's size. Values that are not kept share
// places, so that even a long program stays in the processor's cache.
std::vector<size_t> place_values(const std::vector<Step>& steps, const std::vector<int>& results,
                                 Extent capacity) {
  const std::array<int, 4> length = {kPadding, padded(capacity.rows), capacity.lanes,
                                     capacity.rows * capacity.lanes};
  std::vector<int> last = last_readers(steps, results);
  std::array<std::vector<size_t>, 4> vacant;  // by shape
  std::vector<size_t> offsets;
  size_t total = 0;
  for (size_t i = 0; i < steps.size(); ++i) {
    for (int argument : steps[i].node.argument) {
      if (argument < 0 || last[argument] != static_cast<int>(i)) continue;
      vacant[steps[argument].shape].push_back(offsets[argument]);
      last[argument] = kKept;  // A square reads it twice.
    }
    std::vector<size_t>& places = vacant[steps[i].shape];
    if (last[i] == kKept || places.empty()) {
      offsets.push_back(total);
      total += length[steps[i].shape];
    } else {
      offsets.push_back(places.back());
      places.pop_back();
    }
  }
  offsets.push_back(total);
  return offsets;
}

}  // namespace

Machine::Machine(const Exprs& outputs, const Shapes& input_shapes, Extent capacity,
                 bool full_outputs)
    : capacity_(capacity) {
  Plan plan(outputs, input_shapes, capacity.lanes == kPadding);
  std::vector<int> results;
  for (Expr output : outputs) {
    const int step = plan.add(output.id());
    results.push_back(full_outputs ? plan.spread(step) : step);
  }

  std::vector<int> kept = results;
  for (const Calls& calls : plan.calls()) {
    kept.insert(kept.end(), calls.arguments.begin(), calls.arguments.end());
    kept.insert(kept.end(), calls.steps.begin(), calls.steps.end());
  }
  const std::vector<size_t> offsets = place_values(plan.steps(), kept, capacity);
  const size_t total = offsets.back();
  storage_.resize(total + kPadding);
  void* start = storage_.data();
  size_t space = storage_.size() * sizeof(double);
  auto* aligned = static_cast<double*>(
      std::align(kPadding * sizeof(double), total * sizeof(double), start, space));

  const Graph& graph = outputs.front().graph();
  std::vector<Operand> values;
  auto next_calls = plan.calls().begin();  // They are in the order of their first steps.
  const auto start_worker = [&](const Calls& calls) {
    Routine::Errand errand;
    for (int argument : calls.arguments) errand.arguments.push_back(values[argument]);
    for (int step : calls.steps) {
      errand.requests.push_back(graph.call_of(plan.steps()[step].node).request);
      errand.answers.push_back(aligned + offsets[step]);
    }
    return workers_.emplace_back(calls.routine->worker_for(std::move(errand))).get();
  };
  for (const Step& step : plan.steps()) {
    const Node& node = step.node;
    const auto operand = [&](int i) {
      const int source = node.argument[i];
      if (source < 0) return Operand{};
      const bool repeats = is_arithmetic(node.op) && plan.steps()[source].shape != step.shape;
      return repeats ? Operand{values[source].data, 0} : values[source];
    };
    double* place = aligned + offsets[values.size()];
    if (node.op == Op::Constant) {
      std::fill_n(place, kPadding, node.constant);
    } else if (node.op == Op::Input) {
      inputs_[node.order] = place;
    } else if (node.op != Op::Call) {
      code_.push_back({node.op, step.shape, node.order, node.inputs | kFirstRun, operand(0),
                       operand(1), operand(2), place, graph.table()});
    } else if (next_calls != plan.calls().end() &&
               next_calls->steps.front() == static_cast<int>(values.size())) {
      code_.push_back({node.op,
                       step.shape,
                       0,
                       node.inputs | kFirstRun,
                       {},
                       {},
                       {},
                       place,
                       start_worker(*next_calls++)});
    }
    values.push_back({place, step.shape == kScalar ? 0 : 1});
  }
  for (int step : results) outputs_.push_back(values[step]);
}

double* Machine::write(int input) {
  changed_ |= std::uint64_t{1} << input;
  return inputs_[input];
}

void Machine::set(int input, double value) {
  if (uses(input) && !(inputs_[input][0] == value)) std::fill_n(write(input), kPadding, value);
}

void Machine::set(int input, Column values, int count) {
  if (!values.varies) return set(input, values[0]);
  if (!uses(input)) return;
  double* to = write(input);
  std::copy_n(values.data, count, to);
  std::fill(to + count, to + padded(count), to[count - 1]);
}

void Machine::run(Extent extent) {
  if (extent.rows != last_extent_.rows || extent.lanes != last_extent_.lanes) {
    changed_ = ~std::uint64_t{0};
  }
  kernels().run(code_.data(), code_.data() + code_.size(), changed_, extent);
  last_extent_ = extent;
  changed_ = 0;
}

}  // namespace ordlife
