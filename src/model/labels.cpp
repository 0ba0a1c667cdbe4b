#include "model/labels.h"

#include <algorithm>

namespace ordlife {
namespace {

Parameters exchanged_parameters(const Composition& composition, const Component& a,
                                const Component& b, int offset, Parameters all) {
  Parameters own{};
  std::copy(all.begin() + offset, all.end(), own.begin());
  composition.exchange(a, b, own);
  std::copy(own.begin(), own.end() - offset, all.begin() + offset);
  return all;
}

bool is_same(const Prior& a, const Prior& b) {
  return a.kind == b.kind && a.a == b.a && a.b == b.b;
}

// Whether a weight and its complement are alike under it.
bool is_even(const Coefficient& weight) {
  const Prior& prior = weight.prior;
  const double centre = weight.domain == Domain::Real ? 0 : 0.5;
  return prior.kind == Prior::Flat || (prior.kind == Prior::Beta && prior.a == prior.b) ||
         (prior.kind == Prior::Uniform && prior.a + prior.b == 2 * centre) ||
         (prior.kind == Prior::Normal && prior.a == centre);
}

// Under flat priors, k free weights add up to less than 1 with the chance 1 / k!.
double log_chance_of_weights(const Model& model, const Family& family, int offset) {
  if (!family.composition) return 0;
  const Composition& composition = *family.composition;
  const int weights = family.size() - composition.first_own;
  double total = composition.has_weights ? -log_gamma(weights + 1) : 0;
  for (int k = 0; k < weights && composition.has_weights && weights > 1; ++k) {
    const int j = model.coordinate(offset + composition.first_own + k);
    if (j < 0 || model.coefficient(j).prior.kind != Prior::Flat) return kNaN;
  }
  for (const Component& component : composition.components)
    total += log_chance_of_weights(model, *component.family, offset + component.first);
  return total;
}

}  // namespace

Labels::Labels(const Model& model) : model_(model) { find_pairs(model.family(), 0, true); }

// Only the outermost modes are seen, through any families that wrap them.
void Labels::find_pairs(const Family& family, int offset, bool shows_modes) {
  if (!family.composition) return;
  const std::vector<Component>& components = family.composition->components;
  std::vector<int> places(components.size(), 1);
  for (size_t b = 0; b < components.size(); ++b) {
    for (size_t a = b; a-- > 0 && places[b] == 1;) {
      if (components[a].family != components[b].family) continue;
      Pair pair{family.composition.get(),
                &components[a],
                &components[b],
                offset,
                shows_modes && !family.modes.empty(),
                places[a] + 1,
                nullptr};
      if (!is_symmetric(pair)) continue;
      pair.distribution = std::make_shared<Distribution>(*components[b].family, Scale::Link);
      places[b] = pair.place_of_second;
      pairs_.push_back(pair);
    }
    find_pairs(*components[b].family, offset + components[b].first,
               shows_modes && components.size() == 1);
  }
}

// The components' predictors trade their coordinates. That of one weight in two changes its sign.
std::optional<Vector> Labels::exchanged(const Pair& pair, Vector link) const {
  const Parameters moved = exchanged_parameters(*pair.composition, *pair.first, *pair.second,
                                                pair.offset, model_.shared_parameters(link));
  const int first = pair.offset + pair.first->first, second = pair.offset + pair.second->first;
  const Vector before = link;
  for (int k = 0; k < model_.family().size(); ++k) {
    if (model_.coordinate(k) >= 0 && model_.predictor_of(k) == nullptr)
      link[model_.coordinate(k)] = moved[k];
  }
  for (int k = 0; k < pair.first->family->size(); ++k) {
    const Predictor *a = model_.predictor_of(first + k), *b = model_.predictor_of(second + k);
    if (a == nullptr && b == nullptr) continue;
    if (a == nullptr || b == nullptr || a->coordinates().size() != b->coordinates().size())
      return std::nullopt;
    for (size_t i = 0; i < a->coordinates().size(); ++i)
      std::swap(link[a->coordinates()[i]], link[b->coordinates()[i]]);
  }
  const bool has_weight = pair.composition->has_weights;
  if (const Predictor* weight = model_.predictor_of(pair.offset + pair.composition->first_own);
      has_weight && weight != nullptr) {
    for (int j : weight->coordinates()) link[j] = -before[j];
  }
  return link;
}

// Held values and formulas may tell two components apart.
bool Labels::is_symmetric(const Pair& pair) const {
  constexpr size_t kMostPatterns = 64;
  constexpr double kRounding = 1e-9;
  Vector link(model_.size());
  for (int j = 0; j < link.size(); ++j)
    link[j] = model_.coefficient(j).domain.moderate_link(0.1 + 0.1 * std::sin(j + 1.0));
  const std::optional<Vector> other = exchanged(pair, link);
  if (!other) return false;
  const size_t patterns = model_.is_regression() ? model_.predictors()[0].matrix().rows() : 1;
  for (size_t i = 0; i < patterns; i += 1 + patterns / kMostPatterns) {
    const auto pattern = static_cast<int>(i);
    const Parameters wanted =
        exchanged_parameters(*pair.composition, *pair.first, *pair.second, pair.offset,
                             model_.family_parameters(link, pattern));
    const Parameters found = model_.family_parameters(*other, pattern);
    for (int k = 0; k < model_.family().size(); ++k) {
      if (!(std::abs(found[k] - wanted[k]) < kRounding)) return false;
    }
  }
  return true;
}

bool Labels::can_switch() const {
  return std::any_of(pairs_.begin(), pairs_.end(),
                     [&](const Pair& pair) { return is_active(pair); });
}

bool Labels::has_symmetric_prior() const {
  for (const Pair& pair : pairs_) {
    if (!is_active(pair)) continue;
    // Each coordinate's number shows where the exchange takes it.
    Vector numbers(model_.size());
    for (int j = 0; j < numbers.size(); ++j) numbers[j] = j + 1.25;
    const Vector moved = exchanged(pair, numbers).value_or(numbers);
    for (int j = 0; j < numbers.size(); ++j) {
      const Coefficient& own = model_.coefficient(j);
      const auto* source = std::find(numbers.begin(), numbers.end(), moved[j]);
      const bool is_alike =
          source != numbers.end()
              ? is_same(own.prior,
                        model_.coefficient(static_cast<int>(source - numbers.begin())).prior)
              : own.prior.kind == Prior::Flat ||
                    (pair.composition->components.size() == 2 && is_even(own));
      if (!is_alike) return false;
    }
  }
  return true;
}

double Labels::log_prior_chance() const {
  if (!has_symmetric_prior()) return kNaN;
  double total = log_chance_of_weights(model_, model_.family(), 0);
  for (const Pair& pair : pairs_) total -= is_active(pair) ? std::log(pair.place_of_second) : 0;
  return total;
}

void Labels::find_disorder(const Pair& pair, const std::vector<Parameters>& points,
                           std::vector<bool>& is_disordered) {
  const size_t count = points.size();
  const int size = pair.first->family->size();
  Numbers cells(2 * count * size);
  ParameterColumns columns = shared_columns(points.front());
  for (int k = 0; k < size; ++k) {
    double* column = &cells[2 * count * k];
    for (size_t i = 0; i < count; ++i) {
      column[i] = points[i][pair.offset + pair.first->first + k];
      column[count + i] = points[i][pair.offset + pair.second->first + k];
    }
    columns[k] = {column, true};
  }
  const double level = std::log(-std::log1p(-pair.composition->ordering_probability));
  Numbers quantiles(2 * count);
  pair.distribution->evaluate(Function::QuantileAtLogCumhaz, {&level, false}, columns, 2 * count,
                              quantiles.data());
  for (size_t i = 0; i < count; ++i) {
    if (quantiles[i] > quantiles[count + i]) is_disordered[i] = true;
  }
}

void Labels::rule_out_disorder(const Columns& link, size_t count, double* values) {
  if (!can_switch()) return;
  std::vector<Parameters> points(count);
  Vector point(model_.size());
  for (size_t i = 0; i < count; ++i) {
    for (int j = 0; j < point.size(); ++j) point[j] = link[j][i];
    points[i] = model_.family_parameters(point, 0);
  }
  std::vector<bool> is_disordered(count);
  for (const Pair& pair : pairs_) {
    if (is_active(pair)) find_disorder(pair, points, is_disordered);
  }
  for (size_t i = 0; i < count; ++i) {
    if (is_disordered[i]) values[i] = -kInf;
  }
}

bool Labels::are_in_order(const Vector& link) {
  double value = 0;
  if (!can_switch()) return true;
  rule_out_disorder(shared_columns(link), 1, &value);
  return value == 0;
}

// A bubble sort: each pass takes at least one component to its place.
Vector Labels::put_in_order(Vector link) {
  bool has_moved = true;
  for (size_t pass = 0; has_moved && pass <= pairs_.size(); ++pass) {
    has_moved = false;
    for (const Pair& pair : pairs_) {
      std::vector<bool> is_disordered(1);
      if (is_active(pair)) find_disorder(pair, {model_.family_parameters(link, 0)}, is_disordered);
      if (!is_disordered[0]) continue;
      link = exchanged(pair, link).value_or(link);
      has_moved = true;
    }
  }
  return link;
}

void Labels::put_in_order(Cloud& cloud) {
  if (!can_switch()) return;
  Numbers flags(cloud.size);
  rule_out_disorder(cloud.columns(), cloud.size, flags.data());
  for (size_t i = 0; i < cloud.size; ++i) {
    if (flags[i] == 0) continue;
    const Vector ordered = put_in_order(cloud.point(i));
    for (int j = 0; j < ordered.size(); ++j) cloud.link[j][i] = ordered[j];
  }
}

}  // namespace ordlife
