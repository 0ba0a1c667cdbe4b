#pragma once

#include "model/model-objective.h"

namespace ordlife {

// The normal approximation to a posterior, from which every method starts. `hint` is links, or
// null.
Mode find_mode(ModelObjective& objective, const Vector* hint);

}  // namespace ordlife
