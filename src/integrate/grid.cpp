#include "integrate/grid.h"

#include <algorithm>
#include <map>

#include "math/linear.h"
#include "math/special.h"
#include "math/threads.h"

namespace ordlife {
namespace {

using Placements = std::array<Placement, kMaxGridSize>;  // by level

// A line, and the sheet within each of its nodes.
struct Sheet {
  Line line;
  std::map<double, Sheet> inner;
  Placements fitted;
};

class NestedRule {
 public:
  NestedRule(const GridDensity& density, const Objective& objective, const Mode& mode,
             const GridPlan& plan)
      : density_(density),
        objective_(objective),
        plan_(plan),
        levels_(objective.size()),
        point_(levels_) {
    Matrix covariance(levels_);
    for (int a = 0; a < levels_; ++a) {
      for (int b = 0; b < levels_; ++b) {
        covariance[a][b] = mode.covariance[plan.order[a]][plan.order[b]];
      }
    }
    root_ = Cholesky(covariance).lower();
    for (int l = 0; l < levels_; ++l) {
      const bool has_units = objective.has_units(plan.order[l]);
      start_[l] = {mode.z[plan.order[l]], has_units ? root_[l][l] : std::min(root_[l][l], 3.0)};
    }
    heaviest_.fill(-kInf);
  }

  Sheet integrate() { return integrate(0, start_); }

 private:
  Sheet integrate(int level, const Placements& guess) {
    // Past this many points lines are no longer refined, and the error says so.
    constexpr size_t kBudget = 6'000'000;
    const int j = plan_.order[level];
    const bool innermost = level == levels_ - 1;
    const LineRule rule{plan_.tolerance,
                        plan_.depth,
                        innermost ? plan_.inner_halvings : plan_.outer_halvings,
                        points_ < kBudget && plan_.tolerance < kInf ? 9 : 0,
                        innermost ? 8 : 1,
                        objective_.has_units(j),
                        heaviest_[level]};
    Sheet sheet;
    const auto along = [&](const double* z, size_t count, double* out) {
      if (innermost) {
        Columns columns = shared_columns(point_);
        columns[j] = {z, true};
        points_ += count;
        return density_(columns, count, out);
      }
      for (size_t i = 0; i < count; ++i) {
        if (++lines_ % 16 == 0) check_interrupt();
        point_[j] = z[i];
        Sheet inner = integrate(level + 1, predict(sheet, level, z[i], guess));
        out[i] = inner.line.log_mass;
        if (std::isfinite(out[i])) sheet.inner[z[i]] = std::move(inner);
      }
    };
    sheet.line = integrate_line(std::cref(along), guess[level], rule);
    sheet.fitted = innermost ? guess : predict(sheet, level, sheet.line.fitted.centre, guess);
    sheet.fitted[level] = sheet.line.fitted;
    if (!sheet.line.open) heaviest_[level] = std::fmax(heaviest_[level], sheet.line.log_mass);
    return sheet;
  }

  // Where the inner lines at z should lie: from the two nearest sheets, or at first from the
  // normal approximation.
  Placements predict(const Sheet& sheet, int level, double z, Placements guess) const {
    if (sheet.inner.size() < 2) {
      const double from = sheet.inner.empty() ? guess[level].centre : sheet.inner.begin()->first;
      if (!sheet.inner.empty()) guess = sheet.inner.begin()->second.fitted;
      for (int l = level + 1; l < levels_; ++l) {
        guess[l].centre += root_[l][level] / root_[level][level] * (z - from);
      }
      return guess;
    }
    auto right = sheet.inner.lower_bound(z);
    if (right == sheet.inner.begin()) ++right;
    if (right == sheet.inner.end()) --right;
    const auto left = std::prev(right);
    const double t = std::clamp((z - left->first) / (right->first - left->first), -2.0, 3.0);
    for (int l = level + 1; l < levels_; ++l) {
      const Placement a = left->second.fitted[l], b = right->second.fitted[l];
      const double scale = a.scale + t * (b.scale - a.scale);
      guess[l] = {a.centre + t * (b.centre - a.centre),
                  std::max(scale, std::min(a.scale, b.scale) / 2)};
    }
    return guess;
  }

  const GridDensity& density_;
  const Objective& objective_;
  const GridPlan& plan_;
  int levels_;
  Matrix root_;
  Placements start_;
  Vector point_;
  std::array<double, kMaxGridSize> heaviest_{};
  size_t points_ = 0, lines_ = 0;
};

// Gathers the lines' errors by their shares of the mass, and the nodes if they are wanted.
struct Collector {
  const Objective& objective;
  const GridPlan& plan;
  bool with_cloud;
  Grid& grid;
  std::array<double, kMaxGridSize> link{};  // by coordinate

  void add(const Sheet& sheet, int level, double log_share, unsigned marks) {
    const Line& line = sheet.line;
    grid.error += std::exp(log_share) * line.error;
    if (line.open && log_share > -20) grid.diverged = true;
    const int j = plan.order[level];
    if (!line.z.empty() && !objective.has_units(j)) {
      grid.longest_line = std::max(grid.longest_line, line.z.back() - line.z.front());
    }
    const bool innermost = level == objective.size() - 1;
    if (innermost && !with_cloud) return;
    const size_t count = line.z.size();
    for (size_t i = 0; i < count; ++i) {
      const unsigned parity = (static_cast<unsigned>(line.first) + static_cast<unsigned>(i)) & 1U;
      const unsigned own = marks | parity << level | (i == 0 || i == count - 1 ? Grid::kEdge : 0U);
      const double share = log_share + line.log_weight[i] - line.log_mass;
      if (innermost) {
        grid.cloud.log_weight.push_back(share);
        grid.marks.push_back(static_cast<std::uint8_t>(own));
      } else if (const auto inner = sheet.inner.find(line.z[i]); inner != sheet.inner.end()) {
        link[j] = objective.transform(j).to_link(line.z[i]);
        add(inner->second, level + 1, share, own);
      }
    }
    if (innermost) add_links(line, j);
  }

  void add_links(const Line& line, int along) {
    grid.cloud.size += line.z.size();
    grid.line_ends.push_back(grid.cloud.size);
    for (int j = 0; j < objective.size(); ++j) {
      Numbers& column = grid.cloud.link[j];
      if (j != along) {
        column.resize(grid.cloud.size, link[j]);
        continue;
      }
      for (double z : line.z) column.push_back(objective.transform(j).to_link(z));
    }
  }
};

}  // namespace

Grid integrate_grid(const GridDensity& density, const Objective& objective, const Mode& mode,
                    const GridPlan& plan, bool with_cloud) {
  Sheet sheet = NestedRule(density, objective, mode, plan).integrate();
  Grid grid;
  grid.cloud = Cloud(objective.size());
  if (with_cloud) {
    const size_t expected = sheet.line.z.size() * (objective.size() > 1 ? 48 : 1);
    grid.cloud.log_weight.reserve(expected);
    grid.marks.reserve(expected);
    for (Numbers& column : grid.cloud.link) column.reserve(expected);
  }
  grid.diverged = sheet.line.open || std::isnan(sheet.line.log_mass);
  if (!grid.diverged) Collector{objective, plan, with_cloud, grid}.add(sheet, 0, 0, 0);
  grid.outer = std::move(sheet.line);
  return grid;
}

}  // namespace ordlife
