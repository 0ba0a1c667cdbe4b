// Traced arithmetic. A formula written with Expr records a graph, which can be differentiated
// and then run in batches by a Machine. Equal subexpressions are stored once.
#pragma once

#include <array>
#include <cstdint>
#include <unordered_map>
#include <vector>

#include "math/special.h"
#include "trace/kernels.h"
#include "trace/routine.h"

namespace ordlife {

struct Node {
  Op op = Op::Constant;
  int order = 0;  // an input's number, or the order of a derivative
  std::array<int, 3> argument = {-1, -1, -1};
  double constant = 0;
  std::uint64_t inputs = 0;  // the inputs that the node depends on, as bits
};

class Graph;

class Expr {
 public:
  Expr() = default;
  Expr(Graph* graph, int id) : graph_(graph), id_(id) {}

  Graph& graph() const { return *graph_; }
  int id() const { return id_; }
  Node node() const;
  Op op() const { return node().op; }
  Expr argument(int i) const { return {graph_, node().argument[i]}; }
  bool is(double value) const { return op() == Op::Constant && node().constant == value; }
  // A constant in the same graph.
  Expr constant(double value) const;

 private:
  Graph* graph_ = nullptr;
  int id_ = -1;
};
using Exprs = std::vector<Expr>;

class Graph {
 public:
  static constexpr int kMaxInputs = 63;

  Graph() = default;
  Graph(const Graph&) = delete;  // Expressions point to their graph.
  Graph& operator=(const Graph&) = delete;

  Expr input(int number);
  Expr constant(double value);
  Expr apply(Op op, Expr a, Expr b = {}, Expr c = {}, int order = 0);
  const std::vector<Node>& nodes() const { return nodes_; }

  // A graph reads at most one table, which must outlive its Machines. Not differentiable in
  // `which`.
  Expr look_up(Table& table, Expr a, Expr b, Expr which) {
    table_ = &table;
    return apply(Op::Tabulated, a, b, which);
  }
  Table* table() const { return table_; }

  struct Call {
    std::shared_ptr<const Routine> routine;
    Routine::Request request;
  };
  // The log of one of a routine's results.
  Expr call(std::shared_ptr<const Routine> routine, int result, const Exprs& arguments);
  // `list` is an Op::Arguments.
  Expr call(const Call& call, Expr list);
  const Call& call_of(const Node& node) const { return calls_[node.order]; }

  // Forward-mode differentiation with respect to an input; the result is a graph like any other.
  Expr derivative(Expr of, Expr input);

 private:
  struct Hash {
    size_t operator()(const Node& node) const;
  };
  struct Equal {
    bool operator()(const Node& a, const Node& b) const;
  };
  Expr intern(const Node& node);

  std::vector<Node> nodes_;
  std::unordered_map<Node, int, Hash, Equal> ids_;
  std::unordered_map<std::int64_t, int> derivatives_;
  Table* table_ = nullptr;
  std::vector<Call> calls_;
};

inline Node Expr::node() const { return graph_->nodes()[id_]; }
inline Expr Expr::constant(double value) const { return graph_->constant(value); }
inline Expr derivative(Expr of, Expr input) { return of.graph().derivative(of, input); }

// Rewrites expressions with `replacement` in place of an input.
class Substitution {
 public:
  Substitution(Expr input, Expr replacement) : inputs_(input.node().inputs) {
    done_.emplace(input.id(), replacement);
  }
  Expr operator()(Expr of);

 private:
  std::uint64_t inputs_;
  std::unordered_map<int, Expr> done_;
};

Expr operator-(Expr a);
Expr operator+(Expr a, Expr b);
Expr operator-(Expr a, Expr b);
Expr operator*(Expr a, Expr b);
Expr operator/(Expr a, Expr b);
inline Expr operator+(Expr a, double b) { return a + a.constant(b); }
inline Expr operator-(Expr a, double b) { return a - a.constant(b); }
inline Expr operator*(Expr a, double b) { return a * a.constant(b); }
inline Expr operator/(Expr a, double b) { return a / a.constant(b); }
inline Expr operator+(double a, Expr b) { return b.constant(a) + b; }
inline Expr operator-(double a, Expr b) { return b.constant(a) - b; }
inline Expr operator*(double a, Expr b) { return b.constant(a) * b; }
inline Expr operator/(double a, Expr b) { return b.constant(a) / b; }

// Both branches are computed; the one not taken may be NaN.
Expr if_negative(Expr test, Expr then, Expr otherwise);

// log(exp(a)) is a itself, so a parameter given as exp(its log) never overflows inside a log.
Expr log(Expr a);
Expr exp(Expr a);
inline Expr expm1(Expr a) { return a.graph().apply(Op::Expm1, a); }
inline Expr log1p(Expr a) { return a.graph().apply(Op::Log1p, a); }
inline Expr log1mexp(Expr a) { return a.graph().apply(Op::Log1mexp, a); }
inline Expr sqrt(Expr a) { return a.graph().apply(Op::Sqrt, a); }
inline Expr sin(Expr a) { return a.graph().apply(Op::Sin, a); }
inline Expr cos(Expr a) { return a.graph().apply(Op::Cos, a); }
inline Expr atan(Expr a) { return a.graph().apply(Op::Atan, a); }
inline Expr mills_ratio(Expr a) { return a.graph().apply(Op::Mills, a); }
inline Expr log_gamma(Expr a) { return a.graph().apply(Op::Polygamma, a); }
inline Expr log_factorial(Expr a) { return a.graph().apply(Op::LogFactorial, a); }

// Only the nearer tail has a series, so both tails share one.
inline Expr log_incomplete_gamma(Expr a, Expr log_x, Tail tail) {
  const Expr side = exp(log_x) - (a + 1);
  const Expr nearer = a.graph().apply(Op::LogGammaTail, a, log_x, side) - log_factorial(a);
  const Expr other = log1mexp(nearer);
  return tail == Tail::Lower ? if_negative(side, nearer, other) : if_negative(side, other, nearer);
}

// Not differentiable in r or m.
inline Expr log_rank_survival(Expr logit_p, Expr r, Expr m) {
  return r.graph().apply(Op::LogRankSurvival, logit_p, r, m);
}

inline Expr square(Expr a) { return a * a; }
inline Expr abs(Expr a) { return if_negative(a, -a, a); }
inline Expr min(Expr a, Expr b) { return if_negative(a - b, a, b); }
inline Expr max(Expr a, Expr b) { return if_negative(a - b, b, a); }
// An overflow is held at the largest double, so that later terms can still cancel it.
inline Expr finite(Expr a) { return max(min(a, a.constant(1.7e308)), a.constant(-1.7e308)); }
inline Expr log_add(Expr a, Expr b) { return max(a, b) + log1p(exp(-abs(a - b))); }
inline Expr softplus(Expr a) { return log_add(a, a.constant(0)); }
inline Expr logistic(Expr a) { return exp(-softplus(-a)); }

inline Expr log_rank_constant(Expr r, Expr m) {
  return log_gamma(m + 1) - log_gamma(r) - log_gamma(m - r + 1);
}

}  // namespace ordlife
