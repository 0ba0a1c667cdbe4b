#include "infer/posterior-pair.h"

#include <algorithm>
#include <cmath>

#include "integrate/kernel-law.h"
#include "math/error.h"
#include "model/joint-objective.h"

namespace ordlife {

namespace {

// A rank-1 lattice, whose generator was chosen one component at a time for the least worst-case
// error on smooth periodic functions. The two posteriors take its components by turns.
constexpr size_t kLatticeSize = 16'381;
constexpr std::array<size_t, 6> kGenerator = {1, 3711, 5711, 3321, 7766, 7145};
// It is laid twice, at different shifts, and the difference shows its error.
constexpr int kCopies = 2;

Cloud cube_for(size_t part) {
  constexpr double kGolden = 0.6180339887498949;
  Cloud cube;
  Vector point(Posterior::kCubeSize);
  for (int copy = 0; copy < kCopies; ++copy) {
    for (size_t i = 0; i < kLatticeSize; ++i) {
      for (int j = 0; j < point.size(); ++j) {
        const size_t component = 2 * static_cast<size_t>(j) + part;
        const double shift = kGolden * (copy + 1) * square(static_cast<double>(component + 1));
        const auto step = static_cast<double>(i * kGenerator[component] % kLatticeSize);
        point[j] = std::fmod(step / kLatticeSize + shift, 1);
      }
      cube.add(point);
    }
  }
  return cube;
}

// A quantity whose link is already known, as a cloud's only coordinate.
class Tabulated : public Quantity {
 public:
  explicit Tabulated(const Quantity& quantity) : Quantity({quantity.transform()}) {}

  void evaluate(Distribution& /*distribution*/, const Columns& link, size_t count,
                double* out) const override {
    std::copy_n(link[0].data, count, out);
  }
};

// A quantity of both models as one of a single model, with the other's links held.
class Section : public Quantity {
 public:
  Section(const Quantity& joint, bool is_of_first, const Vector& held)
      : Quantity(joint.properties()), joint_(joint), is_of_first_(is_of_first), held_(held) {}

  void evaluate(Distribution& distribution, const Columns& link, size_t count,
                double* out) const override {
    const Columns held = shared_columns(held_);
    const Columns &first = is_of_first_ ? link : held, &second = is_of_first_ ? held : link;
    Columns both(link.size() + held.size());
    std::copy(second.begin(), second.end(), std::copy(first.begin(), first.end(), both.begin()));
    joint_.evaluate(distribution, both, count, out);
  }

