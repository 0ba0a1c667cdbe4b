#include "montecarlo/mcmc.h"

#include "math/gamma-kernel.h"
#include "math/linear.h"
#include "math/threads.h"
#include "trace/lanes.h"

namespace ordlife {
namespace {

using LanePoints = std::vector<Lanes>;

constexpr size_t kDrawsAtOnce = 32;

// The total is apart from the factors, which lets the compiler use vector instructions.
void add_product(Lanes& __restrict total, const Lanes& a, const Lanes& b) {
  for (int lane = 0; lane < kLanes; ++lane) total[lane] += a[lane] * b[lane];
}

// Coordinates that move together: all of them, or in a Gibbs sweep one.
struct Move {
  int first;
  int end;
  bool exact = false;  // drawn from its gamma conditional
  Lanes scale{};
};

// The random numbers of Metropolis steps: for each, the log of a uniform and then some normals.
// Drawing those of several steps at once is quicker, and gives the same numbers if nothing else
// takes from the chains' streams.
class Noise {
 public:
  Noise(int normals, int steps)
      : normals_(normals),
        steps_(steps),
        step_(steps - 1),
        log_uniform_(steps),
        normal_(static_cast<size_t>(steps) * normals) {}

  void advance(Chain* chains, int count) {
    if (++step_ < steps_) return;
    step_ = 0;
    for (int lane = 0; lane < count; ++lane) {
      Random random = chains[lane].random;
      Lanes* normal = normal_.data();
      for (Lanes& uniform : log_uniform_) {
        uniform[lane] = random.uniform();
        for (int j = 0; j < normals_; ++j) (*normal++)[lane] = random.normal();
      }
      chains[lane].random = random;
    }
    for (Lanes& uniform : log_uniform_) kernels().log(uniform.data(), count, uniform.data());
  }

  Lanes& log_uniform() { return log_uniform_[step_]; }
  const Lanes& normal(int j) const { return normal_[step_ * normals_ + j]; }

 private:
  int normals_, steps_, step_;
  LanePoints log_uniform_, normal_;
};

Noise noise_for(const ChainPlan& plan, int size) {
  constexpr int kStepsAtOnce = 8;
  if (plan.proposal != ChainPlan::Adaptive) return {0, 1};
  return plan.gibbs ? Noise(1, 1) : Noise(size, kStepsAtOnce);
}

class Ensemble {
 public:
  Ensemble(Objective& objective, const ChainPlan& plan, Chain* chains, int count,
           Progress& progress)
      : objective_(objective),
        plan_(plan),
        chains_(chains),
        progress_(progress),
        count_(count),
        size_(objective.size()),
        noise_(noise_for(plan, size_)),
        modes_(size_),
        z_(size_),
        trial_(size_),
        sums_(size_),
        recent_(size_, LanePoints(kDrawsAtOnce)),
        root_(size_, LanePoints(size_)),
        products_(size_, LanePoints(size_)) {
    for (int j = 0; j < size_; ++j) {
      if (j == 0 || plan.gibbs) moves_.push_back({j, plan.gibbs ? j + 1 : size_});
    }
    for (Move& move : moves_) move.scale.fill(2.38 / std::sqrt(move.end - move.first));
    for (int lane = 0; lane < count; ++lane) {
      shape_proposal(lane, chains[lane].mode.covariance);
      chains[lane].draws.size = plan.kept;
      chains[lane].draws.link.resize(size_);
      for (Numbers& draws : chains[lane].draws.link) draws.reserve(plan.kept);
    }
    scatter();
    for (Move& move : moves_) move.exact = plan.gibbs && has_gamma_conditional(move.first);
  }

