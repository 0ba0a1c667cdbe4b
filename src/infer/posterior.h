// A method supplies moments and marginal laws. Losses, intervals and predictions follow here.
#pragma once

#include <memory>
#include <utility>
#include <vector>

#include "infer/inference.h"
#include "integrate/law.h"
#include "model/cloud.h"

namespace ordlife {

[[noreturn]] void refuse_moment();

// Makes the weights sum to 1.
void normalise_weights(Numbers& log_weight);

class Posterior : public Inference {
 public:
  explicit Posterior(Distribution& distribution) : distribution_(distribution) {}

  // The log of it, if the moment is logarithmic.
  virtual double moment(const Quantity& quantity, Moment moment) = 0;
  virtual std::unique_ptr<Law> marginal(const Quantity& quantity) = 0;

  double estimate(const Quantity& quantity, Loss loss) override;
  Interval interval(const Quantity& quantity, IntervalMethod method, double level) override;
  // For a search to start from: a mean that no check vouches for, and a value in the body of a law.
  virtual double rough_mean(const Quantity& quantity) { return moment(quantity, {}); }
  virtual double typical_value(const Quantity& quantity) {
    return marginal(quantity)->quantile(0.5);
  }

  struct Deviation {
    QuantityPtr quantity;
    double mean;
  };
  virtual double covariance(const Deviation& a, const Deviation& b) {
    return moment(*product_quantity(a.quantity, a.mean, b.quantity, b.mean), {});
  }

  // The expected loss of the estimate.
  virtual double risk(const Quantity& quantity, Loss loss);
  // The marginal law, or the predictive law of a future value; kept for the next question.
  virtual Law& law(const Quantity& quantity);
  // Weighted links that stand for the posterior: one for each point of `cube`, which are spread
  // evenly over the unit cube of kCubeSize dimensions.
  static constexpr int kCubeSize = 3;
  virtual Cloud points_for(const Cloud& cube);
  // The links about which the method expands its moments, if it does.
  virtual const Vector* expanded_about() const { return nullptr; }
  // The log of the marginal likelihood, without the priors' constants. NaN if the method has none.
  virtual double log_mass() { return kNaN; }
  // Whether the parameter's posterior is known in closed form.
  virtual bool is_conjugate() const { return false; }

 protected:
  // The weighted mean of an integrand over a cloud. Afterwards terms_ holds each point's part of
  // it, and size_ the sum of their sizes, in a unit of exp(log_unit_).
  double average(const Cloud& cloud, const Quantity& quantity, Moment moment);
  // The law of the quantity's values at a cloud's points.
  std::unique_ptr<Law> law_of_points(const Cloud& cloud, const Quantity& quantity);

  Distribution& distribution_;
  Integrand integrand_;
  Numbers terms_;
  double size_ = 0;
  double log_unit_ = 0;

 private:
  void look_for_infinite_terms(const Cloud& cloud, const Quantity& quantity, Moment moment);
  void look_for_poles(const Cloud& cloud, const Quantity& quantity, Moment moment);
  void weigh_integrand(const Cloud& cloud);
  void drop_infinite_terms(const Cloud& cloud, const Quantity& quantity, Moment moment);

  std::vector<std::unique_ptr<Law>> coefficient_laws_;
  std::uint64_t last_quantity_ = 0;
  std::unique_ptr<Law> last_law_;
};

// Parameters that are known, or treated as known.
class PlugIn : public Posterior {
 public:
  PlugIn(Distribution& distribution, const Vector& link) : Posterior(distribution), link_(link) {}

  double moment(const Quantity& quantity, Moment moment) override {
    if (point_.size == 0) point_.add(link_);
    return average(point_, quantity, moment);
  }
  std::unique_ptr<Law> marginal(const Quantity& quantity) override;
  double estimate(const Quantity& quantity, Loss loss) override;

 private:
  Vector link_;
  Cloud point_;
};

}  // namespace ordlife
