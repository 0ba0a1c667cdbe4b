#include "family/expectation.h"

#include "math/threads.h"

namespace ordlife {
namespace {

constexpr size_t kBatch = 128;
using Batch = std::array<double, kBatch>;

// A sum of signed terms, given by the logs of their sizes, that walks out into a tail.
class TailSum {
 public:
  void start_side() {
    finished_ = diverged_;
    seen_ = 0;
  }

  // Where x has overflowed or reached zero, `known` is false, and the log of the integrand is
  // continued as a straight line in `place`: exact for a tail that follows a power law.
  void add(double place, double log_weight, double log_size, double sign, bool known) {
    if (known) {
      slope_ = (log_size - last_log_size_) / (place - last_place_);
      last_place_ = place;
      last_log_size_ = log_size;
      sign_ = sign;
      ++seen_;
    } else if (seen_ >= 2 && std::isfinite(slope_)) {
      log_size = last_log_size_ + slope_ * (place - last_place_);
    }
    const double log_term = log_weight + log_size;
    if (!(log_term < kInf)) return diverge();
    if (log_term > log_unit_) {
      sum_ *= std::exp(log_unit_ - log_term);
      log_unit_ = log_term;
    }
    if (log_term > -kInf) sum_ += sign_ * std::exp(log_term - log_unit_);
    finished_ = log_term < log_unit_ - 40 && log_weight < -40 && log_term <= last_log_term_;
    finished_ = finished_ || (log_unit_ == -kInf && log_weight < -800);
    last_log_term_ = log_term;
  }

  void diverge() { finished_ = diverged_ = true; }
  bool finished() const { return finished_; }
  double value() const { return diverged_ ? sign_ * kInf : sum_ * std::exp(log_unit_); }
  double log_value() const { return diverged_ ? kInf : std::log(sum_) + log_unit_; }

