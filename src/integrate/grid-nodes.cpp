#include "integrate/grid-nodes.h"

#include <algorithm>
#include <numeric>

namespace ordlife {

namespace {

// What a sheet inherits from the nodes within which it lies.
struct Surroundings {
  std::array<double, kMaxGridSize> z{};  // by coordinate
  double log_share = 0;
  unsigned marks = 0;
  size_t outer_node = 0;
};

// Some nodes of an innermost line.
struct Segment {
  const Line* line;
  size_t from;
  size_t to;
  Surroundings around;
};

unsigned marks_of(const Line& line, size_t i, int level) {
  const bool is_edge = i == 0 || i + 1 == line.size();
  return (line.is_odd(i) ? 1U << level : 0U) | (is_edge ? GridNodes::kEdge : 0U);
}

void find_segments(const Grid& grid, const Sheet& sheet, int level, const Surroundings& around,
                   double lightest, std::vector<Segment>& found) {
  const Line& line = sheet.line;
  size_t from = 0, to = line.size();
  while (from < to && around.log_share + line.log_share(from) < lightest) ++from;
  while (from < to && around.log_share + line.log_share(to - 1) < lightest) --to;
  if (level == grid.levels() - 1) {
    if (from < to) found.push_back({&line, from, to, around});
    return;
  }
  for (size_t i = from; i < to; ++i) {
    const Sheet* inner = grid.within(sheet, i);
    if (inner == nullptr) continue;
    Surroundings next = around;
    next.z[grid.order()[level]] = line.z(i);
    next.log_share += line.log_share(i);
    if (level == 0) next.outer_node = i;
    next.marks |= marks_of(line, i, level);
    find_segments(grid, *inner, level + 1, next, lightest, found);
  }
}

}  // namespace

GridNodes::GridNodes(const Grid& grid, double lightest) : cloud(grid.levels()) {
  std::vector<Segment> segments;
  segments.reserve(grid.outer().line.size());
  find_segments(grid, grid.outer(), 0, {}, lightest, segments);
  for (const Segment& segment : segments) cloud.size += segment.to - segment.from;
  for (Numbers& column : cloud.link) column.resize(cloud.size);
  cloud.log_weight.resize(cloud.size);
  marks.resize(cloud.size);
  line_ends.reserve(segments.size());
  outer_ends.reserve(grid.outer().line.size());

  const int innermost = grid.levels() - 1;
  size_t first = 0;
  for (const auto& [line, from, to, around] : segments) {
    const size_t count = to - from;
    for (int j = 0; j < grid.levels(); ++j) std::fill_n(&cloud.link[j][first], count, around.z[j]);
    double* z = &cloud.link[grid.order()[innermost]][first];
    double* log_weight = &cloud.log_weight[first];
    for (size_t i = 0; i < count; ++i) {
      z[i] = line->z(from + i);
      log_weight[i] = around.log_share + line->log_share(from + i);
    }
    for (size_t i = 0; i < count; ++i) {
      marks[first + i] =
          static_cast<std::uint8_t>(around.marks | marks_of(*line, from + i, innermost));
    }
    first += count;
    line_ends.push_back(first);
    outer_ends.resize(around.outer_node + 1, first - count);
    outer_ends.back() = first;
  }
  if (innermost == 0) {
    outer_ends.resize(cloud.size);
    std::iota(outer_ends.begin(), outer_ends.end(), 1);
  }
}

void squeeze_to_links(const Objective& objective, Cloud& cloud) {
  for (int j = 0; j < objective.size(); ++j) {
    const Transform& map = objective.transform(j);
    if (!map.bounded()) continue;
    for (double& z : cloud.link[j]) z = map.to_link(z);
  }
}

}  // namespace ordlife
