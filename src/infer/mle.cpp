#include "infer/mle.h"

#include "infer/side-by-side.h"
#include "math/error.h"
#include "math/linear.h"

namespace ordlife {
namespace {

constexpr const char* kWithoutFailures =
    "For a lower bound on life, assume a shape in weibayes(); or use fit_bayes() with proper "
    "priors.";

std::string explain_wall(const ModelObjective& objective, const Wall& wall) {
  const int j = wall.coordinate;
  const std::string& name = objective.model().coefficient(j).name;
  const std::string value = format_number(objective.transform(j).value(wall.z[j]), 3);
  return "The likelihood rises as `" + name + "` goes to about " + value +
         ", beyond which the formula is no distribution. Hold `" + name +
         "` there with `fixed`, or write the formula so that every value of it is allowed.";
}

std::string advise_on_regression(const ModelObjective& objective, const Maximum& top) {
  const Model& model = objective.model();
  const Mask escaping = escaping_coefficients(objective, top);
  bool has_shared_parameter = false;
  for (int j = 0; j < model.size(); ++j)
    has_shared_parameter |= escaping[j] && model.predictor_of(model.parameter_of(j)) == nullptr;
  const std::string groups = "a group has no failure, or too few to show its spread";
  if (has_shared_parameter) {
    return "That happens where one of the family's limits fits better, or where " + groups +
           ". Fix a parameter, choose a simpler family, drop a term, or use fit_bayes() with "
           "proper priors.";
  }
  return "That happens where " + groups +
         (model.predictors().size() > 1 ? ", or where two formulas have the same effect" : "") +
         ". Merge or drop that group, drop a term, or use fit_bayes() with proper priors.";
}

std::string explain_no_mle(const ModelObjective& objective, const Maximum& top) {
  if (top.wall) return explain_wall(objective, *top.wall);
  if (has_only_survivors(objective.rows())) {
    return "The likelihood has no maximum: it does not fall as " + describe_escape(objective, top) +
           ", because no unit failed. " + kWithoutFailures;
  }
  std::string reason;
  if (top.is_unbounded && objective.ends().movers().any()) {
    reason = ", and grows without bound as an end of the support closes in on a failure";
  } else if (top.is_unbounded) {
    reason = ", and grows without bound as the density closes in on one value";
  } else if (objective.model().is_regression()) {
    return "The likelihood has no maximum: it does not fall as " + describe_escape(objective, top) +
           ". " + advise_on_regression(objective, top);
  } else {
    reason = ", where the log-likelihood reaches " + format_number(top.value) +
             ". The data have too few distinct failures for this family, or one of its limits "
             "fits them better";
  }
  return "The likelihood has no maximum: it does not fall as " + describe_escape(objective, top) +
         reason +
         ". Fix a parameter, choose a simpler family, or use fit_bayes() with proper priors.";
}

void check_maximum(const ModelObjective& objective, const Maximum& top) {
  check_arithmetic(objective, top);
  // Survivors alone are likeliest in a limit, which rounding can make look like an edge.
  if (top.converged && has_only_survivors(objective.rows())) {
    throw Error(
        Cause::NoMle,
        std::string("The likelihood has no maximum, because no unit failed. ") + kWithoutFailures,
        top.value);
  }
  if (!top.converged) throw Error(Cause::NoMle, explain_no_mle(objective, top), top.value);
  for (int j = 0; j < objective.size(); ++j) {
    if (objective.transform(j).link != Transform::Log || top.holds(j)) continue;
    if (std::abs(top.z[j]) > kLargestLog) {
      throw Error(Cause::Numerical, "The estimate of `" + objective.model().coefficient(j).name +
                                        "` is exp(" + format_number(top.z[j]) +
                                        "), which a double cannot hold. Change the data's units.");
    }
  }
}

class MleRefitter : public PointEstimator {
 public:
  MleRefitter(const Model& model, Vector link)
      : objective_(model, Goal::Likelihood),
        link_(std::move(link)),
        has_one_peak_(has_one_peak(model)) {
    if (SideBySideRefits::suits(objective_)) lanes_.emplace(objective_, link_, kQuickPeak);
  }

