#include "trace/expr.h"

#include <cstring>
#include <utility>

namespace ordlife {
namespace {

std::uint64_t bits_of(double value) {
  std::uint64_t bits = 0;
  std::memcpy(&bits, &value, sizeof bits);
  return bits;
}

bool is_constant(Expr a) { return a.op() == Op::Constant; }
double value_of(Expr a) { return a.node().constant; }

// With its arguments in one order, a * b and b * a are the same node.
Expr commutative(Op op, Expr a, Expr b) {
  if (a.id() > b.id()) std::swap(a, b);
  return a.graph().apply(op, a, b);
}

}  // namespace

size_t Graph::Hash::operator()(const Node& node) const {
  std::uint64_t hash = bits_of(node.constant) + static_cast<std::uint64_t>(node.op);
  for (int part : {node.order, node.argument[0], node.argument[1], node.argument[2]}) {
    hash = (hash ^ (hash >> 29)) * 0x9E3779B97F4A7C15 + static_cast<std::uint64_t>(part);
  }
  return static_cast<size_t>(hash);
}

bool Graph::Equal::operator()(const Node& a, const Node& b) const {
  return a.op == b.op && a.order == b.order && a.argument == b.argument &&
         bits_of(a.constant) == bits_of(b.constant);
}

Expr Graph::intern(const Node& node) {
  const auto [entry, is_new] = ids_.try_emplace(node, static_cast<int>(nodes_.size()));
  if (is_new) nodes_.push_back(node);
  return {this, entry->second};
}

Expr Graph::input(int number) {
  return intern({Op::Input, number, {-1, -1, -1}, 0, std::uint64_t{1} << number});
}

Expr Graph::constant(double value) { return intern({Op::Constant, 0, {-1, -1, -1}, value, 0}); }

Expr Graph::apply(Op op, Expr a, Expr b, Expr c, int order) {
  Node node{op, order, {a.id(), b.id(), c.id()}, 0, 0};
  for (int argument : node.argument) {
    if (argument >= 0) node.inputs |= nodes_[argument].inputs;
  }
  return intern(node);
}

Expr Graph::call(std::shared_ptr<const Routine> routine, int result, const Exprs& arguments) {
  Expr list;
  for (auto last = arguments.rbegin(); last != arguments.rend(); ++last)
    list = apply(Op::Arguments, *last, list);
  return call({std::move(routine), {result}}, list);
}

Expr Graph::call(const Call& call, Expr list) {
  const auto known = std::find_if(calls_.begin(), calls_.end(), [&](const Call& other) {
    return other.routine == call.routine && other.request == call.request;
  });
  const auto number = static_cast<int>(known - calls_.begin());
  if (known == calls_.end()) calls_.push_back(call);
  return apply(Op::Call, list, {}, {}, number);
}

Expr Substitution::operator()(Expr of) {
  if (of.id() < 0 || (of.node().inputs & inputs_) == 0) return of;
  if (const auto known = done_.find(of.id()); known != done_.end()) return known->second;
  const Expr a = (*this)(of.argument(0)), b = (*this)(of.argument(1)), c = (*this)(of.argument(2));
  const Expr result = of.op() == Op::Log   ? log(a)
                      : of.op() == Op::Exp ? exp(a)
                                           : of.graph().apply(of.op(), a, b, c, of.node().order);
  done_.emplace(of.id(), result);
  return result;
}

// Signs move outwards, where a sum absorbs them at no cost.

Expr operator-(Expr a) {
  if (is_constant(a)) return a.constant(0 - value_of(a));
  return a.op() == Op::Negate ? a.argument(0) : a.graph().apply(Op::Negate, a);
}

Expr operator+(Expr a, Expr b) {
  if (is_constant(a) && is_constant(b)) return a.constant(value_of(a) + value_of(b));
  if (a.is(0)) return b;
  if (b.is(0)) return a;
  if (b.op() == Op::Negate) return a - b.argument(0);
  if (a.op() == Op::Negate) return b - a.argument(0);
  return commutative(Op::Add, a, b);
}

Expr operator-(Expr a, Expr b) {
  if (is_constant(a) && is_constant(b)) return a.constant(value_of(a) - value_of(b));
  if (a.is(0)) return -b;
  if (b.is(0)) return a;
  if (a.id() == b.id()) return a.constant(0);
  if (b.op() == Op::Negate) return a + b.argument(0);
  if (a.op() == Op::Negate) return -(a.argument(0) + b);
  return a.graph().apply(Op::Subtract, a, b);
}

Expr operator*(Expr a, Expr b) {
  if (is_constant(a) && is_constant(b)) return a.constant(value_of(a) * value_of(b));
  if (a.is(0) || b.is(1)) return a;
  if (b.is(0) || a.is(1)) return b;
  if (a.is(-1)) return -b;
  if (b.is(-1)) return -a;
  if (a.op() == Op::Negate) return -(a.argument(0) * b);
  if (b.op() == Op::Negate) return -(a * b.argument(0));
  return commutative(Op::Multiply, a, b);
}

Expr operator/(Expr a, Expr b) {
  if (is_constant(a) && is_constant(b)) return a.constant(value_of(a) / value_of(b));
  if (a.is(0) || b.is(1)) return a;
  if (a.op() == Op::Negate) return -(a.argument(0) / b);
  if (b.op() == Op::Negate) return -(a / b.argument(0));
  return a.graph().apply(Op::Divide, a, b);
}

Expr if_negative(Expr test, Expr then, Expr otherwise) {
  if (is_constant(test)) return value_of(test) < 0 ? then : otherwise;
  if (then.id() == otherwise.id()) return then;
  return test.graph().apply(Op::IfNegative, test, then, otherwise);
}

Expr log(Expr a) {
  if (a.is(1)) return a.constant(0);
  return a.op() == Op::Exp ? a.argument(0) : a.graph().apply(Op::Log, a);
}

Expr exp(Expr a) {
  if (a.is(0)) return a.constant(1);
  return a.op() == Op::Log ? a.argument(0) : a.graph().apply(Op::Exp, a);
}

}  // namespace ordlife
