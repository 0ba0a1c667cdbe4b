#include "integrate/cross-section.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "math/special.h"
#include "trace/kernels.h"

namespace ordlife {

namespace {

constexpr size_t kPoints = 6;  // through which each polynomial passes

// The grid's lines that matter, as Newton's polynomials in their log densities.
class CrossSections {
 public:
  CrossSections(const Grid& grid, double depth) {
    const Line& outer = grid.outer().line;
    nodes_.reserve(outer.size() * outer.size() * 2);
    lines_.reserve(outer.size());
    for (size_t i = 0; i < outer.size(); ++i) {
      const Sheet* sheet = grid.within(grid.outer(), i);
      if (sheet == nullptr || outer.log_share(i) < -depth) continue;
      add(sheet->line, outer.log_share(i), outer.is_odd(i));
    }
    terms_.resize(padded(static_cast<int>(lines_.size())));
    misses_.resize(lines_.size());
  }

  // The log of the marginal density.
  double at(double z, double log_width) {
    for (size_t i = 0; i < lines_.size(); ++i) interpolate(i, z);
    kernels().exp(terms_.data(), lines_.size(), terms_.data());
    double sum = 0, alternating = 0, miss = 0;
    for (size_t i = 0; i < lines_.size(); ++i) {
      sum += terms_[i];
      alternating += lines_[i].is_odd ? terms_[i] : -terms_[i];
      miss += terms_[i] * misses_[i];
    }
    const double width = std::exp(log_width);
    mass_ += width * sum;
    change_ += width * std::abs(alternating);
    miss_ += width * miss;
    return std::log(sum);
  }

  // Over the values so far: the change when every second line is dropped, and the size of the
  // polynomials' last terms.
  double change() const { return change_ / mass_; }
  double miss() const { return miss_ / mass_; }
  bool has_short_line() const { return has_short_line_; }

 private:
  struct Node {
    double z;
    std::array<double, kPoints> differences;  // divided, over the nodes from this one on
  };
  struct Span {
    size_t first;
    size_t end;
    bool is_odd;
  };

  void add(const Line& line, double log_share, bool is_odd) {
    const size_t first = nodes_.size(), end = first + line.size();
    has_short_line_ = has_short_line_ || line.size() < kPoints;
    lines_.push_back({first, end, is_odd});
    for (size_t i = 0; i < line.size(); ++i) {
      nodes_.push_back({line.z(i), {log_share + line.log_density(i)}});
    }
    for (size_t order = 1; order < kPoints; ++order) {
      for (size_t i = first; i + order < end; ++i) {
        const double rise = nodes_[i + 1].differences[order - 1] - nodes_[i].differences[order - 1];
        nodes_[i].differences[order] = rise / (nodes_[i + order].z - nodes_[i].z);
      }
    }
  }

  void interpolate(size_t line, double z) {
    const Node *first = &nodes_[lines_[line].first],
               *end = first + (lines_[line].end - lines_[line].first);
    terms_[line] = -kInf;
    misses_[line] = 0;
    if (z < first->z || z > end[-1].z) return;
    std::ptrdiff_t below = 0;
    for (const Node* node = first; node != end; ++node) below += node->z < z ? 1 : 0;
    constexpr auto kWidth = static_cast<std::ptrdiff_t>(kPoints);
    const Node* from =
        first + std::clamp<std::ptrdiff_t>(below - kWidth / 2, 0, end - first - kWidth);
    double value = 0, product = 1, term = 0;
    for (size_t order = 0; order < kPoints; ++order) {
      term = from->differences[order] * product;
      value += term;
      product *= z - from[order].z;
    }
    terms_[line] = value;
    misses_[line] = std::abs(term);
  }

  std::vector<Node> nodes_;
  std::vector<Span> lines_;
  Numbers terms_, misses_;  // by line, at the latest value
  double mass_ = 0, change_ = 0, miss_ = 0;
  bool has_short_line_ = false;
};

}  // namespace

std::optional<Line> inner_marginal(const Grid& grid, const Placement& placement,
                                   const LineRule& rule, double tolerance) {
  constexpr double kLargestMiss = 1e-4;  // in the log density
  constexpr double kSpareDepth = 3;
  CrossSections sections(grid, rule.depth + kSpareDepth);
  if (sections.has_short_line()) return std::nullopt;
  const auto along = [&](const LinePoints& points, double* out) {
    for (size_t i = 0; i < points.count; ++i)
      out[i] = sections.at(points.z[i], points.log_width[i]);
  };
  Line line(std::cref(along), placement, rule);
  if (line.size() == 0 || line.is_open() || line.replacement()) return std::nullopt;
  if (line.change() > tolerance) line.halve(std::cref(along));
  const bool is_sound = line.change() <= tolerance && sections.change() <= tolerance &&
                        sections.miss() <= kLargestMiss &&
                        std::abs(line.log_mass()) <= kLargestMiss;
  return is_sound ? std::optional(std::move(line)) : std::nullopt;
}

}  // namespace ordlife
