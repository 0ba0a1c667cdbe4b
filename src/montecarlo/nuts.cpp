#include "montecarlo/nuts.h"

#include <cmath>

#include "montecarlo/adaptation.h"

namespace ordlife {
namespace {

// A trajectory ends once it has 2^kDepthLimit states, counting those within divided leaps.
constexpr int kDepthLimit = 7;

// Consecutive states of a trajectory, in the order of their making.
struct Span {
  void start_at(const Vector& momentum, int steps_taken) {
    first = last = sum = momentum;
    steps_before = steps_taken;
    steps_within = 0;
  }

  Vector first, last, sum;  // of their momenta
  int steps_before = 0;     // in the leap to the first state
  int steps_within = 0;
};

// Whether a span with these momenta at its ends, and the sum `some` + `rest`, has turned back.
bool turns(const Vector& first, const Vector& last, const Vector& some, const Vector& rest) {
  double along_first = 0, along_last = 0;
  for (int j = 0; j < first.size(); ++j) {
    along_first += first[j] * (some[j] + rest[j]);
    along_last += last[j] * (some[j] + rest[j]);
  }
  return !(along_first > 0 && along_last > 0);
}

enum class Ending : std::uint8_t { None, Turned, Divergent, AtDepthLimit };

// Appends `next` to `span`, and says whether the whole must end. A full circle would seem not to
// have turned, so each part is also tried with the nearest state of the other.
Ending join(Span& span, const Span& next) {
  const bool has_turned = turns(span.first, next.last, span.sum, next.sum) ||
                          turns(span.first, next.first, span.sum, next.first) ||
                          turns(span.last, next.last, span.last, next.sum);
  span.last = next.last;
  for (int j = 0; j < span.sum.size(); ++j) span.sum[j] += next.sum[j];
  span.steps_within += next.steps_before + next.steps_within;
  if (has_turned) return Ending::Turned;
  return span.steps_within + 1 < 1 << kDepthLimit ? Ending::None : Ending::AtDepthLimit;
}

class Sampler {
 public:
  Sampler(Objective& objective, const ChainPlan& plan, Chain& chain, Progress& progress)
      : objective_(objective),
        plan_(plan),
        chain_(chain),
        progress_(progress),
        random_(chain.random),
        size_(objective.size()),
        hamiltonian_(objective, chain.mode),
        tuner_(plan.target_acceptance),
        current_(hamiltonian_.at(Vector(size_))),
        halves_(kDepthLimit) {}

  void run() {
    if (plan_.chains > 1) scatter();
    warm_up();
    sample();
  }

 private:
  // With many coefficients any scattered point lies far down, so it is drawn in until it will do.
  void scatter() {
    constexpr int kMostHalvings = 8;
    Vector position(size_);
    for (double& y : position) y = kScatter * random_.normal();
    for (int halvings = 0; halvings < kMostHalvings; ++halvings) {
      const Phase start = hamiltonian_.at(position);
      if (start.log_density > current_.log_density - kLargestFall) {
        current_ = start;
        return;
      }
      for (double& y : position) y /= 2;
    }
  }

  // The first stage finds the posterior and the last one the step. Each between ends in a new
  // metric.
  void warm_up() {
    constexpr std::array<size_t, 5> kStageEnds = {5, 15, 35, 75, 100};  // percent
    size_t done = 0;
    for (size_t percent : kStageEnds) {
      MetricEstimator estimator(size_);
      for (; done < plan_.warmup * percent / 100; ++done) {
        transition();
        tuner_.update(acceptance_ / leaps_);
        estimator.add(current_);
      }
      if (percent != kStageEnds.front() && percent != kStageEnds.back())
        current_ = hamiltonian_.rewhiten(current_, estimator.covariance());
      tuner_.restart();
    }
  }

