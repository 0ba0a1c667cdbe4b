#include "design/simulator.h"

namespace ordlife {
namespace {

// The cumulative hazard of the r-th of m lifetimes.
double draw_rank_level(double r, double m, Random& random) {
  if (r == 1) return random.exponential() / m;
  const double below = random.gamma(r);
  return std::log1p(below / random.gamma(m - r + 1));
}

// log P(a series of i values has j records), at [i * (m + 1) + j].
Numbers log_record_chances(size_t length, size_t m) {
  Numbers table((length + 1) * (m + 1), -kInf);
  table[0] = 0;
  for (size_t i = 1; i <= length; ++i) {
    const double p = 1 / static_cast<double>(i), log_p = std::log(p), log_q = std::log1p(-p);
    const double* before = &table[(i - 1) * (m + 1)];
    for (size_t j = 1; j <= m; ++j) {
      table[i * (m + 1) + j] = log_add(before[j - 1] + log_p, before[j] + log_q);
    }
  }
  return table;
}

}  // namespace

Simulator::Simulator(const Sample& design, const Family& family, const Vector& link)
    : design_(design), distribution_(family, Scale::Link), link_(link), drawn_(design) {
  for (const Part& part : design) {
    censoring_.emplace_back(part, family.lowest);
    record_chances_.push_back(part.within > 0
                                  ? log_record_chances(static_cast<size_t>(part.within), part.size)
                                  : Numbers());
  }
}

void Simulator::draw_ranked(const Part& design, Random& random) {
  const double rho = std::isnan(design.rho) ? link_[distribution_.family().size()] : design.rho;
  for (size_t i = 0; i < design.size; ++i) {
    levels_[i] = draw_rank_level(design.rank[i], design.set_size[i], random);
    if (rho == 1) continue;
    const double judged = -normal_quantile(std::exp(-levels_[i]));
    const double z = rho * judged + std::sqrt(1 - rho * rho) * random.normal();
    levels_[i] = z < 0 ? -std::log1p(-normal_cdf(z)) : -std::log(normal_cdf(-z));
  }
}

void Simulator::draw_records(const Part& design, Random& random) {
  double level = 0;
  for (double& next : levels_) next = level += random.exponential() / design.k;
}

// The wait for the next record is geometric. A series of known length ends when it runs out.
void Simulator::draw_timed_records(const Part& design, Random& random, Part& out) {
  levels_.clear();
  out.times.clear();
  const bool by_length = !std::isnan(design.series);
  double level = 0;
  for (double time = 1; by_length ? time <= design.series : levels_.size() < design.size;) {
    level += random.exponential();
    levels_.push_back(level);
    out.times.push_back(time);
    time += 1 + std::floor(-random.exponential() / log1mexp(-level));
  }
}

// Backwards from the end: a record is the largest of all the values before the next one.
void Simulator::draw_records_within(const Part& design, const Numbers& log_chance, Random& random) {
  const size_t width = design.size + 1;
  auto length = static_cast<size_t>(design.within);
  double log_cdf = 0;
  for (size_t j = design.size; j > 0; --j) {
    log_cdf -= random.exponential() / static_cast<double>(length);
    levels_[j - 1] = -log1mexp(log_cdf);
    for (bool is_record = false; !is_record; --length) {
      const double odds = log_chance[(length - 1) * width + j - 1] - log_chance[length * width + j];
      is_record = length == j || random.uniform() * static_cast<double>(length) < std::exp(odds);
    }
  }
}

void Simulator::draw_progressive(const Part& design, Random& random) {
  double at_risk = design.units(), level = 0;
  for (size_t i = 0; i < design.size; ++i) {
    levels_[i] = level += random.exponential() / at_risk;
    at_risk -= 1 + design.removed[i];
  }
}

void Simulator::draw_entered(const Part& design, Random& random) {
  distribution_.evaluate(Function::LogSurvival, {design.entry.data(), true}, shared_columns(link_),
                         design.size, levels_.data());
  for (double& level : levels_) level = random.exponential() - level;
}

void Simulator::levels_to_values(Tail tail, Part& out) {
  out.size = levels_.size();
  out.x.resize(out.size);
  kernels().log(levels_.data(), out.size, levels_.data());
  distribution_.evaluate(
      tail == Tail::Upper ? Function::QuantileAtLogCumhaz : Function::QuantileAtLogReversedCumhaz,
      {levels_.data(), true}, shared_columns(link_), out.size, out.x.data());
}

const Sample& Simulator::draw(Random& random) {
  for (size_t i = 0; i < design_.size(); ++i) {
    const Part& design = design_[i];
    levels_.resize(design.size);
    if (design.kind == Part::Rss) {
      draw_ranked(design, random);
    } else if (design.kind == Part::Progressive) {
      draw_progressive(design, random);
    } else if (!design.times.empty()) {
      draw_timed_records(design, random, drawn_[i]);
    } else if (design.within > 0) {
      draw_records_within(design, record_chances_[i], random);
    } else if (design.kind == Part::Records) {
      draw_records(design, random);
    } else if (!design.entry.empty()) {
      draw_entered(design, random);
    } else {
      random.fill_exponential(levels_.data(), design.size);
    }
    levels_to_values(design.tail, drawn_[i]);
    censoring_[i].apply(drawn_[i], random);
  }
  return drawn_;
}

double Simulator::draw_future(const Future& future, Random& random) {
  return distribution_.evaluate(Function::QuantileAtLogCumhaz,
                                std::log(draw_rank_level(future.rank, future.size, random)), link_);
}

}  // namespace ordlife
