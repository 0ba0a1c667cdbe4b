// Pooled, the units of a ranked set sample follow the mixture of their ranks' laws.
#pragma once

#include <map>
#include <optional>
#include <tuple>

#include "design/rank-law.h"
#include "design/units.h"
#include "family/family.h"

namespace ordlife {

struct Ranks {
  Numbers rank, set_size;
  std::optional<double> rho;  // none if it is to be estimated
};

// The units that were chosen in the same way. The default is a unit that was not ranked.
struct Stratum {
  double rank = 1, set_size = 1, rho = 1;
  int stages = 1;

  // At a point given by the parent's log cumulative hazard.
  double log_survival(double log_cumhaz, RankLaw& law) const;

  auto key() const { return std::tie(stages, rho, set_size, rank); }
  bool operator<(const Stratum& other) const { return key() < other.key(); }
  bool operator==(const Stratum& other) const { return key() == other.key(); }
};

class RankMixture {
 public:
  void add(const Stratum& stratum, double count);
  const std::map<Stratum, double>& counts() const { return counts_; }
  double size() const { return size_; }

  // Then the mixture is the parent law.
  bool is_balanced() const;

  // At a point given by the parent's log cumulative hazard.
  double log_survival(double log_cumhaz, RankLaw& law) const;
  // The inverse of that, which is sought from the log cumulative hazard `near`.
  double log_cumhaz_at(double log_survival, double near, RankLaw& law) const;
  // `parent` with the mixture's curves, and nothing else changed. It refers to both.
  Family of(const Family& parent) const;

 private:
  Curves curves(const Curves& parent) const;

  std::map<Stratum, double> counts_;
  double size_ = 0;
};

}  // namespace ordlife
