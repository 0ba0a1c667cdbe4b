#include "integrate/line.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include "math/special.h"
#include "trace/kernels.h"

namespace ordlife {
namespace {

constexpr double kStretch = 0.2;
constexpr double kStep = 0.75;
constexpr int kFurthest = 400;  // nodes on each side, before any halving
// A tail that cannot be followed further counts as finished if its log has fallen by this much.
constexpr double kDiedAway = 16;

struct Stretch {
  double offset;
  double log_slope;
};

Stretch compute_stretch(double t) {
  return {std::sinh(kStretch * t) / kStretch, std::log(std::cosh(kStretch * t))};
}

constexpr int kTabled = 3, kReach = 512;  // halvings, and the finest nodes on each side
const auto kTable = [] {
  std::array<Stretch, 2 * kReach + 1> rows{};
  for (int k = -kReach; k <= kReach; ++k)
    rows[kReach + k] = compute_stretch(std::ldexp(kStep * k, -kTabled));
  return rows;
}();

inline Stretch stretch(int node, int halvings) {
  if (halvings <= kTabled && std::abs(node) << (kTabled - halvings) <= kReach) {
    return kTable[kReach + node * (1 << (kTabled - halvings))];
  }
  return compute_stretch(std::ldexp(kStep * node, -halvings));
}

class Integrator {
 public:
  Integrator(const LineDensity& density, Placement placement, const LineRule& rule)
      : density_(density), placement_(placement), rule_(rule) {}

  // Lays the coarse nodes, from the centre out to where both tails end.
  void explore() {
    const int count = rule_.batch == 1 ? 1 : rule_.batch * (rule_.depth < 20 ? 2 : 3);
    nodes_.reserve(80);
    first_ = -count / 2;
    extend(first_, count);
    const std::optional<int> start = first_finite();
    if (!start) return;
    low_ = high_ = top_ = *start;
    for (int side : {1, -1}) walk(side);
    while (low_ < top_ && level(low_ + 1) < floor()) ++low_;
    while (high_ > top_ && level(high_ - 1) < floor()) --high_;
    nodes_.erase(nodes_.begin() + (high_ - first_ + 1), nodes_.end());
    nodes_.erase(nodes_.begin(), nodes_.begin() + (low_ - first_));
    first_ = low_;
    found_ = true;
  }

  // A better placement, if this one is too coarse about the peak.
  std::optional<Placement> replacement() const {
    if (!found_ || open_) return std::nullopt;
    const double fall = 2 * level(top_) - level(top_ - 1) - level(top_ + 1);
    if (fall < (std::abs(top_) > 6 ? 1.5 : 8)) return std::nullopt;
    const double spacing = (z(top_ + 1) - z(top_ - 1)) / 2;
    if (fall < 30) return fit_peak(spacing);
    return Placement{z(top_), spacing / 8};
  }

  Line finish() {
    Line line;
    line.fitted = placement_;
    line.open = open_;
    if (!found_) {
      line.log_mass = open_ ? kInf : std::isnan(value(0)) ? kNaN : -kInf;
      return line;
    }
    for (;; halve()) {
      summarise(line);
      const double lightness = std::max(rule_.log_peer_mass - line.log_mass, 0.0);
      const double allowed = std::min(rule_.tolerance * std::exp(lightness / 2), 0.1);
      const bool enough = line.error <= allowed && halvings_ >= rule_.min_halvings;
      if (enough || open_ || halvings_ >= rule_.max_halvings) return line;
    }
  }

 private:
  struct Node {
    double z;
    double value;  // the log density
    double level;  // the log weight, up to a constant; -inf unless the value is finite
  };

  double z(int node) const { return nodes_[node - first_].z; }
  double value(int node) const { return nodes_[node - first_].value; }
  double level(int node) const { return nodes_[node - first_].level; }
  double floor() const { return level(top_) - rule_.depth; }
  int end() const { return first_ + static_cast<int>(nodes_.size()); }

  // Fills every stride-th of the nodes from `from`.
  void fill(int from, int count, int stride) {
    constexpr int kMost = 32;
    for (; count > 0; count -= kMost, from += kMost * stride) {
      const int size = std::min(count, kMost);
      std::array<double, kMost> at, log_slope, out;
      for (int i = 0; i < size; ++i) {
        const Stretch map = stretch(from + i * stride, halvings_);
        at[i] = placement_.centre + placement_.scale * map.offset;
        log_slope[i] = map.log_slope;
      }
      density_(at.data(), size, out.data());
      for (int i = 0; i < size; ++i) {
        nodes_[from + i * stride - first_] = {at[i], out[i],
                                              out[i] < kInf ? out[i] + log_slope[i] : -kInf};
      }
    }
  }

  void extend(int from, int count) {
    nodes_.insert(from < first_ ? nodes_.begin() : nodes_.end(), count, Node{});
    first_ = std::min(first_, from);
    fill(from, count, 1);
  }

  void reach(int node) {
    if (node >= end()) extend(end(), rule_.batch);
    if (node < first_) extend(first_ - rule_.batch, rule_.batch);
  }

  bool too_far(int node) const {
    const double limit = std::max(1e13 * placement_.scale, rule_.has_units ? 0 : 1e7);
    return std::abs(node) >= kFurthest || std::abs(z(node) - placement_.centre) > limit;
  }

  std::optional<int> first_finite() {
    for (int node = 0;; node = node > 0 ? -node : 1 - node) {
      reach(node);
      if (level(node) > -kInf) return node;
      if (value(node) == kInf) open_ = true;
      if (open_ || too_far(node)) return std::nullopt;
    }
  }