  void run() {
    const size_t learn_from = plan_.warmup / 10, learn_until = plan_.warmup * 7 / 10;
    for (size_t step = 0; step < plan_.warmup; ++step) {
      sweep(1.5 / std::pow(static_cast<double>(step) + 10, 0.6));
      if (plan_.proposal != ChainPlan::Adaptive || plan_.gibbs) continue;
      if (step >= learn_from && step < learn_until) remember();
      if (step == learn_until) learn(static_cast<double>(learn_until - learn_from));
    }
    for (size_t draw = 0; draw < plan_.kept; ++draw) {
      for (size_t step = 0; step < plan_.thin; ++step) sweep(0);
      keep(draw);
    }
    for (int lane = 0; lane < count_; ++lane) finish(lane);
  }

 private:
  // Each chain's draws lie far from the next one's, so they are written some cache lines at a time.
  void keep(size_t draw) {
    const size_t place = draw % kDrawsAtOnce;
    for (int j = 0; j < size_; ++j) recent_[j][place] = z_[j];
    if (place + 1 < kDrawsAtOnce && draw + 1 < plan_.kept) return;
    for (int j = 0; j < size_; ++j) {
      const Lanes* from = recent_[j].data();
      for (int lane = 0; lane < count_; ++lane) {
        std::array<double, kDrawsAtOnce> own;
#pragma GCC unroll 8
        for (size_t i = 0; i < kDrawsAtOnce; ++i) own[i] = from[i][lane];
        Numbers& draws = chains_[lane].draws.link[j];
        draws.insert(draws.end(), own.data(), own.data() + place + 1);
      }
    }
  }

  // The log density at the current points, with coordinate j's value multiplied by 2^doublings.
  Lanes doubled(int j, int doublings) {
    std::copy_n(z_.begin(), size_, trial_.begin());
    for (double& z : trial_[j]) z += doublings * kLog2;
    evaluate(trial_, trial_value_);
    return trial_value_;
  }

  // A gamma's log density in the log is shape z - rate exp(z), which two more values pin down.
  // The rate is relative to the current value.
  std::array<GammaKernel, kLanes> fit_gammas(int j) {
    const Lanes once = doubled(j, 1), twice = doubled(j, 2);
    std::array<GammaKernel, kLanes> gammas{};
    for (int lane = 0; lane < count_; ++lane) {
      const double rate = 2 * once[lane] - value_[lane] - twice[lane];
      gammas[lane] = {(once[lane] - value_[lane] + rate) / kLog2, rate};
    }
    return gammas;
  }

  // Whether those gammas hold further out too, in every lane.
  bool has_gamma_conditional(int j) {
    const Transform& map = objective_.transform(j);
    if (map.link != Transform::Log || map.bounded()) return false;
    const auto gammas = fit_gammas(j);
    for (int doublings : {-6, -1, 4}) {
      const Lanes found = doubled(j, doublings);
      for (int lane = 0; lane < count_; ++lane) {
        const auto [shape, rate] = gammas[lane];
        const double change = shape * doublings * kLog2 - rate * (std::ldexp(1, doublings) - 1);
        const double slack = 1e-11 * (100 + std::abs(value_[lane]) + std::abs(change));
        if (!(std::abs(found[lane] - value_[lane] - change) < slack)) return false;
      }
    }
    return true;
  }

  void shape_proposal(int lane, const Matrix& covariance) {
    const Cholesky factor(covariance);
    if (!factor.positive_definite()) return;
    const Matrix precision = factor.inverse();
    for (int j = 0; j < size_; ++j) {
      for (int k = 0; k <= j; ++k) root_[j][k][lane] = factor.lower()[j][k];
      if (plan_.gibbs) root_[j][j][lane] = 1 / std::sqrt(precision[j][j]);
      if (plan_.proposal == ChainPlan::Adaptive) continue;
      const double slope =
          std::exp(objective_.lane_transform(j, lane).log_slope(chains_[lane].mode.z[j]));
      root_[j][j][lane] =
          static_cast<size_t>(j) < plan_.proposal_sd.size() && plan_.proposal_sd[j] > 0
              ? plan_.proposal_sd[j]
              : slope * std::sqrt(covariance[j][j]);
    }
  }

