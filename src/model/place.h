// One set of covariates, at which a model gives a single distribution.
#pragma once

#include <optional>
#include <vector>

#include "model/model.h"

namespace ordlife {

class Place {
 public:
  // For a model without covariates.
  explicit Place(const Model& model) : model_(&model) {}

  // That row of `covariates`, which has a table for each predictor.
  Place(const Model& model, const std::vector<Covariates>& covariates, size_t row)
      : model_(&model) {
    for (size_t i = 0; i < covariates.size(); ++i)
      links_.push_back(model.predictors()[i].at(covariates[i], row));
  }

  const Model& model() const { return *model_; }

  // The same place, for a unit that can fail by that one of the family's modes alone.
  Place for_mode(size_t mode) const {
    Place result = *this;
    result.mode_ = mode;
    return result;
  }
  // `whole` is the row family's.
  Distribution& distribution(Distribution& whole) const {
    return mode_ ? whole.of_mode(*mode_) : whole;
  }

  // The row family's links at each point. They may point into `link` and `storage`.
  ParameterColumns parameters(const Columns& link, size_t count, Numbers& storage) const {
    ParameterColumns result = model_->shared_parameters(link);
    storage.resize(links_.size() * count);
    for (size_t i = 0; i < links_.size(); ++i) {
      links_[i].evaluate(link, count, &storage[i * count]);
      result[model_->predictors()[i].parameter()] = {&storage[i * count], true};
    }
    return result;
  }

 private:
  const Model* model_;
  std::vector<LinearForm> links_;  // by predictor
  std::optional<size_t> mode_;
};

}  // namespace ordlife
