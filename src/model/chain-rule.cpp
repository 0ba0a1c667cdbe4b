#include "model/chain-rule.h"

#include <algorithm>
#include <numeric>

namespace ordlife {

ChainRule::ChainRule(const Model& model) : model_(model), links_(model.predictors().size()) {
  for (int j = 0; j < model.size(); ++j) active_.push_back(model.parameter_of(j));
  std::sort(active_.begin(), active_.end());
  active_.erase(std::unique(active_.begin(), active_.end()), active_.end());
  if (!model.is_regression()) return;
  in_order_.resize(model.predictors()[0].matrix().rows());
  std::iota(in_order_.begin(), in_order_.end(), 0);
}

// So it is with continuous covariates, and then rows need not be moved one by one. The first
// pattern starts a vector, so that the padding fits.
bool ChainRule::are_consecutive(const int* pattern, int rows) const {
  return pattern[0] % kPadding == 0 && pattern[rows - 1] == pattern[0] + rows - 1 &&
         std::equal(pattern, pattern + rows, &in_order_[pattern[0]]);
}

void ChainRule::lay_out(int order) {
  if (order_ >= 0) spare_[order_].swap(outputs_);
  outputs_.swap(spare_[order]);
  order_ = order;
  if (!outputs_.empty()) return;
  const auto append = [&](int first, int second) {
    outputs_.push_back(
        {first, second,
         model_.predictor_of(first) != nullptr || model_.predictor_of(second) != nullptr});
    if (outputs_.back().is_by_pattern)
      outputs_.back().by_pattern = model_.predictors()[0].matrix().blank();
  };
  append(-1, -1);
  for (size_t a = 0; order >= 1 && a < active_.size(); ++a) {
    append(active_[a], -1);
    for (size_t b = a; order >= 2 && b < active_.size(); ++b) append(active_[a], active_[b]);
  }
}

void ChainRule::begin(const Vector& link, int order) {
  if (order != order_) lay_out(order);
  for (Output& output : outputs_) {
    output.total = 0;
    std::fill(output.by_pattern.begin(), output.by_pattern.end(), 0.0);
  }
  for (size_t i = 0; i < links_.size(); ++i) model_.predictors()[i].evaluate(link, links_[i]);
}

void ChainRule::gather(const Block& block, size_t first, int rows, Machine& machine) const {
  const int* pattern = &block.pattern[first];
  for (size_t i = 0; i < links_.size(); ++i) {
    const int parameter = model_.predictors()[i].parameter();
    if (!machine.uses(parameter)) continue;
    double* to = machine.write(parameter);
    const double* from = links_[i].data();
    if (are_consecutive(pattern, rows)) {
      std::copy_n(from + pattern[0], rows, to);
    } else {
      for (int row = 0; row < rows; ++row) to[row] = from[pattern[row]];
    }
    std::fill(to + rows, to + padded(rows), to[rows - 1]);
  }
}

void ChainRule::add(const Block& block, size_t first, int rows, const Machine& machine) {
  const Kernels& kernel = kernels();
  const int* pattern = &block.pattern[first];
  const bool is_direct = are_consecutive(pattern, rows);
  for (size_t k = 0; k < outputs_.size(); ++k) {
    Output& output = outputs_[k];
    const bool is_scattered = output.is_by_pattern && !is_direct;
    if (is_scattered) {
      weighted_.resize(padded(rows));
      std::fill(weighted_.begin(), weighted_.end(), 0.0);
    }
    size_t position = k;
    for (int term = 0; term < kTerms; ++term) {
      if (!block.uses(term)) continue;
      const double* weight = &block.weight[term][first];
      if (output.is_by_pattern) {
        double* sums = is_direct ? &output.by_pattern[pattern[0]] : weighted_.data();
        kernel.add_weighted(weight, machine.output(position), rows, sums);
      } else {
        output.total += kernel.sum_rows(weight, machine.output(position), rows);
      }
      position += outputs_.size();
    }
    if (!is_scattered) continue;
    double* sums = output.by_pattern.data();
    for (int row = 0; row < rows; ++row) sums[pattern[row]] += weighted_[row];
  }
}

void ChainRule::add_first_derivative(const Output& output, Vector& gradient) const {
  const Predictor* predictor = model_.predictor_of(output.first);
  if (predictor == nullptr) {
    gradient[model_.coordinate(output.first)] = output.total;
    return;
  }
  const Vector sums =
      predictor->matrix().cross_product(output.by_pattern, predictor->matrix().width());
  for (int j = 0; j < sums.size(); ++j) gradient[predictor->coordinates()[j]] = sums[j];
}

void ChainRule::add_second_derivative(const Output& output, Matrix& hessian) const {
  const auto set = [&](int i, int j, double value) { hessian[i][j] = hessian[j][i] = value; };
  const Predictor* left = model_.predictor_of(output.first);
  const Predictor* right = model_.predictor_of(output.second);
  if (left == nullptr && right == nullptr) {
    set(model_.coordinate(output.first), model_.coordinate(output.second), output.total);
  } else if (left == nullptr || right == nullptr) {
    const Predictor& predictor = left != nullptr ? *left : *right;
    const int other = model_.coordinate(left != nullptr ? output.second : output.first);
    const Vector sums =
        predictor.matrix().cross_product(output.by_pattern, predictor.matrix().width());
    for (int j = 0; j < sums.size(); ++j) set(predictor.coordinates()[j], other, sums[j]);
  } else {
    const std::vector<Vector> sums =
        left->matrix().weighted_cross_product(output.by_pattern, right->matrix());
    for (size_t i = 0; i < sums.size(); ++i) {
      for (int j = 0; j < sums[i].size(); ++j)
        set(left->coordinates()[i], right->coordinates()[j], sums[i][j]);
    }
  }
}

void ChainRule::finish(Expansion& out) const {
  for (const Output& output : outputs_) {
    if (output.second >= 0) {
      add_second_derivative(output, out.hessian);
    } else if (output.first >= 0) {
      add_first_derivative(output, out.gradient);
    }
  }
}

}  // namespace ordlife
