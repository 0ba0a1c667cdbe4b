// Samples and designs under a known distribution.
#include "assess/information.h"
#include "assess/rank-test.h"
#include "design/positions.h"
#include "design/residuals.h"
#include "design/simulator.h"
#include "glue-convert.h"
#include "study/replicates.h"

using namespace ordlife;
using Rcpp::Named;

// The values that differ from one sample to the next, for each part of each replicate. They are
// drawn from `design`, or without one from the design of the fit's own data. `stream` is the path
// from the seed, so a study's replicate can be drawn again.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_draw(SEXP fit, SEXP design, const std::vector<double>& stream,
                     const std::vector<double>& replicates) {
  return glue::guarded([&] {
    const std::shared_ptr<const Family> family = glue::family_from(glue::field(fit, "family"));
    const Sample parts = design == R_NilValue ? glue::sample_from(glue::field(fit, "data"))
                                              : Sample{glue::design_from(design)};
    Simulator simulator(parts, *family, glue::link_from(fit));
    const Streams streams(stream);
    Rcpp::List samples(replicates.size());
    for (R_xlen_t i = 0; i < samples.size(); ++i) {
      check_interrupt();
      Random random = streams.sample(static_cast<size_t>(replicates[i]) - 1);
      Rcpp::List drawn;
      for (const Part& part : simulator.draw(random)) {
        drawn.push_back(Rcpp::List::create(Named("x") = part.x, Named("upper") = part.upper,
                                           Named("status") = part.status,
                                           Named("times") = part.times));
      }
      samples[i] = drawn;
    }
    return samples;
  });
}

// What redrawing each part of the fit's data takes for granted: "" where its design is known.
// [[Rcpp::export(rng = false)]]
std::vector<std::string> core_redraw_assumptions(SEXP fit) {
  return glue::guarded([&] {
    const std::shared_ptr<const Family> family = glue::family_from(glue::field(fit, "family"));
    std::vector<std::string> assumptions;
    for (const Part& part : glue::sample_from(glue::field(fit, "data"))) {
      assumptions.push_back(Censoring(part, family->lowest).assumptions());
    }
    return assumptions;
  });
}

// [[Rcpp::export(rng = false)]]
std::vector<double> core_link(SEXP distribution) {
  return glue::guarded([&] {
    const Model model = glue::model_from(distribution);
    return Numbers(model.link.begin(), model.link.begin() + model.family->size() + 1);
  });
}

// [[Rcpp::export(rng = false)]]
std::vector<double> core_residuals(SEXP fit) {
  return glue::guarded([&] {
    const std::shared_ptr<const Family> family = glue::family_from(glue::field(fit, "family"));
    Distribution distribution(*family, Scale::Link);
    RankLaw ranks;
    return exponential_residuals(glue::sample_from(glue::field(fit, "data")), distribution,
                                 glue::link_from(fit), ranks);
  });
}

// [[Rcpp::export(rng = false)]]
Rcpp::List core_positions(SEXP data, double rho) {
  return glue::guarded([&] {
    Rcpp::List parts;
    for (const Part& part : glue::sample_from(data)) {
      const Positions positions = plotting_positions(part, rho);
      parts.push_back(Rcpp::List::create(Named("x") = positions.x,
                                         Named("log_survival") = positions.log_survival));
    }
    return parts;
  });
}

// The large-sample variance of each question's estimate, from one sample of each design.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix core_design_variance(SEXP spec, const Rcpp::List& designs, SEXP questions) {
  return glue::guarded([&] {
    const Model model = glue::model_from(spec);
    const Vector link = glue::link_from(spec);
    std::vector<Vector> gradients;
    for (const Question& question : glue::questions_from(questions, model)) {
      gradients.push_back(quantity_gradient(model, question.quantity, link));
    }
    Rcpp::NumericMatrix variances(static_cast<int>(gradients.size()),
                                  static_cast<int>(designs.size()));
    for (int d = 0; d < variances.ncol(); ++d) {
      const Cholesky information(expected_information(model, glue::design_from(designs[d]), link),
                                 model.size());
      for (int q = 0; q < variances.nrow(); ++q) {
        variances(q, d) = information.positive_definite()
                              ? dot(gradients[q], information.solve(gradients[q]), model.size())
                              : kInf;
      }
    }
    return variances;
  });
}

// [[Rcpp::export(rng = false)]]
Rcpp::List core_rank_test(SEXP data, SEXP settings) {
  return glue::guarded([&] {
    const RankTest test = test_ranking(glue::sample_from(data).at(0),
                                       static_cast<size_t>(glue::number(settings, "reps")),
                                       glue::seed_from(settings));
    return Rcpp::List::create(Named("statistic") = test.statistic,
                              Named("expected") = test.expected, Named("p_value") = test.p_value);
  });
}
