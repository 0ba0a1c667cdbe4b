// Whether a user's density or hazard defines a distribution at given values of its parameters.
#pragma once

#include <optional>
#include <string>

#include "family/distribution.h"
#include "family/formula-bounds.h"

namespace ordlife {

// As describe_flaw(). An integral that cannot be found accurately counts as a flaw, so that no
// answer rests on one.
std::optional<std::string> describe_integral_flaw(Distribution& distribution,
                                                  const Parameters& link,
                                                  const SupportBounds& support);

}  // namespace ordlife
