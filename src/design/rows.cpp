#include "design/rows.h"

#include <algorithm>
#include <numeric>

#include "math/error.h"
#include "model/lowest-point.h"

namespace ordlife {
namespace {

std::string describe_observation(size_t index, const std::string& value) {
  return "Observation " + std::to_string(index + 1) + " is " + value;
}

[[noreturn]] void refuse(const Family& family, size_t index, const std::string& value) {
  throw Error(Cause::Input, describe_observation(index, value) + ", but the " + family.name +
                                " family has values only in (" + format_number(family.lowest) +
                                ", " + format_number(family.highest) +
                                "). Correct it, or choose another family.");
}

// Whether the design says that some other unit lay below unit i.
bool has_unit_below(const Part& part, size_t i) {
  if (part.kind == Part::Rss) return part.rank[i] > 1 && part.rho != 0;
  if (part.kind != Part::Records) return false;
  if (part.tail == Tail::Lower) return part.k > 1;
  if (part.times.empty()) return false;
  return (i + 1 < part.size ? part.times[i + 1] - 1 : part.series) > part.times[i];
}

}  // namespace

std::string Rows::describe_failure_at_lowest(const std::string& problem) const {
  const auto [index, kind] = at_lowest_.value_or(Observation{0, Part::Srs});
  const bool may_be_censored = kind == Part::Srs || kind == Part::Censored;
  return describe_observation(index, format_number(lowest_)) + ", where " + problem +
         ". If it was rounded down, give " +
         (may_be_censored ? "it as left-censored: in a data frame, `lower` is NA and `upper` the "
                            "least value that could have been recorded."
                          : "its value with more digits.");
}

void Rows::note_failure_at_lowest(const Part& part, size_t i, size_t offset) {
  const bool is_impossible = has_unit_below(part, i);
  if (!at_lowest_ || is_impossible) at_lowest_ = Observation{offset + i, part.kind};
  if (!is_impossible) return;
  const std::string evidence = part.kind == Part::Rss
                                   ? "its rank of " + format_number(part.rank[i])
                                   : (part.times.empty() ? "`k`" : "its time as a record");
  throw Error(Cause::Input, describe_failure_at_lowest("the support starts, but " + evidence +
                                                       " implies a smaller value"));
}

void Rows::check_support(const Part& part, const Family& family, size_t offset) {
  const bool bounded = part.kind == Part::Censored;
  for (size_t i = 0; i < part.size; ++i) {
    const double x = part.x[i];
    if (x > family.lowest && x < family.highest) continue;
    if (part.failed(i)) {
      if (x != family.lowest || !std::isfinite(x)) refuse(family, offset + i, format_number(x));
      note_failure_at_lowest(part, i, offset);
    } else if (bounded && part.upper[i] <= family.lowest) {
      refuse(family, offset + i, "at most " + format_number(part.upper[i]));
    } else {
      const bool from_entry = !part.entry.empty() && x == part.entry[i] && x < family.lowest;
      const bool open_end = x == -kInf || x == family.lowest || from_entry;
      if (!open_end) refuse(family, offset + i, format_number(x));
    }
  }
}

void Rows::compile(const Sample& sample, const Family& family) {
  for (Block& block : blocks_) {
    if (block.size == 0) continue;
    block.size = block.terms = 0;
    for (Numbers& column : block.data) column.clear();
    for (Numbers& column : block.weight) column.clear();
  }
  constant_ = failures_ = 0;
  reached_ = -kInf;
  lowest_ = family.lowest;
  at_lowest_.reset();
  size_t offset = 0;
  for (const Part& part : sample) {
    check_support(part, family, offset);
    offset += part.size;
    reached_ = std::max(reached_, *std::max_element(part.x.begin(), part.x.end()));
  }
  for (const Part& part : sample) {
    // clang-format off
    switch (part.kind) {
      case Part::Srs:         add_complete(part); break;
      case Part::Rss:         add_ranked_sets(part); break;
      case Part::Records:     add_records(part); break;
      case Part::Progressive: add_progressive(part); break;
      case Part::Censored:    add_censored(part, family); break;
    }
    // clang-format on
  }
  finish();
}

// A row that repeats the one before adds to its weight.
void Rows::add(Form form, std::initializer_list<double> data, int term, double weight) {
  if (weight == 0) return;
  Block& block = blocks_[form];
  const auto is_last = [](double value, const Numbers& column) { return column.back() == value; };
  if (block.size == 0 || !std::equal(data.begin(), data.end(), block.data.begin(), is_last)) {
    size_t column = 0;
    for (double value : data) block.data[column++].push_back(value);
    ++block.size;
  }
  block.terms |= 1U << term;
  block.weight[term].resize(block.size);
  block.weight[term].back() += weight;
}

void Rows::finish() {
  for (Block& block : blocks_) {
    for (int term = 0; term < kTerms; ++term) {
      if (block.uses(term)) block.weight[term].resize(padded(static_cast<int>(block.size)));
    }
  }
}

// On the lowest point S is 1, so the hazard is the density and survival adds nothing.
void Rows::add_point(double x, Term term, double weight) {
  const bool is_failure = term < kCdf;
  if (is_failure) failures_ += weight;
  if (x != lowest_) {
    add(kPoint, {x}, term, weight);
  } else if (is_failure) {
    const Approach approach(lowest_, reached_);
    add(kAtLowest, {approach.nearer, approach.further}, 0, weight);
  }
}

void Rows::add_complete(const Part& part) {
  if (at_lowest_) {
    for (double x : part.x) add_point(x, kDensity, 1);
    return;
  }
  Block& block = blocks_[kPoint];
  block.data[0].insert(block.data[0].end(), part.x.begin(), part.x.end());
  block.weight[kDensity].reserve(block.size + part.size + kPadding);
  block.weight[kDensity].resize(block.size);
  block.size += part.size;
  block.weight[kDensity].resize(block.size, 1.0);
  block.terms |= 1U << kDensity;
  failures_ += static_cast<double>(part.size);
}

void Rows::add_ranked(double x, double rank, double set_size, double rho, double weight) {
  add_point(x, kDensity, weight);
  if (set_size == 1 || rho == 0) return;
  constant_ += weight * log_rank_constant(rank, set_size);
  if (x == lowest_) return;  // Any ranking better than chance is sure to put it first.
  if (rho == 1) {
    add_point(x, kCdf, weight * (rank - 1));
    add_point(x, kSurvival, weight * (set_size - rank));
  } else {
    add(kImperfect, {x, rank, set_size, std::isnan(rho) ? -1 : rho}, 0, weight);
  }
}

void Rows::add_ranked_sets(const Part& part) {
  for (size_t i = 0; i < part.size; ++i) {
    const double x = part.x[i], rank = part.rank[i], set_size = part.set_size[i];
    if (part.failed(i)) {
      add_ranked(x, rank, set_size, part.rho, 1);
    } else if (set_size == 1 || part.rho == 0 || x == lowest_) {
      add_point(x, kSurvival, 1);
    } else if (part.rho != 1) {
      add(kImperfectCensored, {x, rank, set_size, std::isnan(part.rho) ? -1 : part.rho}, 0, 1);
    } else if (rank == 1) {
      add_point(x, kSurvival, set_size);
    } else {
      add(kRankedCensored, {x, rank, set_size}, 0, 1);
    }
  }
}

void Rows::add_records(const Part& part) {
  const bool upper = part.tail == Tail::Upper;
  const size_t last = part.size - 1;
  if (part.times.empty()) {
    for (size_t i = 0; i < last; ++i) add_point(part.x[i], upper ? kHazard : kReversedHazard, 1);
    add_point(part.x[last], kDensity, 1);
    add_point(part.x[last], upper ? kSurvival : kCdf, part.k - 1);
    constant_ += static_cast<double>(part.size) * std::log(part.k);
    return;
  }
  const double end = std::isnan(part.series) ? part.times[last] : part.series;
  for (size_t i = 0; i <= last; ++i) {
    const double beaten = (i < last ? part.times[i + 1] - 1 : end) - part.times[i];
    add_point(part.x[i], kDensity, 1);
    add_point(part.x[i], upper ? kCdf : kSurvival, beaten);
  }
}

void Rows::add_progressive(const Part& part) {
  double at_risk = part.units();
  for (size_t i = 0; i < part.size; ++i) {
    add_point(part.x[i], kDensity, 1);
    add_point(part.x[i], kSurvival, part.removed[i]);
    constant_ += std::log(at_risk);
    at_risk -= 1 + part.removed[i];
  }
}

void Rows::add_censored(const Part& part, const Family& family) {
  for (size_t i = 0; i < part.size; ++i) {
    const double lower = part.x[i], upper = part.upper[i];
    const bool has_lower = lower > family.lowest, has_upper = upper < family.highest;
    if (lower == upper) {
      add_point(lower, kDensity, 1);
    } else if (has_lower && has_upper) {
      add(kInterval, {lower, upper}, 0, 1);
    } else if (has_lower || has_upper) {
      add_point(has_lower ? lower : upper, has_lower ? kSurvival : kCdf, 1);
    }
  }
  for (double entry : part.entry) {
    if (entry > family.lowest) add_point(entry, kSurvival, -1);
  }
}

// Rounded data have few distinct values. Beyond this size a sort costs more than a whole fit.
void Rows::merge_ties() {
  constexpr size_t kLargestSort = 65536;
  if (blocks_[kPoint].size > kLargestSort) return;
  const Block loose = std::move(blocks_[kPoint]);
  blocks_[kPoint] = {};
  const Numbers& x = loose.data[0];
  std::vector<size_t> order(loose.size);
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), [&](size_t a, size_t b) { return x[a] < x[b]; });
  for (size_t row : order) {
    for (int term = 0; term < kTerms; ++term) {
      if (loose.uses(term)) add(kPoint, {x[row]}, term, loose.weight[term][row]);
    }
  }
  finish();
}

