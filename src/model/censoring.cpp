#include "model/censoring.h"

#include <functional>

namespace ordlife {

Censoring::Censoring(const Part& design)
    : design_(design),
      is_observed_(!design.status.empty() ||
                   (design.kind == Part::Censored && !design.x.empty() &&
                    std::isnan(design.failures) && std::isnan(design.time))) {
  if (!is_observed_) return;
  Numbers exit = design.x;
  std::vector<bool> censored(design.size);
  for (size_t i = 0; i < design.size; ++i) {
    censored[i] = is_right_censored(i);
    // A unit that fails at a censoring time was seen to fail first.
    if (!censored[i]) {
      exit[i] = std::nextafter(design.upper.empty() ? exit[i] : design.upper[i], -kInf);
    }
  }
  uncensored_ = product_limit(exit, censored, design.entry);
  if (design.kind == Part::Censored) find_schedule();
}

bool Censoring::is_right_censored(size_t i) const {
  return design_.kind == Part::Censored ? design_.upper[i] == kInf : !design_.failed(i);
}

void Censoring::find_schedule() {
  double first_exact = kInf;
  for (size_t i = 0; i < design_.size; ++i) {
    if (design_.failed(i)) first_exact = std::min(first_exact, design_.x[i]);
  }
  Numbers bounds = {-kInf, kInf};
  for (size_t i = 0; i < design_.size; ++i) {
    if (design_.failed(i) || (is_right_censored(i) && first_exact < kInf)) continue;
    bounds.insert(bounds.end(), {design_.x[i], design_.upper[i]});
  }
  std::sort(bounds.begin(), bounds.end());
  bounds.erase(std::unique(bounds.begin(), bounds.end()), bounds.end());
  const double last = bounds[bounds.size() - 2];
  if (first_exact < last) return;
  for (size_t i = 0; i < design_.size; ++i) {
    if (design_.failed(i) || is_right_censored(i)) continue;
    if (*std::upper_bound(bounds.begin(), bounds.end(), design_.x[i]) < design_.upper[i]) return;
  }
  schedule_ = bounds;
  if (first_exact < kInf) exact_above_ = last;
}

double Censoring::censoring_time(size_t i, Random& random) const {
  if (is_right_censored(i)) return design_.x[i];
  const double exit = design_.upper.empty() ? design_.x[i] : design_.upper[i];
  const double level = uncensored_.after(std::nextafter(exit, -kInf)) * random.uniform();
  const Numbers& survival = uncensored_.survival;
  const auto step = std::upper_bound(survival.begin(), survival.end(), level, std::greater<>());
  return step == survival.end() ? kInf : uncensored_.time[step - survival.begin()];
}

void Censoring::stop_test(Part& drawn) const {
  std::sort(drawn.x.begin(), drawn.x.end());
  const size_t failures = design_.failures > 0 ? static_cast<size_t>(design_.failures) : drawn.size;
  const double end = std::fmin(design_.time, drawn.x[failures - 1]);
  drawn.upper = drawn.x;
  for (size_t i = 0; i < drawn.size; ++i) {
    if (i < failures && drawn.x[i] <= end) continue;
    drawn.x[i] = end;
    drawn.upper[i] = kInf;
  }
}

// Both bounds come in as the lifetime.
void Censoring::inspect(size_t i, double& lower, double& upper) const {
  const double life = lower, from = design_.x[i], to = design_.upper[i];
  if (!schedule_.empty()) {
    if (life > exact_above_) return;
    const auto next = std::lower_bound(schedule_.begin() + 1, schedule_.end(), life);
    lower = *(next - 1);
    upper = *next;
  } else if (from == -kInf) {
    lower = life <= to ? -kInf : to;
    upper = life <= to ? to : kInf;
  } else if (from < to && to < kInf) {
    upper = to + (to - from) * std::ceil((life - to) / (to - from));
    lower = upper - (to - from);
    if (life > 0 && lower <= 0 && from >= 0) lower = -kInf;
  }
  if (!design_.entry.empty()) lower = std::max(lower, design_.entry[i]);
}

void Censoring::apply(Part& drawn, Random& random) const {
  if (!is_observed_) {
    if (design_.kind == Part::Censored) stop_test(drawn);
    return;
  }
  for (size_t i = 0; i < drawn.size; ++i) {
    const double end = censoring_time(i, random);
    const bool failed = drawn.x[i] <= end;
    if (!failed) drawn.x[i] = end;
    if (design_.kind == Part::Rss) {
      drawn.status[i] = failed ? 1 : 0;
    } else {
      drawn.upper[i] = failed ? drawn.x[i] : kInf;
      if (failed) inspect(i, drawn.x[i], drawn.upper[i]);
    }
  }
}

}  // namespace ordlife
