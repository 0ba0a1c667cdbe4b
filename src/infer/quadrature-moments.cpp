// Expectations: on the usual grid where it suits the integrand, and else on one that is fitted to
// it.
#include <numeric>

#include "infer/quadrature.h"
#include "integrate/aliasing.h"

namespace ordlife {

namespace {

constexpr double kTiltedDepth = 21;  // An integrand that falls to 1e-9 has died away.

// The points' links, for a batch of coordinates.
class LinkBatch {
 public:
  const Columns& of(const ModelObjective& objective, const Columns& z, size_t count) {
    columns_ = z;
    for (int j = 0; j < objective.size(); ++j) {
      const Transform& map = objective.transform(j);
      if (!map.bounded()) continue;
      storage_[j].resize(z[j].varies ? count : 1);
      for (size_t i = 0; i < storage_[j].size(); ++i) storage_[j][i] = map.to_link(z[j][i]);
      columns_[j].data = storage_[j].data();
    }
    return columns_;
  }

 private:
  std::array<Numbers, kMaxGridSize> storage_;
  Columns columns_;
};

Aliasing outer_aliasing(const GridNodes& nodes, const Numbers& terms, double size) {
  Aliasing::Phases part{};
  size_t first = 0, phase = 0;
  for (size_t end : nodes.outer_ends) {
    part[phase++ % Aliasing::kPhases] +=
        std::accumulate(terms.data() + first, terms.data() + end, 0.0);
    first = end;
  }
  return {part, size};
}

double alternating_sum(const GridNodes& nodes, const Numbers& terms, int level) {
  constexpr std::array<double, 2> kSigns = {-1, 1};
  double sum = 0;
  for (size_t i = 0; i < terms.size(); ++i) sum += kSigns[nodes.marks[i] >> level & 1U] * terms[i];
  return sum;
}

}  // namespace

double Quadrature::grid_moment(const Quantity& quantity, Moment moment) {
  const double value = average(grids_.usual_nodes().cloud, quantity, moment);
  return grid_suits_integrand(size_) ? value : tilted_moment(quantity, moment);
}

// Once both variances are known, a covariance need only be as good as its correlation shows.
double Quadrature::covariance(const Deviation& a, const Deviation& b) {
  if (a.quantity == b.quantity) return variances_[a.quantity->id()] = Posterior::covariance(a, b);
  const QuantityPtr product = product_quantity(a.quantity, a.mean, b.quantity, b.mean);
  const double value = average(grids_.usual_nodes().cloud, *product, {});
  const double bound =
      std::sqrt(variances_[a.quantity->id()]) * std::sqrt(variances_[b.quantity->id()]);
  const double size = std::max(size_, bound * std::exp(-log_unit_));
  return grid_suits_integrand(size) ? value : tilted_moment(*product, {});
}

// Whether the integrand just averaged is resolved by the grid, and has died away at its edge.
// Both are judged against `size`, which is in the unit of terms_.
bool Quadrature::grid_suits_integrand(double size) {
  constexpr double kSquaredTolerance = 5e-4;
  constexpr double kFullEdge = 1e-8, kRoughEdge = 1e-6;
  const GridNodes& nodes = grids_.usual_nodes();
  double edge = 0;
  for (size_t i = 0; i < terms_.size(); ++i) {
    if (nodes.marks[i] >= GridNodes::kEdge)
      edge += std::abs(terms_[i]);  // Two tails must not cancel.
  }
  if (edge > (grids_.is_exact() ? kFullEdge : kRoughEdge) * size) return false;
  if (grids_.accuracy() == Accuracy::Existence || size == 0) return true;

  const Aliasing outer = outer_aliasing(nodes, terms_, size);
  double change = outer.change();
  for (int level = 1; level < objective_.size(); ++level) {
    change = std::max(change, std::abs(alternating_sum(nodes, terms_, level)) / size);
  }
  // Where the grid stopped short of the full tolerance, the error is about the change squared.
  const bool is_full = grids_.has_full_tolerance();
  const double allowed =
      std::max(grids_.mean_tolerance(), is_full ? kIntegrandTolerance : kSquaredTolerance);
  if (change > allowed || outer.error() > error_allowed_with(allowed)) return false;
  grids_.record_error(is_full ? change : std::max(square(change), outer.error()));
  return true;
}

// A new grid, fitted to the posterior times the integrand. One that changes sign is kept away
// from zero, where its log would have a cusp.
double Quadrature::tilted_moment(const Quantity& quantity, Moment moment) {
  // The softened size still bends sharply, but only the smooth signed integrand is summed, and its
  // error is about the square of the change.
  constexpr double kSignedTolerance = 1e-4;
  const bool is_signed = !integrand_.sign.empty() || quantity.properties().is_product;
  double log_floor = 0;  // the integrand's geometric mean
  for (size_t i = 0; is_signed && i < terms_.size(); ++i) {
    const double log_size = integrand_.log_size[i];
    if (std::isfinite(log_size))
      log_floor += std::exp(grids_.usual_nodes().cloud.log_weight[i]) * log_size;
  }
  const auto soften = [&](double log_size) { return log_add(2 * log_size, 2 * log_floor) / 2; };

  Integrand batch;
  LinkBatch links;
  // It may reach beyond the region in which a surrogate holds.
  const GridDensity density = [&](const Columns& z, size_t count, double* out) {
    objective_.values(z, count, out);
    quantity.evaluate_integrand(distribution_, moment, links.of(objective_, z, count), count,
                                batch);
    for (size_t i = 0; i < count; ++i) {
      if (out[i] > -kInf) out[i] += is_signed ? soften(batch.log_size[i]) : batch.log_size[i];
    }
  };
  Grid tilted = grids_.explore(density, grids_.mode(), grids_.usual_grid().order(), kTiltedDepth);
  const double tolerance =
      is_signed ? std::max(grids_.tolerance(), kSignedTolerance) : grids_.mean_tolerance();
  grids_.refine(tilted, density, {tolerance});
  if (tilted.has_diverged()) refuse_moment();
  grids_.record_error(tilted);
  const double log_ratio = tilted.log_mass() - log_mass();
  if (!is_signed) return moment.logarithmic() ? log_ratio : std::exp(log_ratio);

  Cloud cloud = GridNodes(tilted).cloud;
  squeeze_to_links(objective_, cloud);
  quantity.evaluate_integrand(distribution_, moment, cloud.columns(), cloud.size, batch);
  for (size_t i = 0; i < cloud.size; ++i) {
    cloud.log_weight[i] += log_ratio - soften(batch.log_size[i]);
  }
  return average(cloud, quantity, moment);
}

}  // namespace ordlife
