#include "trace/integral.h"

#include <string_view>
#include <unordered_map>

#include "math/threads.h"
#include "trace/antiderivative.h"

namespace ordlife {
namespace {

using Orders = Routine::Orders;
using Request = Routine::Request;

constexpr int kLower = 0, kUpper = 1;
using BothTails = std::array<ScaledSums, 2>;

// out = a + sign b, in the unit of a.
void combine(const ScaledSums& a, double sign, const ScaledSums& b, ScaledSums& out) {
  const double factor = b.log_unit == a.log_unit ? sign : sign * std::exp(b.log_unit - a.log_unit);
  for (size_t k = 0; k < a.sums.size(); ++k) out.sums[k] = a.sums[k] + factor * b.sums[k];
  out.log_unit = a.log_unit;
}

// Both tails of an integral, at one value of the parameters.
class TailPair {
 public:
  TailPair(TracedIntegrand& integrand, Integral::Total total, BothTails& scratch)
      : lower_(integrand, 1), total_(scratch[kLower]) {
    if (total == Integral::MayDiverge) return;
    upper_.emplace(integrand, -1);
    middle_ = (lower_.start() + upper_->start()) / 2;
    lower_.at(middle_, scratch[kLower]);
    upper_->at(middle_, scratch[kUpper]);
    const int larger = scratch[kLower].log_unit > scratch[kUpper].log_unit ? kLower : kUpper;
    combine(scratch[larger], 1, scratch[1 - larger], total_);
  }

  // One tail is the total less the other, unless that would cancel.
  void at(double y, BothTails& out) {
    constexpr double kLeastShare = 0.01;
    if (!upper_) return lower_.at(y, out[kLower]);
    const int near = y < middle_ ? kLower : kUpper, far = 1 - near;
    side(near).at(y, out[near]);
    combine(total_, -1, out[near], out[far]);
    if (out[far].sums[0] < kLeastShare * total_.sums[0] && total_.log_unit > -kInf)
      side(far).at(y, out[far]);
  }

 private:
  Antiderivative& side(int tail) { return tail == kLower ? lower_ : *upper_; }

  Antiderivative lower_;
  std::optional<Antiderivative> upper_;
  double middle_ = kNaN;
  ScaledSums total_;
};

// By their bits, so that NaN is found again too.
struct SameBits {
  static std::string_view bytes(const Numbers& values) {
    return {reinterpret_cast<const char*>(values.data()), values.size() * sizeof(double)};
  }
  size_t operator()(const Numbers& values) const {
    return std::hash<std::string_view>()(bytes(values));
  }
  bool operator()(const Numbers& a, const Numbers& b) const { return bytes(a) == bytes(b); }
};

bool is_in_y(const Request& request) { return !request.orders.empty() && request.orders[0] == 0; }

// g itself, then the derivatives in the parameters alone that some request needs.
std::vector<Orders> derivatives_under_integral(const std::vector<Request>& requests) {
  std::vector<Orders> all = {{}};
  for (const Request& request : requests) {
    if (!is_in_y(request) && std::count(all.begin(), all.end(), request.orders) == 0)
      all.push_back(request.orders);
  }
  return all;
}

// A derivative in the parameters is the integral of g's. One in y needs only g at y.
class IntegralWorker : public Routine::Worker {
 public:
  IntegralWorker(Routine::Errand task, const LogIntegrand& log_g, Integral::Total total)
      : Worker(std::move(task)),
        total_(total),
        derivatives_(derivatives_under_integral(errand().requests)),
        integrand_(log_g, arguments(), derivatives_),
        parameters_(arguments() - 1) {
    for (ScaledSums& tail : tails_) tail.sums.resize(derivatives_.size());
    Graph graph;
    const Expr log_value = log_g(first_inputs(graph, arguments()));
    Exprs at_y = {log_value};
    for (const Request& request : errand().requests) {
      const Orders& orders = request.orders;
      if (is_in_y(request)) {
        sources_.push_back(at_y.size());
        at_y.push_back(relative_derivative(log_value, {orders.begin() + 1, orders.end()}));
      } else {
        sources_.push_back(std::find(derivatives_.begin(), derivatives_.end(), orders) -
                           derivatives_.begin());
      }
    }
    if (at_y.size() == 1) return;
    Machine::Shapes shapes{};
    shapes.fill(kPoints);
    at_y_ = std::make_unique<Machine>(at_y, shapes, Extent{1, kBatch}, false);
  }

 private:
  static constexpr int kBatch = 64;

