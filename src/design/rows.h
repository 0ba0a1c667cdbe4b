// A sample, compiled to weighted rows: the log-likelihood is a constant plus their weighted sum.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>

#include "design/sample.h"
#include "family/family.h"

namespace ordlife {

// The kinds of row, and the data that each holds.
enum Form : std::uint8_t {
  kPoint,              // x
  kAtLowest,           // two points just above the support's lowest, where a unit failed
  kInterval,           // lower, upper
  kRankedCensored,     // x, rank, set size
  kImperfect,          // x, rank, set size, rho (negative when it is a parameter)
  kImperfectCensored,  // likewise
  kForms,
};

// A point has a weight for each of these logs. Every other form has one term.
enum Term : std::uint8_t { kDensity, kHazard, kReversedHazard, kCdf, kSurvival, kTerms };

inline constexpr int kDataColumns = 4;

struct Block {
  size_t size = 0;
  unsigned terms = 0;  // the terms in use, as bits
  std::array<Numbers, kDataColumns> data;
  std::array<Numbers, kTerms> weight;  // padded with zeros

  bool uses(int term) const { return (terms >> term & 1U) != 0; }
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

  // For sums over rows that are no sample, such as an expectation's nodes. End with finish().
  void add_point(double x, Term term, double weight);
  void add_ranked(double x, double rank, double set_size, double rho, double weight);
  void finish();

  const Block& block(int form) const { return blocks_[form]; }
  double constant() const { return constant_; }
  // The number of lifetimes seen exactly.
  double failures() const { return failures_; }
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
  struct Observation {
    size_t index;
    Part::Kind kind;
  };

  void check_support(const Part& part, const Family& family, size_t offset);
  void note_failure_at_lowest(const Part& part, size_t i, size_t offset);
  void add(Form form, std::initializer_list<double> data, int term, double weight);
  void add_complete(const Part& part);
  void add_ranked_sets(const Part& part);
  void add_records(const Part& part);
  void add_progressive(const Part& part);
  void add_censored(const Part& part, const Family& family);
  void merge_ties();

  std::array<Block, kForms> blocks_;
  double constant_ = 0;
  double failures_ = 0;
  double reached_ = -kInf;
  double lowest_ = -kInf;
  std::optional<Observation> at_lowest_;  // the first failure there
};

}  // namespace ordlife
