// Ranked set samples: each unit was judged to have some rank in a set of its own. Units may be
// right-censored.
#include "design/censoring.h"
#include "design/rank-mixture.h"
#include "design/rows.h"
#include "math/roots.h"
#include "math/threads.h"

namespace ordlife {
namespace {

class RankedSetDrawer : public Drawer {
 public:
  RankedSetDrawer(Ranks ranks, const Units& units, double lowest)
      : ranks_(std::move(ranks)), levels_(units.size) {
    if (!units.upper.empty()) censoring_.emplace(units, lowest);
  }

  void draw(Population& population, Random& random, Part& drawn) override {
    const double rho = ranks_.rho.value_or(population.rho());
    for (size_t i = 0; i < levels_.size(); ++i) {
      levels_[i] = draw_rank_level(ranks_.rank[i], ranks_.set_size[i], random);
      if (rho == 1) continue;
      const double judged = -normal_quantile(std::exp(-levels_[i]));
      const double z = rho * judged + std::sqrt(1 - rho * rho) * random.normal();
      levels_[i] = z < 0 ? -std::log1p(-normal_cdf(z)) : -std::log(normal_cdf(-z));
    }
    population.to_lifetimes(Tail::Upper, levels_, drawn.units);
    if (censoring_) censoring_->apply(drawn.units, random);
  }

  std::string assumptions() const override { return censoring_ ? censoring_->assumptions() : ""; }

 private:
  Ranks ranks_;
  Numbers levels_;
  std::optional<GroupedCensoring> censoring_;
};

class RankedSets : public Scheme {
 public:
  explicit RankedSets(Ranks ranks) : ranks_(std::move(ranks)) {}

  void add_rows(const Units& units, Rows& rows) const override {
    for (size_t i = 0; i < units.size; ++i) {
      rows.select(units, i);
      const double x = units.lower[i], rank = ranks_.rank[i], set_size = ranks_.set_size[i];
      if (set_size == 1 || ranks_.rho == 0) {
        rows.add_point(x, units.failed(i) ? kDensity : kSurvival, 1);
      } else if (units.failed(i)) {
        add_failure(x, rank, set_size, rows);
      } else if (x != rows.lowest()) {
        add_survivor(x, rank, set_size, rows);
      }
    }
  }

  NamedColumns drawn_fields(const Units& units) const override {
    Numbers status(units.upper.size());
    for (size_t i = 0; i < status.size(); ++i) status[i] = units.failed(i) ? 1 : 0;
    return {{"x", units.lower},
            {"rank", ranks_.rank},
            {"set_size", ranks_.set_size},
            {"status", status}};
  }

  std::unique_ptr<Drawer> drawer(Part& part, double lowest) const override {
    Ranks ranks = ranks_;
    if (!part.units.count.empty()) {
      const std::vector<size_t> rows = part.units.repeated_rows();
      ranks = {select(ranks.rank, rows), select(ranks.set_size, rows), ranks.rho};
      part = {std::make_shared<RankedSets>(ranks), part.units.single_units(rows)};
    }
    return std::make_unique<RankedSetDrawer>(std::move(ranks), part.units, lowest);
  }

  Numbers residuals(const Units& units, const Levels& levels, RankLaw& law) const override {
    Numbers residuals(units.size);
    for (size_t i = 0; i < units.size; ++i) {
      residuals[i] = (units.failed(i) ? 0 : kLog2) -
                     law.log_survival(std::log(levels.lower[i]), ranks_.rank[i], ranks_.set_size[i],
                                      ranks_.rho.value_or(levels.rho));
    }
    return residuals;
  }

  // The units are pooled.
  std::vector<Observation> observations(const Units& units, const Levels& levels,
                                        RankLaw& law) const override {
    const RankMixture mixture(ranks_, units, levels.rho);
    Levels pooled = levels;
    if (!mixture.is_balanced()) {
      for (double& level : pooled.lower) level = -mixture.log_survival(std::log(level), law);
    }
    return Scheme::observations(units, pooled, law);
  }

  // The parent's survival, from that of the pooled units.
  Positions positions(const Units& units, double rho) const override {
    constexpr double kFirstStep = 0.1, kReach = 100, kTolerance = 1e-9;
    Positions positions = nonparametric_positions(units);
    const RankMixture mixture(ranks_, units, rho);
    if (mixture.is_balanced()) return positions;
    RankLaw law;
    double log_cumhaz = 0;
    for (double& log_survival : positions.log_survival) {
      check_interrupt();
      const auto excess = [&](double level) {
        return std::exp(log_survival) - std::exp(mixture.log_survival(level, law));
      };
      log_cumhaz = solve_rising(excess, log_cumhaz, kFirstStep, kReach, kTolerance).value_or(kInf);
      log_survival = -std::exp(log_cumhaz);
    }
    return positions;
  }

  void add_information(size_t size, InformationIntegrals& integrals) const override {
    InformationIntegrals::RankCounts counts;
    for (size_t i = 0; i < size; ++i) ++counts[{ranks_.rank[i], ranks_.set_size[i]}];
    integrals.add_ranked_units(counts, ranks_.rho.value_or(1));
  }

  std::string evidence_of_smaller_value(size_t i) const override {
    return ranks_.rank[i] > 1 && ranks_.rho != 0 ? "its rank of " + format_number(ranks_.rank[i])
                                                 : "";
  }

  std::shared_ptr<const Scheme> with_rho(std::optional<double> rho) const override {
    return std::make_shared<RankedSets>(Ranks{ranks_.rank, ranks_.set_size, rho});
  }

 private:
  void add_failure(double x, double rank, double set_size, Rows& rows) const {
    rows.add_point(x, kDensity, 1);
    rows.add_constant(log_rank_constant(rank, set_size));
    if (x == rows.lowest()) return;  // Any ranking better than chance is sure to put it first.
    if (ranks_.rho == 1) {
      rows.add_point(x, kCdf, rank - 1);
      rows.add_point(x, kSurvival, set_size - rank);
    } else {
      rows.add_row(kImperfect, {x, rank, set_size, ranks_.rho.value_or(kEstimatedRho)});
    }
  }

  void add_survivor(double x, double rank, double set_size, Rows& rows) const {
    if (ranks_.rho != 1) {
      rows.add_row(kImperfectCensored, {x, rank, set_size, ranks_.rho.value_or(kEstimatedRho)});
    } else if (rank == 1) {
      rows.add_point(x, kSurvival, set_size);
    } else {
      rows.add_row(kRankedCensored, {x, rank, set_size});
    }
  }

  Ranks ranks_;
};

}  // namespace

Part ranked_sets_part(const Fields& fields) {
  Units units = fields.units("x", nullptr);
  Ranks ranks{fields.numbers("rank"), {}, fields.required("rho")};
  if (units.lower.empty()) units.size = ranks.rank.size();
  if (ranks.rank.empty() || ranks.rank.size() != units.size) Fields::refuse("rank");
  ranks.set_size = fields.column("set_size", units.size);
  if (std::isnan(*ranks.rho)) ranks.rho.reset();
  const Numbers status = fields.optional_column("status", units.lower.size());
  for (size_t i = 0; i < status.size(); ++i)
    units.upper.push_back(status[i] != 0 ? units.lower[i] : kInf);
  return {std::make_shared<RankedSets>(std::move(ranks)), std::move(units)};
}

}  // namespace ordlife
