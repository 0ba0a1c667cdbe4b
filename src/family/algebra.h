// Symbolic terms for a user's formula, which know their sign and their log as further terms.
//
// Formulas are printed in forms that cancel or overflow. Since the log of a term is a term, each
// rule applies at any depth: exp(l u) - exp(l) has the log l + log(1 - exp(-l (1 - u))), in which
// l (1 - u) is in turn known by its log. So l may lie far below the smallest double.
#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <optional>
#include <tuple>
#include <utility>
#include <vector>

#include "family/curves.h"

namespace ordlife {

class Algebra {
 public:
  struct Node;
  using Term = Node*;  // Equal terms are one node.

  enum class Kind : std::uint8_t {
    Number,  // not negative
    Variable,
    Negative,
    Sum,
    Product,
    Reciprocal,
    Abs,
    Exp,
    Log,      // NaN for a negative argument
    LogSize,  // log |a|
    Log1p,
    LogSum,   // log(exp(a) + exp(b))
    LogMean,  // log((exp(a) - exp(b)) / (a - b))
    LogGamma,
    LogNormalCdf,
    LogGammaCdf,     // of a, with the shape b
    LogGammaKernel,  // log(exp(a)^b exp(-exp(a)) / Gamma(b))
    LogProbability,  // see probability()
    LogBeta,
    BetaLogit,    // the logit of a beta probability, at the logit a, with the Pair of shapes b
    CauchyLogit,  // the logit of 1 / 2 + atan(a) / pi
    NormalScore,  // the normal quantile of a, whose logit is b
    Sine,
    Cosine,
    Arctangent,
    Asinh,
    LogAcuteSine,   // log(sin(exp(a))), for an angle up to pi / 2
    LogArctangent,  // log(atan(exp(a)))
    Choice,         // the first of the Pair b where a is negative, and else its second
    Pair,
  };

  // Plus or minus the product of the signs of some terms, which only their values can tell. They
  // cancel in (a^u - 1) / (a - 1), where both parts have the sign of log(a).
  struct Sign {
    bool negative = false;
    std::vector<int> unknown = {};  // the terms' numbers, in order

    bool is_known() const { return unknown.empty(); }
    bool is_positive() const { return is_known() && !negative; }
    bool is_negative() const { return is_known() && negative; }
  };

  struct Node {
    Kind kind;
    int id;
    Term a, b;
    double number;
    bool may_vanish = false;  // Its sign is known, but it is 0 at an end of the support.
    Term equal = nullptr;     // a better form of a sum
    // Each is found when it is first needed.
    std::optional<Sign> sign = std::nullopt;
    Term log_size = nullptr;
    std::optional<Expr> traced = std::nullopt;
  };

  explicit Algebra(Graph& graph) : graph_(graph) {}

  // A term just as it is given, with no rule applied.
  Term make(Kind kind, Term a, Term b = nullptr, double number = 0);
  Term number(double value);
  Term variable(Expr value, double lowest, double highest);
  Term negative(Term a);
  Term sum(Term a, Term b);
  Term difference(Term a, Term b) { return sum(a, negative(b)); }
  Term product(Term a, Term b);
  Term reciprocal(Term a);
  Term power(Term base, Term exponent);
  Term abs(Term a);
  Term exp(Term a);
  Term log(Term a);
  Term log_gamma(Term a) { return make(Kind::LogGamma, a); }
  Term normal_cdf(Term a) { return exp(make(Kind::LogNormalCdf, a)); }
  Term gamma_cdf(Term a, Term shape) { return exp(make(Kind::LogGammaCdf, a, shape)); }
  Term choice(Term test, Term then, Term otherwise);
  // The probability with this logit. It is a function of `argument`, in which it has this `slope`,
  // and of `others`.
  Term probability(Term logit, Term argument, Term slope, Term others = nullptr);
  // A variable that stands for `form`, and has its log. No rule looks inside it.
  Term name(Term form, bool is_positive);

  // Takes it as known that `low` is at most `high`, before any term is made of their difference.
  void assume_order(Term low, Term high);
  // From now on a sum is replaced by a better form of it.
  void equate(Term total, Term better);

  // The same value as parts of one sign, if multiplying out finds them: 1 - (1 - a) u becomes
  // (1 - u) + a u.
  Term regrouped(Term a);
  // 1 - a, over a's denominator.
  Term complement(Term a);

  // The same sum, with each vast gain beside a loss that it meets, as in l exp(-u) - l, whose
  // trace does not cancel. Null if such a gain is left over.
  Term balanced(Term a);
  // The derivative in a variable. Null where there is no rule for it.
  Term slope(Term a, Term variable);

  const Sign& sign(Term a);
  // The term's value, in its most stable form.
  Expr trace(Term a);

 private:
  struct Monomial {
    double weight;
    std::vector<Term> factors;
  };
  using Polynomial = std::vector<Monomial>;

  std::pair<Term, Term> addends(Term a);
  Term without(Term a, Term addend);
  void list_addends(Term a, std::vector<Term>& parts);
  std::optional<Term> cancelled(Term a, Term b);

  bool is_difference(Term a);
  Term log_ratio(Term a, Term b) { return difference(log_size(a), log_size(b)); }
  Sign find_sign(Term a);
  Term log_size(Term a);
  Term find_log_size(Term a);
  Term log_size_of_sum(Term a);
  Term log_size_of_product(Term a);
  std::optional<Term> log_share(Term part, Term whole);

  std::optional<Polynomial> expand(Term a);
  std::optional<Term> pair_off(std::vector<Term> gains, std::vector<Term> losses);
  bool is_vast_gain(Term a);
  std::pair<Term, Term> as_fraction(Term a);

  Term divided(Term a, Term divisor);
  Term without_pole(Term a);

  Term find_slope(Term a, Term variable);
  Term slope_of_product(Term a, Term variable);
  Term slope_in_argument(Term a);

  Expr find_trace(Term a);
  Expr trace_function(Term a);
  Expr trace_log1p(Term a);
  Expr trace_sum(Term a);
  Expr trace_product(Term a);
  Expr trace_log_size(Term a);
  Tails trace_tails(Term a);

  Graph& graph_;
  std::deque<Node> nodes_;
  std::map<std::pair<int, int>, Term> slopes_;  // by the numbers of the term and the variable
  std::map<std::tuple<Kind, int, int, std::uint64_t>, Term> known_;
};

}  // namespace ordlife
