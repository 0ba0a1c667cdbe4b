#pragma once

namespace ordlife {

// x^(shape - 1) exp(-rate x), as a prior, a likelihood or a conditional density.
struct GammaKernel {
  double shape;
  double rate;
};

}  // namespace ordlife