 private:
  double sum_ = 0;
  double log_unit_ = -kInf;
  double sign_ = 1;
  double last_place_ = 0;
  double last_log_size_ = 0;
  double last_log_term_ = kInf;
  double slope_ = 0;
  int seen_ = 0;
  bool finished_ = false;
  bool diverged_ = false;
};

// Fills the signs and log sizes of the integrand at the lifetimes x.
using Integrand = std::function<void(const Batch& x, Batch& sign, Batch& log_size)>;

std::vector<TailSum> integrate(Distribution& distribution, const Growth& growth, Tail tail,
                               Column start, const Columns& parameters, size_t count,
                               const Integrand& integrand) {
  check_interrupt();
  const bool upper = tail == Tail::Upper;
  Batch base{}, level{}, x{}, sign{}, log_size{};
  distribution.evaluate(upper ? Function::LogCumhaz : Function::LogReversedCumhaz, start,
                        parameters, count, base.data());
  std::vector<TailSum> sums(count);
  const auto is_finished = [](const TailSum& sum) { return sum.finished(); };
  for (const bool rising : {true, false}) {
    for (TailSum& sum : sums) sum.start_side();
    for (const Growth::Node& node : rising ? growth.rising : growth.falling) {
      for (size_t i = 0; i < count; ++i) {
        level[i] = base[i] == -kInf ? node.log_growth : log_add(base[i], node.log_growth);
      }
      distribution.evaluate(
          upper ? Function::QuantileAtLogCumhaz : Function::QuantileAtLogReversedCumhaz,
          {level.data(), true}, parameters, count, x.data());
      integrand(x, sign, log_size);
      const double place = rising ? std::exp(node.log_growth) : node.log_growth;
      for (size_t i = 0; i < count; ++i) {
        if (sums[i].finished()) continue;
        const bool known = std::abs(x[i]) < 1e300 && std::abs(x[i]) > 1e-300;
        sums[i].add(place, node.log_weight, log_size[i], sign[i], known);
      }
      if (std::all_of(sums.begin(), sums.end(), is_finished)) break;
    }
    for (TailSum& sum : sums) {
      if (!sum.finished()) sum.diverge();
    }
  }
  return sums;
}

void split_signs(const Batch& value, size_t count, Batch& sign, Batch& log_size) {
  for (size_t i = 0; i < count; ++i) {
    sign[i] = value[i] < 0 ? -1 : 1;
    log_size[i] = std::abs(value[i]);
  }
  kernels().log(log_size.data(), count, log_size.data());
}

}  // namespace

// Nodes are even in log growth above the centre, and thin out double-exponentially below it.
Growth::Growth(double mean, double relative_sd, const std::function<double(double)>& log_density) {
  constexpr double kStep = 0.125;
  const auto node = [&](int k) {
    const double stretch = std::exp(-k * kStep - 1);
    const double log_growth = std::log(mean) + relative_sd * (k * kStep - stretch);
    return Node{log_growth, log_density(log_growth) + log_growth +
                                std::log(kStep * relative_sd * (1 + stretch))};
  };
  for (int k = 0; rising.empty() || rising.back().log_weight > -1e6; ++k) rising.push_back(node(k));
  for (int k = -1; falling.empty() || falling.back().log_weight > -1e6; --k) {
    falling.push_back(node(k));
  }
}

Growth Growth::order_statistic(double r, double m) {
  const double mean = log_gamma_derivative(m + 1, 1) - log_gamma_derivative(m - r + 1, 1);
  const double variance = log_gamma_derivative(m - r + 1, 2) - log_gamma_derivative(m + 1, 2);
  const double constant = log_rank_constant(r, m);
  return {mean, std::sqrt(variance) / mean, [=](double log_h) {
            const double h = std::exp(log_h);
            return constant + (r - 1) * (log_h < kLogEpsilon ? log_h : log1mexp(-h)) -
                   (m - r + 1) * h;
          }};
}

Growth Growth::records(double steps, double k) {
  const double constant = steps * std::log(k) - log_gamma(steps);
  return {steps / k, 1 / std::sqrt(steps),
          [=](double log_h) { return constant + (steps - 1) * log_h - k * std::exp(log_h); }};
}

void integrate_moment(Distribution& distribution, const Lifetime& lifetime, Moment moment,
                      const Columns& parameters, size_t count, double* out) {
  for (size_t first = 0; first < count; first += kBatch) {
    const size_t size = std::min(kBatch, count - first);
    const auto integrand = [&](const Batch& x, Batch& sign, Batch& log_size) {
      split_signs(x, size, sign, log_size);
      if (moment.kind == Moment::Mean) return;
      sign.fill(1);
      for (size_t i = 0; i < size; ++i) {
        log_size[i] = moment.c * (moment.kind == Moment::Power ? log_size[i] : x[i]);
      }
    };
    const std::vector<TailSum> sums =
        integrate(distribution, lifetime.growth, lifetime.tail, {&lifetime.start, false},
                  columns_from(parameters, first), size, integrand);
    for (size_t i = 0; i < size; ++i) {
      out[first + i] = moment.logarithmic() ? sums[i].log_value() : sums[i].value();
    }
  }
}

// Early in life the integrand is X - x. Later that difference cancels, and its integral by parts,
// 1 / h(X), takes over.
void integrate_residual_life(Distribution& distribution, Column x, const Columns& parameters,
                             size_t count, double* out) {
  static const Growth one_lifetime = Growth::records(1, 1);
  Batch log_survival{}, log_hazard{}, excess{};
  for (size_t first = 0; first < count; first += kBatch) {
    const size_t size = std::min(kBatch, count - first);
    const Columns some = columns_from(parameters, first);
    const Column age = x.from(first);
    distribution.evaluate(Function::LogSurvival, age, some, size, log_survival.data());
    const auto is_late = [](double log_s) { return log_s < -1; };
    const bool any_late = std::any_of(log_survival.data(), log_survival.data() + size, is_late);
    const auto integrand = [&](const Batch& life, Batch& sign, Batch& log_size) {
      for (size_t i = 0; i < size; ++i) excess[i] = std::max(life[i] - age[i], 0.0);
      split_signs(excess, size, sign, log_size);
      if (!any_late) return;
      distribution.evaluate(Function::LogHazard, {life.data(), true}, some, size,
                            log_hazard.data());
      for (size_t i = 0; i < size; ++i) {
        if (is_late(log_survival[i])) log_size[i] = -log_hazard[i];
      }
    };
    const std::vector<TailSum> sums =
        integrate(distribution, one_lifetime, Tail::Upper, age, some, size, integrand);
    for (size_t i = 0; i < size; ++i) out[first + i] = sums[i].value();
  }
}

}  // namespace ordlife
