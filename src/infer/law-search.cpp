#include <algorithm>

#include "infer/grid-laws.h"
#include "integrate/marginal.h"
#include "integrate/slant.h"
#include "math/linear.h"
#include "model/stencil.h"

namespace ordlife {

namespace {

// The sum settles fast if the quantity rises steadily along the lines, and changes little across
// them. So grids with lines in several directions take turns, the cheapest first, and each is
// refined until the law settles.
class LawSearch {
 public:
  LawSearch(PosteriorGrids& grids, const Quantity& quantity)
      : grids_(grids),
        objective_(grids.objective()),
        quantity_(quantity),
        allowed_distance_(grids.is_exact() ? 1e-4 : 3e-4) {
    add_candidates();
  }

  std::unique_ptr<Law> run() {
    constexpr size_t kEnoughForOne = 100'000, kEnoughForAll = 400'000;  // nodes
    constexpr double kLargestChange = 2e-3;
    constexpr int kMostForHpd = 4;  // attempts in which the quantiles have settled
    Attempt best;
    size_t spent = 0;
    for (int for_hpd = 0; !candidates_.empty() && spent < kEnoughForAll && for_hpd < kMostForHpd;) {
      const auto next = std::min_element(candidates_.begin(), candidates_.end(),
                                         [](auto& a, auto& b) { return a.cost < b.cost; });
      std::optional<Attempt> latest = attempt(*next);
      if (latest && latest->excess() < 1) return std::move(latest->law);
      if (!latest || latest->nodes > kEnoughForOne || !halve(*next, *latest))
        candidates_.erase(next);
      if (!latest) continue;
      spent += latest->nodes;
      if (latest->quantile_change < allowed_distance_) ++for_hpd;
      if (!best.law || latest->quantile_change < best.quantile_change) best = std::move(*latest);
    }
    if (!best.law)
      throw Error(Cause::Numerical, "A marginal posterior has not settled. Use method = \"mcmc\".");
    if (best.quantile_change > kLargestChange) {
      grids_.record_error(best.quantile_change);
    }
    // Where the quantity is constant along a line, that line's mass falls on one value, and puts a
    // spike in the density. More lines do not remove it.
    best.law->may_have_spikes = true;
    return std::move(best.law);
  }

 private:
  struct Candidate {
    GridOrder order;
    std::optional<Slant> slant;
    bool is_usual;
    double cost;  // a guess at the nodes with which its law would settle
    Fineness fineness;
    std::optional<Grid> grid = std::nullopt;  // none while the usual one serves
  };

  // The law on one grid, and how it changes when every second node is left out.
  struct Attempt {
    std::unique_ptr<GridLaw> law;
    size_t nodes = 0;
    double quantile_change = 0;
    // As multiples of what is allowed: along the lines, and across them.
    double along = 0;
    double across = 0;

    double excess() const { return std::max(along, across); }
  };

  void add_candidate(GridOrder order, std::optional<Slant> slant, int outer_halvings) {
    constexpr double kFullTolerance = 1e-4;
    Fineness fineness{
        std::max(grids_.is_exact() ? kFullTolerance : kRoughTolerance, grids_.tolerance())};
    const int outer_levels = order.size() - 1;
    std::fill_n(fineness.least_halvings.begin(), outer_levels, outer_halvings);
    const bool is_usual = !slant && order == grids_.usual_grid().order();
    // The usual grid is at hand, and a slanted one shares less work between a line's nodes.
    const double handicap = is_usual ? 1 : slant ? 1.5 : 1.4;
    const auto usual_nodes = static_cast<double>(grids_.usual_nodes().cloud.size);
    const double cost = std::ldexp(handicap * usual_nodes, outer_levels * outer_halvings);
    candidates_.push_back({std::move(order), std::move(slant), is_usual, cost, fineness});
  }

  // Lines along each coordinate, and along the direction in which the quantity rises fastest. What
  // it changes across the lines, the outer steps must resolve.
  void add_candidates() {
    constexpr double kStep = 0.1;  // in each coordinate's own width
    const Mode& mode = grids_.mode();
    const GridOrder& usual_order = grids_.usual_grid().order();
    const int size = objective_.size();
    if (size == 1) return add_candidate(usual_order, std::nullopt, 0);
    const Matrix precision = Cholesky(mode.covariance).inverse();
    Vector steps(size), ascent(size);
    for (int j = 0; j < size; ++j) steps[j] = kStep / std::sqrt(precision[j][j]);
    const Vector gradient =
        Stencil::along_axes(objective_, mode.z, steps).slopes(objective_.distribution(), quantity_);
    for (int j = 0; j < size; ++j) ascent[j] = dot(mode.covariance[j], gradient, size);
    const double variance = dot(gradient, ascent, size);
    if (!(variance > 0 && variance < kInf)) {
      const int top = objective_.model().support_coordinate();
      return add_candidate(top < 0 ? usual_order : grids_.order(-1, top), std::nullopt, 0);
    }

    const double most_halvings = size == 2 ? 6 : 2;
    const auto halvings_for = [&](double explained) {
      const double steepness = std::sqrt(variance / explained) * (grids_.is_exact() ? 1.6 : 0.8);
      return std::max(std::ceil(std::log2(steepness)), 0.0);
    };
    for (int j = 0; j < size; ++j) {
      const double halvings = halvings_for(square(gradient[j]) / precision[j][j]);
      // The usual grid is the only one that is sure to hold the whole posterior.
      if (halvings <= most_halvings || j == usual_order[size - 1]) {
        add_candidate(j == usual_order[size - 1] ? usual_order : grids_.order(-1, j), std::nullopt,
                      static_cast<int>(std::min(halvings, most_halvings)));
      }
    }
    const Slant slant(mode, ascent);
    add_candidate(grids_.order(-1, slant.leader()), slant,
                  static_cast<int>(halvings_for(variance)));
  }

