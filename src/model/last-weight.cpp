#include "model/last-weight.h"

namespace ordlife {
namespace {

// `offset` is that of the family's parameters among the model's.
void add_last_weights(const Model& model, const Vector& link, const Family& family, int offset,
                      Expansion& total) {
  if (!family.composition) return;
  const Composition& composition = *family.composition;
  for (const Component& component : composition.components)
    add_last_weights(model, link, *component.family, offset + component.first, total);
  if (!composition.has_weights || composition.components.size() == 2) return;

  double last = 1;
  std::vector<int> free;
  for (int k = offset + composition.first_own; k < offset + family.size(); ++k) {
    if (model.predictor_of(k) != nullptr) return;  // It differs from row to row.
    last -= model.shared_parameters(link)[k];
    if (model.coordinate(k) >= 0) free.push_back(model.coordinate(k));
  }
  total.value += last > 0 ? std::log(last) : -kInf;
  for (int i : free) {
    total.gradient[i] -= 1 / last;
    for (int j : free) total.hessian[i][j] -= 1 / square(last);
  }
}

}  // namespace

Expansion log_last_weights(const Model& model, const Vector& link) {
  Expansion total;
  total.resize(model.size());
  add_last_weights(model, link, model.family(), 0, total);
  return total;
}

}  // namespace ordlife
