#include "infer/ebayes.h"

#include "infer/mode.h"
#include "integrate/atom-law.h"
#include "math/linear.h"

namespace ordlife {
namespace {

// Ever finer Gauss rules over the hyperprior. The rates are at a power of their rule's nodes: a
// higher one crowds them towards b = 0, where a heavy-tailed likelihood leaves a singularity.
struct Rule {
  int shapes;
  int rates;
  int power;
};
constexpr std::array<Rule, 8> kRules = {{{2, 4, 1},
                                         {3, 6, 1},
                                         {5, 6, 1},
                                         {8, 9, 1},
                                         {12, 16, 2},
                                         {20, 24, 3},
                                         {32, 32, 4},
                                         {56, 48, 4}}};
constexpr size_t kFirstFullRule = 2;

// Of the change between two rules, of which the finer is kept.
constexpr double kFullTolerance = 1e-6;
constexpr double kStudyTolerance = 2e-3;

// The search for a predictive quantile passes through far tails, whose digits do not matter. So
// the error of a smaller probability than this is measured against this.
constexpr double kSmallProbability = 1e-3;

// E[1 / (1 + x u)], with u = b / k. The logs cancel for small x, where the series takes over.
double mean_reciprocal(double x, Hyperprior::Slope slope) {
  double uniform = std::log1p(x) / x, increasing = 2 * (1 - uniform) / x;
  if (x < 0.25) {
    uniform = increasing = 0;
    for (int i = 30; i >= 0; --i) {
      uniform = 1.0 / (i + 1) - x * uniform;
      increasing = 2.0 / (i + 2) - x * increasing;
    }
  }
  if (slope == Hyperprior::Uniform) return uniform;
  return slope == Hyperprior::Increasing ? increasing : 2 * uniform - increasing;
}

// The smooth parts of several laws, given that the value is not on their atom.
class MixtureLaw : public SmoothLaw {
 public:
  void add(std::unique_ptr<Law> law, double weight) {
    const Parts parts = law->parts();
    if (parts.share < 1) {
      atom_ = parts.atom;
      atom_mass_ += weight * (1 - parts.share);
    }
    weight *= parts.share;
    if (!(weight > 0)) return;
    const SmoothLaw& part = *parts.smooth;
    lowest = members_.empty() ? part.lowest : std::min(lowest, part.lowest);
    highest = members_.empty() ? part.highest : std::max(highest, part.highest);
    transform = part.transform;
    mass_ += weight;
    centre += weight / mass_ * (part.centre - centre);
    spread += weight / mass_ * (part.spread - spread);
    may_have_dips = may_have_dips || part.may_have_dips;
    may_have_spikes = may_have_spikes || part.may_have_spikes;
    members_.push_back({std::move(law), &part, weight});
  }

  Point at(double z) const override {
    Point sum{0, 0};
    for (const Member& member : members_) {
      const Point part = member.smooth->at(z);
      sum = {sum.cdf + member.weight * part.cdf, sum.density + member.weight * part.density};
    }
    return {sum.cdf / mass_, sum.density / mass_};
  }

  double atom() const { return atom_; }
  double share() const { return mass_ / (mass_ + atom_mass_); }

