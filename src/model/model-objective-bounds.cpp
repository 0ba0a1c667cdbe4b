// How a sample bounds the coordinates that move an end of the support.
#include "math/error.h"
#include "model/model-objective.h"
#include "model/poles.h"

namespace ordlife {

void ModelObjective::bound_by_data(const Rows& rows) {
  ends_.observe(rows);
  const std::vector<Axis> before = axes_;
  for (int j = 0; j < size(); ++j) {
    axes_[j].transform.low = coordinates_[j].range.lower;
    axes_[j].transform.high = coordinates_[j].range.upper;
    axes_[j].starts_at_data = axes_[j].stops_at_data = false;
  }
  for (Tail end : kBothEnds) bound_by_end(end);
  for (int j = 0; j < size(); ++j) {
    Axis& axis = axes_[j];
    if (axis.starts_at_data == before[j].starts_at_data &&
        axis.stops_at_data == before[j].stops_at_data)
      continue;
    axis.has_units = axis.transform.link == Transform::Identity && !axis.transform.bounded();
    coordinates_[j].batch.reset();
    coordinates_[j].single.reset();
  }
}

void ModelObjective::bound_by_end(Tail end) {
  if (ends_.movers(end).none()) {
    if (ends_.gap(end, Vector(size())) < -ends_.rounding(end)) refuse_end(end);
    return;
  }
  const auto [j, side] = ends_.bound(end);
  const std::optional<double> last = j >= 0 ? ends_.last_link(end) : std::nullopt;
  if (!last) return;
  Transform& map = axes_[j].transform;
  if (side < 0) {
    map.low = std::max(map.low, *last);
    axes_[j].starts_at_data = true;
  } else {
    map.high = std::min(map.high, *last);
    axes_[j].stops_at_data = true;
  }
  if (!(map.low < map.high)) refuse_end(end);
}

void ModelObjective::refuse_end(Tail end) const {
  const Family& family = model_.family();
  std::vector<std::string> names;
  for (int k = 0; k < family.size(); ++k) {
    if ((parameters_of_end(family, end) >> k & 1U) != 0)
      names.push_back("`" + family.parameters[k].name + "`");
  }
  const bool is_top = end == Tail::Upper;
  const std::string what = is_top ? "the top of the support" : "the start of the support";
  throw Error(Cause::Input, (is_top ? "The data reach " : "A unit failed by ") +
                                format_number(ends_.extreme(end)) + ", but " +
                                (names.size() == 1 ? names[0] + ", " + what + "," : what) + " is " +
                                (ends_.movers(end).none() ? "fixed" : "held by its prior") +
                                (is_top ? " below that." : " above that."));
}

std::optional<double> ModelObjective::value_met(int j, double side) const {
  for (Tail end : kBothEnds) {
    const MovingEnds::Bound& bound = ends_.bound(end);
    if (bound.coordinate != j || bound.side != side || !axis(j).meets_data(side)) continue;
    if (ends_.last_link(end) == (side < 0 ? transform(j).low : transform(j).high))
      return ends_.extreme(end);
  }
  return std::nullopt;
}

bool ModelObjective::is_on_pole(const Vector& z) { return ordlife::is_on_pole(*this, z); }

// The chance of a judged rank nears its limit too slowly for the values to show it.
bool ModelObjective::has_limit_on_data(const Vector& z, int j) {
  if (j == model_.support_coordinate()) return true;
  return std::any_of(std::begin(kBothEnds), std::end(kBothEnds), [&](Tail end) {
    const MovingEnds::Bound& bound = ends_.bound(end);
    return bound.coordinate == j && z[j] == bound.side * kInf &&
           ends_.density_jumps(end, to_link(z));
  });
}

// Where the density falls to zero at the end, the likelihood is its own barrier.
bool ModelObjective::is_at_barrier(const Vector& z) {
  constexpr double kClose = 1e-3;
  if (goal_ != Goal::Likelihood ||
      !(ends_.is_barrier(Tail::Lower) || ends_.is_barrier(Tail::Upper)))
    return false;
  const Vector link = to_link(z);
  return std::any_of(std::begin(kBothEnds), std::end(kBothEnds), [&](Tail end) {
    return ends_.is_barrier(end) && ends_.gap(end, link) < kClose * ends_.span() &&
           ends_.density_jumps(end, link);
  });
}

bool ModelObjective::may_end_before(double time) const {
  const int j = model_.support_coordinate();
  if (j < 0 || !(time > 0)) return false;
  const double link = to_link_scale(Domain::Positive, time);
  return link > transform(j).low && link < transform(j).high;
}

std::unique_ptr<ModelObjective> ModelObjective::reaching(double time) const {
  auto part = std::make_unique<ModelObjective>(model_, goal_);
  for (int j = 0; j < size(); ++j) part->set_prior(j, prior(j));
  part->coordinates_[model_.support_coordinate()].range.lower =
      to_link_scale(Domain::Positive, time);
  part->observe(*rows_);
  return part;
}

Transform ModelObjective::lane_transform(int j, int lane) const {
  Transform result = transform(j);
  if (axis(j).starts_at_data) result.low = coordinates_[j].lane_low[lane];
  if (axis(j).stops_at_data) result.high = coordinates_[j].lane_high[lane];
  return result;
}

Numbers ModelObjective::kinks() const {
  if (kinks_) return *kinks_;
  Numbers& links = kinks_.emplace();
  for (Tail end : kBothEnds) {
    const Numbers own = ends_.kinks(end, *rows_);
    links.insert(links.end(), own.begin(), own.end());
  }
  return links;
}

}  // namespace ordlife