Rows Rows::rescaled(double factor) const {
  Rows result = *this;
  for (Block& block : result.blocks_) {
    for (double& x : block.data[0]) x *= factor;
  }
  for (Form form : {kInterval, kAtLowest}) {
    for (double& x : result.blocks_[form].data[1]) x *= factor;
  }
  result.reached_ *= factor;
  return result;
}

Sketch Rows::sketch(const Family& family) const {
  constexpr size_t kEnough = 4096;
  Numbers values;
  for (int form = 0; form < kForms; ++form) {
    if (form == kAtLowest) continue;
    const Block& block = blocks_[form];
    for (int column = 0; column < (form == kInterval ? 2 : 1); ++column) {
      for (size_t i = 0; i < block.size; i += 1 + block.size / kEnough) {
        values.push_back(block.data[column][i]);
      }
    }
  }
  if (values.empty()) return {0, 1, 0};
  if (reached_ > family.lowest && values.size() > kEnough / 2) values.push_back(reached_);
  if (family.lowest >= 0) kernels().log(values.data(), values.size(), values.data());
  const auto count = static_cast<double>(values.size());
  const double mean = std::accumulate(values.begin(), values.end(), 0.0) / count;
  double variance = 0;
  for (double value : values) variance += square(value - mean) / count;
  const auto [min, max] = std::minmax_element(values.begin(), values.end());
  return {mean, *min < *max ? std::sqrt(variance) : 1, *max};
}

}  // namespace ordlife
