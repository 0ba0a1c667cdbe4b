// The log-likelihood of compiled rows, as a function of a model's links. Programs are compiled on
// first use and kept, so a Likelihood belongs to one thread.
#pragma once

#include <memory>
#include <vector>

#include "model/chain-rule.h"
#include "trace/lanes.h"

namespace ordlife {

class RankingTable;

using Tensor = std::vector<Matrix>;

class Likelihood {
 public:
  explicit Likelihood(const Model& model);
  ~Likelihood();

  // The rows must stay as they are until the next call.
  void observe(const Rows& rows);
  // Up to kLanes samples: from now on, point i of values() sees sample i.
  void observe_each(const std::vector<const Rows*>& samples);

  double value(const Vector& link);
  void expand(const Vector& link, Derivatives order, Expansion& out);
  Tensor third_derivatives(const Vector& link);
  void values(const Columns& link, size_t count, double* out);
  // For a model without covariates, and up to kPadding samples from observe_each(). At each
  // sample's point, each slope followed by its row of the Hessian from the diagonal on.
  void expand_each(const Columns& link, int count, Lanes* out);

  // The two parts of values(), for up to kLanes points.
  const Lanes& constants() const { return constants_; }
  void add_rows(const Columns& link, int count, Lanes& total);

 private:
  struct Layout {
    Form form;
    unsigned terms;
    int order;         // of the highest derivative
    Shape data;        // kFull when each point has its own sample
    unsigned varying;  // the parameters that differ between points, as bits
    Extent capacity;
    bool quick = false;  // from the family's quick_cumhaz
    bool tabulated = false;

    bool operator==(const Layout& other) const;
  };

  struct Program {
    Layout layout;
    std::unique_ptr<Machine> machine;
    std::uint64_t observation = 0;  // with `first`, the rows that the machine holds
    size_t first = 0;
    std::array<Numbers, kTerms> lane_weights{};
  };

  // Some rows of a block, and the parameters that they have at each point.
  struct Run {
    size_t first;
    size_t end;
    const ParameterColumns& parameters;
  };

  RankingTable& table(Form form);
  bool is_tabulated(int form, bool batch) const;
  Program& program(Layout layout);
  bool holds(Program& program, size_t first) const;
  void load(Program& program, const Rows& sample, size_t first, int rows);
  void load_lanes(Program& program, size_t first, Extent extent);

  template <class Take>
  double run_rows(const Rows& sample, const Vector& link, int order, Take take);
  const Numbers& sum_rows(const Vector& link, int order);
  double sum_through_predictors(const Rows& sample, const Vector& link, int order);
  Tensor differences_of_hessians(const Vector& link);

  void find_runs(const Rows& rows);
  void add_run(Form form, bool quick, const Run& run, int count, Lanes& total);
  void add_outputs(Program& code, const Run& run, int count, Lanes* totals, size_t outputs);
  void add_block(Form form, bool quick, const Columns& link, int count, Lanes& total);
  void add_block_quickly(const Columns& link, int count, Lanes& total);
  void add_point_by_point(const Columns& link, int count, Lanes& total);

  const Model& model_;
  const Family& family_;
  ChainRule chain_rule_;
  std::vector<const Rows*> samples_;
  bool per_lane_ = false;
  bool has_entries_ = false;  // in any sample
  Lanes constants_{};
  Lanes at_entry_{};  // within add_rows(), each point's cumulative hazard on entry
  std::array<size_t, kForms> sizes_{};
  std::array<unsigned, kForms> terms_{};
  // In a regression, where each run of rows with one pattern ends; empty if runs are too short to
  // pay.
  std::array<std::vector<size_t>, kForms> run_ends_;
  bool has_long_runs_ = false;
  std::uint64_t observation_ = 0;
  double largest_set_ = 0;  // of those whose rho is estimated
  std::unique_ptr<RankingTable> failure_table_, survivor_table_;
  std::shared_ptr<const RankMixture> pooled_law_;  // of the rows, and so of the programs
  std::vector<Program> programs_;
  Numbers sums_;
};

}  // namespace ordlife
