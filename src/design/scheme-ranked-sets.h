// Ranked set samples: each unit was judged to have some rank in a set of its own. Units may be
// right-censored.
#pragma once

#include "design/rank-mixture.h"
#include "design/scheme.h"

namespace ordlife {

class RankedSets : public Scheme {
 public:
  // Every unit is watched until `time`. If that is infinite, only the data show any censoring.
  RankedSets(Ranks ranks, double time) : ranks_(std::move(ranks)), time_(time) {}

  void add_rows(const Units& units, Rows& rows) const override;
  void pool(const Units& units, PooledSample& pooled) const override;
  NamedColumns drawn_fields(const Units& units) const override;
  std::unique_ptr<Drawer> drawer(Part& part, double lowest) const override;
  Numbers residuals(const Units& units, const Levels& levels, RankLaw& law) const override;
  std::vector<Observation> observations(const Units& units, const Levels& levels,
                                        RankLaw& law) const override;
  Positions positions(const Units& units, double rho) const override;
  void add_information(size_t size, InformationIntegrals& integrals) const override;
  std::string evidence_of_smaller_value(size_t i) const override;
  std::shared_ptr<const Scheme> with_rho(std::optional<double> rho) const override;

  const Ranks& ranks() const { return ranks_; }
  double time() const { return time_; }
  // The cumulative hazard at which each unit fails, when ranking has the correlation `rho`.
  virtual void draw_levels(double rho, Random& random, Numbers& levels) const;

 protected:
  // The same kind of scheme, with other ranks.
  virtual std::shared_ptr<const RankedSets> with_ranks(Ranks ranks) const;
  virtual int stages() const { return 1; }
  // That of unit i, and the law of all. `rho` stands in for an unknown one.
  Stratum stratum(size_t i, double rho) const;
  RankMixture mixture(const Units& units, double rho) const;

  void add_survivor(double x, double rank, double set_size, Rows& rows) const;
  InformationIntegrals::RankCounts rank_counts() const;
  // Breaks for the information of a unit near that rank, as far as the time of censoring.
  Numbers information_breaks(double rank, double set_size, InformationIntegrals& integrals) const;

 private:
  void add_failure(double x, double rank, double set_size, Rows& rows) const;

  Ranks ranks_;
  double time_;
};

// The cumulative hazard of a unit whose ranking variable has the cumulative hazard `judged`.
double draw_level_given_ranking(double judged, double rho, Random& random);

// What every kind of ranked part has.
struct RankedFields {
  explicit RankedFields(const Fields& fields);

  Units units;
  Ranks ranks;
  double time;
};

}  // namespace ordlife
