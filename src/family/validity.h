// Whether a user's formula is a distribution at given values of its parameters.
#pragma once

#include <optional>
#include <string>

#include "family/distribution.h"

namespace ordlife {

// What makes the formula no distribution at `link`, or nothing. The text is a clause, such as "the
// distribution function falls at x = 2.5". `distribution` is on the link scale. A built-in family
// has no flaw, and the answer costs nothing.
std::optional<std::string> describe_flaw(Distribution& distribution, const Parameters& link);

}  // namespace ordlife
