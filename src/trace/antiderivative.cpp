#include "trace/antiderivative.h"

#include <numeric>

#include "trace/chebyshev.h"

namespace ordlife {
namespace {

constexpr int kTerms = kPolynomialTerms;
constexpr int kMostTries = 1500;
constexpr size_t kUsualPanels = 8;
// The last terms of a series, as a part of the integral. They overstate its error a hundredfold.
constexpr double kTolerance = 1e-10, kDerivativeTolerance = 1e-7;
// Rounding error in g does not fall with a panel's width, and may be this many times as large.
constexpr double kNoiseAllowance = 300;
constexpr double kLogVast = 12;

// Lobatto's nodes include both ends of a panel, so no change in g can hide beside them.
struct ChebyshevRule {
  Polynomial nodes{};
  std::array<Polynomial, kTerms> series_of_node{};
  // The mean of T_n between -1 and t, in powers of t.
  std::array<Polynomial, kTerms> mean_of_term{};

  ChebyshevRule() {
    constexpr int kDegree = kTerms - 1;
    const double angle = std::acos(-1.0) / kDegree;
    const auto weight = [](int i) { return i == 0 || i == kDegree ? 0.5 : 1.0; };
    for (int j = 0; j < kTerms; ++j) {
      nodes[j] = std::cos(angle * j);
      for (int n = 0; n < kTerms; ++n)
        series_of_node[j][n] = 2 * weight(j) * weight(n) * std::cos(angle * j * n) / kDegree;
    }
    for (int n = 0; n < kTerms; ++n) {
      Polynomial term{};
      term[n] = 1;
      const Polynomial powers = chebyshev_to_powers(term);
      double quotient = 0;  // of the antiderivative by t + 1
      for (int k = kDegree; k >= 0; --k) {
        quotient = powers[k] / (k + 1) - quotient;
        mean_of_term[n][k] = quotient;
      }
    }
  }
};

const ChebyshevRule& rule() {
  static const ChebyshevRule known;
  return known;
}

// The error of a series over what is `allowed`.
double strain(const Polynomial& series, double allowed) {
  constexpr double kLeastDecay = 30, kMostNoise = 1e-7;
  const double last = chebyshev_tail(series);
  const double earlier = std::abs(series[kTerms - 6]) + std::abs(series[kTerms - 5]);
  const double size = std::abs(series[0]) + std::abs(series[1]);
  const bool is_noise = earlier < kLeastDecay * last && last < kMostNoise * size;
  return last / (is_noise ? kNoiseAllowance * allowed : allowed);
}

}  // namespace

Antiderivative::Antiderivative(TracedIntegrand& integrand, double direction)
    : integrand_(integrand), direction_(direction) {
  constexpr double kFirstWidth = 3;
  const std::optional<TracedIntegrand::Probe> start = find_tail(integrand, direction);
  edges_.reserve(kUsualPanels + 1);
  edges_.push_back(start ? start->at : kNaN);
  if (!start) return;
  ScaledSums tail{0, Numbers(integrand.size())};
  integrate_tail(integrand, direction, *start, tail);
  log_unit_ = tail.log_unit;
  totals_ = std::move(tail.sums);
  totals_.reserve((kUsualPanels + 1) * integrand.size());
  means_.reserve(kUsualPanels * integrand.size());
  width_ = kFirstWidth / start->rate;
  tries_left_ = kMostTries;
}

// Adds the next panel if it is accurate, and either way chooses the width of the next try.
bool Antiderivative::try_panel() {
  constexpr double kSafety = 0.9, kOrder = 12, kLeastChange = 0.25, kMostChange = 2;
  const size_t size = integrand_.size(), before = totals_.size() - size, first = means_.size();
  const double from = edges_.back(), to = from + width_, width = to - from;
  TracedIntegrand::Points at;
  for (int j = 0; j < kTerms; ++j) at[j] = from + width * (1 + rule().nodes[j]) / 2;
  const std::vector<TracedIntegrand::Points>& values =
      integrand_.evaluate(at, direction_, log_unit_);

  const double least = totals_[before] / width;
  double worst = 0;
  for (size_t k = 0; k < size && worst <= 1; ++k) {
    Polynomial series;
    kernels().combine_polynomials(rule().series_of_node.data(), values[k], series);
    kernels().combine_polynomials(rule().mean_of_term.data(), series, means_.emplace_back());
    if (k == 0) {
      worst = strain(series, kTolerance * least);
    } else {  // A derivative that has no value must not cost g its own.
      const double own = std::abs(totals_[before + k]) / width + std::abs(series[0]) +
                         std::abs(series[1]) + std::abs(series[2]);
      worst = std::fmax(worst, strain(series, kDerivativeTolerance * (least + own)));
    }
  }
  const double change = kSafety * std::pow(worst, -1 / kOrder);
  width_ *= std::isnan(change) ? kLeastChange : std::clamp(change, kLeastChange, kMostChange);
  if (!(worst <= 1)) {
    means_.resize(first);
    return false;
  }
  edges_.push_back(to);
  for (size_t k = 0; k < size; ++k) {
    const Polynomial& mean = means_[first + k];
    totals_.push_back(totals_[before + k] + width * std::accumulate(mean.begin(), mean.end(), 0.0));
  }
  return true;
}

// Whether it added a panel.
bool Antiderivative::march() {
  constexpr double kNarrowest = 1e-13;
  while (tries_left_ > 0 && width_ > kNarrowest * std::abs(edges_.back())) {
    --tries_left_;
    if (!try_panel()) continue;
    const double total = totals_[totals_.size() - integrand_.size()];
    if (vast_from_ == kInf && log_unit_ + std::log(total) > kLogVast) vast_from_ = edges_.back();
    return true;
  }
  return false;
}

TracedIntegrand::Probe Antiderivative::probe(double at) {
  TracedIntegrand::Points points;
  points.fill(at);
  return integrand_.probe(points, direction_).front();
}

void Antiderivative::at(double y, ScaledSums& out) {
  const double u = direction_ * y;
  if (!std::isfinite(log_unit_)) return out.set_to(log_unit_);
  if (!std::isfinite(u)) return out.set_to(u);
  if (u <= edges_.front()) return integrate_tail(integrand_, direction_, probe(u), out);

  bool goes_on = true;
  while (goes_on && u > edges_.back() && vast_from_ == kInf) goes_on = march();
  if (u > vast_from_) {  // If g grows quickly, all that came before is a tail.
    constexpr double kQuickGrowth = 10;
    const TracedIntegrand::Probe end = probe(u);
    if (end.log_value == kInf || end.slope * (u - edges_.front()) > kQuickGrowth) {
      integrate_tail(integrand_, direction_, end, out);
      if (!std::isnan(out.log_unit)) return;
    }
  }
  while (goes_on && u > edges_.back()) goes_on = march();
  if (!goes_on) return out.set_to(kNaN);

  const size_t panel = std::lower_bound(edges_.begin(), edges_.end(), u) - edges_.begin() - 1;
  const double length = u - edges_[panel];
  const double t = 2 * length / (edges_[panel + 1] - edges_[panel]) - 1;
  out.log_unit = log_unit_;
  for (size_t k = 0, place = panel * out.sums.size(); k < out.sums.size(); ++k, ++place) {
    const Polynomial* polynomial = &means_[place];
    double mean = 0;
    kernels().polynomials(&polynomial, &t, 1, &mean);
    out.sums[k] = totals_[place] + length * mean;
  }
}

}  // namespace ordlife
