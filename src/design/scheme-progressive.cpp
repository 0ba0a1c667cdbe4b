// Progressive Type II censoring: at each failure, a set number of the survivors are withdrawn.
#include <numeric>

#include "design/at-risk.h"
#include "design/rows.h"

namespace ordlife {
namespace {

class ProgressiveDrawer : public Drawer {
 public:
  explicit ProgressiveDrawer(Numbers at_risk)
      : at_risk_(std::move(at_risk)), levels_(at_risk_.size() - 1) {}

  void draw(Population& population, Random& random, Part& drawn) override {
    double level = 0;
    for (size_t i = 0; i < levels_.size(); ++i) {
      level += random.exponential() / at_risk_[i];
      levels_[i] = level;
    }
    population.to_lifetimes(Tail::Upper, levels_, drawn.units);
  }

 private:
  Numbers at_risk_;
  Numbers levels_;
};

class Progressive : public Scheme {
 public:
  explicit Progressive(Numbers removed) : removed_(std::move(removed)) {
    at_risk_ = {
        std::accumulate(removed_.begin(), removed_.end(), static_cast<double>(removed_.size()))};
    for (double count : removed_) at_risk_.push_back(at_risk_.back() - 1 - count);
  }

  void add_rows(const Units& units, Rows& rows) const override {
    rows.select(units, 0);
    for (size_t i = 0; i < units.size; ++i) {
      rows.add_point(units.lower[i], kDensity, 1);
      rows.add_point(units.lower[i], kSurvival, removed_[i]);
      rows.add_constant(std::log(at_risk_[i]));
    }
  }

  NamedColumns drawn_fields(const Units& units) const override { return {{"x", units.lower}}; }

  std::unique_ptr<Drawer> drawer(Part& part, double /*lowest*/) const override {
    refuse_counted_series(part.units);
    return std::make_unique<ProgressiveDrawer>(at_risk_);
  }

  // The normalised spacings.
  Numbers residuals(const Units& units, const Levels& levels, RankLaw& /*ranks*/) const override {
    Numbers residuals(units.size);
    std::adjacent_difference(levels.lower.begin(), levels.lower.end(), residuals.begin());
    for (size_t i = 0; i < units.size; ++i) residuals[i] *= at_risk_[i];
    return residuals;
  }

  std::vector<Observation> observations(const Units& units, const Levels& levels,
                                        RankLaw& /*ranks*/) const override {
    std::vector<Observation> observations;
    for (size_t i = 0; i < units.size; ++i) {
      const double level = valid_level(levels.lower[i]), count = units.count_of(i);
      observations.push_back({0, level, level, count});
      if (removed_[i] > 0) observations.push_back({0, level, kInf, count * removed_[i]});
    }
    return observations;
  }

  Positions positions(const Units& units, double /*rho*/) const override {
    Steps steps{units.lower, {}};
    double survival = 1;
    for (size_t i = 0; i < units.size; ++i) {
      survival *= 1 - 1 / at_risk_[i];
      steps.survival.push_back(survival);
    }
    return midpoints(steps);
  }

  void add_information(size_t /*size*/, InformationIntegrals& integrals) const override {
    const ProgressiveAtRisk expected(at_risk_);
    integrals.add_counting_process(Tail::Upper, std::log(expected.end()), [&](double level) {
      return std::log(expected(std::exp(level)));
    });
  }

  bool is_censored(const Units& units) const override {
    return at_risk_[0] > static_cast<double>(units.size);
  }

 private:
  Numbers removed_;
  Numbers at_risk_;  // after each number of failures, from none
};

}  // namespace

Part progressive_part(const Fields& fields) {
  Numbers removed = fields.numbers("removed");
  Units units = fields.units("x", nullptr);
  if (units.lower.empty()) units.size = removed.size();
  if (removed.empty() || removed.size() != units.size) Fields::refuse("removed");
  return {std::make_shared<Progressive>(std::move(removed)), std::move(units)};
}

}  // namespace ordlife
