// Coordinates in which a line along one of them runs in a given direction: it carries the others
// with it. Volumes do not change, and neither does the mode.
#pragma once

#include <array>
#include <cmath>

#include "integrate/grid.h"

namespace ordlife {

class Slant {
 public:
  // The coordinate that leads is the one that `direction` moves by the most standard deviations.
  Slant(const Mode& mode, const Vector& direction) : carry_(direction) {
    const auto move = [&](int j) {
      return std::abs(direction[j]) / std::sqrt(mode.covariance[j][j]);
    };
    for (int j = 1; j < direction.size(); ++j) {
      if (move(j) > move(leader_)) leader_ = j;
    }
    for (double& part : carry_) part /= direction[leader_];
    carry_[leader_] = 0;
    origin_ = mode.z[leader_];
  }

  int leader() const { return leader_; }

  Mode apply(Mode mode) const {
    const int size = carry_.size();
    for (int j = 0; j < size; ++j) {
      for (int i = 0; i < size; ++i)
        mode.covariance[j][i] -= carry_[j] * mode.covariance[leader_][i];
      for (int i = 0; i < size; ++i)
        mode.covariance[i][j] -= carry_[j] * mode.covariance[i][leader_];
    }
    return mode;
  }

  // The objective's own coordinates, which point into `storage`.
  Columns undo(const Columns& z, size_t count, std::vector<Numbers>& storage) const {
    Columns own(z.size());
    storage.resize(z.size());
    for (int j = 0; j < z.size(); ++j) {
      storage[j].resize(count);
      for (size_t i = 0; i < count; ++i) {
        storage[j][i] = z[j][i] + carry_[j] * (z[leader_][i] - origin_);
      }
      own[j] = {storage[j].data(), true};
    }
    return own;
  }

 private:
  Vector carry_;  // how far each coordinate moves with the leader
  int leader_ = 0;
  double origin_ = 0;
};

}  // namespace ordlife
