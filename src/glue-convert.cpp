#include "glue-convert.h"

namespace ordlife::glue {
namespace {

using Strings = std::vector<std::string>;

Strings strings(SEXP list, const char* name) {
  return has(list, name) ? Rcpp::as<Strings>(field(list, name)) : Strings();
}

size_t count(SEXP list, const char* name, double otherwise) {
  return static_cast<size_t>(number(list, name, otherwise));
}

void require(bool sound) {
  if (!sound) throw Error(Cause::Input, "An object is damaged. Make it again.");
}

// The fields that samples and designs share.
Part part_from(SEXP list) {
  Part part;
  part.kind =
      choice<Part::Kind>(text(list, "kind"), {"srs", "rss", "records", "progressive", "censored"});
  part.rank = numbers(list, "rank");
  part.set_size = numbers(list, "set_size");
  part.removed = numbers(list, "removed");
  part.rho = number(list, "rho", 1);
  part.tail = text(list, "type") == "lower" ? Tail::Lower : Tail::Upper;
  part.k = number(list, "k", 1);
  part.within = number(list, "within");
  part.failures = number(list, "failures");
  part.time = number(list, "time");
  return part;
}

// The core indexes these without checking, and a user can edit a list.
Part checked(Part part) {
  const auto fits = [&](const Numbers& column, bool needed) {
    return column.size() == part.size || (column.empty() && !needed);
  };
  const bool ranked = part.kind == Part::Rss;
  require(part.size > 0 && fits(part.rank, ranked) && fits(part.set_size, ranked) &&
          fits(part.status, false) && fits(part.times, false) && fits(part.entry, false) &&
          fits(part.removed, part.kind == Part::Progressive) &&
          fits(part.upper, part.kind == Part::Censored && !part.x.empty()) &&
          !(part.failures > static_cast<double>(part.size)) &&
          !(part.within < static_cast<double>(part.size)));
  return part;
}

Prior prior_from(SEXP prior) {
  const std::string kind = text(prior, "kind");
  if (kind == "reciprocal") return {Prior::Gamma, 0, 0};
  Numbers values = numbers(prior, "parameters");
  values.resize(2);
  return {choice<Prior::Kind>(kind, {"flat", "gamma", "normal", "lognormal", "beta", "uniform"}),
          values[0], values[1]};
}

}  // namespace

Sample sample_from(SEXP data) {
  Sample sample;
  for (SEXP list : Rcpp::List(field(data, "parts"))) {
    Part part = part_from(list);
    part.x = numbers(list, part.kind == Part::Censored ? "lower" : "x");
    part.size = part.x.size();
    part.status = numbers(list, "status");
    part.times = numbers(list, "times");
    part.series = number(list, "n");
    part.upper = numbers(list, "upper");
    part.entry = numbers(list, "entry");
    sample.push_back(checked(std::move(part)));
  }
  return sample;
}

Part design_from(SEXP design) {
  Part part = part_from(design);
  part.size =
      count(design, "n", 0) + count(design, "m", 0) + part.rank.size() + part.removed.size();
  return checked(std::move(part));
}

Model model_from(SEXP spec) {
  const std::shared_ptr<const Family> family = family_from(field(spec, "family"));
  const Numbers values = numbers(spec, "fixed");
  Strings names;
  if (!values.empty()) names = Rcpp::as<Strings>(Rf_getAttrib(field(spec, "fixed"), R_NamesSymbol));
  Vector fixed{};
  for (int j = 0; j < family->size(); ++j) {
    const auto found = std::find(names.begin(), names.end(), family->parameters[j].name);
    fixed[j] = found == names.end() ? kNaN : values[found - names.begin()];
  }
  const Strings free = strings(spec, "free");
  Model model(family, fixed, !free.empty() && free.back() == "rho");
  for (int j = 0; has(spec, "prior") && j < model.size(); ++j) {
    model.priors[j] = prior_from(field(field(spec, "prior"), model.parameter(j).name.c_str()));
  }
  return model;
}

Method method_from(SEXP spec) {
  const std::string name = text(spec, "method");
  SEXP settings = field(spec, "settings");
  Method method;
  ChainPlan& plan = method.chains;
  plan.gibbs = name == "gibbs";
  method.kind = choice<Method::Kind>(
      plan.gibbs ? "mcmc" : name,
      {"known", "mle", "quadrature", "mcmc", "lindley", "importance", "ebayes"});
  if (has(settings, "rough")) method.accuracy = Accuracy::Study;
  plan.chains = count(settings, "chains", 1);
  plan.thin = count(settings, "thin", 1);
  plan.warmup = count(settings, "warmup", 0);
  require(plan.chains > 0);
  plan.kept = count(settings, "draws", 0) / plan.chains;
  if (has(settings, "proposal")) {
    plan.proposal = choice<ChainPlan::Proposal>(text(settings, "proposal"),
                                                {"adaptive", "normal", "truncated_normal"});
  }
  Numbers sd = numbers(settings, "proposal_sd");
  sd.resize(kMaxParameters);
  std::copy(sd.begin(), sd.end(), plan.proposal_sd.begin());
  if (SEXP hyper = field(settings, "hyperprior"); hyper != R_NilValue) {
    method.hyperprior = {
        number(hyper, "s"), number(hyper, "g"), number(hyper, "k"),
        choice<Hyperprior::Slope>(text(hyper, "rate"), {"uniform", "decreasing", "increasing"})};
  }
  method.bootstrap.reps = count(settings, "reps", 1000);
  method.bootstrap.threads = static_cast<int>(count(settings, "threads", 1));
  method.bootstrap.seed = seed_from(settings);
  return method;
}

Vector link_from(SEXP spec) {
  Numbers values = numbers(spec, "link");
  values.resize(kMaxParameters);
  Vector link{};
  std::copy(values.begin(), values.end(), link.begin());
  return link;
}

Seed seed_from(SEXP list) {
  return Seed(static_cast<std::uint64_t>(static_cast<std::int64_t>(number(list, "seed", 0))));
}

Loss loss_from(const std::string& kind, double constant) {
  return {choice<Loss::Kind>(kind,
                             {"squared", "absolute", "linex", "weighted", "quadratic", "entropy"}),
          constant};
}

std::vector<Question> questions_from(SEXP questions, const Model& model) {
  const Strings types = strings(questions, "type"), losses = strings(questions, "loss"),
                intervals = strings(questions, "interval");
  const Numbers at = numbers(questions, "at"), constants = numbers(questions, "constant"),
                ranks = numbers(questions, "rank"), sizes = numbers(questions, "size");
  SEXP records = field(questions, "records");
  std::vector<Question> result;
  std::shared_ptr<const Future> future;
  for (size_t i = 0; i < types.size(); ++i) {
    Quantity quantity{
        choice<Quantity::Kind>(
            types[i], {"parameter", "reliability", "hazard", "cumhaz", "density", "mrl", "quantile",
                       "mean", "product", "future_reliability", "future_density", "future"}),
        at.at(i)};
    if (quantity.kind == Quantity::Parameter) {
      quantity.at = model.free.at(static_cast<size_t>(at[i]) - 1);
    } else if (quantity.kind > Quantity::Product) {
      if (!future || future->rank != ranks.at(i) || future->size != sizes.at(i)) {
        const Tail tail = text(records, "type") == "lower" ? Tail::Lower : Tail::Upper;
        future = std::make_shared<const Future>(
            records == R_NilValue
                ? Future::order_statistic(ranks.at(i), sizes.at(i))
                : Future::record(ranks.at(i), sizes.at(i), tail, number(records, "last")));
      }
      quantity.future = future;
    }
    const auto interval = choice<Interval::Kind>(
        intervals.at(i),
        {"none", "wald", "profile", "boot_p", "boot_t", "pivot", "hpd", "equal_tailed"});
    result.push_back(
        {quantity, loss_from(losses.at(i), constants.at(i)), interval, number(questions, "level")});
  }
  return result;
}

}  // namespace ordlife::glue
