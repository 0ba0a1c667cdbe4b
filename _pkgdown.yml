destination: build/site
template:
  bootstrap: 5

reference:
  - title: Get the data in
    desc: From a file, a data frame or a `Surv` object, or by saying how the sample was observed.
    contents:
      - read_life_data
      - as_life_data
      - srs_data
      - rss_data
      - record_data
      - progressive_data
      - mode_data
      - life_data
  - title: Choose a distribution
    desc: A built-in family, one from your own formula, or one built from others.
    contents:
      - families
      - life_family
      - composed-families
      - life_dist
  - title: Fit it
    contents:
      - fit_mle
      - fit_mps
      - weibayes
  - title: Fit it with priors
    contents:
      - fit_bayes
      - priors
      - losses
      - fit_ebayes
      - hyperprior
      - posterior_risk
      - as.array.life_bayes
  - title: Add covariates
    desc: Accelerated life tests and other regressions.
    contents:
      - regression
      - arrhenius
      - anova.life_fit
      - life_model
  - title: Check the fit, and compare models
    contents:
      - plot.life_fit
      - probability_plot
      - gof
      - compare_fits
      - ranking_test
  - title: Get answers
    desc: Estimates, each with an interval or a one-sided bound.
    contents:
      - summary.life_fit
      - confint.life_fit
      - predict.life_fit
      - derive
      - stress_strength
      - predict_future
      - life_fit
      - tidy.life_fit
  - title: Plan a test or a survey
    contents:
      - life_design
      - design_rss
      - design_progressive
      - design_groups
      - design_efficiency
      - design_cost
      - plan_design
      - field_sheet
  - title: Run a simulation study
    contents:
      - run_study
      - est_mle
      - life_design_grid
      - draw_sample
      - summary.life_study
      - study_table
      - study_warnings
      - study_sample
  - title: Use d, p, q and r functions
    desc: For the families of the five papers.
    contents:
      - chen
      - powerfn
      - lgiw
      - giw
      - shanker
  - title: Try it on real data
    contents:
      - appliances
      - bank_waits
      - insulating_fluid
      - window_glass
  - title: Understand an error
    contents:
      - ordlife-conditions
      - ordlife-limits

articles:
  - title: Guides
    navbar: ~
    contents: [ordlife, accelerated, field, own-family, new-paper]
  - title: The five papers
    navbar: The five papers
    contents: [chen-rss, chen-records, power-function, lgiw, shanker]
