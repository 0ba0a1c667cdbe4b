#include "model/likelihood.h"

#include <algorithm>
#include <bitset>
#include <numeric>
#include <utility>

#include "design/rank-mixture.h"
#include "design/ranking-table.h"
#include "design/ranking.h"
#include "math/threads.h"
#include "model/row-terms.h"

namespace ordlife {
namespace {

constexpr int kRowsOfOwnSamples = 512, kRowsOfSharedSample = 16;

// Appends f, then depth first its derivatives up to `order` in inputs that never go back:
// f, f_0, f_00, f_01, f_1, f_11.
void append_derivatives(Expr f, const std::vector<int>& free, size_t from, int order, Exprs& out) {
  out.push_back(f);
  for (size_t j = from; order > 0 && j < free.size(); ++j) {
    append_derivatives(derivative(f, f.graph().input(free[j])), free, j, order - 1, out);
  }
}

int rows_at_once(size_t rows, int most) {
  return rows > static_cast<size_t>(most) ? most : padded(static_cast<int>(rows));
}

// Of the family's, and rho, as bits.
unsigned varying_parameters(const ParameterColumns& parameters, int family_size) {
  unsigned varying = 0;
  for (int j = 0; j <= family_size; ++j) varying |= (parameters[j].varies ? 1U : 0U) << j;
  return varying;
}

// Writes a Full array from a column for each lane, which zeros follow where it is too short.
void interleave_columns(const double* const* column, const int* length, Extent extent,
                        double* out) {
  const int shared = *std::min_element(length, length + extent.lanes);
  for (int row = 0; row < shared; ++row) {
    for (int first = 0; first < extent.lanes; first += kPadding, out += kPadding) {
#pragma GCC unroll 8
      for (int i = 0; i < kPadding; ++i) out[i] = column[first + i][row];
    }
  }
  for (int row = shared; row < extent.rows; ++row, out += extent.lanes) {
    for (int i = 0; i < extent.lanes; ++i) out[i] = row < length[i] ? column[i][row] : 0;
  }
}

// (free + order) choose order
size_t count_derivatives(size_t free, int order) {
  size_t count = 1;
  for (size_t k = 1; k <= static_cast<size_t>(order); ++k) count = count * (free + k) / k;
  return count;
}

// Entry times are the rows whose log survival has a negative weight. That term comes last, and each
// term has so many outputs.
double cumhaz_at_entry(const Block& block, size_t first, int rows, const Machine& machine,
                       size_t outputs) {
  const Operand log_survival =
      machine.output((std::bitset<kTerms>(block.terms).count() - 1) * outputs);
  double total = 0;
  for (int row = 0; row < rows; ++row) {
    const double weight = block.weight[kSurvival][first + row];
    if (weight < 0) total += weight * log_survival[row];
  }
  return total;
}

// The same for each point of a batch.
void add_cumhaz_at_entry(const double* weight, Shape weight_shape, const double* log_survival,
                         Extent extent, Lanes& total) {
  for (int row = 0, start = 0; row < extent.rows; ++row, start += extent.lanes) {
    if (weight_shape == kFull) {
      for (int lane = 0; lane < extent.lanes; ++lane) {
        const double own = weight[start + lane];
        if (own < 0) total[lane] += own * log_survival[start + lane];
      }
    } else if (weight[row] < 0) {
      kernels().add_rows_by_point(weight + row, kRows, log_survival + start, {1, extent.lanes},
                                  total.data());
    }
  }
}

// A truncated sample's log-likelihood is a difference of cumulative hazards. Where they are vast,
// only their rounding error is left, which a search would climb.
double unless_cancelled(double value, double cumhaz_at_entry) {
  constexpr double kMostCancellation = 1e10;
  return cumhaz_at_entry > kMostCancellation * (1 + std::abs(value)) ? kNaN : value;
}

// Of the sets whose rho is estimated.
double largest_set(const Rows& rows) {
  double largest = 0;
  for (Form form : {kImperfect, kImperfectCensored}) {
    const Block& block = rows.block(form);
    for (size_t i = 0; i < block.size; ++i) {
      if (block.data[3][i] == kEstimatedRho) largest = std::max(largest, block.data[2][i]);
    }
  }
  return largest;
}

}  // namespace

Likelihood::Likelihood(const Model& model)
    : model_(model), family_(model.row_family()), chain_rule_(model) {}

Likelihood::~Likelihood() = default;

bool Likelihood::Layout::operator==(const Layout& other) const {
  return form == other.form && terms == other.terms && order == other.order && data == other.data &&
         varying == other.varying && capacity.rows == other.capacity.rows &&
         capacity.lanes == other.capacity.lanes && quick == other.quick &&
         tabulated == other.tabulated;
}

void Likelihood::observe(const Rows& rows) {
  if (rows.pooled_law() != pooled_law_) {
    pooled_law_ = rows.pooled_law();
    programs_.clear();
  }
  samples_.assign(1, &rows);
  per_lane_ = false;
  has_entries_ = rows.has_entries();
  constants_.fill(rows.constant());
  ++observation_;
  largest_set_ = largest_set(rows);
  for (int form = 0; form < kForms; ++form) {
    sizes_[form] = rows.block(form).size;
    terms_[form] = rows.block(form).terms;
  }
  if (model_.is_regression()) find_runs(rows);
}

// A batch of points takes each pattern's parameters once, which pays if few patterns share the
// rows.
void Likelihood::find_runs(const Rows& rows) {
  constexpr size_t kFewRuns = 8, kLongRun = 4;
  size_t allowed =
      std::max(kFewRuns, std::accumulate(sizes_.begin(), sizes_.end(), size_t{0}) / kLongRun);
  has_long_runs_ = false;
  for (int form = 0; form < kForms; ++form) {
    const std::vector<int>& pattern = rows.block(form).pattern;
    if (pattern.size() != sizes_[form]) Fields::refuse("predictors");
    run_ends_[form].clear();
    for (size_t end = 1; end <= pattern.size(); ++end) {
      if (end < pattern.size() && pattern[end] == pattern[end - 1]) continue;
      if (allowed-- == 0) return;
      run_ends_[form].push_back(end);
    }
  }
  has_long_runs_ = true;
}

void Likelihood::observe_each(const std::vector<const Rows*>& samples) {
  observe(*samples.front());
  samples_ = samples;
  per_lane_ = true;
  for (size_t lane = 0; lane < samples.size(); ++lane) constants_[lane] = samples[lane]->constant();
  for (const Rows* rows : samples) {
    has_entries_ = has_entries_ || rows->has_entries();
    for (int form = 0; form < kForms; ++form) {
      sizes_[form] = std::max(sizes_[form], rows->block(form).size);
      terms_[form] |= rows->block(form).terms;
    }
  }
}

// Where rho is estimated, each rank of each set size costs thousands of integrals to tabulate.
// Large sets have too many ranks for a climb to repay that, though a grid or a chain may.
bool Likelihood::is_tabulated(int form, bool batch) const {
  constexpr double kLargestInClimb = 12, kLargestInBatch = 100;
  return form >= kImperfect && largest_set_ <= (batch ? kLargestInBatch : kLargestInClimb);
}

RankingTable& Likelihood::table(Form form) {
  std::unique_ptr<RankingTable>& known = form == kImperfect ? failure_table_ : survivor_table_;
  if (!known)
    known =
        std::make_unique<RankingTable>(form == kImperfect ? log_judged_rank : log_judged_survival);
  return *known;
}

Likelihood::Program& Likelihood::program(Layout layout) {
  layout.tabulated = is_tabulated(layout.form, layout.capacity.lanes == kLanes);
  for (Program& known : programs_) {
    if (known.layout == layout) return known;
  }
  const Family observed = pooled_law_ ? pooled_law_->of(family_) : family_;
  Graph graph;
  const Exprs terms = row_terms(graph, observed, layout.form, layout.quick,
                                layout.tabulated ? &table(layout.form) : nullptr);
  Exprs outputs;
  for (size_t term = 0; term < terms.size(); ++term) {
    if ((layout.terms >> term & 1U) == 0) continue;
    const auto value = static_cast<std::ptrdiff_t>(outputs.size());
    append_derivatives(terms[term], chain_rule_.active(), 0, layout.order, outputs);
    // expand_each() has no use for it.
    if (layout.data == kFull && layout.order > 0) outputs.erase(outputs.begin() + value);
  }
  Machine::Shapes shapes{};
  for (int j = 0; j < kMaxParameters; ++j) {
    if ((layout.varying >> j & 1U) != 0) shapes[j] = kPoints;
  }
  std::fill_n(shapes.begin() + kFirstDataInput, kDataColumns, layout.data);
  const bool batch = layout.capacity.lanes == kLanes || layout.data == kFull;
  for (const Predictor& predictor : model_.predictors()) {
    if (!batch) shapes[predictor.parameter()] = kRows;
  }
  programs_.push_back({layout, std::make_unique<Machine>(outputs, shapes, layout.capacity, batch)});
  return programs_.back();
}

// Whether the machine has these rows already. If not, the caller loads them.
bool Likelihood::holds(Program& program, size_t first) const {
  if (program.observation == observation_ && program.first == first) return true;
  program.observation = observation_;
  program.first = first;
  return false;
}

void Likelihood::load(Program& program, const Rows& sample, size_t first, int rows) {
  if (holds(program, first)) return;
  const Block& block = sample.block(program.layout.form);
  for (int column = 0; column < kDataColumns && !block.data[column].empty(); ++column) {
    program.machine->set(kFirstDataInput + column, {&block.data[column][first], true}, rows);
  }
}

// A sample with fewer rows than its neighbours is padded with weights of zero.
void Likelihood::load_lanes(Program& program, size_t first, Extent extent) {
  if (holds(program, first)) return;
  const auto interleave = [&](const auto& column_of, double* to) {
    std::array<const double*, kLanes> from;
    std::array<int, kLanes> length;
    for (int lane = 0; lane < extent.lanes; ++lane) {
      const Rows& rows = *samples_[std::min<size_t>(lane, samples_.size() - 1)];
      const Numbers& column = column_of(rows.block(program.layout.form));
      const size_t start = std::min(first, column.size());
      from[lane] = column.data() + start;
      length[lane] = static_cast<int>(std::min<size_t>(extent.rows, column.size() - start));
    }
    interleave_columns(from.data(), length.data(), extent, to);
  };
  for (int column = 0; column < kDataColumns; ++column) {
    if (!program.machine->uses(kFirstDataInput + column)) continue;
    interleave([&](const Block& block) -> const Numbers& { return block.data[column]; },
               program.machine->write(kFirstDataInput + column));
  }
  for (int term = 0; term < kTerms; ++term) {
    if ((program.layout.terms >> term & 1U) == 0) continue;
    program.lane_weights[term].resize(static_cast<size_t>(extent.rows) * extent.lanes);
    interleave([&](const Block& block) -> const Numbers& { return block.weight[term]; },
               program.lane_weights[term].data());
  }
}

// One point, with the rows in the vector lanes. `take` gets the machine after each run. Returns
// the cumulative hazard that the units had on entry.
template <class Take>
double Likelihood::run_rows(const Rows& sample, const Vector& link, int order, Take take) {
  constexpr int kManyRows = 256, kFewRows = 32;  // An integral's program is long.
  constexpr size_t kRowsBetweenInterrupts = 65536;
  const Parameters parameters = model_.shared_parameters(link);
  double at_entry = 0;
  for (int form = 0; form < kForms; ++form) {
    const Block& block = sample.block(form);
    if (block.size == 0) continue;
    const bool is_integral = form >= kImperfect && !is_tabulated(form, false);
    const int capacity = rows_at_once(block.size, is_integral ? kFewRows : kManyRows);
    Program& code =
        program({static_cast<Form>(form), block.terms, order, kRows, 0, {capacity, kPadding}});
    for (int j = 0; j <= family_.size(); ++j) code.machine->set(j, parameters[j]);
    for (size_t first = 0; first < block.size; first += capacity) {
      const int rows = static_cast<int>(std::min<size_t>(capacity, block.size - first));
      load(code, sample, first, rows);
      if (model_.is_regression()) chain_rule_.gather(block, first, rows, *code.machine);
      code.machine->run({rows, kPadding});
      take(block, first, rows, *code.machine);
      if (form == kPoint && sample.has_entries() && block.uses(kSurvival)) {
        const size_t outputs = count_derivatives(chain_rule_.active().size(), order);
        at_entry += cumhaz_at_entry(block, first, rows, *code.machine, outputs);
      }
      if (first % kRowsBetweenInterrupts == kManyRows) check_interrupt();
    }
  }
  return at_entry;
}

// Without predictors, each output's sum is a derivative in the links themselves.
const Numbers& Likelihood::sum_rows(const Vector& link, int order) {
  sums_.assign(count_derivatives(link.size(), order), 0.0);
  sums_[0] = samples_.front()->constant();
  const auto sum = kernels().sum_rows;
  const double at_entry =
      run_rows(*samples_.front(), link, order,
               [&](const Block& block, size_t first, int rows, const Machine& machine) {
                 size_t output = 0;
                 for (int term = 0; term < kTerms; ++term) {
                   if (!block.uses(term)) continue;
                   for (double& total : sums_)
                     total += sum(&block.weight[term][first], machine.output(output++), rows);
                 }
               });
  sums_[0] = unless_cancelled(sums_[0], at_entry);
  return sums_;
}

// Leaves out the sample's constant.
double Likelihood::sum_through_predictors(const Rows& sample, const Vector& link, int order) {
  chain_rule_.begin(link, order);
  const double at_entry = run_rows(
      sample, link, order, [&](const Block& block, size_t first, int rows, const Machine& machine) {
        chain_rule_.add(block, first, rows, machine);
      });
  return unless_cancelled(chain_rule_.value(), at_entry);
}

double Likelihood::value(const Vector& link) {
  if (!model_.is_regression()) return sum_rows(link, 0)[0];
  return constants_[0] + sum_through_predictors(*samples_.front(), link, 0);
}

void Likelihood::expand(const Vector& link, Derivatives order, Expansion& out) {
  const int size = link.size();
  out.resize(size);
  if (model_.is_regression()) {
    out.value =
        constants_[0] + sum_through_predictors(*samples_.front(), link, static_cast<int>(order));
    chain_rule_.finish(out);
    return;
  }
  const double* next = sum_rows(link, static_cast<int>(order)).data();
  out.value = *next++;
  for (int i = 0; i < size; ++i) {
    out.gradient[i] = *next++;
    for (int j = i; order == Derivatives::Second && j < size; ++j)
      out.hessian[i][j] = out.hessian[j][i] = *next++;
  }
}

Tensor Likelihood::third_derivatives(const Vector& link) {
  if (model_.is_regression()) return differences_of_hessians(link);
  const int size = link.size();
  const double* next = sum_rows(link, 3).data() + 1;
  Tensor t(size, Matrix(size));
  for (int i = 0; i < size; ++i) {
    ++next;
    for (int j = i; j < size; ++j) {
      ++next;
      for (int k = j; k < size; ++k) {
        t[i][j][k] = t[i][k][j] = t[j][i][k] = t[j][k][i] = t[k][i][j] = t[k][j][i] = *next++;
      }
    }
  }
  return t;
}

// Central differences of exact Hessians, over a small part of each link's own width.
Tensor Likelihood::differences_of_hessians(const Vector& link) {
  constexpr double kStep = 1e-4;
  const int size = link.size();
  Expansion centre, up, down;
  expand(link, Derivatives::Second, centre);
  Tensor t(size, Matrix(size));
  for (int k = 0; k < size; ++k) {
    const double width = 1 / std::sqrt(std::abs(centre.hessian[k][k]));
    const double step = kStep * (width < kInf ? width : 1);
    Vector moved = link;
    moved[k] = link[k] + step;
    expand(moved, Derivatives::Second, up);
    // The top of a support may sit on the data, with no likelihood below.
    const bool is_one_sided = k == model_.support_coordinate();
    moved[k] = is_one_sided ? link[k] : link[k] - step;
    expand(moved, Derivatives::Second, down);
    for (int i = 0; i < size; ++i) {
      for (int j = 0; j < size; ++j)
        t[i][j][k] = (up.hessian[i][j] - down.hessian[i][j]) / (is_one_sided ? step : 2 * step);
    }
  }
  return t;
}

// Many points, one in each lane. Each term of the program has so many outputs, one for each total.
void Likelihood::add_outputs(Program& code, const Run& run, int count, Lanes* totals,
                             size_t outputs) {
  constexpr size_t kRowsBetweenInterrupts = 16384;
  const Layout& layout = code.layout;
  for (int j = 0; j <= family_.size(); ++j) code.machine->set(j, run.parameters[j], count);
  const Block& block = samples_.front()->block(layout.form);
  for (size_t first = run.first; first < run.end; first += layout.capacity.rows) {
    const Extent extent{static_cast<int>(std::min<size_t>(layout.capacity.rows, run.end - first)),
                        padded(count)};
    if (per_lane_) {
      load_lanes(code, first, extent);
    } else {
      load(code, *samples_.front(), first, extent.rows);
    }
    code.machine->run(extent);
    size_t output = 0;
    for (int term = 0; term < kTerms; ++term) {
      if ((layout.terms >> term & 1U) == 0) continue;
      const double* weight =
          per_lane_ ? code.lane_weights[term].data() : &block.weight[term][first];
      for (size_t k = 0; k < outputs; ++k) {
        kernels().add_rows_by_point(weight, layout.data, code.machine->output(output++).data,
                                    extent, totals[k].data());
      }
      if (has_entries_ && layout.order == 0 && layout.form == kPoint && term == kSurvival) {
        add_cumhaz_at_entry(weight, layout.data, code.machine->output(output - 1).data, extent,
                            at_entry_);
      }
    }
    if ((first - run.first) % kRowsBetweenInterrupts == kRowsOfOwnSamples) check_interrupt();
  }
}

void Likelihood::add_run(Form form, bool quick, const Run& run, int count, Lanes& total) {
  const int capacity =
      rows_at_once(sizes_[form], per_lane_ ? kRowsOfOwnSamples : kRowsOfSharedSample);
  const Shape data = per_lane_ ? kFull : kRows;
  const unsigned varying = varying_parameters(run.parameters, family_.size());
  add_outputs(program({form, terms_[form], 0, data, varying, {capacity, kLanes}, quick}), run,
              count, &total, 1);
}

// With so few lanes the program stays in the processor's cache.
void Likelihood::expand_each(const Columns& link, int count, Lanes* out) {
  constexpr int kOrder = 2;
  const ParameterColumns parameters = model_.shared_parameters(link);
  const unsigned varying = varying_parameters(parameters, family_.size());
  const size_t outputs = count_derivatives(link.size(), kOrder) - 1;
  for (size_t k = 0; k < outputs; ++k) std::fill_n(out[k].begin(), kPadding, 0.0);
  for (int form = 0; form < kForms; ++form) {
    if (sizes_[form] == 0) continue;
    const Extent capacity{rows_at_once(sizes_[form], kRowsOfOwnSamples), kPadding};
    add_outputs(program({static_cast<Form>(form), terms_[form], kOrder, kFull, varying, capacity}),
                {0, sizes_[form], parameters}, count, out, outputs);
  }
}

void Likelihood::add_block(Form form, bool quick, const Columns& link, int count, Lanes& total) {
  ParameterColumns parameters = model_.shared_parameters(link);
  if (!model_.is_regression())
    return add_run(form, quick, {0, sizes_[form], parameters}, count, total);
  std::array<Lanes, kMaxParameters> predicted;
  size_t first = 0;
  for (size_t end : run_ends_[form]) {
    for (const Predictor& predictor : model_.predictors()) {
      double* out = predicted[predictor.parameter()].data();
      predictor.evaluate(link, samples_.front()->block(form).pattern[first], count, out);
      parameters[predictor.parameter()] = {out, true};
    }
    add_run(form, quick, {first, end, parameters}, count, total);
    first = end;
  }
}

void Likelihood::add_point_by_point(const Columns& link, int count, Lanes& total) {
  Vector point(link.size());
  for (int lane = 0; lane < count; ++lane) {
    for (int j = 0; j < point.size(); ++j) point[j] = link[j][lane];
    if (per_lane_) ++observation_;
    total[lane] += sum_through_predictors(*samples_[per_lane_ ? lane : 0], point, 0);
  }
  if (per_lane_) ++observation_;
}

// A point that the quick form cannot give is done again with care. The others keep their quick
// values, so that no result depends on its neighbours.
void Likelihood::add_block_quickly(const Columns& link, int count, Lanes& total) {
  Lanes careful = total;
  add_block(kPoint, true, link, count, total);
  const auto is_finite = [](double value) { return std::isfinite(value); };
  if (std::all_of(total.begin(), total.begin() + count, is_finite)) return;
  const Lanes quick_at_entry = std::exchange(at_entry_, Lanes{});
  add_block(kPoint, false, link, count, careful);
  for (int lane = 0; lane < count; ++lane) {
    if (is_finite(total[lane])) {
      at_entry_[lane] = quick_at_entry[lane];
    } else {
      total[lane] = careful[lane];
    }
  }
}

void Likelihood::add_rows(const Columns& link, int count, Lanes& total) {
  if (model_.is_regression() && (per_lane_ || !has_long_runs_))
    return add_point_by_point(link, count, total);
  if (has_entries_) at_entry_.fill(0);
  for (int form = 0; form < kForms; ++form) {
    if (sizes_[form] == 0) continue;
    if (form == kPoint && family_.quick_cumhaz && !pooled_law_) {
      add_block_quickly(link, count, total);
    } else {
      add_block(static_cast<Form>(form), false, link, count, total);
    }
  }
  if (!has_entries_) return;
  for (int lane = 0; lane < count; ++lane)
    total[lane] = unless_cancelled(total[lane], at_entry_[lane]);
}

void Likelihood::values(const Columns& link, size_t count, double* out) {
  for (size_t first = 0; first < count; first += kLanes) {
    const int size = static_cast<int>(std::min<size_t>(kLanes, count - first));
    Lanes total = constants_;
    add_rows(columns_from(link, first), size, total);
    std::copy_n(total.begin(), size, out + first);
  }
}

}  // namespace ordlife
