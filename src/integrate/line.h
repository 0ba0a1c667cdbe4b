// One-dimensional integration of a black-box log density over the whole real line.
//
// The rule is the trapezoid after a stretch (stretch.h). Its error falls exponentially as the step
// halves. A line is first explored, at its coarsest step, and may then be halved at any time.
#pragma once

#include <algorithm>
#include <functional>
#include <optional>
#include <vector>

#include "math/constants.h"

namespace ordlife {

// Along a coordinate that has no units, as a log has none, no line has a larger scale. A density
// that is wider has a plateau, and its edges are no wider than this.
inline constexpr double kWidestLog = 1;

struct Placement {
  double centre = 0;
  double scale = 1;
  // The nodes that it is likely to need on each side of the centre.
  int below = 11;
  int above = 12;
};

struct LineRule {
  double depth;    // the fall in the log weight at which a tail ends
  int batch;       // nodes that cost no more together than alone
  bool has_units;  // as for an Objective's coordinate
  // The highest log_peak() among the lines that this one is added to. The fall counts from there.
  double log_peer_peak;
};

// Some points of a line. Their log widths are what exploring weighs their densities by.
struct LinePoints {
  const double* z;
  const double* log_width;
  size_t count;
};
using LineDensity = std::function<void(const LinePoints& points, double* out)>;

class Line {
 public:
  // One whose density is narrower than doubles can resolve. Its mass is NaN.
  Line() = default;
  // Lays the coarsest nodes, from the centre out to where both tails end.
  Line(const LineDensity& density, const Placement& placement, const LineRule& rule);

  // A better placement, if this one is too coarse about the peak.
  std::optional<Placement> replacement() const;
  // The same, if the density has a step far from the centre, between two distant nodes.
  std::optional<Placement> placement_at_step() const;
  void halve(const LineDensity& density);
  // Asks for the density at every node again.
  void update(const LineDensity& density);

  double log_mass() const { return log_mass_; }
  // The log weight of the heaviest node, at the coarsest step.
  double log_peak() const { return size() > 0 ? level(top_) + log_unit_ : log_mass_; }
  // Of the mass, as for an Aliasing.
  double change() const { return change_; }
  double error() const { return error_; }
  int halvings() const { return halvings_; }
  // Whether a tail did not die away.
  bool is_open() const { return is_open_; }
  // The best placement for a line like this.
  const Placement& fitted() const { return fitted_; }

  // The nodes that have weight, in rising order.
  size_t size() const { return to_ - from_; }
  size_t peak() const { return top_ - from_; }
  double z(size_t i) const { return node(from_ + static_cast<int>(i)).z; }
  // The shares sum to 1.
  double log_share(size_t i) const {
    return std::max(level(from_ + static_cast<int>(i)) - level(top_), kLeastLogShare) - log_sum_;
  }
  // Of the density that integrates to 1.
  double log_density(size_t i) const { return node(from_ + static_cast<int>(i)).value - log_mass_; }
  bool is_odd(size_t i) const { return ((static_cast<unsigned>(from_) + i) & 1U) != 0; }

 private:
  static constexpr double kLeastLogShare = -700;

  struct Node {
    double z;
    double value;  // the log density
    double level;  // the log weight, up to a constant; -inf unless the value is finite
  };
  class Explorer;

  // Nodes are numbered from t = 0.
  const Node& node(int number) const { return nodes_[number - first_]; }
  double level(int number) const { return node(number).level; }
  int end() const { return first_ + static_cast<int>(nodes_.size()); }

  void fill(const LineDensity& density, int from, int count, int stride);
  Placement fit_peak(double widest) const;
  int densest_node() const;
  int sharpest_node() const;
  void summarise();

  Placement placement_;
  Placement fitted_;
  std::vector<Node> nodes_;  // from number first_ on
  int first_ = 0;
  int top_ = 0;
  int from_ = 0;  // with to_, the nodes that have weight
  int to_ = 0;
  int halvings_ = 0;
  bool has_units_ = false;
  bool is_open_ = false;
  double log_unit_ = 0;  // from a level to a log weight, at the coarsest step
  double log_sum_ = 0;   // of the weights, relative to the top's
  double log_mass_ = kNaN;
  double change_ = 0;
  double error_ = 0;
};

}  // namespace ordlife