  void sample() {
    Trajectories& counts = chain_.trajectories;
    const size_t earlier_gradients = hamiltonian_.gradients();
    double acceptance = 0;
    chain_.draws.size = plan_.kept;
    chain_.draws.link.assign(size_, Numbers(plan_.kept));
    for (size_t draw = 0; draw < plan_.kept; ++draw) {
      for (size_t step = 0; step < plan_.thin; ++step) {
        transition();
        acceptance += acceptance_ / leaps_;
        if (ending_ == Ending::Divergent) ++counts.divergent;
        if (ending_ == Ending::AtDepthLimit) ++counts.at_depth_limit;
      }
      const Vector& z = hamiltonian_.coordinates(current_.position);
      for (int j = 0; j < size_; ++j)
        chain_.draws.link[j][draw] = objective_.transform(j).to_link(z[j]);
    }
    chain_.acceptance = acceptance / static_cast<double>(plan_.kept * plan_.thin);
    counts.gradients = hamiltonian_.gradients() - earlier_gradients;
  }

  void transition() {
    progress_.advance();
    for (double& p : current_.momentum) p = random_.normal();
    first_energy_ = current_.energy();
    near_end_ = far_end_ = current_;
    whole_.start_at(current_.momentum, 0);
    time_ = tuner_.step();
    acceptance_ = leaps_ = 0;
    ending_ = Ending::None;
    double weight = 1;
    for (int depth = 0; ending_ == Ending::None; ++depth) {
      if (random_.uniform() < 0.5) reverse();
      new_weight_ = 0;
      if (!extend(depth, new_half_)) return;
      // The new half is preferred, since it lies further from the start.
      if (random_.uniform() * weight < new_weight_) current_ = candidate_;
      weight += new_weight_;
      ending_ = join(whole_, new_half_);
    }
  }

  void reverse() {
    time_ = -time_;
    std::swap(near_end_, far_end_);
    std::swap(whole_.first, whole_.last);
  }

  // Makes 2^depth states beyond the near end. They are of no use if any half, quarter, ... has
  // turned.
  bool extend(int depth, Span& span) {
    if (depth == 0) return add_state(span);
    Span& second = halves_[depth];
    if (!extend(depth - 1, span) || !extend(depth - 1, second)) return false;
    ending_ = join(span, second);
    return ending_ == Ending::None;
  }

  // The candidate is a weighted draw from the new half's states so far.
  bool add_state(Span& span) {
    const Leap leap = hamiltonian_.leap(near_end_, time_);
    acceptance_ += hamiltonian_.acceptance();
    ++leaps_;
    if (leap != Leap::Made) {
      ending_ = leap == Leap::Divergent ? Ending::Divergent : Ending::Turned;
      return false;
    }
    constexpr double kLargestLogWeight = 600;  // Only a start far from the posterior can meet it.
    const double weight = std::exp(std::min(first_energy_ - near_end_.energy(), kLargestLogWeight));
    new_weight_ += weight;
    if (random_.uniform() * new_weight_ < weight) candidate_ = near_end_;
    span.start_at(near_end_.momentum, hamiltonian_.steps());
    return true;
  }

  Objective& objective_;
  const ChainPlan& plan_;
  Chain& chain_;
  Progress& progress_;
  Random& random_;
  int size_;
  Hamiltonian hamiltonian_;
  StepTuner tuner_;
  Phase current_;

  // Of one transition. The trajectory grows at its near end.
  Phase near_end_, far_end_, candidate_;
  Span whole_, new_half_;
  std::vector<Span> halves_;  // by depth
  double time_ = 0;           // of a leap
  double first_energy_ = 0;
  double new_weight_ = 0;
  double acceptance_ = 0;  // summed over the leaps
  double leaps_ = 0;
  Ending ending_ = Ending::None;
};

}  // namespace

void run_nuts(Objective& objective, const ChainPlan& plan, Chain& chain, Progress& progress) {
  Sampler(objective, plan, chain, progress).run();
}

}  // namespace ordlife