  void evaluate(const LanePoints& z, Lanes& out) {
    Columns columns(size_);
    for (int j = 0; j < size_; ++j) columns[j] = {z[j].data(), true};
    objective_.values(columns, count_, out.data());
  }

  void scatter() {
    for (int lane = 0; lane < count_; ++lane) {
      const Mode& mode = chains_[lane].mode;
      const Cholesky factor(mode.covariance);
      Vector noise(size_);
      for (int j = 0; j < size_; ++j) {
        if (plan_.chains > 1) noise[j] = kScatter * chains_[lane].random.normal();
        z_[j][lane] = modes_[j][lane] = mode.z[j];
        trial_[j][lane] = mode.z[j] + dot(factor.lower()[j], noise, j + 1);
      }
    }
    evaluate(z_, value_);
    evaluate(trial_, trial_value_);
    for (int lane = 0; lane < count_; ++lane) {
      if (!(trial_value_[lane] > value_[lane] - kLargestFall)) continue;
      value_[lane] = trial_value_[lane];
      for (int j = 0; j < size_; ++j) z_[j][lane] = trial_[j][lane];
    }
  }

  // `gain` is the strength of the tuning, and zero after the warm-up.
  void sweep(double gain) {
    constexpr size_t kSweepsBetweenInterrupts = 64;
    if (++sweeps_ % kSweepsBetweenInterrupts == 0) {
      progress_.advance(kSweepsBetweenInterrupts * count_);
      check_interrupt();
    }
    for (Move& move : moves_) {
      if (move.exact) {
        draw_gamma(move.first);
      } else {
        metropolis(move, gain);
      }
    }
  }

  void draw_gamma(int j) {
    const auto gammas = fit_gammas(j);
    for (int lane = 0; lane < count_; ++lane) {
      const auto [shape, rate] = gammas[lane];
      if (!(shape > 0 && rate > 0)) continue;
      const double drawn = chains_[lane].random.gamma(shape), step = std::log(drawn / rate);
      if (std::isfinite(step)) z_[j][lane] += step;
    }
    evaluate(z_, value_);
  }

  void propose_adaptive(const Move& move) {
    for (int k = move.first; k < move.end; ++k) {
      Lanes step;
      const Lanes& normal = noise_.normal(k - move.first);
      for (int lane = 0; lane < kLanes; ++lane) step[lane] = normal[lane] * move.scale[lane];
      for (int j = k; j < move.end; ++j) add_product(trial_[j], step, root_[j][k]);
    }
  }

  // Returns the log of Hastings's correction: the coordinate's Jacobian, and for a truncated
  // proposal the ratio of the masses that the truncation leaves.
  double propose_fixed(int j, int lane) {
    const Transform map = objective_.lane_transform(j, lane);
    const double sd = root_[j][j][lane], from = map.value(z_[j][lane]);
    const double low = map.value_at_link(map.low), high = map.value_at_link(map.high);
    const auto below = [&](double bound, double centre) {
      return normal_cdf((bound - centre) / sd);
    };
    const auto mass = [&](double centre) { return below(high, centre) - below(low, centre); };
    Random& random = chains_[lane].random;
    const bool truncated = plan_.proposal == ChainPlan::TruncatedNormal;
    const double to =
        from + sd * (truncated ? normal_quantile(below(low, from) + mass(from) * random.uniform())
                               : random.normal());
    const double z = trial_[j][lane] = map.from_link(map.link_at_value(to));
    return map.log_slope(z_[j][lane]) - map.log_slope(z) +
           (truncated ? std::log(mass(from) / mass(to)) : 0);
  }

