#include "design/ranking-table.h"

#include <algorithm>

#include "design/ranking.h"
#include "trace/chebyshev.h"
#include "trace/machine.h"

namespace ordlife {
namespace {

constexpr int kTerms = kPolynomialTerms;
constexpr int kHighestOrder = 3;
constexpr int kMostHalvings = 3;
// Of a series' last terms. Its error is smaller still.
constexpr double kTolerance = 1e-11, kRelativeTolerance = 1e-14;

// The u of a normal score of 1000, which stands for any larger one, and that of 8.3: see
// log_judged_rank().
constexpr double kLargestLogit = 500007.8266948122, kLastLogit = 37.49421742374825;

// A rank and its set size as one number, which is negative if rho is estimated.
constexpr double kRankRadix = 0x1p24;
double set_size_of(double which) { return std::floor(std::abs(which) / kRankRadix); }
double rank_of(double which) { return std::abs(which) - kRankRadix * set_size_of(which); }

// F has poles at u = i pi and its odd multiples. So cells may widen with their distance from 0.
class LogitAxis {
  using Cuts = Octaves<2>;
  static constexpr double kUnit = 6;

 public:
  static constexpr int kPieces = 2 * 17 * Cuts::kPerOctave;
  static_assert(1 + kLargestLogit / kUnit < 0x1p17);

  static int piece_of(double u) {
    return 2 * Cuts::piece_of(1 + std::abs(u) * (1 / kUnit)) + (u < 0 ? 1 : 0);
  }
  static Span span_of(int piece) {
    const double near = kUnit * (Cuts::start_of(piece / 2) - 1);
    const double far = kUnit * (Cuts::start_of(piece / 2 + 1) - 1);
    return piece % 2 == 0 ? Span(near, far) : Span(-far, -near);
  }
};

// The integrals have a pole near rho = 1 + 1 / (2 m), so cells narrow towards 1.
class RhoAxis {
  using Cuts = Octaves<1>;

 public:
  explicit RhoAxis(double set_size)
      : stretch_(std::exp2(std::ceil(std::log2(2 * set_size))) - 1),
        pieces_(Cuts::piece_of(1 + stretch_)) {}

  int pieces() const { return pieces_; }
  int piece_of(double rho) const {
    return std::min(Cuts::piece_of(1 + stretch_ * (1 - rho)), pieces_ - 1);
  }
  Span span_of(int piece) const {
    return {1 - (Cuts::start_of(piece + 1) - 1) / stretch_,
            1 - (Cuts::start_of(piece) - 1) / stretch_};
  }

 private:
  double stretch_;
  int pieces_;
};

struct Order {
  explicit Order(int order) : in_u(order % Table::kOrderInB), in_rho(order / Table::kOrderInB) {}

  int total() const { return in_u + in_rho; }
  size_t index() const { return total() * (total() + 1) / 2 + in_rho; }

  int in_u, in_rho;
};

// The powers of t at x, differentiated `order` times in x.
Polynomial powers_at(const Span& span, double x, int order) {
  constexpr int kChains = 4;  // These overlap in the processor.
  const double t = span.to_t(x), fourth = square(square(t));
  Polynomial powers;
  std::copy_n(std::array{1.0, t, t * t, t * t * t}.begin(), kChains, powers.begin());
  for (int k = kChains; k < kTerms; ++k) powers[k] = powers[k - kChains] * fourth;
  for (int i = 0; i < order; ++i) {
    for (int k = kTerms - 1; k > 0; --k) powers[k] = k * span.scale * powers[k - 1];
    powers[0] = 0;
  }
  return powers;
}

void differentiate(Polynomial& p, const Span& span) {
  for (int k = 1; k < kTerms; ++k) p[k - 1] = k * span.scale * p[k];
  p[kTerms - 1] = 0;
}

void transpose(std::vector<Polynomial>& square) {
  for (int i = 0; i < kTerms; ++i) {
    for (int j = 0; j < i; ++j) std::swap(square[i][j], square[j][i]);
  }
}

// The largest tail of the rows' series, which replace them in powers. Infinite if one is NaN.
double fit_rows(std::vector<Polynomial>& rows) {
  double tail = 0;
  for (Polynomial& row : rows) {
    const Polynomial series = chebyshev_series(row);
    tail = std::max(tail, std::fmin(chebyshev_tail(series), kInf));
    row = chebyshev_to_powers(series);
  }
  return tail;
}

}  // namespace

struct RankingTable::Cell {
  enum class State : std::uint8_t { Waiting, Fitted, HalvedInU, HalvedInRho, Unsettled };

  // A derivative along a line of constant rho.
  struct Slice {
    Polynomial in_u;
    double rho = kNaN;
  };

  Cell(Span u_span, Span rho_span, int halvings_so_far)
      : u(u_span), rho(rho_span), halvings(halvings_so_far) {}

