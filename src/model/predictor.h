// A parameter's link as a linear function of covariates: intercept + offset + X b.
//
// Users' coefficients b may be scaled and correlated beyond what any method can bear. So the
// methods work with the coefficients w of an orthonormal basis (basis.h), and b is a linear form in
// w.
#pragma once

#include <optional>
#include <vector>

#include "model/basis.h"
#include "model/coefficient.h"
#include "model/covariates.h"
#include "model/linear-form.h"

namespace ordlife {

class Predictor {
 public:
  // A coefficient's place in the model: its coordinate, or if it is held, its link.
  struct Slot {
    const Coefficient* coefficient = nullptr;
    int coordinate = -1;
    double held = 0;
  };

  struct Definition {
    int parameter;  // of the model's row family
    Slot intercept;
    std::vector<Slot> effects;
    // Whether to centre the covariates although the intercept is held; see shift().
    bool is_centred = false;
    // Whether a column that others span is accepted, as it must be in part of a sample.
    bool allows_aliasing = false;
  };

  // Fails if the covariates cannot tell the free coefficients apart.
  Predictor(const Definition& definition, const Covariates& covariates, const Patterns& patterns);

  int parameter() const { return parameter_; }
  // The number of columns of X.
  int effects() const { return effects_; }

  // W has a row for each pattern, and a column for each of coordinates().
  const ModelMatrix& matrix() const { return basis_.matrix(); }
  const std::vector<int>& coordinates() const { return coordinates_; }
  // The leading columns, whose coordinates are combinations of the user's coefficients.
  int orthonormal_columns() const { return basis_.orthonormal_columns() - first_; }

  // The link for every pattern, padded.
  void evaluate(const Vector& link, Numbers& out) const;
  double evaluate(const Vector& link, int pattern) const;
  void evaluate(const Columns& link, int pattern, size_t count, double* out) const;

  // The link at a row of any covariates.
  LinearForm at(const Covariates& covariates, size_t row) const;

  // The user's coefficient of a column, and the largest size of that column's covariate.
  LinearForm user_link(int column) const { return row_of_inverse(column + first_); }
  double covariate_size(int column) const { return sizes_[column + first_]; }
  void from_user_links(const Vector& user, Vector& link) const;

  // What centring has added to offset + X b. The model must take it out of another parameter.
  LinearForm shift() const;

  // Sets this predictor's coordinates so that it is as near to a constant `level` as they allow.
  void approach(double level, Vector& link) const;

 private:
  struct Source;
  void add_columns(const std::vector<Source>& sources, bool allows_aliasing,
                   const Covariates& covariates, const Patterns& patterns);
  LinearForm row_of_inverse(int i) const;
  double offset_at(const Covariates& covariates, size_t row) const;

  int parameter_;
  int effects_;
  int first_;  // 1 if the basis starts with a constant that only centres, and 0 otherwise
  Basis basis_;
  std::vector<int> coordinates_;
  std::vector<int> sources_;                          // the basis's columns in X, or kConstant
  Numbers sizes_;                                     // likewise
  std::vector<std::pair<int, double>> held_effects_;  // a column of X, and its coefficient
  double constant_;  // a held intercept, or what centres the offsets
  Numbers offsets_;  // by pattern, with the held effects; empty if there are none
  double mean_offset_ = 0;
  Vector column_means_;
  Vector offsets_along_columns_;
};

}  // namespace ordlife
