#include "design/finite-population.h"

#include <functional>
#include <numeric>
#include <queue>

#include "design/units.h"

namespace ordlife {
namespace {

// Which of `size` equal parts holds the point `share` of the whole.
size_t part_at(double share, size_t size) {
  return std::min(static_cast<size_t>(share * static_cast<double>(size)), size - 1);
}

}  // namespace

FinitePopulation::FinitePopulation(const Numbers& values, const Numbers& ranking)
    : values_(values) {
  std::sort(values_.begin(), values_.end());
  std::vector<size_t> order(ranking.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](size_t a, size_t b) { return ranking[a] < ranking[b]; });
  ranking_ = select(ranking, order);
  values_by_ranking_ = select(values, order);
}

double FinitePopulation::log_survival(double x) const {
  const auto above = values_.end() - std::upper_bound(values_.begin(), values_.end(), x);
  return std::log(static_cast<double>(above) / static_cast<double>(values_.size()));
}

size_t FinitePopulation::position_at(double level) const {
  return part_at(-std::expm1(-level), values_.size());
}

double FinitePopulation::value_at(Tail tail, double level) const {
  const size_t position = position_at(level);
  return values_[tail == Tail::Upper ? position : values_.size() - 1 - position];
}

double FinitePopulation::value_ranked_at(double level, Random& random) const {
  const auto [first, end] =
      std::equal_range(ranking_.begin(), ranking_.end(), ranking_[position_at(level)]);
  return values_by_ranking_[first - ranking_.begin() + part_at(random.uniform(), end - first)];
}

Numbers FinitePopulation::records(Tail tail, size_t k, size_t count, Random& random) const {
  const double sign = tail == Tail::Upper ? 1 : -1;
  Numbers unseen = values_, records;
  std::priority_queue<double, Numbers, std::greater<>> largest;
  while (!unseen.empty() && records.size() < count) {
    std::swap(unseen[part_at(random.uniform(), unseen.size())], unseen.back());
    largest.push(sign * unseen.back());
    unseen.pop_back();
    if (largest.size() > k) largest.pop();
    const double standing = sign * largest.top();
    if (largest.size() == k && (records.empty() || standing != records.back()))
      records.push_back(standing);
  }
  records.resize(count, kInf);
  return records;
}

}  // namespace ordlife
