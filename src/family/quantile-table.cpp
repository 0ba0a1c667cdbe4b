#include "family/quantile-table.h"

#include <algorithm>

namespace ordlife {
namespace {

using Cuts = Octaves<1>;
// The table runs from a level of 2^-24 to one of 2^8.
constexpr int kPiecesBelowOne = 24 * Cuts::kPerOctave;
constexpr int kPieces = kPiecesBelowOne + 8 * Cuts::kPerOctave;

}  // namespace

void QuantileTable::solve(double* levels, size_t count, double* out) {
  kernels().log(levels, count, levels);
  distribution_.evaluate(function_, {levels, true}, shared_columns(parameters_), count, out);
}

// Where quantiles crowd together, as at an end of the support, rounding decides which are equal and
// which lie inside. That is left to the family too.
bool QuantileTable::try_to_fit(int index, Piece& piece) {
  constexpr double kTolerance = 2e-14, kCrowded = 1e-7;
  if (piece.state == Piece::State::Unsettled) return false;
  piece.levels = {Cuts::start_of(index - kPiecesBelowOne),
                  Cuts::start_of(index - kPiecesBelowOne + 1)};
  Polynomial levels = chebyshev_points(), values;
  for (double& level : levels) level = piece.levels.from_t(level);
  solve(levels.data(), levels.size(), values.data());

  const Polynomial series = chebyshev_series(values);
  const double spread = std::abs(values.front() - values.back());
  const double least = std::min(std::abs(values.front()), std::abs(values.back()));
  const double size = distribution_.family().lowest == -kInf ? least + spread : least;
  const bool has_settled = chebyshev_tail(series) < kTolerance * size && spread > kCrowded * size;
  piece.state = has_settled ? Piece::State::Fitted : Piece::State::Unsettled;
  piece.quantile = chebyshev_to_powers(series);
  return has_settled;
}

void QuantileTable::look_up(Numbers& levels, Numbers& out) {
  const size_t count = levels.size();
  if (pieces_.empty()) {
    pieces_.resize(kPieces + 1);
    pieces_.back().state = Piece::State::Unsettled;  // for any level beyond the table
  }
  polynomials_.resize(count);
  out.resize(count);
  left_over_.clear();
  left_levels_.clear();
  Piece* const pieces = pieces_.data();
  const Polynomial** const polynomial = polynomials_.data();
  double* const level = levels.data();
  for (size_t i = 0; i < count; ++i) {
    const auto index = std::min<unsigned>(Cuts::piece_of(level[i]) + kPiecesBelowOne, kPieces);
    Piece& piece = pieces[index];
    polynomial[i] = &piece.quantile;
    if (piece.state == Piece::State::Fitted || try_to_fit(static_cast<int>(index), piece)) {
      level[i] = piece.levels.to_t(level[i]);
    } else {
      left_over_.push_back(i);
      left_levels_.push_back(level[i]);
    }
  }
  kernels().polynomials(polynomials_.data(), levels.data(), static_cast<int>(count), out.data());
  if (left_over_.empty()) return;
  left_quantiles_.resize(left_over_.size());
  solve(left_levels_.data(), left_levels_.size(), left_quantiles_.data());
  for (size_t k = 0; k < left_over_.size(); ++k) out[left_over_[k]] = left_quantiles_[k];
}

}  // namespace ordlife
