// The highest point of an objective, wherever it lies.
#pragma once

#include "model/model-objective.h"
#include "optimize/edge.h"

namespace ordlife {

// Whether one climb suffices: a built-in family with at most two parameters that coefficients move.
bool has_one_peak(const Model& model);

// From the sample alone, and also from `extra_start` (links, or null).
Maximum find_highest(ModelObjective& objective, const Vector* extra_start, Effort effort);

// The same without trusting has_one_peak().
Maximum search_from_many_starts(ModelObjective& objective, const Vector* extra_start);

// The maximum that was found before at `known` (links); if that is null, the highest.
Maximum find_maximum(ModelObjective& objective, const Vector* known, Effort effort);

// Fails if a search gave out because of the limits of doubles, and so says nothing of the model.
void check_arithmetic(const ModelObjective& objective, const Peak& peak);

// The coefficients that ran away in a climb that did not converge, and the same in words.
Mask escaping_coefficients(const ModelObjective& objective, const Peak& peak);
std::string describe_escape(const ModelObjective& objective, const Peak& peak);

}  // namespace ordlife
