// The sum of two objectives, each in coordinates of its own: the first's, and then the second's.
#pragma once

#include <algorithm>

#include "model/objective.h"

namespace ordlife {

inline Vector joined(const Vector& first, const Vector& second) {
  Vector both(first.size() + second.size());
  std::copy(second.begin(), second.end(), std::copy(first.begin(), first.end(), both.begin()));
  return both;
}

// With the two on its diagonal.
inline Matrix joined(const Matrix& first, const Matrix& second) {
  const int split = first.size();
  Matrix both(split + second.size());
  for (int i = 0; i < split; ++i) std::copy_n(first[i], split, both[i]);
  for (int i = 0; i < second.size(); ++i)
    std::copy_n(second[i], second.size(), both[split + i] + split);
  return both;
}

class JointObjective final : public Objective {
 public:
  JointObjective(Objective& first, Objective& second) : first_(first), second_(second) {
    for (const Objective* part : {&first, &second}) {
      for (int j = 0; j < part->size(); ++j) axes_.push_back(part->axis(j));
    }
    may_cancel_ = first.may_cancel() || second.may_cancel();
  }

  double value(const Vector& z) override { return first_.value(head(z)) + second_.value(tail(z)); }

  void expand(const Vector& z, Derivatives order, Expansion& out) override {
    first_.expand(head(z), order, of_first_);
    second_.expand(tail(z), order, of_second_);
    out.value = of_first_.value + of_second_.value;
    out.gradient = joined(of_first_.gradient, of_second_.gradient);
    out.hessian = joined(of_first_.hessian, of_second_.hessian);
  }

  bool is_valid(const Vector& z) override {
    return first_.is_valid(head(z)) && second_.is_valid(tail(z));
  }
  bool is_on_pole(const Vector& z) override {
    return first_.is_on_pole(head(z)) || second_.is_on_pole(tail(z));
  }
  bool has_limit_on_data(const Vector& z, int j) override {
    return j < first_.size() ? first_.has_limit_on_data(head(z), j)
                             : second_.has_limit_on_data(tail(z), j - first_.size());
  }
  bool is_at_barrier(const Vector& z) override {
    return first_.is_at_barrier(head(z)) || second_.is_at_barrier(tail(z));
  }
  void set_barrier_weight(double weight) override {
    first_.set_barrier_weight(weight);
    second_.set_barrier_weight(weight);
  }
  Numbers kinks() const override {
    Numbers both = first_.kinks();
    for (double kink : second_.kinks()) both.push_back(kink);
    std::sort(both.begin(), both.end());
    return both;
  }
  double spread() const override { return std::max(first_.spread(), second_.spread()); }

 private:
  static Vector part(const double* from, int size) {
    Vector own(size);
    std::copy_n(from, size, own.begin());
    return own;
  }
  Vector head(const Vector& z) const { return part(z.begin(), first_.size()); }
  Vector tail(const Vector& z) const { return part(z.begin() + first_.size(), second_.size()); }

  Objective& first_;
  Objective& second_;
  Expansion of_first_;
  Expansion of_second_;
};

}  // namespace ordlife
