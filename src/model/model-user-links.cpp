// Between a model's coordinates and the links of the user's coefficients.
#include <cmath>

#include "math/error.h"
#include "model/model.h"

namespace ordlife {

void Model::absorb(Vector& link, double log_factor) const {
  if (!absorber_) return;
  const Parameters moved = absorber_->apply(shared_parameters(link), log_factor);
  for (int j = 0; j < size(); ++j) {
    if (is_absorbing(j)) link[j] = moved[parameter_of(j)];
  }
}

Vector Model::to_user_links(const Vector& link) const {
  if (!is_regression()) return link;
  Vector user(size());
  for (int j = 0; j < size(); ++j) user[j] = user_links_[j](link);
  absorb(user, absorbed_shift_(link));
  return user;
}

Vector Model::from_user_links(const Vector& user) const {
  Vector link = user;
  for (const Predictor& predictor : predictors_) predictor.from_user_links(user, link);
  absorb(link, -absorbed_shift_(link));
  return link;
}

bool Model::is_user_link(int j) const {
  const std::vector<LinearForm::Term>& terms = user_links_[j].terms;
  return !is_absorbing(j) && terms.size() == 1 && terms[0].weight == 1;
}

void Model::evaluate_user_link(int j, const Columns& link, size_t count, double* out) const {
  if (!is_absorbing(j)) return user_links_[j].evaluate(link, count, out);
  absorbed_shift_.evaluate(link, count, out);
  const ParameterColumns columns = shared_parameters(link);
  for (size_t i = 0; i < count; ++i) {
    Parameters point{};
    for (int k = 0; k < family_->size(); ++k) point[k] = columns[k][i];
    out[i] = absorber_->apply(point, out[i])[parameter_of(j)];
  }
}

// An absorbing parameter depends on the shift and on the family's links, smoothly and by little
// more than products. So a plain central difference serves.
Vector Model::user_link_gradient(int j, const Vector& link) const {
  constexpr double kStep = 1e-5;
  Vector gradient(size());
  if (!is_absorbing(j)) {
    for (const LinearForm::Term& term : user_links_[j].terms)
      gradient[term.coordinate] = term.weight;
    return gradient;
  }
  const Parameters centre = shared_parameters(link);
  const double shift = absorbed_shift_(link);
  const auto absorbed = [&](const Parameters& point, double log_factor) {
    return absorber_->apply(point, log_factor)[parameter_of(j)];
  };
  const double in_shift =
      (absorbed(centre, shift + kStep) - absorbed(centre, shift - kStep)) / (2 * kStep);
  for (const LinearForm::Term& term : absorbed_shift_.terms)
    gradient[term.coordinate] = in_shift * term.weight;
  for (int k = 0; k < family_->size(); ++k) {
    if (coordinate(k) < 0) continue;
    const double step = kStep * std::max(1.0, std::abs(centre[k]));
    Parameters up = centre, down = centre;
    up[k] += step;
    down[k] -= step;
    gradient[coordinate(k)] = (absorbed(up, shift) - absorbed(down, shift)) / (2 * step);
  }
  return gradient;
}

Numbers Model::all_user_links(const Vector& link) const {
  const Vector user = to_user_links(link);
  Numbers all;
  for (const Predictor::Slot& slot : slots_)
    all.push_back(slot.coordinate < 0 ? slot.held : user[slot.coordinate]);
  return all;
}

Vector Model::from_all_user_links(const Numbers& all) const {
  Vector user(size());
  for (size_t i = 0; i < slots_.size(); ++i) {
    if (slots_[i].coordinate >= 0) user[slots_[i].coordinate] = i < all.size() ? all[i] : 0;
  }
  return from_user_links(user);
}

}  // namespace ordlife
