// Upper or lower k-records, without their times.
#pragma once

#include "design/scheme.h"

namespace ordlife {

class Records : public Scheme {
 public:
  // `within` is the length of a series that was kept for having just so many records.
  Records(Tail tail, double k, std::optional<size_t> within)
      : tail_(tail), k_(k), within_(within) {}

  void add_rows(const Units& units, Rows& rows) const override;
  void pool(const Units& units, PooledSample& pooled) const override;
  NamedColumns drawn_fields(const Units& units) const override { return {{"x", units.lower}}; }
  std::unique_ptr<Drawer> drawer(Part& part, double lowest) const override;
  Numbers residuals(const Units& units, const Levels& levels, RankLaw& ranks) const override;
  std::vector<Observation> observations(const Units& units, const Levels& levels,
                                        RankLaw& ranks) const override;
  Positions positions(const Units& units, double rho) const override;
  void add_information(size_t size, InformationIntegrals& integrals) const override;
  Tail tail() const override { return tail_; }
  std::string evidence_of_smaller_value(size_t /*i*/) const override {
    return tail_ == Tail::Lower && k_ > 1 ? "`k`" : "";
  }

 protected:
  double k() const { return k_; }

 private:
  Tail tail_;
  double k_;
  std::optional<size_t> within_;
};

inline constexpr Named<Tail> kRecordTypes[] = {{"upper", Tail::Upper}, {"lower", Tail::Lower}};

}  // namespace ordlife