  // `values` runs along u, at each of `lines` values of rho.
  void fit(const double* values, int lines) {
    coefficients.resize(lines);
    double size = 0;
    for (int i = 0; i < lines * kTerms; ++i) {
      coefficients[i / kTerms][i % kTerms] = values[i];
      size = std::max(size, std::abs(values[i]));
    }
    double tail_in_rho = 0;
    std::vector<Polynomial> across;
    if (lines > 1) {
      across = coefficients;
      transpose(across);
      tail_in_rho = fit_rows(across);
    }
    const double tail_in_u = fit_rows(coefficients);
    if (std::max(tail_in_u, tail_in_rho) < kTolerance + kRelativeTolerance * size) {
      state = State::Fitted;
      if (lines == 1) return;
      transpose(coefficients);
      fit_rows(coefficients);
      transpose(coefficients);
      return;
    }
    coefficients = {};
    state = tail_in_rho > tail_in_u ? State::HalvedInRho : State::HalvedInU;
    if (halvings == kMostHalvings) state = State::Unsettled;
  }

  bool has_slice(Order order, double at) const {
    return order.index() < slices.size() && slices[order.index()].rho == at;
  }

  void cut_slice(Order order, double at) {
    if (order.index() >= slices.size()) slices.resize(order.index() + 1);
    Slice& slice = slices[order.index()];
    slice.rho = at;
    if (coefficients.size() > 1) {
      kernels().combine_polynomials(coefficients.data(), powers_at(rho, at, order.in_rho),
                                    slice.in_u);
    } else {
      slice.in_u = order.in_rho == 0 ? coefficients[0] : Polynomial{};
    }
    for (int i = 0; i < order.in_u; ++i) differentiate(slice.in_u, u);
  }

  Span u, rho;
  int halvings;
  State state = State::Waiting;
  std::vector<Slice> slices;             // the latest of each order
  std::vector<Polynomial> coefficients;  // in u, for each power of rho
  std::array<std::unique_ptr<Cell>, 2> halves;
};

// The cells of one rank of one set size.
class RankingTable::Sheet {
 public:
  Sheet(double which, double rho)
      : which_(which),
        known_rho_(rho),
        rho_axis_(set_size_of(which)),
        cells_(static_cast<size_t>(is_estimated() ? rho_axis_.pieces() : 1) * LogitAxis::kPieces) {}

  double which() const { return which_; }
  bool serves(double which, double rho) const {
    return which == which_ && (is_estimated() || rho == known_rho_);
  }
  int lines() const { return is_estimated() ? kTerms : 1; }
  double rho_of_line(const Cell& cell, int line) const {
    return is_estimated() ? cell.rho.from_t(chebyshev_points()[line]) : known_rho_;
  }

  // The cell that holds a point. A new one joins `waiting`.
  Cell& find(double u, double rho, std::vector<std::pair<const Sheet*, Cell*>>& waiting) {
    const auto open = [&](std::unique_ptr<Cell>& place, Span u_span, Span rho_span, int halvings) {
      place = std::make_unique<Cell>(u_span, rho_span, halvings);
      waiting.emplace_back(this, place.get());
    };
    const int column = LogitAxis::piece_of(u), row = is_estimated() ? rho_axis_.piece_of(rho) : 0;
    std::unique_ptr<Cell>& root = cells_[row * LogitAxis::kPieces + column];
    if (!root) open(root, LogitAxis::span_of(column), rho_axis_.span_of(row), 0);
    Cell* cell = root.get();
    while (cell->state == Cell::State::HalvedInU || cell->state == Cell::State::HalvedInRho) {
      const bool in_u = cell->state == Cell::State::HalvedInU;
      const bool upper = in_u ? u > cell->u.centre : rho > cell->rho.centre;
      std::unique_ptr<Cell>& half = cell->halves[upper ? 1 : 0];
      if (!half) {
        open(half, in_u ? cell->u.half(upper) : cell->u, in_u ? cell->rho : cell->rho.half(upper),
             cell->halvings + 1);
      }
      cell = half.get();
    }
    return *cell;
  }

 private:
  bool is_estimated() const { return which_ < 0; }

  double which_;
  double known_rho_;
  RhoAxis rho_axis_;
  std::vector<std::unique_ptr<Cell>> cells_;
};

// The arguments of some integrals, and then their values.
class RankingTable::Points {
 public:
  enum Input : std::uint8_t { kU, kRho, kRank, kSetSize, kInputs };

  void add(double u, double rho, double which) {
    inputs[kU].push_back(u);
    inputs[kRho].push_back(rho);
    inputs[kRank].push_back(rank_of(which));
    inputs[kSetSize].push_back(set_size_of(which));
  }

