#include "design/rows.h"

#include <algorithm>
#include <numeric>

#include "design/modes.h"
#include "math/error.h"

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

// The least and the greatest of some values, which the bootstrap asks of every sample.
struct Range {
  explicit Range(const Numbers& values) : least(values.back()), greatest(values.back()) {
    for (size_t i = 1; i < values.size(); i += 2) {
      const double a = values[i - 1], b = values[i];
      least = std::min(least, std::min(a, b));
      greatest = std::max(greatest, std::max(a, b));
      has_nan |= std::isunordered(a, b);
    }
  }

  bool is_inside(const Family& family) const {
    return !has_nan && least > family.lowest && greatest < family.highest;
  }

  double least, greatest;
  bool has_nan = false;
};

}  // namespace

// The gap is far below the data's scale, yet its square does not underflow in ordinary units.
Approach::Approach(double lowest, double reached) {
  constexpr double kRelativeGap = 1e-100, kSmallestGap = 1e-305, kSpacing = 1e-15, kRatio = 100;
  const double span = reached > lowest ? std::min(reached - lowest, 1.0) : 1;
  const double gap = std::max({kRelativeGap * span, kSmallestGap, kSpacing * std::abs(lowest)});
  nearer = lowest + gap;
  further = lowest + kRatio * gap;
}

std::string Rows::describe_failure_at_lowest(const std::string& problem) const {
  const auto [index, may_be_censored] = at_lowest_.value_or(FailureAtLowest{0, true});
  return describe_observation(index, format_number(lowest_)) + ", where " + problem +
         ". If it was rounded down, give " +
         (may_be_censored ? "it as left-censored: in a data frame, `lower` is NA and `upper` the "
                            "least value that could have been recorded."
                          : "its value with more digits.");
}

void Rows::note_failure_at_lowest(const Part& part, size_t i, size_t offset) {
  const std::string evidence = part.scheme->evidence_of_smaller_value(i);
  if (!at_lowest_ || !evidence.empty())
    at_lowest_ = FailureAtLowest{offset + i, part.scheme->takes_bounds()};
  if (evidence.empty()) return;
  throw Error(Cause::Input, describe_failure_at_lowest("the support starts, but " + evidence +
                                                       " implies a smaller value"));
}

void Rows::check_support(const Part& part, const Family& family, size_t offset) {
  const Units& units = part.units;
  for (size_t i = 0; i < units.size; ++i) {
    const double x = units.lower[i];
    if (x > family.lowest && x < family.highest) continue;
    if (units.failed(i)) {
      if (x != family.lowest || !std::isfinite(x)) refuse(family, offset + i, format_number(x));
      note_failure_at_lowest(part, i, offset);
    } else if (units.upper[i] <= family.lowest) {
      refuse(family, offset + i, "at most " + format_number(units.upper[i]));
    } else {
      const bool from_entry = x == units.entry_of(i) && x < family.lowest;
      const bool open_end = x == -kInf || x == family.lowest || from_entry;
      if (!open_end) refuse(family, offset + i, format_number(x));
    }
  }
}

void Rows::start(const Sample& sample, const Family& family) {
  for (Block& block : blocks_) {
    if (block.size == 0) continue;
    block.size = block.terms = 0;
    for (Numbers& column : block.data) column.clear();
    for (Numbers& column : block.weight) column.clear();
    block.pattern.clear();
  }
  constant_ = failures_ = 0;
  reached_ = -kInf;
  lowest_ = family.lowest;
  highest_ = family.highest;
  at_lowest_.reset();
  has_entries_ = false;
  has_patterns_ = !sample.empty() && !sample.front().units.pattern.empty();
  size_t offset = 0;
  for (const Part& part : sample) {
    const Numbers& values = part.units.lower;
    if (values.empty()) Fields::refuse("x");
    const Range range(values);
    if (!range.is_inside(family)) check_support(part, family, offset);
    offset += values.size();
    reached_ = std::max(reached_, range.greatest);
  }
  if (has_patterns_) blocks_[kPoint].pattern.reserve(offset);
  blocks_[kPoint].data[0].reserve(offset);
}

void Rows::finish(std::shared_ptr<const RankMixture> pooled_law) {
  pooled_law_ = std::move(pooled_law);
  pad_weights();
}

void Rows::compile(const Sample& sample, const Family& family) {
  start(sample, family);
  for (const Part& part : sample) {
    part.scheme->add_rows(part.units, *this);
    add_mode_rows(part.units, family, *this);
  }
  finish();
}

// A row that repeats the one before adds to its weight.
void Rows::add(Form form, std::initializer_list<double> data, int term, double weight) {
  if (weight == 0) return;
  Block& block = blocks_[form];
  const auto is_last = [](double value, const Numbers& column) { return column.back() == value; };
  const bool repeats = block.size > 0 &&
                       std::equal(data.begin(), data.end(), block.data.begin(), is_last) &&
                       (!has_patterns_ || block.pattern.back() == pattern_);
  if (!repeats) {
    size_t column = 0;
    for (double value : data) block.data[column++].push_back(value);
    if (has_patterns_) block.pattern.push_back(pattern_);
    ++block.size;
  }
  block.terms |= 1U << term;
  Numbers& weights = block.weight[term];
  while (weights.size() < block.size) weights.push_back(0);
  weights[block.size - 1] += weight;
}