  void metropolis(Move& move, double gain) {
    std::copy_n(z_.begin(), size_, trial_.begin());
    noise_.advance(chains_, count_);
    Lanes& hurdle = noise_.log_uniform();
    if (plan_.proposal == ChainPlan::Adaptive) {
      propose_adaptive(move);
    } else {
      for (int j = move.first; j < move.end; ++j) {
        for (int lane = 0; lane < count_; ++lane) hurdle[lane] -= propose_fixed(j, lane);
      }
    }
    evaluate(trial_, trial_value_);
    accept(move, hurdle, gain);
  }

  // Acceptance is a coin toss, so each lane chooses between values instead of taking a branch.
  void accept(Move& move, const Lanes& hurdle, double gain) {
    const bool is_tuning = gain != 0;
    const double wanted = 0.234 + 0.206 / (move.end - move.first);
    const Shared if_accepted(is_tuning ? std::exp(gain * (1 - wanted)) : 1);
    const Shared if_rejected(is_tuning ? std::exp(-gain * wanted) : 0);
    program_.clear();
    const auto add = [&](Lanes& out, Op op, Operand a, Operand b, Operand c = {}) {
      program_.push_back({op, kPoints, 0, 1, a, b, c, out.data()});
    };
    add(margin_, Op::Subtract, trial_value_, value_);
    add(margin_, Op::Subtract, hurdle, margin_);
    add(value_, Op::IfNegative, margin_, trial_value_, value_);
    for (int j = move.first; j < move.end; ++j)
      add(z_[j], Op::IfNegative, margin_, trial_[j], z_[j]);
    add(work_, Op::IfNegative, margin_, if_accepted, if_rejected);
    if (is_tuning) {
      add(move.scale, Op::Multiply, move.scale, work_);
    } else {
      add(accepted_, Op::Add, accepted_, work_);
      ++proposed_;
    }
    kernels().run(program_.data(), program_.data() + program_.size(), 1, {1, padded(count_)});
  }

  void remember() {
    for (int j = 0; j < size_; ++j) {
      compute(trial_[j], count_, Op::Subtract, z_[j], modes_[j]);
      compute(sums_[j], count_, Op::Add, sums_[j], trial_[j]);
      for (int k = 0; k <= j; ++k) add_product(products_[j][k], trial_[j], trial_[k]);
    }
  }

  // The warm-up's covariance, shrunk towards the normal approximation's.
  void learn(double steps) {
    constexpr double kPriorSteps = 200;
    for (int lane = 0; lane < count_ && steps > 0; ++lane) {
      Matrix covariance = chains_[lane].mode.covariance;
      for (int j = 0; j < size_; ++j) {
        for (int k = 0; k <= j; ++k) {
          const double seen = products_[j][k][lane] - sums_[j][lane] * sums_[k][lane] / steps;
          covariance[j][k] = (seen + kPriorSteps * covariance[j][k]) / (steps + kPriorSteps);
        }
      }
      shape_proposal(lane, covariance);
    }
  }

  void finish(int lane) {
    if (proposed_ > 0) chains_[lane].acceptance = accepted_[lane] / proposed_;
    for (int j = 0; j < size_; ++j) {
      const Transform map = objective_.lane_transform(j, lane);
      if (!map.bounded()) continue;
      for (double& z : chains_[lane].draws.link[j]) z = map.to_link(z);
    }
  }

  Objective& objective_;
  const ChainPlan& plan_;
  Chain* chains_;
  Progress& progress_;
  int count_;
  int size_;
  std::vector<Move> moves_;
  Noise noise_;
  LanePoints modes_, z_, trial_, sums_;
  std::vector<LanePoints> recent_;  // by coordinate, the draws that are yet to be written
  std::vector<LanePoints> root_, products_;
  Lanes value_{}, trial_value_{}, margin_{}, work_{}, accepted_{};
  std::vector<Instruction> program_;
  double proposed_ = 0;
  size_t sweeps_ = 0;
};

}  // namespace

void run_chains(Objective& objective, const ChainPlan& plan, Chain* chains, int count,
                Progress& progress) {
  Ensemble(objective, plan, chains, count, progress).run();
}

}  // namespace ordlife
