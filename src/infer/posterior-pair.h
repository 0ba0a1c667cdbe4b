// The posteriors of two independent samples, as one. A quantity of both takes the first's links and
// then the second's. It must be bounded, as a probability is.
//
// Their product has too many dimensions for a grid. So each point of one lattice is carried into
// both posteriors: through a grid's conditional quantiles, or to a draw.
#pragma once

#include <array>

#include "infer/posterior.h"

namespace ordlife {

class PosteriorPair final : public Posterior {
 public:
  struct Part {
    std::unique_ptr<Posterior> posterior;
    Vector mode;  // links
  };

  // `distribution` is the first's.
  PosteriorPair(Distribution& distribution, Part first, Part second);

  double moment(const Quantity& quantity, Moment moment) override;
  std::unique_ptr<Law> marginal(const Quantity& quantity) override;
  double estimate(const Quantity& quantity, Loss loss) override;
  double integration_error() const override;

 private:
  const Cloud& links_of(const Quantity& quantity);
  void check_copies();
  double moment_in_part(const Quantity& quantity, Moment moment, size_t part, const Vector& other);
  double expanded_moment(const Quantity& quantity, Moment moment);

  std::array<Part, 2> parts_;
  Cloud points_;
  size_t first_copy_ = 0;  // how many of them come from the first copy of the lattice
  Cloud links_;            // of the latest quantity, at those points and with their weights
  std::uint64_t latest_ = 0;
  double error_ = 0;
};

}  // namespace ordlife
