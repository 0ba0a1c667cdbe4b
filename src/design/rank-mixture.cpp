#include "design/rank-mixture.h"

#include <algorithm>

#include "design/double-ranking.h"
#include "math/roots.h"

namespace ordlife {
namespace {

// The log of the chance that a unit of one stage outlives the point.
Expr log_stratum_survival(const Tails& at, double rank, double set_size, double rho) {
  const Expr r = at.log_cdf.constant(rank), m = r.constant(set_size);
  if (rho < 1) return log_judged_survival(at, r, m, r.constant(rho));
  return rank == 1 ? set_size * at.log_survival
                   : log_rank_survival(at.log_cdf - at.log_survival, r, m);
}

// The log of its density over the parent's.
Expr log_density_ratio(const Tails& at, double rank, double set_size, double rho) {
  const Expr r = at.log_cdf.constant(rank), m = r.constant(set_size);
  return log_rank_constant(rank, set_size) +
         (rho < 1 ? log_judged_rank(at, r, m, r.constant(rho))
                  : (rank - 1) * at.log_cdf + (set_size - rank) * at.log_survival);
}

// Calls visit(stratum of one stage, its part of `share`). A double-ranked unit has some rank among
// all the units behind it, and that rank is independent of their values.
template <class Visit>
void for_each_rank(const Stratum& stratum, double share, Visit&& visit) {
  if (stratum.stages == 1) return visit(stratum, share);
  const Numbers& chances = double_rank_law(stratum.rank, stratum.set_size).overall_rank;
  Stratum overall{0, static_cast<double>(chances.size()), stratum.rho};
  for (double chance : chances) {
    ++overall.rank;
    if (chance > 0) visit(overall, share * chance);
  }
}

// The survival function of a mixture. Each tail is summed for itself.
class MixedSurvival {
 public:
  void add(double share, double log_survival) {
    cdf_ -= share * std::expm1(log_survival);
    log_sum_ = log_add(log_sum_, std::log(share) + log_survival);
  }
  double log_value() const { return cdf_ < 0.5 ? std::log1p(-cdf_) : log_sum_; }

 private:
  double cdf_ = 0;
  double log_sum_ = -kInf;
};

class LogSum {
 public:
  void add(double share, Expr log_value) {
    const Expr term = std::log(share) + log_value;
    total_ = total_ ? log_add(*total_, term) : term;
  }
  Expr total() const { return total_.value_or(Expr()); }

 private:
  std::optional<Expr> total_;
};

}  // namespace

double Stratum::log_survival(double log_cumhaz, RankLaw& law) const {
  if (stages == 1) return law.log_survival(log_cumhaz, rank, set_size, rho);
  MixedSurvival total;
  for_each_rank(*this, 1, [&](const Stratum& one, double share) {
    total.add(share, law.log_survival(log_cumhaz, one.rank, one.set_size, rho));
  });
  return total.log_value();
}

void RankMixture::add(const Stratum& stratum, double count) {
  counts_[stratum.set_size == 1 || stratum.rho == 0 ? Stratum{} : stratum] += count;
  size_ += count;
}

bool RankMixture::is_balanced() const {
  return std::all_of(counts_.begin(), counts_.end(), [&](const auto& entry) {
    Stratum next = entry.first;
    next.rank = next.rank < next.set_size ? next.rank + 1 : 1;
    const auto found = counts_.find(next);
    return found != counts_.end() && found->second == entry.second;
  });
}

double RankMixture::log_survival(double log_cumhaz, RankLaw& law) const {
  MixedSurvival total;
  for (const auto& [stratum, count] : counts_)
    total.add(count / size_, stratum.log_survival(log_cumhaz, law));
  return total.log_value();
}

double RankMixture::log_cumhaz_at(double log_survival, double near, RankLaw& law) const {
  constexpr double kFirstStep = 0.1, kReach = 100, kTolerance = 1e-11;
  const auto excess = [&](double level) {
    return std::exp(log_survival) - std::exp(this->log_survival(level, law));
  };
  return solve_rising(excess, near, kFirstStep, kReach, kTolerance).value_or(kInf);
}

Family RankMixture::of(const Family& parent) const {
  Family pooled = parent;
  pooled.curves = [this, &parent](Expr x, const Exprs& parameters) {
    return curves(parent.curves(x, parameters));
  };
  return pooled;
}

// A unit fails by a point just when its mirror image outlives that point's.
Curves RankMixture::curves(const Curves& parent) const {
  LogSum cdf, survival, density_ratio;
  const auto add_rank = [&](const Stratum& one, double share) {
    const double m = one.set_size;
    cdf.add(share, log_stratum_survival(parent.mirrored(), m + 1 - one.rank, m, one.rho));
    survival.add(share, log_stratum_survival(parent, one.rank, m, one.rho));
    density_ratio.add(share, log_density_ratio(parent, one.rank, m, one.rho));
  };
  for (const auto& [stratum, count] : counts_) for_each_rank(stratum, count / size_, add_rank);
  const Expr side = cdf.total() - survival.total();
  const Tails tails = tails_from_logs(if_negative(side, cdf.total(), log1mexp(survival.total())),
                                      if_negative(side, log1mexp(cdf.total()), survival.total()));
  return curves_from_density(parent.log_density + density_ratio.total(), tails);
}

}  // namespace ordlife
