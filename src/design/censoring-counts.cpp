// Redraws rows that stand for many units, at a cost that grows with the rows drawn and not with the
// counts. The units of a row fail in order. The next failure shows what is seen of it, and by the
// lack of memory a binomial number of the rest are seen alike.
#include <queue>

#include "design/censoring.h"

namespace ordlife {

class Censoring::CountedDraw {
 public:
  CountedDraw(const Censoring& scheme, Population& population, Random& random, Units& drawn)
      : scheme_(scheme), population_(population), random_(random), drawn_(drawn) {}

  void run() {
    for (size_t i = 0; i < scheme_.units_.size(); ++i) split_by_window(i);
    if (scheme_.stopping_failure_ > 0) return run_to_stopping_failure();
    for (Batch& batch : batches_) {
      while (batch.count > 0) record_alike(batch);
    }
  }

 private:
  // Units of one row that are observed in one way, and have outlived the cumulative hazard `level`.
  struct Batch {
    size_t row;
    Bracket window;
    double step;
    double count;
    double level;
  };

  int pattern(size_t row) const { return scheme_.patterns_.empty() ? 0 : scheme_.patterns_[row]; }
  double cumhaz(size_t row, double time) {
    return 0 - population_.evaluate(Function::LogSurvival, time, pattern(row));
  }

  void add_batches(size_t i, Bracket window, double count) {
    const double entry = scheme_.units_[i].entry, level = entry == -kInf ? 0 : cumhaz(i, entry);
    scheme_.inspections_.draw_step_counts(i, count, random_, [&](double step, double alike) {
      batches_.push_back({i, window, step, alike, level});
    });
  }

  void split_by_window(size_t i) {
    double count = scheme_.units_[i].count;
    const double once =
        is_one_sided(scheme_.seen_[i]) ? random_.binomial(count, scheme_.inspected_once_) : 0;
    if (once > 0)
      add_batches(i, {scheme_.time_of_only_inspection(i), scheme_.time_of_only_inspection(i)},
                  once);
    count -= once;
    if (count == 0) return;
    const auto with_limit = [&](double limit, double units) {
      scheme_.ends_.draw_counts(i, units, random_, [&](double end, double alike) {
        add_batches(i, {limit, end}, alike);
      });
    };
    if (!scheme_.has_limits_) return with_limit(-kInf, count);
    scheme_.limits_.draw_counts(i, count, random_, with_limit);
  }

  double next_life(Batch& batch) {
    batch.level += random_.exponential() / batch.count;
    return population_.evaluate(Function::QuantileAtLogCumhaz, std::log(batch.level),
                                pattern(batch.row));
  }

  void record(Batch& batch, Bracket seen, double count) {
    check_drawn_rows(static_cast<double>(drawn_.size++));
    drawn_.lower.push_back(seen.lower);
    drawn_.upper.push_back(seen.upper);
    drawn_.entry.push_back(scheme_.units_[batch.row].entry);
    drawn_.count.push_back(count);
    if (!scheme_.patterns_.empty()) drawn_.pattern.push_back(pattern(batch.row));
    batch.count -= count;
  }

  void record_alike(Batch& batch) { record_alike(batch, next_life(batch)); }

  void record_alike(Batch& batch, double life) {
    const Bracket seen = scheme_.observe(batch.row, life, batch.window, batch.step);
    if (seen.lower == seen.upper) return record(batch, seen, 1);
    if (seen.upper == kInf) return record(batch, seen, batch.count);
    const double end =
        std::max(batch.level, cumhaz(batch.row, std::min(seen.upper, batch.window.upper)));
    record(batch, seen, 1 + random_.binomial(batch.count - 1, -std::expm1(batch.level - end)));
    batch.level = end;
  }

  // The batches take turns in order of their next failures.
  void run_to_stopping_failure() {
    using Failure = std::pair<double, size_t>;
    std::priority_queue<Failure, std::vector<Failure>, std::greater<>> pending;
    for (size_t b = 0; b < batches_.size(); ++b) pending.emplace(next_life(batches_[b]), b);
    double stop = -kInf;
    for (size_t failures = 0; failures < scheme_.stopping_failure_; ++failures) {
      const auto [life, b] = pending.top();
      pending.pop();
      Batch& batch = batches_[b];
      record(batch, scheme_.observe(batch.row, life, {batch.window.lower, kInf}, batch.step), 1);
      if (batch.count > 0) pending.emplace(next_life(batch), b);
      stop = life;
    }
    for (; !pending.empty(); pending.pop()) {
      Batch& batch = batches_[pending.top().second];
      batch.window.upper = std::max(stop, batch.window.lower);
      record_alike(batch, pending.top().first);
      while (batch.count > 0) record_alike(batch);
    }
  }

  const Censoring& scheme_;
  Population& population_;
  Random& random_;
  Units& drawn_;
  std::vector<Batch> batches_;
};

void Censoring::draw_counted(Population& population, Random& random, Units& drawn) const {
  CountedDraw(*this, population, random, drawn).run();
}

}  // namespace ordlife
