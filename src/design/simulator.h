// Draws samples from a design, or from the design that an observed sample shows.
//
// Every design is simple in the cumulative hazard, which is exponential whatever the family. So
// levels are drawn first, and one batch of quantiles turns them into lifetimes.
#pragma once

#include <vector>

#include "design/censoring.h"
#include "design/sample.h"
#include "family/distribution.h"
#include "math/random.h"
#include "model/quantity.h"

namespace ordlife {

class Simulator {
 public:
  // Both must outlive the simulator. `link` has rho after the family's parameters.
  Simulator(const Sample& design, const Family& family, const Vector& link);

  // The sample is overwritten by the next draw.
  const Sample& draw(Random& random);
  double draw_future(const Future& future, Random& random);

 private:
  void draw_ranked(const Part& design, Random& random);
  void draw_records(const Part& design, Random& random);
  void draw_timed_records(const Part& design, Random& random, Part& out);
  void draw_records_within(const Part& design, const Numbers& log_chance, Random& random);
  void draw_progressive(const Part& design, Random& random);
  void draw_entered(const Part& design, Random& random);
  void levels_to_values(Tail tail, Part& out);

  const Sample& design_;
  Distribution distribution_;
  Vector link_;
  Sample drawn_;
  std::vector<Censoring> censoring_;
  std::vector<Numbers> record_chances_;
  Numbers levels_;
};

}  // namespace ordlife