void Rows::pad_weights() {
  for (Block& block : blocks_) {
    for (int term = 0; term < kTerms && block.size > 0; ++term) {
      if (block.uses(term)) block.weight[term].resize(padded(static_cast<int>(block.size)));
    }
  }
}

// On the lowest point S is 1, so the hazard is the density and survival adds nothing.
void Rows::add_point(double x, Term term, double weight) {
  weight *= count_;
  const bool is_failure = term < kCdf;
  if (is_failure) failures_ += weight;
  if (x != lowest_) {
    add(kPoint, {x}, term, weight);
  } else if (is_failure) {
    const Approach approach(lowest_, reached_);
    add(kAtLowest, {approach.nearer, approach.further}, 0, weight);
  }
}

void Rows::add_between(double lower, double upper, double weight) {
  const bool has_lower = lower > lowest_, has_upper = upper < highest_;
  if (lower == upper) {
    add_point(lower, kDensity, weight);
  } else if (has_lower && has_upper) {
    add_row(kInterval, {lower, upper}, weight);
  } else if (has_lower || has_upper) {
    add_point(has_lower ? lower : upper, has_lower ? kSurvival : kCdf, weight);
  }
}

void Rows::add_entry(double time, double weight) {
  if (!(time > lowest_)) return;
  add_point(time, kSurvival, -weight);
  has_entries_ = true;
}

void Rows::add_failures(const Units& units) {
  if (at_lowest_ || !units.count.empty()) {
    for (size_t i = 0; i < units.size; ++i) {
      select(units, i);
      add_point(units.lower[i], kDensity, 1);
    }
    return;
  }
  Block& block = blocks_[kPoint];
  block.data[0].insert(block.data[0].end(), units.lower.begin(), units.lower.end());
  block.pattern.insert(block.pattern.end(), units.pattern.begin(), units.pattern.end());
  Numbers& weights = block.weight[kDensity];
  weights.resize(padded(static_cast<int>(block.size + units.size)));
  std::fill_n(weights.data() + block.size, units.size, 1.0);
  block.size += units.size;
  block.terms |= 1U << kDensity;
  failures_ += static_cast<double>(units.size);
}

// Rounded data have few distinct values. Beyond this size a sort costs more than a whole fit.
void Rows::merge_ties() {
  constexpr size_t kLargestSort = 65536;
  const std::vector<int>& patterns = blocks_[kPoint].pattern;
  const bool all_differ = has_patterns_ && std::is_sorted(patterns.begin(), patterns.end()) &&
                          std::adjacent_find(patterns.begin(), patterns.end()) == patterns.end();
  if (blocks_[kPoint].size > kLargestSort || all_differ) return;
  const Block loose = std::move(blocks_[kPoint]);
  blocks_[kPoint] = {};
  const auto key = [&](size_t row) { return std::pair(loose.pattern_of(row), loose.data[0][row]); };
  std::vector<size_t> order(loose.size);
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), [&](size_t a, size_t b) { return key(a) < key(b); });
  for (size_t row : order) {
    pattern_ = loose.pattern_of(row);
    for (int term = 0; term < kTerms; ++term) {
      if (loose.uses(term)) add(kPoint, {loose.data[0][row]}, term, loose.weight[term][row]);
    }
  }
  pad_weights();
}

Rows Rows::rescaled(double factor) const {
  Rows result = *this;
  for (Block& block : result.blocks_) {
    for (double& x : block.data[0]) x *= factor;
  }
  for (Form form : {kInterval, kAtLowest, kRecordGap, kCensoredInSet, kQuantile}) {
    for (double& x : result.blocks_[form].data[1]) x *= factor;
  }
  result.reached_ *= factor;
  return result;
}

Sketch Rows::sketch(const Family& family) const {
  constexpr size_t kEnough = 4096;
  Numbers values;
  for (int form = 0; form < kForms; ++form) {
    if (form == kAtLowest || form == kMode) continue;
    const Block& block = blocks_[form];
    for (int column = 0; column < (form == kInterval ? 2 : 1); ++column) {
      for (size_t i = 0; i < block.size; i += 1 + block.size / kEnough) {
        if (block.data[column][i] > family.lowest) values.push_back(block.data[column][i]);
      }
    }
  }
  if (values.empty()) return {0, 1, 0};
  if (reached_ > family.lowest && values.size() > kEnough / 2) values.push_back(reached_);
  if (family.lowest >= 0) kernels().log(values.data(), values.size(), values.data());
  return Sketch::of(values);
}

}  // namespace ordlife
