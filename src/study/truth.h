// What a study draws from.
#pragma once

#include <optional>

#include "design/finite-population.h"
#include "design/scheme.h"
#include "model/model.h"
#include "model/quantity-future.h"

namespace ordlife {

// One of the two is null.
struct Truth {
  std::shared_ptr<const Model> model;  // with no free coefficients
  std::shared_ptr<const FinitePopulation> finite;
};

// One thread's source of lifetimes. It must outlive the populations that it gives.
class TruthSource {
 public:
  explicit TruthSource(Truth truth) : truth_(std::move(truth)) {
    if (truth_.model)
      distribution_ = std::make_unique<Distribution>(truth_.model->row_family(), Scale::Link);
  }

  Population population() {
    return truth_.finite ? Population(truth_.finite) : truth_.model->population(*distribution_, {});
  }

  // An order statistic, at a place of the model. A finite population has no places.
  double draw(const Future& future, const std::optional<Place>& place, Random& random) {
    if (place) return draw_future(future, *place, *distribution_, random);
    return truth_.finite->value_at(Tail::Upper, draw_rank_level(future.rank, future.size, random));
  }

 private:
  Truth truth_;
  std::unique_ptr<Distribution> distribution_;
};

}  // namespace ordlife
