#include "family/guess.h"

#include <algorithm>
#include <numeric>

#include "family/composition.h"

namespace ordlife {
namespace {

size_t random_index(size_t size, Random& random) {
  return static_cast<size_t>(random.uniform() * static_cast<double>(size));
}

// Those of `times` that the family can give, or else one that it can.
Numbers inside_support(const Family& family, Numbers times) {
  const auto is_outside = [&](double x) { return !(x > family.lowest && x < family.highest); };
  times.erase(std::remove_if(times.begin(), times.end(), is_outside), times.end());
  if (times.empty())
    times.push_back(Domain::between(family.lowest, family.highest).moderate_link(0.5));
  return times;
}

Sketch sketch_of(const Family& family, Numbers times) {
  if (family.lowest >= 0) kernels().log(times.data(), times.size(), times.data());
  return Sketch::of(times);
}

}  // namespace

double spread_of(const Numbers& times) {
  const double range = times.back() - times.front();
  return range > 0 ? range : times.back() != 0 ? std::abs(times.back()) : 1;
}

BlindGuess::BlindGuess(const Family& family, const Numbers& times, double spread, double log_unit)
    : is_logged_(family.lowest >= 0),
      has_moving_end_(family.ends && family.support_parameter < 0),
      log_spread_(std::log(spread) - (is_logged_ ? 0 : log_unit)) {
  for (double x : times)
    places_.push_back(is_logged_ ? std::log(x) - log_unit : x * std::exp(-log_unit));
  if (places_.empty()) places_.push_back(0);
}

// The link of a parameter that is an end of the support.
double BlindGuess::beyond_times(Domain domain, Random& random) const {
  const double gap = std::exp(log_spread_ - 1 + 1.5 * random.normal());
  const double place = random.uniform() < 0.7 ? places_.front() - gap : places_.back() + gap;
  if (domain == Domain::Positive) return is_logged_ ? place : std::log(std::abs(place));
  return is_logged_ ? std::exp(place) : place;
}

double BlindGuess::link(Domain domain, Random& random) const {
  constexpr double kShareOfEnds = 0.3;
  if (has_moving_end_ && random.uniform() < kShareOfEnds) {
    const double end = beyond_times(domain, random);
    if (domain != Domain::Bounded || (end > domain.low && end < domain.high)) return end;
  }
  const double noise = random.normal();
  const double place = places_[random_index(places_.size(), random)];
  const double role = random.uniform();
  if (domain == Domain::Bounded) return domain.at_log_odds(1.5 * noise);
  if (domain == Domain::Real) return role < 0.5 ? place : role < 0.8 ? 0.5 * noise : 2 * noise;
  if (role < 0.3) return 1.5 * noise;
  if (!is_logged_) return role < 0.7 ? log_spread_ + noise : -log_spread_ + noise;
  if (role < 0.5) return -log_spread_ + 1 + 1.5 * noise;
  return role < 0.75 ? place : -place;
}

Parameters Guesser::guess(const Family& family, const Numbers& times) {
  const Numbers inside = inside_support(family, times);
  if (family.composition) return family.composition->guess(*this, inside);
  return family.start ? family.start(sketch_of(family, inside)) : best_blind_guess(family, inside);
}

// A mode that is fitted to a narrow stretch of early times would leave no unit for the later ones.
// So the stretch takes in later times until it does.
Parameters Guesser::guess_outliving(const Family& family, const Numbers& times,
                                    const Numbers& all) {
  constexpr double kLargestLogCumhaz = 3;
  constexpr int kMostWidenings = 6;
  Numbers stretch = times;
  Parameters link = guess(family, stretch);
  for (int i = 0; i < kMostWidenings; ++i) {
    const double level = known(family).distribution.evaluate(Function::LogCumhaz, all.back(), link);
    if (level < kLargestLogCumhaz) break;
    stretch.insert(stretch.end(), 1 + stretch.size() / 4, all.back());
    link = guess(family, stretch);
  }
  return link;
}

// The likeliest of many blind guesses, judged on a few of the times.
Parameters Guesser::best_blind_guess(const Family& family, const Numbers& times) {
  constexpr size_t kJudges = 12;
  constexpr int kTrialsPerParameter = 24;
  Known& own = known(family);
  if (!own.scaling) own.scaling = Scaling::of(own.distribution);
  const std::optional<Scaling>& scaling = *own.scaling;
  const Sketch sketch = sketch_of(family, times);
  const double log_unit = !scaling ? 0 : family.lowest >= 0 ? sketch.mean : std::log(sketch.sd);
  const BlindGuess blind(family, times, sketch.sd, log_unit);

  std::array<double, kJudges> judges{}, log_density{};
  for (size_t i = 0; i < kJudges; ++i) judges[i] = times[i * (times.size() - 1) / (kJudges - 1)];
  Parameters best = generic_links(family);
  double highest = -kInf;
  for (int trial = 0; trial < kTrialsPerParameter * family.size(); ++trial) {
    Parameters link{};
    for (int j = 0; j < family.size(); ++j)
      link[j] = blind.link(family.parameters[j].domain, random_);
    if (scaling) link = scaling->apply(link, log_unit);
    own.distribution.evaluate(Function::LogDensity, {judges.data(), true}, shared_columns(link),
                              kJudges, log_density.data());
    const double total = std::accumulate(log_density.begin(), log_density.end(), 0.0);
    if (!(total > highest && total < kInf)) continue;
    highest = total;
    best = link;
  }
  return best;
}

std::vector<TimeSlice> Guesser::share_out(const Numbers& times, int count) {
  constexpr double kLeastLength = 0.1;  // beside an exponential variate
  constexpr double kChanceOfWhole = 0.35;
  constexpr size_t kFewestTimes = 3;
  Numbers lengths(count);
  for (double& length : lengths) length = kLeastLength + random_.exponential();
  const double total = std::accumulate(lengths.begin(), lengths.end(), 0.0);
  const auto size = static_cast<double>(times.size());
  // Beside the whole, a stretch may lie anywhere, as a narrow peak may on a broad one.
  const bool has_whole = random_.uniform() < kChanceOfWhole;

  std::vector<TimeSlice> stretches;
  double before = 0;
  for (double length : lengths) {
    const double share = length / total;
    if (has_whole) before = (1 - share) * random_.uniform();
    const size_t taken =
        std::min(std::max(static_cast<size_t>(share * size), kFewestTimes), times.size());
    const auto first = std::min(static_cast<size_t>(before * size), times.size() - taken);
    stretches.push_back({Numbers(&times[first], &times[first] + taken), share});
    before += share;
  }
  if (has_whole) stretches.front().times = times;
  for (size_t i = stretches.size(); i > 1; --i)
    std::swap(stretches[i - 1], stretches[random_index(i, random_)]);
  return stretches;
}

}  // namespace ordlife
