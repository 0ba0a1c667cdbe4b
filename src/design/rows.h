// A sample, compiled to weighted rows: the log-likelihood is a constant plus their weighted sum.
// Spacings and distances are written in the same way.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include "design/scheme.h"

namespace ordlife {

class RankMixture;

// The kinds of row, and the data that each holds.
enum Form : std::uint8_t {
  kPoint,              // x
  kAtLowest,           // two points just above the support's lowest, where a unit failed
  kInterval,           // lower, upper
  kMode,               // x, the number of the mode by which a unit failed there
  kRecordLevel,        // x, kUpperRecords or kLowerRecords
  kRecordGap,          // a record, an earlier one of its series, and the same sign
  kRankedCensored,     // x, rank, set size
  kCensoredInSet,      // x, the last failure in its set, rank and set size among those above that
  kDoubleRanked,       // x, the number of a polynomial of double-ranking.h
  kPosition,           // x, the position with which a distance compares its probability
  kQuantile,           // x, a unit of length, the log cumulative hazard with whose quantile it does
  kImperfect,          // x, rank, set size, rho or kEstimatedRho
  kImperfectCensored,  // likewise
  kForms,
};

// A point has a weight for each of these logs, and a position for each divergence. Every other form
// has one term.
enum Term : std::uint8_t { kDensity, kHazard, kReversedHazard, kCdf, kSurvival, kTerms };
enum Divergence : std::uint8_t { kSquaredDifference, kInBothTails, kInRightTail, kInLeftTail };

inline constexpr int kDataColumns = 4;
inline constexpr double kEstimatedRho = -1;
inline constexpr double kUpperRecords = 1, kLowerRecords = -1;

struct Block {
  size_t size = 0;
  unsigned terms = 0;  // the terms in use, as bits
  std::array<Numbers, kDataColumns> data;
  std::array<Numbers, kTerms> weight;  // padded with zeros
  std::vector<int> pattern;            // empty without covariates

  bool uses(int term) const { return (terms >> term & 1U) != 0; }
  int pattern_of(size_t row) const { return pattern.empty() ? 0 : pattern[row]; }
};

// Two points just above the lowest of the support, at which a density's limit is taken.
struct Approach {
  // `reached` is the largest value in the sample.
  Approach(double lowest, double reached);

  double nearer;
  double further;
};

class Rows {
 public:
  Rows() = default;
  Rows(const Sample& sample, const Family& family) {
    compile(sample, family);
    merge_ties();
  }

  // Starts again with another sample, and keeps the memory. Refuses values outside the support.
  // Whether a failure may lie on its lowest point depends on the model: see lowest-point.h.
  void compile(const Sample& sample, const Family& family);

  // The first and last steps of that, for rows other than the likelihood's. With a `pooled_law`
  // they are of that mixture of the family's ranks.
  void start(const Sample& sample, const Family& family);
  void finish(std::shared_ptr<const RankMixture> pooled_law = nullptr);

  // Schemes add rows through these, which stand for row i of `units`: its covariates and its count.
  void select(const Units& units, size_t i) {
    pattern_ = units.pattern_of(i);
    count_ = units.count_of(i);
  }
  void select_one_unit() { select({}, 0); }
  void add_point(double x, Term term, double weight);
  void add_between(double lower, double upper, double weight = 1);
  void add_entry(double time, double weight = 1);
  void add_position(double x, double position, Divergence divergence, double weight) {
    add(kPosition, {x, position}, divergence, weight);
  }
  void add_row(Form form, std::initializer_list<double> data, double weight = 1) {
    add(form, data, 0, weight * count_);
  }
  void add_constant(double value) { constant_ += count_ * value; }
  // Every row of `units`, as a failure.
  void add_failures(const Units& units);

  double lowest() const { return lowest_; }
  double highest() const { return highest_; }
  const std::shared_ptr<const RankMixture>& pooled_law() const { return pooled_law_; }
  const Block& block(int form) const { return blocks_[form]; }
  double constant() const { return constant_; }
  // The number of lifetimes seen exactly.
  double failures() const { return failures_; }
  // Whether some unit was seen only from an entry time.
  bool has_entries() const { return has_entries_; }
  // The largest value that some lifetime is known to reach.
  double reached() const { return reached_; }
  // Failures on the lowest point have no log, and are left out.
  Sketch sketch(const Family& family) const;
  // The same rows, with every lifetime multiplied by `factor`.
  Rows rescaled(double factor) const;
  // The start of a refusal: which observation lies on the lowest point, the `problem` there, and
  // how else to give it.
  std::string describe_failure_at_lowest(const std::string& problem) const;

 private:
  struct FailureAtLowest {
    size_t index;
    bool may_be_censored;
  };

  void check_support(const Part& part, const Family& family, size_t offset);
  void note_failure_at_lowest(const Part& part, size_t i, size_t offset);
  void add(Form form, std::initializer_list<double> data, int term, double weight);
  void pad_weights();
  void merge_ties();

  std::array<Block, kForms> blocks_;
  std::shared_ptr<const RankMixture> pooled_law_;
  double constant_ = 0;
  double failures_ = 0;
  double reached_ = -kInf;
  double lowest_ = -kInf;
  double highest_ = kInf;
  std::optional<FailureAtLowest> at_lowest_;  // the first
  bool has_entries_ = false;
  bool has_patterns_ = false;
  int pattern_ = 0;
  double count_ = 1;
};

}  // namespace ordlife
