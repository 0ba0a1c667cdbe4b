// Double ranked set samples: each unit has some rank among the units of a balanced ranked set
// sample of its own, which were ranked but not measured. The law is in double-ranking.h.
#include "design/double-ranking.h"
#include "design/rows.h"
#include "design/scheme-ranked-sets.h"

namespace ordlife {
namespace {

class DoubleRankedSets : public RankedSets {
 public:
  using RankedSets::RankedSets;

  void add_rows(const Units& units, Rows& rows) const override {
    if (ranks().rho == 0) return RankedSets::add_rows(units, rows);
    refuse_imperfect_ranking();
    for (size_t i = 0; i < units.size; ++i) {
      rows.select(units, i);
      const double x = units.lower[i];
      const DoubleRankLaw& law = double_rank_law(ranks().rank[i], ranks().set_size[i]);
      const RankPolynomial& polynomial = units.failed(i) ? law.density : law.survival;
      if (units.failed(i)) rows.add_point(x, kDensity, 1);
      rows.add_point(x, kCdf, polynomial.cdf_power);
      rows.add_point(x, kSurvival, polynomial.survival_power);
      if (x == rows.lowest()) {
        rows.add_constant(std::log(polynomial.coefficients.front()));
      } else {
        rows.add_row(kDoubleRanked, {x, polynomial.number});
      }
    }
  }

  // Both stages rank by the same variable.
  void draw_levels(double rho, Random& random, Numbers& levels) const override {
    std::array<double, kLargestDoubleSet> first_stage{};
    for (size_t i = 0; i < levels.size(); ++i) {
      const auto m = static_cast<int>(ranks().set_size[i]);
      for (int set = 0; set < m; ++set) first_stage[set] = draw_rank_level(set + 1, m, random);
      double* const measured = first_stage.data() + static_cast<int>(ranks().rank[i]) - 1;
      std::nth_element(first_stage.data(), measured, first_stage.data() + m);
      levels[i] = draw_level_given_ranking(*measured, rho, random);
    }
  }

  // The score of a unit's hazard, as for any counting process.
  void add_information(size_t size, InformationIntegrals& integrals) const override {
    if (ranks().rho == 0) return RankedSets::add_information(size, integrals);
    refuse_imperfect_ranking();
    for (const auto& entry : rank_counts()) {
      const double r = entry.first.first, m = entry.first.second;
      const DoubleRankLaw& law = double_rank_law(r, m);
      const auto logs = [&](const Curves& at) {
        const Expr log_chance = law.density.log_value(at);
        return InformationIntegrals::Logs{at.log_density + log_chance - law.survival.log_value(at),
                                          log_chance};
      };
      integrals.add_scores(Tail::Upper, information_breaks(r, m, integrals), logs,
                           [&](double level) { return std::log(entry.second) - std::exp(level); });
    }
  }

 protected:
  std::shared_ptr<const RankedSets> with_ranks(Ranks ranks) const override {
    return std::make_shared<DoubleRankedSets>(std::move(ranks), time());
  }

  int stages() const override { return 2; }

 private:
  void refuse_imperfect_ranking() const {
    if (ranks().rho == 1) return;
    throw Error(Cause::Input,
                "Double ranked sets have a likelihood here only under perfect ranking, but `rho` "
                "is " +
                    (ranks().rho ? format_number(*ranks().rho, 3) : "NA") +
                    ". Give `rho = 1` to assume that, or `rho = 0` to ignore the ranks.");
  }
};

}  // namespace

Part double_ranked_part(const Fields& fields) {
  RankedFields read(fields);
  for (size_t i = 0; i < read.units.size; ++i) {
    const double rank = read.ranks.rank[i], set_size = read.ranks.set_size[i];
    if (!(rank >= 1 && rank <= set_size && set_size <= kLargestDoubleSet)) Fields::refuse("rank");
  }
  return {std::make_shared<DoubleRankedSets>(std::move(read.ranks), read.time),
          std::move(read.units)};
}

}  // namespace ordlife
