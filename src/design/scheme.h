// A scheme is a way of observing lifetimes. It supplies their rows of the likelihood, draws them,
// and undoes itself for residuals and plots. The defaults suit independent units, censored or not.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "design/population.h"
#include "design/positions.h"
#include "design/turnbull.h"
#include "math/random.h"

namespace ordlife {

struct PooledSample;
class RankLaw;
class Rows;
class Scheme;

struct Part {
  std::shared_ptr<const Scheme> scheme;
  Units units;
};

// Independent parts. A design is a sample that has no values yet.
using Sample = std::vector<Part>;

// The named fields of a part or a design, as R keeps them. One that is absent is empty.
class Fields {
 public:
  virtual ~Fields() = default;
  virtual Numbers numbers(const char* name) const = 0;
  virtual std::string text(const char* name) const = 0;
  virtual std::vector<std::string> texts(const char* name) const = 0;

  std::optional<double> number(const char* name) const;
  // These fail, naming the field, unless it is there and has that size.
  double required(const char* name) const;
  Numbers column(const char* name, size_t size) const;
  Numbers optional_column(const char* name, size_t size) const;
  // The units whose values are in the field `name`, or a design's, whose size is in `size_name`.
  Units units(const char* name, const char* size_name) const;
  [[noreturn]] static void refuse(const char* name);
};
using NamedColumns = std::vector<std::pair<const char*, Numbers>>;

// The part whose scheme the field `kind` names.
Part part_from(const Fields& fields);

// Draws one part again and again. Every scheme is simple in the cumulative hazard, which is
// exponential whatever the family: so levels are drawn, and one batch of quantiles follows.
class Drawer {
 public:
  virtual ~Drawer() = default;
  // `drawn` is the part that the drawer was made for, or its own last draw.
  virtual void draw(Population& population, Random& random, Part& drawn) = 0;
  // What had to be inferred from the data, in words. Empty if the design is known.
  virtual std::string assumptions() const { return ""; }
};

// The columns of some units as cumulative hazards, of the scheme's tail.
struct Levels {
  Numbers lower, upper, entry;
  double rho;  // stands in for an unknown one
};

// The integrals of which every scheme's expected information is made.
class InformationIntegrals {
 public:
  using RankCounts = std::map<std::pair<double, double>, double>;  // by rank and set size
  using LogAtRisk = std::function<double(double log_cumhaz)>;
  // What one failure adds to the log-likelihood, and any part of the log weight that is traced too.
  struct Logs {
    Expr likelihood;
    Expr weight;
  };

  virtual ~InformationIntegrals() = default;
  virtual void add_ranked_units(const RankCounts& counts, double rho) = 0;
  // No unit is at risk beyond the log cumulative hazard `end`.
  virtual void add_counting_process(Tail tail, double end, const LogAtRisk& log_at_risk) = 0;
  // The same for lifetimes, between two log cumulative hazards.
  virtual void add_later_stage(double start, double end, const LogAtRisk& log_at_risk) = 0;
  // The squared scores of `term`, weighted for each unit of cumulative hazard. `breaks` are rising
  // log cumulative hazards, which span all that matters.
  virtual void add_scores(Tail tail, const Numbers& breaks,
                          const std::function<Logs(const Curves& at)>& term,
                          const LogAtRisk& log_weight) = 0;
  // Of units that are seen only at rising `times`.
  virtual void add_inspections(double units, const Numbers& times) = 0;
  virtual double log_cumhaz(double time) = 0;
};

class Scheme {
 public:
  virtual ~Scheme() = default;

  virtual void add_rows(const Units& units, Rows& rows) const;
  // Hands over its units for spacings and distances.
  virtual void pool(const Units& units, PooledSample& pooled) const;
  // The fields that differ from one draw to the next.
  virtual NamedColumns drawn_fields(const Units& units) const = 0;

  // `part` has this scheme. The drawer may give it a row for each unit. `lowest` is the bottom of
  // the support. Fails if the part cannot be redrawn.
  virtual std::unique_ptr<Drawer> drawer(Part& part, double lowest) const = 0;

  // Independent standard exponentials under the model. A censored unit gets its median.
  virtual Numbers residuals(const Units& units, const Levels& levels, RankLaw& ranks) const;
  // The units as standard exponential lifetimes, still censored and truncated.
  virtual std::vector<Observation> observations(const Units& units, const Levels& levels,
                                                RankLaw& ranks) const;
  // `rho` stands in for an unknown one.
  virtual Positions positions(const Units& units, double rho) const;

  // Of a design with this many observations.
  virtual void add_information(size_t size, InformationIntegrals& integrals) const;

  virtual Tail tail() const { return Tail::Upper; }
  virtual bool is_censored(const Units& units) const { return units.is_censored(); }
  // Whether it is a complete simple random sample.
  virtual bool is_simple() const { return false; }
  // Whether a value could be given as left-censored instead.
  virtual bool takes_bounds() const { return false; }
  // What says that some other unit lay below unit i, or nothing.
  virtual std::string evidence_of_smaller_value(size_t /*i*/) const { return ""; }
  // The same scheme, ranked with that correlation or with an unknown one. Null if it has no ranks.
  virtual std::shared_ptr<const Scheme> with_rho(std::optional<double> /*rho*/) const {
    return nullptr;
  }
};

// The cumulative hazards at which `units` fail, given that each outlives its entry.
void draw_independent_levels(const Units& units, Population& population, Random& random,
                             Numbers& levels);

// The cumulative hazard of the r-th of m lifetimes.
double draw_rank_level(double r, double m, Random& random);

// Fails if `units`, which depend on each other, have counts.
void refuse_counted_series(const Units& units);

// Rounding may leave a level below 0, and one beyond the support is not a number.
inline double valid_level(double level) { return std::isnan(level) ? kInf : std::max(0.0, level); }

}  // namespace ordlife
