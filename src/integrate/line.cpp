#include "integrate/line.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "integrate/aliasing.h"
#include "integrate/stretch.h"
#include "math/special.h"
#include "trace/kernels.h"

namespace ordlife {

// Walks out from a line's centre, and leaves it with the nodes that matter.
class Line::Explorer {
 public:
  Explorer(Line& line, const LineDensity& density, const LineRule& rule)
      : line_(line),
        density_(density),
        rule_(rule),
        negligible_(rule.log_peer_peak - line.log_unit_ - rule.depth) {}

  // Returns whether any node has weight.
  bool explore() {
    lay_expected_nodes();
    const std::optional<int> start = first_finite();
    if (!start) return false;
    line_.top_ = *start;
    int high = walk(*start, 1);
    int low = walk(*start, -1);
    while (low < line_.top_ && level(low + 1) < floor()) ++low;
    while (high > line_.top_ && level(high - 1) < floor()) --high;
    std::vector<Node>& nodes = line_.nodes_;
    nodes.erase(nodes.begin() + (high - line_.first_ + 1), nodes.end());
    nodes.erase(nodes.begin(), nodes.begin() + (low - line_.first_));
    line_.first_ = low;
    return true;
  }

 private:
  // A tail that cannot be followed further counts as finished if its log has fallen by this much.
  static constexpr double kDiedAway = 16;
  // Even the lightest line is followed this far down, so that its mass is roughly right.
  static constexpr double kLeastDepth = 6;
  // A smaller rise in the log density, from one node to the next, is a plateau.
  static constexpr double kLeastRise = 0.01;

  double level(int number) const { return line_.level(number); }
  double value(int number) const { return line_.node(number).value; }
  double z(int number) const { return line_.node(number).z; }

  double floor() const {
    const double top = level(line_.top_);
    return std::clamp(negligible_, top - rule_.depth, top - kLeastDepth);
  }

  void lay_expected_nodes() {
    const Placement& placement = line_.placement_;
    const int expected = placement.below + 1 + placement.above;
    const int count =
        rule_.batch == 1 ? 1 : (expected + rule_.batch - 1) / rule_.batch * rule_.batch;
    line_.nodes_.reserve(std::max(count, expected) + rule_.batch);
    line_.first_ = rule_.batch == 1 ? 0 : -placement.below - (count - expected) / 2;
    extend(line_.first_, count);
  }

  void extend(int from, int count) {
    std::vector<Node>& nodes = line_.nodes_;
    nodes.insert(from < line_.first_ ? nodes.begin() : nodes.end(), count, Node{});
    line_.first_ = std::min(line_.first_, from);
    line_.fill(density_, from, count, 1);
  }

  void reach(int number) {
    if (number >= line_.end()) extend(line_.end(), rule_.batch);
    if (number < line_.first_) extend(line_.first_ - rule_.batch, rule_.batch);
  }

  bool is_too_far(int number) const {
    const Placement& placement = line_.placement_;
    const double limit = std::max(1e13 * placement.scale, rule_.has_units ? 0 : 1e7);
    return std::abs(number) >= kFurthestNode || std::abs(z(number) - placement.centre) > limit;
  }

  std::optional<int> first_finite() {
    for (int number = 0;; number = number > 0 ? -number : 1 - number) {
      reach(number);
      if (level(number) > -kInf) return number;
      if (value(number) == kInf) line_.is_open_ = true;
      if (line_.is_open_ || is_too_far(number)) return std::nullopt;
    }
  }

  // Whether the tail may end at a node, given the one before. Along a plateau the weights rise with
  // the widths, but one that lies below the region of interest is not followed.
  bool ends_at(int number, int before) const {
    if (level(number) <= level(before)) return level(number) < floor();
    return level(number) < negligible_ && value(number) < value(before) + kLeastRise;
  }

  // Returns the last node on that side.
  int walk(int number, int side) {
    for (bool is_rising = true;;) {
      if (is_too_far(number)) {
        if (is_rising || level(number) > level(line_.top_) - kDiedAway) line_.is_open_ = true;
        return number;
      }
      const int before = number;
      number += side;
      reach(number);
      if (level(number) > level(line_.top_)) line_.top_ = number;
      if (level(number) == -kInf) {
        if (!line_.is_open_) line_.is_open_ = is_cliff(before, number);
        return number;
      }
      if (ends_at(number, before)) return number;
      is_rising = level(number) > level(before);
    }
  }

