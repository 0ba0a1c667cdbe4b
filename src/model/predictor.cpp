#include "model/predictor.h"

#include <algorithm>
#include <numeric>

#include "math/error.h"

namespace ordlife {

namespace {

constexpr int kConstant = -1;
constexpr const char* kNameOfConstant = "a constant";

[[noreturn]] void refuse_aliasing(const std::string& name, const std::vector<std::string>& others) {
  std::string reason = "its column is a combination of " + format_list(others);
  if (others.empty()) reason = "its column is zero in every row";
  if (others.size() == 1 && others[0] == kNameOfConstant)
    reason = "its column is the same in every row";
  throw Error(Cause::Unidentified, "The effect `" + name + "` cannot be estimated: " + reason +
                                       ". Drop a term from the formula, or hold it with `fixed`.");
}

}  // namespace

struct Predictor::Source {
  int column;  // of X, or kConstant
  Slot slot;
};

Predictor::Predictor(const Definition& definition, const Covariates& covariates,
                     const Patterns& patterns)
    : parameter_(definition.parameter),
      effects_(covariates.columns),
      first_(definition.is_centred ? 1 : 0),
      basis_(patterns.first_row.size(), covariates.columns + 1),
      constant_(definition.intercept.held) {
  std::vector<Source> sources;
  if (definition.is_centred || definition.intercept.coordinate >= 0) {
    sources.push_back({kConstant, definition.intercept});
  }
  for (int j = 0; j < covariates.columns; ++j) {
    const Slot& effect = definition.effects[j];
    if (effect.coordinate >= 0) {
      sources.push_back({j, effect});
    } else {
      held_effects_.emplace_back(j, effect.held);
    }
  }
  add_columns(sources, definition.allows_aliasing, covariates, patterns);
  if (definition.is_centred) basis_.matrix().remove_first();

  const size_t rows = patterns.first_row.size();
  const auto count = static_cast<double>(std::max<size_t>(rows, 1));
  const auto mean_products = [&](const Numbers& column) {
    Vector sums = matrix().cross_product(column, orthonormal_columns());
    for (double& sum : sums) sum /= count;
    return sums;
  };
  Numbers ones = matrix().blank();
  std::fill_n(ones.begin(), rows, 1.0);
  column_means_ = mean_products(ones);
  offsets_along_columns_ = Vector(orthonormal_columns());
  if (covariates.offset == nullptr && held_effects_.empty()) return;

  offsets_ = matrix().blank();
  for (size_t i = 0; i < rows; ++i) offsets_[i] = offset_at(covariates, patterns.first_row[i]);
  offsets_along_columns_ = mean_products(offsets_);
  mean_offset_ = std::accumulate(offsets_.begin(), offsets_.end(), 0.0) / count;
  if (definition.is_centred) constant_ -= mean_offset_;
}

void Predictor::add_columns(const std::vector<Source>& sources, bool allows_aliasing,
                            const Covariates& covariates, const Patterns& patterns) {
  double largest = 0;  // in the latest column
  const auto values = [&](const Source& source) {
    Numbers column = matrix().blank();
    const double* x = source.column == kConstant ? nullptr : covariates.column(source.column);
    double size = 0;
    for (size_t i = 0; i < matrix().rows(); ++i) {
      column[i] = x == nullptr ? 1 : x[patterns.first_row[i]];
      size = std::max(size, std::abs(column[i]));
    }
    largest = size;
    return column;
  };
  std::vector<std::string> names;
  const auto record = [&](const Source& source) {
    sources_.push_back(source.column);
    sizes_.push_back(largest);
    if (source.slot.coordinate >= 0) coordinates_.push_back(source.slot.coordinate);
    names.push_back(source.column == kConstant ? kNameOfConstant
                                               : "`" + source.slot.coefficient->name + "`");
  };

  std::vector<Source> unscaled;
  for (const Source& source : sources) {
    if (source.slot.coordinate >= 0 &&
        (source.slot.coefficient->stands_alone || matrix().rows() == 0)) {
      unscaled.push_back(source);
      continue;
    }
    const std::optional<std::vector<int>> involved = basis_.add_orthonormal(values(source));
    if (!involved) {
      record(source);
    } else if (allows_aliasing) {
      unscaled.push_back(source);
    } else {
      std::vector<std::string> others;
      for (int i : *involved) others.push_back(names[i]);
      refuse_aliasing(source.slot.coefficient->name, others);
    }
  }
  for (const Source& source : unscaled) {
    basis_.add_unscaled(values(source));
    record(source);
  }
}

double Predictor::offset_at(const Covariates& covariates, size_t row) const {
  double total = covariates.offset_of(row);
  for (const auto& [column, effect] : held_effects_)
    total += effect * covariates.column(column)[row];
  return total;
}

void Predictor::evaluate(const Vector& link, Numbers& out) const {
  Vector factors(matrix().width());
  for (int j = 0; j < factors.size(); ++j) factors[j] = link[coordinates_[j]];
  out.resize(padded(static_cast<int>(matrix().rows())));
  // Whole vectors of a known length compile to wide stores.
  const double constant = constant_;
  for (size_t i = 0; i < out.size(); i += kPadding) std::fill_n(&out[i], kPadding, constant);
  for (size_t i = 0; i < offsets_.size(); ++i) out[i] += offsets_[i];
  matrix().add_product(factors, out);
}

double Predictor::evaluate(const Vector& link, int pattern) const {
  double value = 0;
  evaluate(shared_columns(link), pattern, 1, &value);
  return value;
}

void Predictor::evaluate(const Columns& link, int pattern, size_t count, double* out) const {
  std::fill_n(out, count, constant_ + (offsets_.empty() ? 0 : offsets_[pattern]));
  for (int j = 0; j < matrix().width(); ++j) {
    const double x = matrix().column(j)[pattern];
    const Column factor = link[coordinates_[j]];
    for (size_t i = 0; i < count; ++i) out[i] += x * factor[i];
  }
}

LinearForm Predictor::at(const Covariates& covariates, size_t row) const {
  LinearForm form{constant_ + offset_at(covariates, row), {}};
  for (int j = 0; j < matrix().width(); ++j) {
    double weight = 0;
    for (int i = 0; i <= j + first_; ++i) {
      const double x = sources_[i] == kConstant ? 1 : covariates.column(sources_[i])[row];
      weight += x * basis_.from_basis()[i][j + first_];
    }
    form.terms.push_back({coordinates_[j], weight});
  }
  return form;
}

LinearForm Predictor::row_of_inverse(int i) const {
  LinearForm form;
  for (int j = 0; j < matrix().width(); ++j) {
    const double weight = basis_.from_basis()[i][j + first_];
    if (weight != 0) form.terms.push_back({coordinates_[j], weight});
  }
  return form;
}

void Predictor::from_user_links(const Vector& user, Vector& link) const {
  for (int i = 0; i < matrix().width(); ++i) {
    const double* row = basis_.to_basis()[i + first_] + first_;
    double total = 0;
    for (int j = i; j < matrix().width(); ++j) total += row[j] * user[coordinates_[j]];
    link[coordinates_[i]] = total;
  }
}

LinearForm Predictor::shift() const {
  LinearForm form = row_of_inverse(0);
  form.constant = constant_;
  return form;
}

// Least squares in the orthonormal columns. Of the others, only an intercept is given a value.
void Predictor::approach(double level, Vector& link) const {
  for (int j = 0; j < matrix().width(); ++j) {
    if (j < orthonormal_columns()) {
      link[coordinates_[j]] = (level - constant_) * column_means_[j] - offsets_along_columns_[j];
    } else {
      link[coordinates_[j]] = sources_[j + first_] == kConstant ? level - mean_offset_ : 0;
    }
  }
}

}  // namespace ordlife
