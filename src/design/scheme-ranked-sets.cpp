#include "design/scheme-ranked-sets.h"

#include "design/censoring.h"
#include "design/finite-population.h"
#include "design/pooled-sample.h"
#include "design/rows.h"
#include "family/growth.h"
#include "math/threads.h"

namespace ordlife {
namespace {

void censor_at(double time, Units& units) {
  units.upper = units.lower;
  for (size_t i = 0; i < units.size; ++i) {
    if (units.lower[i] <= time) continue;
    units.lower[i] = time;
    units.upper[i] = kInf;
  }
}

class RankedSetDrawer : public Drawer {
 public:
  RankedSetDrawer(std::shared_ptr<const RankedSets> scheme, const Units& units, double lowest)
      : scheme_(std::move(scheme)), levels_(units.size) {
    if (!units.upper.empty() && scheme_->time() == kInf) censoring_.emplace(units, lowest);
  }

  void draw(Population& population, Random& random, Part& drawn) override {
    if (const FinitePopulation* finite = population.finite(); finite && finite->has_ranking()) {
      scheme_->draw_levels(1, random, levels_);
      drawn.units.lower.clear();
      for (double level : levels_)
        drawn.units.lower.push_back(finite->value_ranked_at(level, random));
    } else {
      scheme_->draw_levels(scheme_->ranks().rho.value_or(population.rho()), random, levels_);
      population.to_lifetimes(Tail::Upper, levels_, drawn.units);
    }
    if (scheme_->time() < kInf) censor_at(scheme_->time(), drawn.units);
    if (censoring_) censoring_->apply(drawn.units, random);
  }

  std::string assumptions() const override { return censoring_ ? censoring_->assumptions() : ""; }

