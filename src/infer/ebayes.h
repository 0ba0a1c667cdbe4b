// Expected Bayes estimation of one positive parameter. Its prior is Gamma(a, b), and each Bayes
// estimate is averaged over a hyperprior on a and b. Intervals come from the averaged posterior.
#pragma once

#include <functional>
#include <map>

#include "infer/quadrature.h"

namespace ordlife {

struct Hyperprior {
  enum Slope : std::uint8_t { Uniform, Decreasing, Increasing };
  double s = 1;  // a is Beta(s, g)
  double g = 1;
  double k = 1;  // b lies in (0, k), with a density that is a straight line
  Slope slope = Uniform;
};

inline constexpr Named<Hyperprior::Slope> kHyperpriorSlopes[] = {
    {"uniform", Hyperprior::Uniform},
    {"decreasing", Hyperprior::Decreasing},
    {"increasing", Hyperprior::Increasing}};

class EBayes : public Posterior {
 public:
  // The objective's prior must be a gamma; this changes its parameters.
  EBayes(ModelObjective& objective, const Hyperprior& hyperprior, Accuracy accuracy,
         const Vector* hint);

  double moment(const Quantity& quantity, Moment moment) override;
  std::unique_ptr<Law> marginal(const Quantity& quantity) override;
  double estimate(const Quantity& quantity, Loss loss) override;
  double risk(const Quantity& quantity, Loss loss) override;
  Cloud points_for(const Cloud& cube) override;
  double integration_error() const override { return error_; }

 private:
  // The posterior under one prior, at a node of a rule over the hyperprior.
  struct Member {
    GammaKernel prior;
    double weight;
    std::unique_ptr<Posterior> integrated = nullptr;  // once it has been needed
  };
  using Visit = std::function<void(Posterior&, double weight)>;
  std::vector<Member>& members(size_t rule);
  Posterior& integrated(Member& member);
  void each_posterior(size_t rule, const Quantity& quantity, const Visit& visit);
  template <class Apply, class Distance>
  auto settle(Apply apply, Distance distance);
  double hyperprior_mean(const Quantity& quantity, const std::function<double(Posterior&)>& value);
  bool is_closed_form(const Quantity& quantity) const;

  ModelObjective& objective_;
  Hyperprior hyperprior_;
  Accuracy accuracy_;
  std::optional<GammaKernel> likelihood_;
  Vector start_;
  double exposure_;
  std::map<size_t, std::vector<Member>> members_;
  double error_ = 0;
};

}  // namespace ordlife
