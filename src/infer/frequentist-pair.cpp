#include "infer/frequentist-pair.h"

#include "math/error.h"
#include "model/joint-objective.h"

namespace ordlife {

namespace {

Maximum joint_maximum(const Maximum& first, const Maximum& second) {
  const auto both_masks = [&](auto mask) { return first.*mask | second.*mask << first.z.size(); };
  Maximum both;
  both.z = joined(first.z, second.z);
  both.origin = both.z;
  both.value = first.value + second.value;
  both.information = joined(first.information, second.information);
  both.converged = first.converged && second.converged;
  both.held = both_masks(&Maximum::held);
  both.level = both_masks(&Maximum::level);
  both.at_lowest = both_masks(&Maximum::at_lowest);
  both.at_highest = both_masks(&Maximum::at_highest);
  both.idle = both_masks(&Maximum::idle);
  both.is_unbounded = first.is_unbounded || second.is_unbounded;
  return both;
}

// Of a cloud whose points are square matrices, by rows.
Matrix matrix_at(const Cloud& cloud, size_t point, int size) {
  Matrix matrix(size);
  for (int k = 0; k < size * size; ++k) matrix[0][k] = cloud.link[k][point];
  return matrix;
}

}  // namespace

FrequentistPair::FrequentistPair(std::unique_ptr<Frequentist> first,
                                 std::unique_ptr<Frequentist> second)
    : SamplingInference(first->likelihood().distribution()),
      first_(std::move(first)),
      second_(std::move(second)),
      estimate_{joined(first_->point().link, second_->point().link),
                joined(first_->point().value, second_->point().value),
                joined(first_->point().root, second_->point().root)} {}

double FrequentistPair::estimate(const Quantity& quantity, Loss loss) {
  return PlugIn(first_->likelihood().distribution(), estimate_.link).estimate(quantity, loss);
}

// The two samples' refits are independent, so they can be paired in any order.
Refits FrequentistPair::refit(bool with_roots) {
  const Refits &first = first_->refits(with_roots), &second = second_->refits(with_roots);
  const int size = estimate_.link.size(), split = first_->point().link.size();
  Refits both;
  both.failed = std::max(first.failed, second.failed);
  Vector cells(size * size);
  for (size_t i = 0; i < std::min(first.points.size, second.points.size); ++i) {
    both.points.add(joined(first.points.point(i), second.points.point(i)));
    if (!with_roots) continue;
    const Matrix root =
        joined(matrix_at(first.roots, i, split), matrix_at(second.roots, i, size - split));
    std::copy_n(root[0], cells.size(), cells.begin());
    both.roots.add(cells);
  }
  return both;
}

Interval FrequentistPair::profile_interval(const Quantity& quantity, double level) {
  if (estimate_.link.size() >= kMaxCoordinates)
    throw Error(Cause::Numerical, "The two fits have too many coefficients for a profile.");
  ModelObjective &first = first_->likelihood(), &second = second_->likelihood();
  const auto of_first = QuantityProfiler::irregularities_of(first);
  const auto of_second = QuantityProfiler::irregularities_of(second);
  JointObjective likelihood(first, second);
  const Maximum top = joint_maximum(first_->peak(), second_->peak());
  QuantityProfiler profiler(likelihood, first.distribution(), top,
                            {of_first.has_moving_end || of_second.has_moving_end,
                             of_first.may_have_walls || of_second.may_have_walls});
  return profiler.interval(quantity, level);
}

Interval FrequentistPair::interval(const Quantity& quantity, IntervalMethod method, double level) {
  if (method == IntervalMethod::Profile) return profile_interval(quantity, level);
  return SamplingInference::interval(quantity, method, level);
}

}  // namespace ordlife