  // Returns false if the steps that matter can be halved no more.
  bool halve(Candidate& candidate, const Attempt& latest) const {
    constexpr int kMostHalvings = 9;
    const int innermost = objective_.size() - 1;
    const bool is_along = latest.along > latest.across;
    const Grid& grid = candidate.grid ? *candidate.grid : grids_.usual_grid();
    for (int level = is_along ? innermost : 0; level < innermost + (is_along ? 1 : 0); ++level) {
      int& least = candidate.fineness.least_halvings[level];
      least = std::max(least, grid.halvings_at_peak(level)) + 1;
      if (least > kMostHalvings) return false;
    }
    // Where a law is slow to settle, its error falls about as fast as the step.
    candidate.cost = static_cast<double>(latest.nodes) * std::max(2 * latest.along, 1.0) *
                     std::pow(std::max(2 * latest.across, 1.0), innermost);
    return true;
  }

  // Its nodes, as links; or nothing, if its grid does not hold the whole posterior.
  std::optional<GridNodes> nodes_for(Candidate& candidate) {
    constexpr size_t kMostPoints = 400'000;
    const std::optional<Slant>& slant = candidate.slant;
    std::vector<Numbers> storage;
    const GridDensity density = [&](const Columns& z, size_t count, double* out) {
      grids_.density()(slant ? slant->undo(z, count, storage) : z, count, out);
    };
    const Grid& usual = grids_.usual_grid();
    if (!candidate.grid && candidate.is_usual) {
      if (usual.has_halvings(candidate.fineness)) return nodes_of(usual, slant);
      candidate.grid = usual;
    } else if (!candidate.grid) {
      const Mode& mode = grids_.mode();
      candidate.grid =
          grids_.side_grid(density, slant ? slant->apply(mode) : mode, candidate.order);
    }
    Grid& grid = *candidate.grid;
    const bool is_whole = grids_.refine_side_grid(grid, density, candidate.fineness, kMostPoints);
    if (grid.has_diverged()) return std::nullopt;
    if (candidate.is_usual) {
      // Then the coarser of the two was off.
      if (!is_whole) grids_.record_error(usual.log_mass() - grid.log_mass());
    } else if (!is_whole || grid.is_spent() || grid.likely_error() > allowed_distance_) {
      return std::nullopt;  // Straight lines can cross a bent ridge twice, and never resolve it.
    }
    return nodes_of(grid, slant);
  }

  // An integral is dearest in the far tails, where a law has no use for it.
  GridNodes nodes_of(const Grid& grid, const std::optional<Slant>& slant) const {
    constexpr double kLightest = -19;
    GridNodes nodes(grid, quantity_.properties().is_integral ? kLightest : -kInf);
    if (slant) {
      std::vector<Numbers> own;
      slant->undo(nodes.cloud.columns(), nodes.cloud.size, own);
      nodes.cloud.link = std::move(own);
    }
    squeeze_to_links(objective_, nodes.cloud);
    return nodes;
  }

  std::optional<Attempt> attempt(Candidate& candidate) {
    constexpr double kAllowedShift = 1e-3;
    const std::optional<GridNodes> nodes = nodes_for(candidate);
    if (!nodes) return std::nullopt;
    Numbers links(nodes->cloud.size);
    quantity_.evaluate(objective_.distribution(), nodes->cloud.columns(), links.size(),
                       links.data());
    check_defined(quantity_, links, nodes->cloud.log_weight);

    const Transform map = quantity_.transform();
    Attempt result{law_on_grid(*nodes, links, map), links.size()};
    result.law->may_have_dips = true;
    const unsigned inner_level = 1U << (objective_.size() - 1), outer_levels = inner_level - 1;
    const std::unique_ptr<GridLaw> fewer_nodes = law_on_grid(*nodes, links, map, inner_level);
    const std::unique_ptr<GridLaw> fewer_lines =
        outer_levels != 0 ? law_on_grid(*nodes, links, map, outer_levels) : nullptr;
    result.along = result.law->distance(*fewer_nodes) / allowed_distance_;
    if (fewer_lines) result.across = result.law->distance(*fewer_lines) / allowed_distance_;
    result.quantile_change = result.excess() * allowed_distance_;
    if (result.excess() < 1) {
      result.along = result.law->hpd_shift(*fewer_nodes) / kAllowedShift;
      if (fewer_lines) result.across = result.law->hpd_shift(*fewer_lines) / kAllowedShift;
    }
    return result;
  }

  PosteriorGrids& grids_;
  ModelObjective& objective_;
  const Quantity& quantity_;
  double allowed_distance_;  // of the quantiles, between a law and its thinned forms
  std::vector<Candidate> candidates_;
};

}  // namespace

std::unique_ptr<Law> searched_law(PosteriorGrids& grids, const Quantity& quantity) {
  return LawSearch(grids, quantity).run();
}

}  // namespace ordlife