 private:
  struct Member {
    std::unique_ptr<Law> owner;
    const SmoothLaw* smooth;
    double weight;
  };
  std::vector<Member> members_;
  double mass_ = 0;
  double atom_ = kNaN;
  double atom_mass_ = 0;
};

}  // namespace

EBayes::EBayes(ModelObjective& objective, const Hyperprior& hyperprior, Accuracy accuracy,
               const Vector* hint)
    : Posterior(objective.distribution()),
      objective_(objective),
      hyperprior_(hyperprior),
      accuracy_(accuracy),
      likelihood_(gamma_likelihood(objective)) {
  // The hyperprior reaches b = 0, so the likelihood alone must fall away.
  objective.set_prior(0, {Prior::Gamma, 1, 0});
  const Mode mode = find_mode(objective, hint);
  start_ = objective.to_link(mode.z);
  exposure_ = likelihood_ ? likelihood_->rate
                          : 1 / (mode.covariance[0][0] * objective.transform(0).value(mode.z[0]));
}

bool EBayes::is_closed_form(const Quantity& quantity) const {
  return likelihood_ && quantity.properties().coordinate == 0;
}

// Estimates vary like 1 / (b + exposure), so the nodes for b are even in the log of that sum.
std::vector<EBayes::Member>& EBayes::members(size_t rule) {
  std::vector<Member>& members = members_[rule];
  if (!members.empty()) return members;
  const double k = hyperprior_.k, span = std::log1p(k / exposure_);
  const auto [shape_count, rate_count, power] = kRules[rule];
  const int stretch = span < 1 ? 1 : span < 4 ? 2 : 3;
  const QuadratureRule shapes = gauss_beta(shape_count, hyperprior_.s, hyperprior_.g);
  const QuadratureRule rates = gauss_beta(stretch * rate_count, power, 1);
  double total = 0;
  for (size_t i = 0; i < rates.node.size(); ++i) {
    const double b = exposure_ * std::expm1(span * std::pow(rates.node[i], power));
    const std::array<double, 3> density = {1, 2 * (1 - b / k), 2 * b / k};
    const double weight = rates.weight[i] * span * (b + exposure_) / k * density[hyperprior_.slope];
    total += weight;
    for (size_t j = 0; j < shapes.node.size(); ++j) {
      members.push_back({{shapes.node[j], b}, weight * shapes.weight[j]});
    }
  }
  for (Member& member : members) member.weight /= total;
  return members;
}

// The members share the objective, so each needs its own prior put back.
Posterior& EBayes::integrated(Member& member) {
  objective_.set_prior(0, {Prior::Gamma, member.prior.shape, member.prior.rate});
  if (!member.integrated) {
    member.integrated =
        std::make_unique<Quadrature>(objective_, find_mode(objective_, &start_), accuracy_);
  }
  return *member.integrated;
}

// There is one coefficient, so the cube's second coordinate is free to pick a member.
Cloud EBayes::points_for(const Cloud& cube) {
  std::vector<Member>& all = members(kFirstFullRule + 1);
  Cloud points(1);
  points.size = cube.size;
  points.link[0].assign(cube.size, start_[0]);
  points.log_weight.assign(cube.size, -kInf);
  double below = 0;
  for (Member& member : all) {
    Cloud own;
    std::vector<size_t> places;
    for (size_t i = 0; i < cube.size; ++i) {
      if (cube.link[1][i] < below || cube.link[1][i] >= below + member.weight) continue;
      own.add(cube.point(i));
      places.push_back(i);
    }
    below += member.weight;
    if (own.size == 0) continue;
    own = integrated(member).points_for(own);
    for (size_t i = 0; i < own.size; ++i) {
      points.link[0][places[i]] = own.link[0][i];
      points.log_weight[places[i]] = own.log_weight[i] + std::log(member.weight);
    }
  }
  normalise_weights(points.log_weight);
  return points;
}

void EBayes::each_posterior(size_t rule, const Quantity& quantity, const Visit& visit) {
  for (Member& member : members(rule)) {
    if (is_closed_form(quantity)) {
      GammaPosterior posterior(distribution_, *likelihood_, member.prior);
      visit(posterior, member.weight);
      continue;
    }
    visit(integrated(member), member.weight);
    error_ = std::max(error_, member.integrated->integration_error());
  }
}

// Applies finer rules until two results are within the tolerance, and records a miss.
template <class Apply, class Distance>
auto EBayes::settle(Apply apply, Distance distance) {
  const bool full = accuracy_ == Accuracy::Full;
  size_t rule = full ? kFirstFullRule : 0;
  for (auto coarse = apply(rule);;) {
    auto fine = apply(++rule);
    const double change = distance(coarse, fine);
    if (!(change > (full ? kFullTolerance : kStudyTolerance))) return fine;
    if (rule + 1 == kRules.size()) {
      error_ = std::max(error_, change);
      return fine;
    }
    coarse = std::move(fine);
  }
}

double EBayes::hyperprior_mean(const Quantity& quantity,
                               const std::function<double(Posterior&)>& value) {
  const auto apply = [&](size_t rule) {
    double sum = 0;
    each_posterior(rule, quantity,
                   [&](Posterior& posterior, double weight) { sum += weight * value(posterior); });
    return sum;
  };
  const double floor = quantity.properties().is_probability ? kSmallProbability : 0;
  return settle(apply, [&](double a, double b) {
    return a == b ? 0 : std::abs(a - b) / std::max({std::abs(a), std::abs(b), floor});
  });
}

double EBayes::moment(const Quantity& quantity, Moment moment) {
  const auto value = [&](Posterior& posterior) { return posterior.moment(quantity, moment); };
  if (!moment.logarithmic()) return hyperprior_mean(quantity, value);
  const auto apply = [&](size_t rule) {
    double sum = -kInf;
    each_posterior(rule, quantity, [&](Posterior& posterior, double weight) {
      sum = log_add(sum, std::log(weight) + value(posterior));
    });
    return sum;
  };
  return settle(apply, [](double a, double b) { return std::abs(a - b); });
}

std::unique_ptr<Law> EBayes::marginal(const Quantity& quantity) {
  const auto apply = [&](size_t rule) {
    auto mixture = std::make_unique<MixtureLaw>();
    each_posterior(rule, quantity, [&](Posterior& posterior, double weight) {
      mixture->add(posterior.marginal(quantity), weight);
    });
    return mixture;
  };
  // A member's own law is good to about this, unless it has a closed form.
  const double noise = is_closed_form(quantity) ? 0 : 1e-5;
  std::unique_ptr<MixtureLaw> mixture = settle(apply, [&](const auto& coarse, const auto& fine) {
    return std::max(std::abs(coarse->share() - fine->share()),
                    fine->share() > 0 ? fine->share() * fine->distance(*coarse) - noise : 0);
  });
  const double atom = mixture->atom(), share = mixture->share();
  if (std::isnan(atom)) return mixture;
  return std::make_unique<AtomLaw>(atom, std::move(mixture), share);
}

double EBayes::estimate(const Quantity& quantity, Loss loss) {
  if (loss.kind == Loss::Median) return Posterior::estimate(quantity, loss);
  if (is_closed_form(quantity)) {
    // The corner a = b = 0 decides whether the estimate exists; no node reaches it.
    GammaPosterior(distribution_, *likelihood_, {1e-12, 0}).estimate(quantity, loss);
    if (loss.kind == Loss::Squared) {
      return (likelihood_->shape + hyperprior_.s / (hyperprior_.s + hyperprior_.g)) / exposure_ *
             mean_reciprocal(hyperprior_.k / exposure_, hyperprior_.slope);
    }
  }
  return hyperprior_mean(quantity,
                         [&](Posterior& posterior) { return posterior.estimate(quantity, loss); });
}

double EBayes::risk(const Quantity& quantity, Loss loss) {
  return hyperprior_mean(quantity,
                         [&](Posterior& posterior) { return posterior.risk(quantity, loss); });
}

}  // namespace ordlife