  void walk(int side) {
    int& node = side > 0 ? high_ : low_;
    for (bool rising = true; rising || level(node) >= floor();) {
      if (too_far(node)) {
        if (rising || level(node) > level(top_) - kDiedAway) open_ = true;
        return;
      }
      node += side;
      reach(node);
      if (level(node) > level(top_)) top_ = node;
      if (level(node) == -kInf) {
        if (!open_) open_ = is_cliff(node - side, node);
        return;
      }
      rising = level(node) > level(node - side);
    }
  }

  // Whether the arithmetic gives out between two nodes before the density has died away.
  bool is_cliff(int inner, int outer) const {
    if (value(outer) == -kInf && (rule_.has_units || std::abs(z(outer)) < 600)) return false;
    const double negligible = level(top_) - kDiedAway - (level(inner) - value(inner));
    const double resolution =
        (rule_.has_units ? placement_.scale : std::min(placement_.scale, 1.0)) / 100;
    double good = z(inner), bad = z(outer), last = value(inner);
    for (int i = 0; i < 60 && last > negligible && std::abs(bad - good) > resolution; ++i) {
      const double middle = (good + bad) / 2;
      double there = 0;
      density_(&middle, 1, &there);
      (std::isfinite(there) ? good : bad) = middle;
      if (std::isfinite(there)) last = there;
    }
    return last > negligible;
  }

  void halve() {
    ++halvings_;
    first_ *= 2;
    const size_t cells = nodes_.size() - 1;
    nodes_.resize(2 * cells + 1);
    for (size_t i = cells; i > 0; --i) nodes_[2 * i] = nodes_[i];
    fill(first_ + 1, static_cast<int>(cells), 2);
    top_ *= 2;
    for (int node = first_; node < end(); ++node) {
      if (level(node) > level(top_)) top_ = node;
    }
  }

  // The parabola through the density's highest node and its neighbours.
  Placement fit_peak(double widest) const {
    int k = top_;
    for (int side : {1, -1}) {
      while (k + side > first_ && k + side < end() - 1 && value(k + side) > value(k)) k += side;
    }
    if (k == first_ || k == end() - 1) return {z(k), widest};
    const double left = (value(k) - value(k - 1)) / (z(k) - z(k - 1));
    const double right = (value(k + 1) - value(k)) / (z(k + 1) - z(k));
    const double curvature = 2 * (left - right) / (z(k + 1) - z(k - 1));
    if (!(curvature > 0 && curvature < kInf)) return {z(k), widest};
    const double narrowest = (z(k + 1) - z(k - 1)) / 12;  // Beside a wall, a parabola exaggerates.
    return {std::clamp((z(k - 1) + z(k)) / 2 + left / curvature, z(k - 1), z(k + 1)),
            std::min(std::max(1 / std::sqrt(curvature), narrowest), widest)};
  }

  // The alternating sum is the change from the rule of twice the step. It can vanish by chance,
  // so the sum over every third node, which cannot, vouches for it.
  void summarise(Line& line) const {
    int from = first_, to = end();
    while (level(from) == -kInf) ++from;
    while (level(to - 1) == -kInf) --to;
    const size_t count = to - from;
    const double top = level(top_);
    line.first = from;
    line.z.resize(count);
    line.log_weight.resize(count);
    for (int node = from; node < to; ++node) {
      line.z[node - from] = z(node);
      line.log_weight[node - from] = std::max(level(node) - top, -700.0);
    }
    std::array<double, 6> part{};
    std::array<double, 16 * part.size()> weight;
    double squares = 0;
    const double middle = z(top_);
    for (size_t first = 0; first < count; first += weight.size()) {
      const size_t size = std::min(weight.size(), count - first);
      kernels().exp(&line.log_weight[first], size, weight.data());
      for (size_t i = 0, phase = 0; i < size; ++i, phase = phase == 5 ? 0 : phase + 1) {
        part[phase] += weight[i];
        squares += weight[i] * square((line.z[first + i] - middle) / placement_.scale);
      }
    }
    const double a = part[0] + part[3], b = part[1] + part[4], c = part[2] + part[5];
    const double sum = a + b + c;
    const double third = std::sqrt((square(a - b) + square(b - c) + square(c - a)) / 2) / sum;
    line.error =
        std::max(std::abs(1 - 2 * (part[0] + part[2] + part[4]) / sum), third * std::sqrt(third));
    const double log_unit = top + std::log(std::ldexp(kStep * placement_.scale, -halvings_));
    for (double& log_weight : line.log_weight) log_weight += log_unit;
    line.log_mass = log_unit + std::log(sum);
    line.fitted = fit_peak(placement_.scale * std::max(std::sqrt(squares / sum), 0.1));
  }

  const LineDensity& density_;
  Placement placement_;
  const LineRule& rule_;
  std::vector<Node> nodes_;  // from number first_ on
  int first_ = 0, low_ = 0, high_ = 0, top_ = 0;
  int halvings_ = 0;
  bool found_ = false, open_ = false;
};

}  // namespace

Line integrate_line(const LineDensity& density, Placement placement, const LineRule& rule) {
  // Two peaks may each call for the other's placement without end. Halving resolves both.
  constexpr int kMostMoves = 60;
  placement.scale = std::max(placement.scale, 1e-13 * std::abs(placement.centre));
  for (int moves = 0; placement.scale > 1e-14 * std::abs(placement.centre); ++moves) {
    Integrator integrator(density, placement, rule);
    integrator.explore();
    const std::optional<Placement> better = integrator.replacement();
    if (!better || moves == kMostMoves) return integrator.finish();
    placement = *better;
  }
  Line unresolved;
  unresolved.log_mass = kNaN;
  return unresolved;
}

}  // namespace ordlife
