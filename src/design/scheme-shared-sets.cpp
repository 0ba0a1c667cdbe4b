// Ranked set samples in which several units are measured from one set, as in neoteric sampling.
//
// Given that the r-th of m failed at x, the m - r units above it are a sample from beyond x. So the
// next measured unit is an order statistic of those, and the likelihood is a product of such laws.
#include "design/rows.h"
#include "design/scheme-ranked-sets.h"
#include "design/succession.h"

namespace ordlife {
namespace {

class SharedSets : public RankedSets {
 public:
  SharedSets(Ranks ranks, double time, Succession sets)
      : RankedSets(std::move(ranks), time), sets_(std::move(sets)) {}

  void add_rows(const Units& units, Rows& rows) const override {
    if (ranks().rho == 0) return RankedSets::add_rows(units, rows);
    refuse_imperfect_ranking(ranks().rho);
    for (size_t i : sets_.order()) {
      rows.select(units, i);
      const std::optional<size_t> previous = sets_.previous(i);
      if (previous) check_order(units, *previous, i);
      if (units.failed(i)) {
        add_failure_in_set(units, i, rows);
      } else if (!previous || units.failed(*previous)) {
        add_first_survivor(units, i, rows);
      }
    }
  }

  std::unique_ptr<Drawer> drawer(Part& part, double lowest) const override {
    refuse_counted_series(part.units);
    return RankedSets::drawer(part, lowest);
  }

  void draw_levels(double rho, Random& random, Numbers& levels) const override {
    for (size_t i : sets_.order())
      levels[i] = sets_.before(i, levels) + draw_rank_level(sets_.steps(i), remaining(i), random);
    for (double& level : levels) level = draw_level_given_ranking(level, rho, random);
  }

  // A survivor above another has the same time, and so the median of any residual.
  Numbers residuals(const Units& units, const Levels& levels, RankLaw& law) const override {
    if (ranks().rho == 0) return RankedSets::residuals(units, levels, law);
    refuse_imperfect_ranking(ranks().rho.value_or(levels.rho));
    Numbers residuals(units.size);
    for (size_t i = 0; i < units.size; ++i) {
      const double growth = valid_level(levels.lower[i] - sets_.before(i, levels.lower));
      residuals[i] = (units.failed(i) ? 0 : kLog2) -
                     law.log_survival(std::log(growth), sets_.steps(i), remaining(i), 1);
    }
    return residuals;
  }

  void add_information(size_t size, InformationIntegrals& integrals) const override {
    if (ranks().rho == 0 || sets_.is_independent())
      return RankedSets::add_information(size, integrals);
    throw Error(Cause::Input,
                "The expected information of several units from one set, as in a neoteric design, "
                "is not computed. Use `run_study()`.");
  }

 protected:
  std::shared_ptr<const RankedSets> with_ranks(Ranks ranks) const override {
    return std::make_shared<SharedSets>(std::move(ranks), time(), sets_);
  }

 private:
  // The units of its set that lie above the one measured before unit i.
  double remaining(size_t i) const { return ranks().set_size[i] - sets_.before(i, ranks().rank); }

  // Between equal values, each unit that was not measured takes the density too.
  void add_failure_in_set(const Units& units, size_t i, Rows& rows) const {
    const double x = units.lower[i];
    const std::optional<size_t> previous = sets_.previous(i);
    rows.add_constant(log_rank_constant(sets_.steps(i), remaining(i)));
    rows.add_point(x, kDensity, 1);
    if (!sets_.next(i)) rows.add_point(x, kSurvival, ranks().set_size[i] - ranks().rank[i]);
    if (previous) {
      rows.add_between(units.lower[*previous], x, sets_.steps(i) - 1);
    } else {
      rows.add_point(x, kCdf, sets_.steps(i) - 1);
    }
  }

  // The survivors above it tell nothing more.
  void add_first_survivor(const Units& units, size_t i, Rows& rows) const {
    const double x = units.lower[i], rank = sets_.steps(i);
    const std::optional<size_t> previous = sets_.previous(i);
    const double last_failure = previous ? units.lower[*previous] : rows.lowest();
    if (rank == 1 || last_failure == rows.lowest())
      return add_survivor(x, rank, remaining(i), rows);
    rows.add_point(last_failure, kSurvival, remaining(i));
    if (x > last_failure) rows.add_row(kCensoredInSet, {x, last_failure, rank, remaining(i)});
  }

  void check_order(const Units& units, size_t below, size_t above) const {
    if (units.lower[below] <= units.lower[above] && (units.failed(below) || !units.failed(above)))
      return;
    throw Error(Cause::Input, "In one set, rank " + format_number(ranks().rank[above]) +
                                  " failed before rank " + format_number(ranks().rank[below]) +
                                  ", which perfect ranking rules out. " + kAsIndependent);
  }

  static void refuse_imperfect_ranking(std::optional<double> rho) {
    if (rho == 1) return;
    throw Error(Cause::Input,
                "Several units from one set have a likelihood here only under perfect ranking, but "
                "`rho` is " +
                    (rho ? format_number(*rho, 3) : "NA") + ". " + kAsIndependent);
  }

  static constexpr const char* kAsIndependent =
      "Give `rss_data()` a `rho` and no `from_set`. It then takes the units as independent, which "
      "keeps estimates consistent but makes intervals only approximate.";

  Succession sets_;
};

}  // namespace

Part shared_sets_part(const Fields& fields) {
  RankedFields read(fields);
  Succession sets(fields.column("from_set", read.units.size), read.ranks.rank);
  if (!sets.has_distinct_places()) Fields::refuse("from_set");
  if (read.units.is_censored() && read.time == kInf) Fields::refuse("time");
  return {std::make_shared<SharedSets>(std::move(read.ranks), read.time, std::move(sets)),
          std::move(read.units)};
}

}  // namespace ordlife
