#include "montecarlo/mcmc.h"

#include "math/gamma-kernel.h"
#include "math/linear.h"
#include "math/threads.h"
#include "trace/lanes.h"

namespace ordlife {
namespace {

using LanePoints = std::vector<Lanes>;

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

class Ensemble {
 public:
  Ensemble(Objective& objective, const ChainPlan& plan, Chain* chains, int count)
      : objective_(objective),
        plan_(plan),
        chains_(chains),
        count_(count),
        size_(objective.size()),
        z_(size_),
        trial_(size_),
        noise_(size_),
        sums_(size_),
        root_(size_, LanePoints(size_)),
        products_(size_, LanePoints(size_)) {
    for (int j = 0; j < size_; ++j) {
      if (j == 0 || plan.gibbs) moves_.push_back({j, plan.gibbs ? j + 1 : size_});
    }
    for (Move& move : moves_) move.scale.fill(2.38 / std::sqrt(move.end - move.first));
    for (int lane = 0; lane < count; ++lane) {
      shape_proposal(lane, chains[lane].mode.covariance);
      chains[lane].draws.size = plan.kept;
      chains[lane].draws.link.assign(size_, Numbers(plan.kept));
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
      for (int j = 0; j < size_; ++j) {
        for (int lane = 0; lane < count_; ++lane) chains_[lane].draws.link[j][draw] = z_[j][lane];
      }
    }
    for (int lane = 0; lane < count_; ++lane) finish(lane);
  }

 private:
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

  // Several chains start apart, so that their agreement means something.
  void scatter() {
    for (int lane = 0; lane < count_; ++lane) {
      const Mode& mode = chains_[lane].mode;
      const Cholesky factor(mode.covariance);
      Vector noise(size_);
      for (int j = 0; j < size_; ++j) {
        if (plan_.chains > 1) noise[j] = 1.5 * chains_[lane].random.normal();
        z_[j][lane] = mode.z[j];
        trial_[j][lane] = mode.z[j] + dot(factor.lower()[j], noise, j + 1);
      }
    }
    evaluate(z_, value_);
    evaluate(trial_, trial_value_);
    for (int lane = 0; lane < count_; ++lane) {
      if (!(trial_value_[lane] > value_[lane] - 50)) continue;
      value_[lane] = trial_value_[lane];
      for (int j = 0; j < size_; ++j) z_[j][lane] = trial_[j][lane];
    }
  }

  // `gain` is the strength of the tuning, and zero after the warm-up.
  void sweep(double gain) {
    if (++sweeps_ % 256 == 0) check_interrupt();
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

  // A uniform for each chain's acceptance, then a normal for each coordinate from `first` to `end`.
  void draw_noise(int first, int end) {
    for (int lane = 0; lane < count_; ++lane) {
      Random& random = chains_[lane].random;
      hurdle_[lane] = random.uniform();
      for (int j = first; j < end; ++j) noise_[j][lane] = random.normal();
    }
    kernels().log(hurdle_.data(), count_, hurdle_.data());
  }

  void propose_adaptive(const Move& move) {
    for (int k = move.first; k < move.end; ++k) {
      Lanes step;
      for (int lane = 0; lane < kLanes; ++lane) step[lane] = noise_[k][lane] * move.scale[lane];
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
    if (plan_.proposal == ChainPlan::Adaptive) {
      draw_noise(move.first, move.end);
      propose_adaptive(move);
    } else {
      draw_noise(0, 0);
      for (int j = move.first; j < move.end; ++j) {
        for (int lane = 0; lane < count_; ++lane) hurdle_[lane] -= propose_fixed(j, lane);
      }
    }
    evaluate(trial_, trial_value_);
    accept(move, gain);
  }

  // Acceptance is a coin toss, so each lane chooses between values instead of taking a branch.
  void accept(Move& move, double gain) {
    compute(work_, count_, Op::Subtract, trial_value_, value_);
    compute(hurdle_, count_, Op::Subtract, hurdle_, work_);
    const auto choose = [&](Lanes& out, Operand if_accepted, Operand if_rejected) {
      compute(out, count_, Op::IfNegative, hurdle_, if_accepted, if_rejected);
    };
    choose(value_, trial_value_, value_);
    for (int j = move.first; j < move.end; ++j) choose(z_[j], trial_[j], z_[j]);
    if (gain == 0) {
      choose(work_, Shared(1), Shared(0));
      compute(accepted_, count_, Op::Add, accepted_, work_);
      ++proposed_;
    } else {
      const double wanted = 0.234 + 0.206 / (move.end - move.first);
      choose(work_, Shared(std::exp(gain * (1 - wanted))), Shared(std::exp(-gain * wanted)));
      compute(move.scale, count_, Op::Multiply, move.scale, work_);
    }
  }

  void remember() {
    for (int j = 0; j < size_; ++j) {
      for (int lane = 0; lane < count_; ++lane)
        trial_[j][lane] = z_[j][lane] - chains_[lane].mode.z[j];
      for (int lane = 0; lane < kLanes; ++lane) sums_[j][lane] += trial_[j][lane];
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
  int count_;
  int size_;
  std::vector<Move> moves_;
  LanePoints z_, trial_, noise_, sums_;
  std::vector<LanePoints> root_, products_;
  Lanes value_{}, trial_value_{}, hurdle_{}, work_{}, accepted_{};
  double proposed_ = 0;
  size_t sweeps_ = 0;
};

}  // namespace

void run_chains(Objective& objective, const ChainPlan& plan, Chain* chains, int count) {
  Ensemble(objective, plan, chains, count).run();
}

Cloud pool_draws(std::vector<Chain>& chains, size_t first, size_t count) {
  Cloud pooled = std::move(chains[first].draws);
  for (size_t i = first + 1; i < first + count; ++i) {
    const Cloud draws = std::move(chains[i].draws);
    pooled.size += draws.size;
    for (size_t j = 0; j < draws.link.size(); ++j) {
      pooled.link[j].insert(pooled.link[j].end(), draws.link[j].begin(), draws.link[j].end());
    }
  }
  return pooled;
}

}  // namespace ordlife
