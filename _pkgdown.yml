destination: build/site
template:
  bootstrap: 5

reference:
  - title: Samples
    contents: [srs_data, rss_data, record_data, progressive_data, mode_data, life_data, as_life_data, read_life_data]
  - title: Designs
    contents: [life_design, design_rss, design_progressive, life_design_grid, draw_sample, design_efficiency, design_cost, plan_design, field_sheet]
  - title: Distributions
    contents: [families, life_dist, life_family, composed-families, chen, powerfn, lgiw, giw, shanker]
  - title: Fitting
    contents: [fit_mle, fit_bayes, fit_ebayes, weibayes, priors, hyperprior, losses]
  - title: Regression
    contents: [regression, arrhenius, anova.life_fit, life_model, design_groups]
  - title: Using a fit
    contents:
      - life_fit
      - summary.life_fit
      - confint.life_fit
      - predict.life_fit
      - predict_future
      - derive
      - stress_strength
      - posterior_risk
      - plot.life_fit
      - tidy.life_fit
      - as.array.life_bayes
  - title: Checking and comparing
    contents: [gof, ranking_test, compare_fits, probability_plot]
  - title: Simulation studies
    contents: [run_study, est_mle, summary.life_study, study_table, study_warnings, study_sample]
  - title: Data sets
    contents: [appliances, bank_waits, insulating_fluid, window_glass]
  - title: Conditions and limits
    contents: [ordlife-conditions, ordlife-limits]

articles:
  - title: Guides
    navbar: ~
    contents: [ordlife, accelerated, field, own-family]
  - title: The five papers
    navbar: The five papers
    contents: [chen-rss, chen-records, power-function, lgiw, shanker]
