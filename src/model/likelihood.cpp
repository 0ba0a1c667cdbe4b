#include "model/likelihood.h"

#include <algorithm>

#include "design/ranking.h"
#include "family/distribution.h"
#include "math/threads.h"
#include "model/lowest-point.h"

namespace ordlife {
namespace {

constexpr int kFirstDataInput = kMaxParameters;

// From the nearer tail. Across a very narrow interval that difference cancels, and the density
// times the width is the more exact.
Expr log_probability_between(const Curves& lower, const Curves& upper, Expr width) {
  const Expr side = lower.log_cdf - lower.log_survival;
  const Expr larger = if_negative(side, upper.log_cdf, lower.log_survival);
  const Expr gap = if_negative(side, lower.log_cdf, upper.log_survival) - larger;
  return if_negative(-1e-5 - gap, log(width) + (lower.log_density + upper.log_density) / 2,
                     larger + log1mexp(gap));
}

Exprs row_terms(Graph& graph, const Family& family, Form form, bool quick) {
  const Exprs parameters = parameter_inputs(graph, family, Scale::Link);
  const auto data = [&](int column) { return graph.input(kFirstDataInput + column); };
  Curves at = family.curves(data(0), parameters);
  if (quick) at = curves_from_plain_hazard(family.quick_cumhaz(data(0), parameters), at.log_hazard);
  const Expr rho = if_negative(data(3), graph.input(family.size()), data(3));
  switch (form) {
    case kPoint:
      return {at.log_density, at.log_hazard, at.log_reversed_hazard, at.log_cdf, at.log_survival};
    case kAtLowest:
      return {log_density_at_lowest(family, data(0), data(1), parameters)};
    case kInterval:
      return {log_probability_between(at, family.curves(data(1), parameters), data(1) - data(0))};
    case kRankedCensored:
      return {log_rank_survival(at.log_cdf - at.log_survival, data(1), data(2))};
    case kImperfect:
      return {log_judged_rank(at, data(1), data(2), rho)};
    default:
      return {log_judged_survival(at, data(1), data(2), rho)};
  }
}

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

}  // namespace

bool Likelihood::Layout::operator==(const Layout& other) const {
  return form == other.form && terms == other.terms && order == other.order && data == other.data &&
         varying == other.varying && capacity.rows == other.capacity.rows &&
         capacity.lanes == other.capacity.lanes && quick == other.quick;
}

void Likelihood::observe(const Rows& rows) {
  samples_.assign(1, &rows);
  per_lane_ = false;
  constants_.fill(rows.constant());
  ++observation_;
  for (int form = 0; form < kForms; ++form) {
    sizes_[form] = rows.block(form).size;
    terms_[form] = rows.block(form).terms;
  }
}

void Likelihood::observe_each(const std::vector<const Rows*>& samples) {
  observe(*samples.front());
  samples_ = samples;
  per_lane_ = true;
  for (size_t lane = 0; lane < samples.size(); ++lane) constants_[lane] = samples[lane]->constant();
  for (const Rows* rows : samples) {
    for (int form = 0; form < kForms; ++form) {
      sizes_[form] = std::max(sizes_[form], rows->block(form).size);
      terms_[form] |= rows->block(form).terms;
    }
  }
}

Likelihood::Program& Likelihood::program(const Layout& layout) {
  for (Program& known : programs_) {
    if (known.layout == layout) return known;
  }
  Graph graph;
  const Exprs terms = row_terms(graph, family_, layout.form, layout.quick);
  Exprs outputs;
  for (size_t term = 0; term < terms.size(); ++term) {
    if ((layout.terms >> term & 1U) == 0) continue;
    append_derivatives(terms[term], free_, 0, layout.order, outputs);
  }
  Machine::Shapes shapes{};
  for (int j = 0; j < kMaxParameters; ++j) {
    if ((layout.varying >> j & 1U) != 0) shapes[j] = kPoints;
  }
  std::fill_n(shapes.begin() + kFirstDataInput, kDataColumns, layout.data);
  const bool batch = layout.capacity.lanes == kLanes;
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

void Likelihood::load(Program& program, size_t first, int rows) {
  if (holds(program, first)) return;
  const Block& block = samples_.front()->block(program.layout.form);
  for (int column = 0; column < kDataColumns && !block.data[column].empty(); ++column) {
    program.machine->set(kFirstDataInput + column, {&block.data[column][first], true}, rows);
  }
}

// A sample with fewer rows than its neighbours is padded with weights of zero.
void Likelihood::load_lanes(Program& program, size_t first, Extent extent) {
  if (holds(program, first)) return;
  const auto interleave = [&](const auto& column_of, double* to) {
    for (int lane = 0; lane < extent.lanes; ++lane) {
      const Rows& rows = *samples_[std::min<size_t>(lane, samples_.size() - 1)];
      const Numbers& column = column_of(rows.block(program.layout.form));
      for (int row = 0; row < extent.rows; ++row) {
        to[row * extent.lanes + lane] = first + row < column.size() ? column[first + row] : 0;
      }
    }
  };
  for (int column = 0; column < kDataColumns; ++column) {
    if (!program.machine->uses(kFirstDataInput + column)) continue;
    interleave([&](const Block& block) -> const Numbers& { return block.data[column]; },
               program.machine->write(kFirstDataInput + column));
  }
  for (int term = 0; term < kTerms; ++term) {
    program.lane_weights[term].resize(static_cast<size_t>(extent.rows) * extent.lanes);
    interleave([&](const Block& block) -> const Numbers& { return block.weight[term]; },
               program.lane_weights[term].data());
  }
}

// One point, with the rows in the vector lanes.
const Numbers& Likelihood::sum_rows(const Vector& link, int order) {
  size_t outputs = 1;  // (free + order) choose order
  for (size_t k = 1; k <= static_cast<size_t>(order); ++k)
    outputs = outputs * (free_.size() + k) / k;
  sums_.assign(outputs, 0.0);
  sums_[0] = samples_.front()->constant();
  const auto sum = kernels().sum_rows;
  for (int form = 0; form < kForms; ++form) {
    const Block& block = samples_.front()->block(form);
    if (block.size == 0) continue;
    const int capacity = rows_at_once(block.size, form < kImperfect ? 256 : 32);
    Program& code =
        program({static_cast<Form>(form), block.terms, order, kRows, 0, {capacity, kPadding}});
    for (int j = 0; j <= family_.size(); ++j) code.machine->set(j, link[j]);
    for (size_t first = 0; first < block.size; first += capacity) {
      const int rows = static_cast<int>(std::min<size_t>(capacity, block.size - first));
      load(code, first, rows);
      code.machine->run({rows, kPadding});
      size_t output = 0;
      for (int term = 0; term < kTerms; ++term) {
        if (!block.uses(term)) continue;
        for (double& total : sums_) {
          total += sum(&block.weight[term][first], code.machine->output(output++), rows);
        }
      }
      if (first % 65536 == 256) check_interrupt();
    }
  }
  return sums_;
}

double Likelihood::value(const Vector& link) { return sum_rows(link, 0)[0]; }

void Likelihood::expand(const Vector& link, Expansion& out) {
  const double* next = sum_rows(link, 2).data();
  out.value = *next++;
  for (size_t i = 0; i < free_.size(); ++i) {
    out.gradient[i] = *next++;
    for (size_t j = i; j < free_.size(); ++j) out.hessian[i][j] = out.hessian[j][i] = *next++;
  }
}

Tensor Likelihood::third_derivatives(const Vector& link) {
  const double* next = sum_rows(link, 3).data() + 1;
  Tensor t{};
  for (size_t i = 0; i < free_.size(); ++i) {
    ++next;
    for (size_t j = i; j < free_.size(); ++j) {
      ++next;
      for (size_t k = j; k < free_.size(); ++k) {
        t[i][j][k] = t[i][k][j] = t[j][i][k] = t[j][k][i] = t[k][i][j] = t[k][j][i] = *next++;
      }
    }
  }
  return t;
}

// Many points, one in each lane.
void Likelihood::add_block(Form form, bool quick, const Columns& link, int count, Lanes& total) {
  unsigned varying = 0;
  for (int j = 0; j <= family_.size(); ++j) varying |= (link[j].varies ? 1U : 0U) << j;
  const size_t size = sizes_[form];
  const int capacity = rows_at_once(size, per_lane_ ? 512 : 16);
  const Shape data = per_lane_ ? kFull : kRows;
  Program& code = program({form, terms_[form], 0, data, varying, {capacity, kLanes}, quick});
  for (int j = 0; j <= family_.size(); ++j) code.machine->set(j, link[j], count);
  const Block& block = samples_.front()->block(form);
  for (size_t first = 0; first < size; first += capacity) {
    const Extent extent{static_cast<int>(std::min<size_t>(capacity, size - first)), padded(count)};
    if (per_lane_) {
      load_lanes(code, first, extent);
    } else {
      load(code, first, extent.rows);
    }
    code.machine->run(extent);
    size_t output = 0;
    for (int term = 0; term < kTerms; ++term) {
      if ((terms_[form] >> term & 1U) == 0) continue;
      const double* weight =
          per_lane_ ? code.lane_weights[term].data() : &block.weight[term][first];
      kernels().add_rows_by_point(weight, data, code.machine->output(output++).data, extent,
                                  total.data());
    }
    if (first % 16384 == 512) check_interrupt();
  }
}

// A point that the quick form cannot give is done again with care. The others keep their quick
// values, so that no result depends on its neighbours.
void Likelihood::add_block_quickly(const Columns& link, int count, Lanes& total) {
  Lanes careful = total;
  add_block(kPoint, true, link, count, total);
  const auto is_finite = [](double value) { return std::isfinite(value); };
  if (std::all_of(total.begin(), total.begin() + count, is_finite)) return;
  add_block(kPoint, false, link, count, careful);
  for (int lane = 0; lane < count; ++lane) {
    if (!is_finite(total[lane])) total[lane] = careful[lane];
  }
}

void Likelihood::add_rows(const Columns& link, int count, Lanes& total) {
  for (int form = 0; form < kForms; ++form) {
    if (sizes_[form] == 0) continue;
    if (form == kPoint && family_.quick_cumhaz) {
      add_block_quickly(link, count, total);
    } else {
      add_block(static_cast<Form>(form), false, link, count, total);
    }
  }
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
