#include "infer/side-by-side.h"

#include "infer/maximum.h"
#include "math/error.h"

namespace ordlife {

bool SideBySideRefits::suits(const ModelObjective& objective) {
  const Model& model = objective.model();
  for (int j = 0; j < model.size(); ++j) {
    if (objective.transform(j).bounded() || objective.axis(j).ends == Axis::Ends::Attained)
      return false;
  }
  return has_one_peak(model) && !model.is_regression() && !model.family().ends &&
         model.size() > 0 && model.size() <= PlainClimb::kMostCoordinates;
}

SideBySideRefits::SideBySideRefits(const ModelObjective& objective, const Vector& link,
                                   Effort effort)
    : objective_(objective),
      likelihood_(objective.model()),
      start_(objective, objective.start_at(link), effort) {}

// A sample that may be refused is left to a single fit.
bool SideBySideRefits::compile(const Sample& sample, Rows& rows) const {
  try {
    rows.compile(sample, objective_.model().row_family());
  } catch (const Error&) {
    return false;
  }
  return rows.block(kAtLowest).size == 0;
}

// Until no more than `may_remain` of the group are still climbing.
void SideBySideRefits::climb_together(const int* group, int size, int may_remain) {
  observed_.resize(size);
  for (int lane = 0; lane < size; ++lane) observed_[lane] = &rows_[group[lane]];
  likelihood_.observe_each(observed_);

  std::array<std::array<double, kPadding>, PlainClimb::kMostCoordinates> z{};
  Columns link(objective_.size());
  for (int j = 0; j < link.size(); ++j) link[j] = {z[j].data(), true};
  enum Output : std::uint8_t { kSlope, kBend, kTwist, kSecondSlope, kSecondBend, kOutputs };
  std::array<Lanes, kOutputs> out;
  for (int climbing = size; climbing > may_remain;) {
    for (int lane = 0; lane < size; ++lane) {
      for (size_t j = 0; j < z.size(); ++j) z[j][lane] = climbs_[group[lane]].z()[j];
    }
    likelihood_.expand_each(link, size, out.data());
    for (int lane = 0; lane < size; ++lane) {
      PlainClimb& climb = climbs_[group[lane]];
      if (climb.state() != PlainClimb::State::Climbing) continue;
      PlainClimb::Local at;
      at.gradient[0] = out[kSlope][lane];
      at.curvature[0] = -out[kBend][lane];
      if (link.size() > 1) {
        at.coupling = -out[kTwist][lane];
        at.gradient[1] = out[kSecondSlope][lane];
        at.curvature[1] = -out[kSecondBend][lane];
      }
      climb.advance(at);
      if (climb.state() != PlainClimb::State::Climbing) --climbing;
    }
  }
}

void SideBySideRefits::write(const PlainClimb& climb, std::optional<Estimate>& out) const {
  const int size = objective_.size();
  if (!out) out = Estimate{Vector(size), Vector(size), Matrix(size)};
  climb.write_covariance_root(out->root);
  for (int j = 0; j < size; ++j) {
    const double z = climb.z()[j];
    if (objective_.transform(j).link == Transform::Log && std::abs(z) > kLargestLog)
      return out.reset();
    out->link[j] = z;
    out->value[j] = objective_.transform(j).value_at_link(z);
  }
}

// A group breaks up once half of its lanes are idle, and its slower climbs join the queue again.
void SideBySideRefits::estimate(const Sample* samples, int count, std::optional<Estimate>* out) {
  queue_.clear();
  for (int i = 0; i < count; ++i) {
    climbs_[i] = start_;
    if (compile(samples[i], rows_[i])) queue_.push_back(i);
  }
  for (size_t first = 0; first < queue_.size();) {
    const size_t end = std::min(first + kPadding, queue_.size());
    climb_together(&queue_[first], static_cast<int>(end - first),
                   end == queue_.size() ? 0 : kPadding / 2);
    for (; first < end; ++first) {
      const int i = queue_[first];
      if (climbs_[i].state() == PlainClimb::State::Climbing) queue_.push_back(i);
    }
  }
  for (int i = 0; i < count; ++i) {
    if (climbs_[i].state() == PlainClimb::State::Converged) {
      write(climbs_[i], out[i]);
    } else {
      out[i].reset();
    }
  }
}

}  // namespace ordlife