 private:
  const Quantity& joint_;
  bool is_of_first_;
  const Vector& held_;
};

}  // namespace

PosteriorPair::PosteriorPair(Distribution& distribution, Part first, Part second)
    : Posterior(distribution), parts_{{std::move(first), std::move(second)}} {
  const Cloud of_first = parts_[0].posterior->points_for(cube_for(0));
  const Cloud of_second = parts_[1].posterior->points_for(cube_for(1));
  for (size_t i = 0; i < of_first.size; ++i) {
    const double log_weight = of_first.log_weight[i] + of_second.log_weight[i];
    if (log_weight == -kInf) continue;
    points_.add(joined(of_first.point(i), of_second.point(i)));
    points_.log_weight.push_back(log_weight);
    if (i < kLatticeSize) first_copy_ = points_.size;
  }
  normalise_weights(points_.log_weight);
}

const Cloud& PosteriorPair::links_of(const Quantity& quantity) {
  constexpr double kNoticeableShare = 1e-6;
  if (latest_ == quantity.id()) return links_;
  latest_ = 0;
  links_ = Cloud(1);
  links_.size = points_.size;
  links_.log_weight = points_.log_weight;
  Numbers& links = links_.link[0];
  links.resize(points_.size);
  quantity.evaluate(distribution_, points_.columns(), points_.size, links.data());
  double missed = 0;
  for (size_t i = 0; i < links.size(); ++i) {
    if (!std::isnan(links[i])) continue;
    missed += std::exp(links_.log_weight[i]);
    links[i] = 0;
    links_.log_weight[i] = -kInf;
  }
  if (missed > kNoticeableShare)
    throw Error(Cause::Numerical, "An integral over the lifetime has not settled.");
  average(links_, Tabulated(quantity), {});
  check_copies();
  latest_ = quantity.id();
  return links_;
}

// The two copies of the lattice must agree on the sum that was just averaged.
void PosteriorPair::check_copies() {
  constexpr double kTolerance = 1e-3;
  const auto mean_over = [&](size_t first, size_t end) {
    double sum = 0, total = 0;
    for (size_t i = first; i < end; ++i) {
      sum += terms_[i];
      total += std::exp(links_.log_weight[i]);
    }
    return sum / total;
  };
  const double one = mean_over(0, first_copy_), other = mean_over(first_copy_, links_.size);
  const double error = std::abs(one - other) / (one + other);
  if (error > kTolerance) error_ = std::max(error_, error);
}

double PosteriorPair::moment_in_part(const Quantity& quantity, Moment moment, size_t part,
                                     const Vector& other) {
  return parts_[part].posterior->moment(Section(quantity, part == 0, other), moment);
}

// Lindley's correction is a sum of one term for each independent sample.
double PosteriorPair::expanded_moment(const Quantity& quantity, Moment moment) {
  const Vector &first = *parts_[0].posterior->expanded_about(),
               &second = *parts_[1].posterior->expanded_about();
  const double plain = PlugIn(distribution_, joined(first, second)).moment(quantity, moment);
  const double in_first = moment_in_part(quantity, moment, 0, second);
  const double in_second = moment_in_part(quantity, moment, 1, first);
  if (!moment.logarithmic()) return in_first + in_second - plain;
  return plain + std::log1p(std::expm1(in_first - plain) + std::expm1(in_second - plain));
}

double PosteriorPair::moment(const Quantity& quantity, Moment moment) {
  if (parts_[0].posterior->expanded_about() && parts_[1].posterior->expanded_about())
    return expanded_moment(quantity, moment);
  // Only a negative power can be infinite. Each posterior judges that, with the other at its mode.
  if (moment.kind == Moment::Power && moment.c < 0) {
    moment_in_part(quantity, moment, 0, parts_[1].mode);
    moment_in_part(quantity, moment, 1, parts_[0].mode);
  }
  const double value = average(links_of(quantity), Tabulated(quantity), moment);
  check_copies();
  return value;
}

double PosteriorPair::estimate(const Quantity& quantity, Loss loss) {
  const double value = Posterior::estimate(quantity, loss);
  const bool is_expanded = parts_[0].posterior->expanded_about() != nullptr;
  if (is_expanded && !(value >= quantity.range().lower && value <= quantity.range().upper))
    throw Error(Cause::Nonregular, "Lindley's expansion leaves the range of possible values.");
  return value;
}

std::unique_ptr<Law> PosteriorPair::marginal(const Quantity& quantity) {
  constexpr double kOneSd = 0.6827;  // the probability within it, in a normal law
  const Cloud& links = links_of(quantity);
  Numbers weights = links.log_weight;
  kernels().exp(weights.data(), weights.size(), weights.data());
  EmpiricalLaw rough(links.link[0], weights);
  const double spread = rough.equal_tails(kOneSd).width() / 2;
  if (!(spread > 0 && spread < kInf)) return law_of_points(links, Tabulated(quantity));
  return std::make_unique<KernelLaw>(links.link[0], weights, quantity.transform(),
                                     rough.quantile(0.5), spread);
}

double PosteriorPair::integration_error() const {
  return std::max(
      {error_, parts_[0].posterior->integration_error(), parts_[1].posterior->integration_error()});
}

}  // namespace ordlife
