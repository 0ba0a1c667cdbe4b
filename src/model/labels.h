// Like components of a mixture can trade places without changing the likelihood, as can like modes
// of failure that are not seen. So they are numbered in the order of a quantile; in a regression,
// that of the first pattern of covariates. Labels belong to one thread.
#pragma once

#include <memory>
#include <vector>

#include "family/composition.h"
#include "model/cloud.h"
#include "model/model.h"

namespace ordlife {

class Labels {
 public:
  explicit Labels(const Model& model);

  // Modes of failure that are seen have their names.
  void observe(const Rows& rows) { sees_modes_ = rows.block(kMode).size > 0; }

  bool can_switch() const;
  // Whether the priors are the same in every order.
  bool has_symmetric_prior() const;
  // The log of the prior chance that the components are in order, and that their weights leave some
  // for the last. NaN unless symmetry gives it.
  double log_prior_chance() const;

  bool are_in_order(const Vector& link);
  // Sets `values` to -inf wherever the points are out of order.
  void rule_out_disorder(const Columns& link, size_t count, double* values);
  Vector put_in_order(Vector link);
  void put_in_order(Cloud& cloud);

 private:
  // Two like components that the model treats alike, with none such between them.
  struct Pair {
    const Composition* composition;
    const Component *first, *second;
    int offset;  // of the composition's parameters among the family's
    bool has_modes;
    int place_of_second;  // among the like components, from 1
    std::shared_ptr<Distribution> distribution;
  };

  void find_pairs(const Family& family, int offset, bool shows_modes);
  bool is_active(const Pair& pair) const { return !(pair.has_modes && sees_modes_); }
  std::optional<Vector> exchanged(const Pair& pair, Vector link) const;
  bool is_symmetric(const Pair& pair) const;
  void find_disorder(const Pair& pair, const std::vector<Parameters>& points,
                     std::vector<bool>& is_disordered);

  const Model& model_;
  std::vector<Pair> pairs_;
  bool sees_modes_ = false;
};

}  // namespace ordlife
