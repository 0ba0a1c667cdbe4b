// Structural identifiability: parameters that no sample can separate, however large.
#pragma once

#include <vector>

#include "family/family.h"

namespace ordlife {

// The free parameters (the bits of `free_mask`) whose effect on the distribution other free ones
// can undo, in rising order. The fixed ones are held at `link_values`; its other elements are
// ignored.
std::vector<int> inseparable_parameters(const Family& family, const Parameters& link_values,
                                        unsigned free_mask);

}  // namespace ordlife