  std::array<Numbers, kInputs> inputs;
  Numbers values;
};

RankingTable::RankingTable(Integral integral) : integral_(integral) {}
RankingTable::~RankingTable() = default;

Expr RankingTable::term(const Tails& at, Expr r, Expr m, Expr rho, Expr given_rho) {
  const Expr largest = r.constant(kLargestLogit);
  Expr u = max(min(at.log_cdf - at.log_survival, largest), -largest);
  if (integral_ == log_judged_rank)
    u = if_negative(at.log_survival + 1e300, if_negative(r - m, r.constant(kLastLogit), largest),
                    u);
  const Expr which = kRankRadix * m + r;
  return r.graph().look_up(*this, u, rho, if_negative(given_rho, -which, which));
}

RankingTable::Sheet& RankingTable::sheet(double which, double rho) {
  std::unique_ptr<Sheet>& known = sheets_[{which, which < 0 ? 0 : rho}];
  if (!known) known = std::make_unique<Sheet>(which, rho);
  return *known;
}

void RankingTable::integrate(int order, Points& points) {
  constexpr int kBatch = 64;
  std::unique_ptr<Machine>& machine = integrators_[order];
  if (!machine) {
    const Expr u = graph_.input(Points::kU), rho = graph_.input(Points::kRho);
    Expr f = integral_(tails_from_logs(-softplus(-u), -softplus(u)), graph_.input(Points::kRank),
                       graph_.input(Points::kSetSize), rho);
    for (int i = 0; i < Order(order).in_u; ++i) f = derivative(f, u);
    for (int i = 0; i < Order(order).in_rho; ++i) f = derivative(f, rho);
    Machine::Shapes shapes{};
    std::fill_n(shapes.begin(), Points::kInputs, kPoints);
    machine = std::make_unique<Machine>(Exprs{f}, shapes, Extent{1, kBatch}, false);
  }
  const size_t count = points.inputs[Points::kU].size();
  points.values.resize(count);
  for (size_t first = 0; first < count; first += kBatch) {
    const int size = static_cast<int>(std::min<size_t>(kBatch, count - first));
    for (int j = 0; j < Points::kInputs; ++j)
      machine->set(j, {&points.inputs[j][first], true}, size);
    machine->run({1, padded(size)});
    std::copy_n(machine->output(0).data, size, &points.values[first]);
  }
}

void RankingTable::fit_waiting_cells() {
  Points points;
  for (const auto& [sheet, cell] : waiting_) {
    for (int line = 0; line < sheet->lines(); ++line) {
      const double rho = sheet->rho_of_line(*cell, line);
      for (double t : chebyshev_points()) points.add(cell->u.from_t(t), rho, sheet->which());
    }
  }
  integrate(0, points);
  const double* values = points.values.data();
  for (const auto& [sheet, cell] : waiting_) {
    cell->fit(values, sheet->lines());
    values += static_cast<std::ptrdiff_t>(sheet->lines()) * kTerms;
  }
  waiting_.clear();
}

// Fills the results that fitted cells give. False if some points lie in cells that are waiting.
bool RankingTable::interpolate(const Instruction& step, int count) {
  static constexpr Polynomial kUnknown = {kNaN};
  const Order order(step.order);
  int evaluated = 0;
  const auto evaluate_before = [&](int end) {
    kernels().polynomials(polynomials_.data() + evaluated, t_.data() + evaluated, end - evaluated,
                          results_.data() + evaluated);
    evaluated = end;
  };
  left_over_.clear();
  Sheet* current = nullptr;
  for (int i = 0; i < count; ++i) {
    const double u = step.a[i], rho = step.b[i], which = step.c[i];
    polynomials_[i] = &kUnknown;
    // Rows that only pad a sample have no rank.
    if (!(std::abs(which) > kRankRadix && rho >= 0 && rho <= 1)) continue;
    if (current == nullptr || !current->serves(which, rho)) current = &sheet(which, rho);
    Cell& cell = current->find(u, rho, waiting_);
    if (!cell.has_slice(order, rho)) {
      if (cell.state != Cell::State::Fitted || order.total() > kHighestOrder) {
        left_over_.push_back(i);
        continue;
      }
      evaluate_before(i);  // An earlier point may be using the old slice.
      cell.cut_slice(order, rho);
    }
    polynomials_[i] = &cell.slices[order.index()].in_u;
    t_[i] = cell.u.to_t(u);
  }
  evaluate_before(count);
  return waiting_.empty();
}

void RankingTable::look_up(const Instruction& step, int count) {
  if (t_.size() < static_cast<size_t>(count)) {
    polynomials_.resize(count);
    t_.resize(count);
    results_.resize(count);
  }
  while (!interpolate(step, count)) fit_waiting_cells();
  if (!left_over_.empty()) {
    Points points;
    for (int i : left_over_) points.add(step.a[i], step.b[i], step.c[i]);
    integrate(step.order, points);
    for (size_t k = 0; k < left_over_.size(); ++k) results_[left_over_[k]] = points.values[k];
  }
  std::copy_n(results_.begin(), count, step.out);
}

}  // namespace ordlife