  int arguments() const { return static_cast<int>(errand().arguments.size()); }

  void answer(int count) override {
    for (int first = 0; first < count; first += kBatch) {
      const int size = std::min(kBatch, count - first);
      if (at_y_) evaluate_at_y(first, size);
      for (int i = 0; i < size; ++i) {
        integral_at(first + i).at(errand().arguments[0][first + i], tails_);
        for (size_t r = 0; r < sources_.size(); ++r) errand().answers[r][first + i] = read(r, i);
      }
    }
  }

  void evaluate_at_y(int first, int size) {
    for (int j = 0; j < arguments(); ++j) {
      if (!at_y_->uses(j)) continue;
      double* place = at_y_->write(j);
      for (int i = 0; i < padded(size); ++i)
        place[i] = errand().arguments[j][first + std::min(i, size - 1)];
    }
    at_y_->run({1, padded(size)});
  }

  // For the parameters of one element. Rows share theirs, and a batch of points recurs.
  TailPair& integral_at(int element) {
    constexpr size_t kFewestKept = 64, kMostKept = 1024;
    for (size_t j = 0; j < parameters_.size(); ++j)
      parameters_[j] = errand().arguments[j + 1][element];
    integrand_.use(parameters_);
    if (latest_ != nullptr && SameBits()(latest_->first, parameters_)) return latest_->second;
    auto found = known_.find(parameters_);
    if (found == known_.end()) {
      if (known_.size() >= std::max(kFewestKept, kMostKept / derivatives_.size())) {
        latest_ = nullptr;
        known_.clear();
        check_interrupt();
      }
      found = known_.try_emplace(parameters_, integrand_, total_, tails_).first;
    }
    latest_ = &*found;
    return latest_->second;
  }

  // The answer to a request, at a place in the batch.
  double read(size_t r, int place) const {
    const Request& request = errand().requests[r];
    const ScaledSums& tail = tails_[request.result];
    if (request.orders.empty()) return tail.log_value();
    if (std::isinf(tail.log_unit)) return 0;
    if (!is_in_y(request)) return tail.sums[sources_[r]] / tail.sums[0];
    const double share = std::exp(at_y_->output(0)[place] - tail.log_unit) / tail.sums[0];
    if (!(share > 0)) return std::isnan(tail.log_unit) ? kNaN : 0;
    return (request.result == kLower ? share : -share) * at_y_->output(sources_[r])[place];
  }

  Integral::Total total_;
  std::vector<Orders> derivatives_;
  TracedIntegrand integrand_;
  std::unique_ptr<Machine> at_y_;  // log g, then its relative derivatives
  std::vector<size_t> sources_;    // each request's place among those, or in `derivatives_`
  Numbers parameters_;
  BothTails tails_;
  std::unordered_map<Numbers, TailPair, SameBits, SameBits> known_;
  std::pair<const Numbers, TailPair>* latest_ = nullptr;
};

class IntegralRoutine : public Routine {
 public:
  IntegralRoutine(LogIntegrand log_g, Integral::Total total)
      : log_g_(std::move(log_g)), total_(total) {}

  std::unique_ptr<Worker> worker_for(Errand errand) const override {
    return std::make_unique<IntegralWorker>(std::move(errand), log_g_, total_);
  }

 private:
  LogIntegrand log_g_;
  Integral::Total total_;
};

}  // namespace

Integral::Integral(const LogIntegrand& log_g, int parameters, Total total) {
  Graph graph;
  const std::uint64_t inputs = log_g(first_inputs(graph, 1 + parameters)).node().inputs;
  for (int j = 0; j < parameters; ++j) {
    if ((inputs >> (1 + j) & 1U) != 0) used_.push_back(j);
  }
  // The others stay inputs, which nothing reads: as constants they might be taken for each other.
  const auto of_used = [log_g, parameters, used = used_](const Exprs& arguments) {
    Exprs all(1 + parameters, arguments.front());
    for (int j = 0; j < parameters; ++j) all[1 + j] = all[0].graph().input(2 + parameters + j);
    for (size_t k = 0; k < used.size(); ++k) all[1 + used[k]] = arguments[1 + k];
    return log_g(all);
  };
  routine_ = std::make_shared<const IntegralRoutine>(of_used, total);
}

Expr Integral::log_tail(Tail tail, Expr y, const Exprs& parameters) const {
  Exprs arguments = {y};
  for (int j : used_) arguments.push_back(parameters[j]);
  return y.graph().call(routine_, tail == Tail::Lower ? kLower : kUpper, arguments);
}

}  // namespace ordlife
