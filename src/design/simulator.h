// Draws samples from a design, or by the schemes of an observed sample. It belongs to one thread.
#pragma once

#include "design/modes.h"

namespace ordlife {

// Whether a drawn sample waits for a value that never comes: the failure of a unit that never
// fails, or a record beyond the last of a finite population. Such a value is infinite, so Rows
// refuses the sample.
inline bool never_ends(const Sample& sample) {
  return std::any_of(sample.begin(), sample.end(), [](const Part& part) {
    const Numbers& values = part.units.lower;
    return std::find(values.begin(), values.end(), kInf) != values.end();
  });
}

class Simulator {
 public:
  // Fails if some part cannot be redrawn.
  Simulator(const Sample& design, Population population)
      : population_(std::move(population)), drawn_(design) {
    for (size_t i = 0; i < design.size(); ++i) {
      // A design sees the modes that the family has, and a sample those that it saw before.
      Units& units = drawn_[i].units;
      sees_modes_.push_back(population_.has_modes() &&
                            (units.lower.empty() || !units.mode.empty()));
      units.mode.clear();
      units.mode_names.clear();
      drawers_.push_back(design[i].scheme->drawer(drawn_[i], population_.lowest()));
    }
  }

  // The sample is overwritten by the next draw.
  const Sample& draw(Random& random) {
    for (size_t i = 0; i < drawn_.size(); ++i) {
      drawers_[i]->draw(population_, random, drawn_[i]);
      if (sees_modes_[i]) draw_modes(population_, random, drawn_[i].units);
    }
    return drawn_;
  }

  std::string assumptions(size_t part) const { return drawers_[part]->assumptions(); }

 private:
  Population population_;
  Sample drawn_;
  std::vector<std::unique_ptr<Drawer>> drawers_;
  std::vector<bool> sees_modes_;
};

}  // namespace ordlife
