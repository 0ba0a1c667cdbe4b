#pragma once

#include <algorithm>
#include <vector>

#include "math/vector.h"

namespace ordlife {

// A constant plus a weighted sum of some of a model's links.
struct LinearForm {
  struct Term {
    int coordinate;
    double weight;
  };

  double operator()(const Vector& link) const {
    double total = constant;
    for (const Term& term : terms) total += term.weight * link[term.coordinate];
    return total;
  }

  void evaluate(const Columns& link, size_t count, double* out) const {
    std::fill_n(out, count, constant);
    for (const Term& term : terms) {
      const Column column = link[term.coordinate];
      for (size_t i = 0; i < count; ++i) out[i] += term.weight * column[i];
    }
  }

  double constant = 0;
  std::vector<Term> terms;
};

}  // namespace ordlife