  // Whether the arithmetic gives out between two nodes before the density has died away.
  bool is_cliff(int inner, int outer) const {
    constexpr int kMostBisections = 60;
    constexpr double kLogOfOverflow = 600;
    // A density may fall to zero at a wall, but a whole sheet vanishes only by degrees.
    const bool may_be_wall =
        rule_.has_units || (rule_.batch > 1 && std::abs(z(outer)) < kLogOfOverflow);
    if (value(outer) == -kInf && may_be_wall) return false;
    const double log_slope = level(inner) - value(inner);
    const double log_width = log_slope + line_.log_unit_;
    const double died_away = std::max(level(line_.top_) - kDiedAway, negligible_) - log_slope;
    const double scale = line_.placement_.scale;
    const double resolution = (rule_.has_units ? scale : std::min(scale, 1.0)) / 100;
    double good = z(inner), bad = z(outer), last = value(inner);
    for (int i = 0; i < kMostBisections && last > died_away && std::abs(bad - good) > resolution;
         ++i) {
      const double middle = (good + bad) / 2;
      double there = 0;
      density_({&middle, &log_width, 1}, &there);
      (std::isfinite(there) ? good : bad) = middle;
      if (std::isfinite(there)) last = there;
    }
    return last > died_away;
  }

  Line& line_;
  const LineDensity& density_;
  const LineRule& rule_;
  double negligible_;  // the level at which the heaviest peer's tails end
};

Line::Line(const LineDensity& density, const Placement& placement, const LineRule& rule)
    : placement_(placement),
      fitted_(placement),
      has_units_(rule.has_units),
      log_unit_(std::log(kStep * placement.scale)) {
  if (Explorer(*this, density, rule).explore()) {
    summarise();
    return;
  }
  log_mass_ = is_open_ ? kInf : std::isnan(node(0).value) ? kNaN : -kInf;
  nodes_ = {};
}

// Fills every stride-th of the nodes from `from`.
void Line::fill(const LineDensity& density, int from, int count, int stride) {
  constexpr int kMost = 32;
  for (; count > 0; count -= kMost, from += kMost * stride) {
    const int size = std::min(count, kMost);
    std::array<double, kMost> at, log_width, out;
    for (int i = 0; i < size; ++i) {
      const Stretch map = stretch(from + i * stride, halvings_);
      at[i] = placement_.centre + placement_.scale * map.offset;
      log_width[i] = log_unit_ + map.log_slope;
    }
    density({at.data(), log_width.data(), static_cast<size_t>(size)}, out.data());
    for (int i = 0; i < size; ++i) {
      const double level = out[i] < kInf ? out[i] + (log_width[i] - log_unit_) : -kInf;
      nodes_[from + i * stride - first_] = {at[i], out[i], level};
    }
  }
}

std::optional<Placement> Line::replacement() const {
  // Second differences of the log weights about the top: too sharp near the centre, or away from
  // it; and so sharp that a parabola means nothing.
  constexpr double kSharp = 8, kSharpOffCentre = 1.5, kUnresolved = 30;
  constexpr int kNearCentre = 6;
  if (size() == 0 || is_open_ || top_ == first_ || top_ == end() - 1) return std::nullopt;
  const double fall = 2 * level(top_) - level(top_ - 1) - level(top_ + 1);
  if (fall < (std::abs(top_) > kNearCentre ? kSharpOffCentre : kSharp)) return std::nullopt;
  const double spacing = (node(top_ + 1).z - node(top_ - 1).z) / 2;
  return fall < kUnresolved ? fit_peak(spacing) : Placement{node(top_).z, spacing / 8};
}

// Where the root of the density bends most.
int Line::sharpest_node() const {
  const double highest = node(densest_node()).value;
  const auto slope_after = [&](int k) {
    const auto height = [&](const Node& at) {
      return at.level > -kInf ? std::exp((at.value - highest) / 2) : 0;
    };
    return (height(node(k + 1)) - height(node(k))) / (node(k + 1).z - node(k).z);
  };
  int sharpest = top_;
  double most = 0, before = slope_after(first_);
  for (int k = first_ + 1; k < end() - 1; ++k) {
    const double after = slope_after(k);
    const double bend = std::abs(after - before) / (node(k + 1).z - node(k - 1).z);
    if (bend > most) {
      most = bend;
      sharpest = k;
    }
    before = after;
  }
  return sharpest;
}

std::optional<Placement> Line::placement_at_step() const {
  constexpr double kDistant = 4 * kWidestLog, kStepInLog = 2;
  if (has_units_ || size() == 0 || is_open_ || fitted_.scale < kWidestLog) return std::nullopt;
  const int k = sharpest_node();
  if (k == first_ || k == end() - 1) return std::nullopt;
  const double second_difference = 2 * node(k).value - node(k - 1).value - node(k + 1).value;
  const bool is_resolved = std::abs(second_difference) < kStepInLog;
  if (is_resolved || node(k + 1).z - node(k - 1).z < 2 * kDistant) return std::nullopt;
  return Placement{node(k).z, kWidestLog};
}

void Line::halve(const LineDensity& density) {
  ++halvings_;
  first_ *= 2;
  const size_t cells = nodes_.size() - 1;
  nodes_.resize(2 * cells + 1);
  for (size_t i = cells; i > 0; --i) nodes_[2 * i] = nodes_[i];
  fill(density, first_ + 1, static_cast<int>(cells), 2);
  summarise();
}

void Line::update(const LineDensity& density) {
  fill(density, first_, static_cast<int>(nodes_.size()), 1);
  summarise();
}

// The peak of the density that lies uphill from the heaviest node.
int Line::densest_node() const {
  int k = top_;
  for (int side : {1, -1}) {
    while (k + side > first_ && k + side < end() - 1 && node(k + side).value > node(k).value) {
      k += side;
    }
  }
  return k;
}

// The parabola through that node and its neighbours.
Placement Line::fit_peak(double widest) const {
  const int k = densest_node();
  if (k == first_ || k == end() - 1) return {node(k).z, widest};
  const Node &before = node(k - 1), &peak = node(k), &after = node(k + 1);
  const double left = (peak.value - before.value) / (peak.z - before.z);
  const double right = (after.value - peak.value) / (after.z - peak.z);
  const double curvature = 2 * (left - right) / (after.z - before.z);
  if (!(curvature > 0 && curvature < kInf)) return {peak.z, widest};
  const double narrowest = (after.z - before.z) / 12;  // Beside a wall, a parabola exaggerates.
  return {std::clamp((before.z + peak.z) / 2 + left / curvature, before.z, after.z),
          std::min(std::max(1 / std::sqrt(curvature), narrowest), widest)};
}

void Line::summarise() {
  const auto is_lower = [](const Node& a, const Node& b) { return a.level < b.level; };
  top_ = first_ + static_cast<int>(std::max_element(nodes_.begin(), nodes_.end(), is_lower) -
                                   nodes_.begin());
  for (from_ = first_; from_ < top_ && level(from_) == -kInf;) ++from_;
  for (to_ = end(); to_ > top_ + 1 && level(to_ - 1) == -kInf;) --to_;

  constexpr int kPhases = Aliasing::kPhases;
  Aliasing::Phases part{};
  std::array<double, 4 * size_t{kPhases}> weight;
  const Node top = node(top_);
  const double per_scale = 1 / placement_.scale;
  double squares = 0;
  for (int first = from_; first < to_; first += static_cast<int>(weight.size())) {
    const int count = std::min(static_cast<int>(weight.size()), to_ - first);
    const Node* some = &node(first);
    for (int i = 0; i < count; ++i) weight[i] = std::max(some[i].level - top.level, kLeastLogShare);
    std::fill(weight.begin() + count, weight.begin() + padded(count), 0.0);
    kernels().exp(weight.data(), padded(count), weight.data());
    for (int i = 0, phase = 0; i < count; ++i, phase = phase == kPhases - 1 ? 0 : phase + 1) {
      part[phase] += weight[i];
      squares += weight[i] * square((some[i].z - top.z) * per_scale);
    }
  }
  const double sum = std::accumulate(part.begin(), part.end(), 0.0);
  const Aliasing aliasing(part, sum);
  change_ = aliasing.change();
  error_ = aliasing.error();
  log_sum_ = std::log(sum);
  log_mass_ = top.level + log_unit_ - halvings_ * kLog2 + log_sum_;

  fitted_ = fit_peak(placement_.scale * std::max(std::sqrt(squares / sum), 0.1));
  if (!has_units_ && fitted_.scale > kWidestLog) fitted_ = {node(sharpest_node()).z, kWidestLog};
  fitted_.below = std::max(-first_ / (1 << halvings_), 1);
  fitted_.above = std::max((end() - 1) / (1 << halvings_), 1);
}

}  // namespace ordlife