  Estimate estimate(const Sample& sample) override {
    const Family& family = objective_.model().row_family();
    if (has_one_peak_) {
      rows_.compile(sample, family);
    } else {
      rows_ = Rows(sample, family);  // in order, so that the starts are a single fit's
    }
    objective_.observe(rows_);
    if (objective_.size() == 0) return {};
    Mle mle(objective_, find_highest(objective_, &link_, kQuickPeak));
    return {std::move(mle.link), std::move(mle.value), std::move(mle.root)};
  }

  void try_together(const Sample* samples, int count, std::optional<Estimate>* out) override {
    if (lanes_) return lanes_->estimate(samples, count, out);
    PointEstimator::try_together(samples, count, out);
  }

 private:
  ModelObjective objective_;
  Vector link_;
  bool has_one_peak_;
  Rows rows_;
  std::optional<SideBySideRefits> lanes_;
};

}  // namespace

Mle::Mle(const ModelObjective& objective, const Maximum& top)
    : Estimate{objective.to_link(top.z), Vector(objective.size()), Matrix(objective.size())},
      peak(top) {
  check_maximum(objective, top);
  const Cholesky factor(Cholesky(top.information).inverse());
  const Vector user = objective.model().to_user_links(link);
  for (int j = 0; j < objective.size(); ++j) {
    const Axis& axis = objective.axis(j);
    const Transform& map = axis.transform;
    if (top.holds(j) && axis.ends == Axis::Ends::Attained && !axis.meets_data()) {
      (top.z[j] < 0 ? peak.at_lowest : peak.at_highest).set(j);
    }
    const double slope = map.squeeze_slope(top.z[j]);
    for (int k = 0; k <= j && !top.holds(j); ++k) root[j][k] = slope * factor.lower()[j][k];
    const int parameter = objective.model().parameter_of(j);
    const double side = std::isinf(top.z[j]) ? std::copysign(1, top.z[j]) : 0;
    value[j] = map.value_at_link(user[j]);
    if (peak.on_edge(j)) {
      value[j] = map.value(peak.at_lowest[j] ? -kInf : kInf);
      // So a share of 0 that never fails leaves the mean finite.
      if (map.bounded() && parameter < objective.model().family().size() &&
          objective.model().family().parameters[parameter].holds_at_ends)
        link[j] = value[j];
    } else if (const std::optional<double> met = objective.value_met(j, side)) {
      // If the coefficient is that end itself, it differs from the observation by rounding alone.
      constexpr double kRounding = 1e-11;
      const double size = map.link == Transform::Log ? 0 : objective.spread();
      if (std::abs(value[j] - *met) < kRounding * std::max(size, std::abs(*met))) value[j] = *met;
    }
  }
}

MakeEstimator refitting_mle(const Model& model, const Vector& link) {
  return [&model, link] { return std::make_unique<MleRefitter>(model, link); };
}

MleErrors::MleErrors(const Model& model, const Mle& mle)
    : se(model.size()), link_se(model.size()), covariance(model.size()) {
  const int size = model.size();
  Matrix root(size);  // of the user's links
  Vector slope(size);
  for (int i = 0; i < size; ++i) {
    const Vector gradient = model.user_link_gradient(i, mle.link);
    for (int j = 0; j < size; ++j) {
      for (int k = 0; k <= j && gradient[j] != 0; ++k) root[i][k] += gradient[j] * mle.root[j][k];
    }
    const Domain domain = model.coefficient(i).domain;
    slope[i] = domain == Domain::Positive ? mle.value[i]
               : domain == Domain::Odds
                   ? std::exp(domain.log_slope_at_log_odds(domain.log_odds(mle.value[i])))
                   : 1;
    if (mle.peak.holds(i)) slope[i] = kNaN;
    link_se[i] = mle.peak.holds(i) ? kNaN : std::sqrt(dot(root[i], root[i], size));
    se[i] = slope[i] * link_se[i];
    for (int j = 0; j <= i; ++j)
      covariance[i][j] = covariance[j][i] = slope[i] * slope[j] * dot(root[i], root[j], size);
  }
}

}  // namespace ordlife