 private:
  std::shared_ptr<const RankedSets> scheme_;
  Numbers levels_;
  std::optional<GroupedCensoring> censoring_;
};

// A unit that is watched for a while is a counting process: its score is that of its own hazard.
InformationIntegrals::Logs censored_rank_logs(const Curves& at, double r, double m, double rho) {
  const auto constant = [&](double value) { return at.log_cdf.constant(value); };
  const Expr log_chance = log_rank_constant(r, m) +
                          (rho == 1 ? (r - 1) * at.log_cdf + (m - r) * at.log_survival
                                    : log_judged_rank(at, constant(r), constant(m), constant(rho)));
  const Expr log_survival =
      rho == 1   ? log_rank_survival(at.log_cdf - at.log_survival, constant(r), constant(m))
      : rho == 0 ? at.log_survival
                 : log_judged_survival(at, constant(r), constant(m), constant(rho));
  return {at.log_density + log_chance - log_survival, log_chance};
}

}  // namespace

double draw_level_given_ranking(double judged, double rho, Random& random) {
  if (rho == 1) return judged;
  const double score = -normal_quantile(std::exp(-judged));
  const double z = rho * score + std::sqrt(1 - rho * rho) * random.normal();
  return z < 0 ? -std::log1p(-normal_cdf(z)) : -std::log(normal_cdf(-z));
}

void RankedSets::add_rows(const Units& units, Rows& rows) const {
  for (size_t i = 0; i < units.size; ++i) {
    rows.select(units, i);
    const double x = units.lower[i], rank = ranks_.rank[i], set_size = ranks_.set_size[i];
    if (set_size == 1 || ranks_.rho == 0) {
      rows.add_point(x, units.failed(i) ? kDensity : kSurvival, 1);
    } else if (units.failed(i)) {
      add_failure(x, rank, set_size, rows);
    } else {
      add_survivor(x, rank, set_size, rows);
    }
  }
}

void RankedSets::add_failure(double x, double rank, double set_size, Rows& rows) const {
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

void RankedSets::add_survivor(double x, double rank, double set_size, Rows& rows) const {
  if (x == rows.lowest()) return;
  if (ranks_.rho != 1) {
    rows.add_row(kImperfectCensored, {x, rank, set_size, ranks_.rho.value_or(kEstimatedRho)});
  } else if (rank == 1) {
    rows.add_point(x, kSurvival, set_size);
  } else {
    rows.add_row(kRankedCensored, {x, rank, set_size});
  }
}

NamedColumns RankedSets::drawn_fields(const Units& units) const {
  Numbers status(units.upper.size());
  for (size_t i = 0; i < status.size(); ++i) status[i] = units.failed(i) ? 1 : 0;
  return {
      {"x", units.lower}, {"rank", ranks_.rank}, {"set_size", ranks_.set_size}, {"status", status}};
}

void RankedSets::draw_levels(double rho, Random& random, Numbers& levels) const {
  for (size_t i = 0; i < levels.size(); ++i) {
    const double judged = draw_rank_level(ranks_.rank[i], ranks_.set_size[i], random);
    levels[i] = draw_level_given_ranking(judged, rho, random);
  }
}

std::unique_ptr<Drawer> RankedSets::drawer(Part& part, double lowest) const {
  if (part.units.count.empty())
    return std::make_unique<RankedSetDrawer>(with_ranks(ranks_), part.units, lowest);
  const std::vector<size_t> rows = part.units.repeated_rows();
  auto scheme = with_ranks({select(ranks_.rank, rows), select(ranks_.set_size, rows), ranks_.rho});
  part = {scheme, part.units.single_units(rows)};
  return std::make_unique<RankedSetDrawer>(std::move(scheme), part.units, lowest);
}

Numbers RankedSets::residuals(const Units& units, const Levels& levels, RankLaw& law) const {
  Numbers residuals(units.size);
  for (size_t i = 0; i < units.size; ++i) {
    residuals[i] = (units.failed(i) ? 0 : kLog2) -
                   stratum(i, levels.rho).log_survival(std::log(levels.lower[i]), law);
  }
  return residuals;
}

Stratum RankedSets::stratum(size_t i, double rho) const {
  return {ranks_.rank[i], ranks_.set_size[i], ranks_.rho.value_or(rho), stages()};
}

RankMixture RankedSets::mixture(const Units& units, double rho) const {
  RankMixture result;
  for (size_t i = 0; i < units.size; ++i) result.add(stratum(i, rho), units.count_of(i));
  return result;
}

void RankedSets::pool(const Units& units, PooledSample& pooled) const {
  if (!ranks_.rho) Fields::refuse("rho");
  for (size_t i = 0; i < units.size; ++i)
    pooled.add({-kInf, units.lower[i], units.upper_of(i), units.count_of(i)}, stratum(i, 1));
}

// The units are pooled.
std::vector<Observation> RankedSets::observations(const Units& units, const Levels& levels,
                                                  RankLaw& law) const {
  const RankMixture pooled_law = mixture(units, levels.rho);
  Levels pooled = levels;
  if (!pooled_law.is_balanced()) {
    for (double& level : pooled.lower) level = -pooled_law.log_survival(std::log(level), law);
  }
  return Scheme::observations(units, pooled, law);
}

// The parent's survival, from that of the pooled units.
Positions RankedSets::positions(const Units& units, double rho) const {
  Positions positions = nonparametric_positions(units);
  const RankMixture pooled_law = mixture(units, rho);
  if (pooled_law.is_balanced()) return positions;
  RankLaw law;
  double log_cumhaz = 0;
  for (double& log_survival : positions.log_survival) {
    check_interrupt();
    log_cumhaz = pooled_law.log_cumhaz_at(log_survival, log_cumhaz, law);
    log_survival = -std::exp(log_cumhaz);
  }
  return positions;
}

InformationIntegrals::RankCounts RankedSets::rank_counts() const {
  InformationIntegrals::RankCounts counts;
  for (size_t i = 0; i < ranks_.rank.size(); ++i) ++counts[{ranks_.rank[i], ranks_.set_size[i]}];
  return counts;
}

// The unit's law lies near that of its rank, or between that and the law of any unit.
Numbers RankedSets::information_breaks(double rank, double set_size,
                                       InformationIntegrals& integrals) const {
  Numbers breaks = Growth::order_statistic(rank, set_size).breaks();
  const Numbers unranked = Growth::records(1, 1).breaks();
  const double end =
      std::min(std::max(breaks.back(), unranked.back()), integrals.log_cumhaz(time_));
  if (end == -kInf) return {};
  breaks.insert(breaks.end(), unranked.begin(), unranked.end());
  for (double depth : {72, 32, 8, 2, 0}) breaks.push_back(end - depth);
  std::sort(breaks.begin(), breaks.end());
  breaks.erase(std::lower_bound(breaks.begin(), breaks.end(), end) + 1, breaks.end());
  breaks.erase(std::unique(breaks.begin(), breaks.end()), breaks.end());
  return breaks;
}

void RankedSets::add_information(size_t /*size*/, InformationIntegrals& integrals) const {
  const double rho = ranks_.rho.value_or(1);
  if (time_ == kInf) return integrals.add_ranked_units(rank_counts(), rho);
  for (const auto& entry : rank_counts()) {
    const double r = entry.first.first, m = entry.first.second, log_count = std::log(entry.second);
    integrals.add_scores(
        Tail::Upper, information_breaks(r, m, integrals),
        [&](const Curves& at) { return censored_rank_logs(at, r, m, rho); },
        [&](double level) { return log_count - std::exp(level); });
  }
}

std::string RankedSets::evidence_of_smaller_value(size_t i) const {
  return ranks_.rank[i] > 1 && ranks_.rho != 0 ? "its rank of " + format_number(ranks_.rank[i])
                                               : "";
}

std::shared_ptr<const RankedSets> RankedSets::with_ranks(Ranks ranks) const {
  return std::make_shared<RankedSets>(std::move(ranks), time_);
}

std::shared_ptr<const Scheme> RankedSets::with_rho(std::optional<double> rho) const {
  return with_ranks({ranks_.rank, ranks_.set_size, rho});
}

RankedFields::RankedFields(const Fields& fields)
    : units(fields.units("x", nullptr)),
      ranks{fields.numbers("rank"), {}, fields.required("rho")},
      time(fields.number("time").value_or(kInf)) {
  if (units.lower.empty()) units.size = ranks.rank.size();
  if (ranks.rank.empty() || ranks.rank.size() != units.size) Fields::refuse("rank");
  ranks.set_size = fields.column("set_size", units.size);
  if (std::isnan(*ranks.rho)) ranks.rho.reset();
  const Numbers status = fields.optional_column("status", units.lower.size());
  for (size_t i = 0; i < status.size(); ++i)
    units.upper.push_back(status[i] != 0 ? units.lower[i] : kInf);
}

Part ranked_sets_part(const Fields& fields) {
  RankedFields read(fields);
  return {std::make_shared<RankedSets>(std::move(read.ranks), read.time), std::move(read.units)};
}

}  // namespace ordlife
