// R's questions as the core's quantities. R/questions.R describes their fields.
#include <algorithm>
#include <tuple>

#include "design/scheme-records.h"
#include "glue-convert.h"
#include "glue-family.h"
#include "model/quantities.h"
#include "model/quantity-formula.h"
#include "model/quantity-future.h"
#include "model/quantity-stress-strength.h"

namespace ordlife::glue {

namespace {

using Strings = std::vector<std::string>;

// The columns that say what each question is about. An entry that is absent or NA is -Inf.
struct Subjects {
  explicit Subjects(SEXP questions) : type(strings(questions, "type")) {
    const auto column = [&](const char* name) {
      Numbers values = numbers(questions, name);
      values.resize(type.size(), -kInf);
      std::replace_if(
          values.begin(), values.end(), [](double value) { return std::isnan(value); }, -kInf);
      return values;
    };
    at = column("at");
    rank = column("rank");
    size = column("size");
    place = column("place");
    given = column("given");
  }

  auto key(size_t i) const {
    return std::tie(type[i], at[i], rank[i], size[i], place[i], given[i]);
  }

  Strings type;
  Numbers at, rank, size, place, given;
};

class QuantityReader {
 public:
  QuantityReader(SEXP questions, const Model& model)
      : questions_(questions), subjects_(questions), model_(model) {}

  QuantityPtr read(size_t i) {
    const std::string& type = subjects_.type[i];
    const double at = subjects_.at[i], row = subjects_.place[i];
    if (type == "parameter") return coefficient(at);
    if (type == "formula") return formula(detail(at), row);
    if (type == "stress_strength") return stress_strength(detail(at), i);
    const QuantityKind kind = value_named(kQuantities, type);
    if (kind.is_of_future) read_future(subjects_.rank[i], subjects_.size[i]);
    return kind.make({place(row), {at}, future_, within_support(subjects_.given[i])});
  }

 private:
  Place place(double row) const {
    Place whole = place_from(field(questions_, "places"), row, model_);
    if (!has(questions_, "mode")) return whole;
    const double mode = number(questions_, "mode");
    if (!(mode >= 1 && mode <= static_cast<double>(model_.family().modes.size())))
      Fields::refuse("mode");
    return whole.for_mode(static_cast<size_t>(mode) - 1);
  }

  // Every unit reaches an age at or below the support.
  double within_support(double given) const {
    return given > model_.family().lowest ? given : -kInf;
  }

  SEXP detail(double position) const {
    SEXP details = field(questions_, "details");
    if (TYPEOF(details) != VECSXP ||
        !(position >= 1 && position <= static_cast<double>(Rf_xlength(details))))
      Fields::refuse("details");
    return VECTOR_ELT(details, static_cast<R_xlen_t>(position) - 1);
  }

  QuantityPtr coefficient(double position) const {
    if (!(position >= 1 && position <= model_.size())) Fields::refuse("at");
    return coefficient_quantity(model_, static_cast<int>(position) - 1);
  }

  // `row` is the place of the terms that name none.
  QuantityPtr formula(SEXP program, double row) const {
    std::vector<QuantityPtr> terms;
    for (SEXP term : Rcpp::List(field(program, "terms"))) {
      const std::string type = text(term, "type");
      Argument at{number(term, "at")};
      if (has(term, "argument")) at.quantity = formula(field(term, "argument"), row);
      if (type == "parameter") {
        terms.push_back(coefficient(at.value));
        continue;
      }
      const QuantityKind kind = value_named(kQuantities, type);
      if (kind.is_of_future) Fields::refuse("terms");
      terms.push_back(kind.make({place(number(term, "row", row)), at, nullptr,
                                 within_support(number(term, "given", -kInf))}));
    }
    return formula_quantity(steps_from(program), std::move(terms));
  }

  // The stress is a known distribution, or else the model's own at the second place.
  QuantityPtr stress_strength(SEXP detail, size_t i) const {
    const double s = subjects_.rank[i], k = subjects_.size[i];
    if (!(s >= 1 && s <= k)) Fields::refuse("rank");
    const auto against = [&](double row, Contender stress) {
      return stress_strength_quantity({place(row)}, std::move(stress), static_cast<int>(s),
                                      static_cast<int>(k));
    };
    if (!has(detail, "stress")) return against(1, {place(2)});
    const auto known =
        std::make_shared<const Model>(definition_from(field(detail, "stress"), RowsOf::Sample));
    if (known->size() > 0 || known->is_regression()) Fields::refuse("stress");
    return against(subjects_.place[i], {Place(*known), 0, known});
  }

  void read_future(double rank, double size) {
    if (future_ && future_->rank == rank && future_->size == size) return;
    SEXP records = field(questions_, "records");
    future_ = std::make_shared<const Future>(
        records == R_NilValue
            ? Future::order_statistic(rank, size)
            : Future::record(rank, size, value_named(kRecordTypes, text(records, "type")),
                             number(records, "last")));
  }

  SEXP questions_;
  Subjects subjects_;
  const Model& model_;
  std::shared_ptr<const Future> future_;  // the latest
};

}  // namespace

std::vector<Question> questions_from(SEXP questions,
                                     const std::function<QuantityPtr(size_t)>& quantity_of) {
  const Subjects subjects(questions);
  const Strings losses = strings(questions, "loss"), intervals = strings(questions, "interval");
  const Numbers constants = numbers(questions, "constant");
  const double level = number(questions, "level");
  const Sides sides =
      has(questions, "side") ? value_named(kSides, text(questions, "side")) : Sides::Both;
  std::vector<Question> result;
  result.reserve(subjects.type.size());
  for (size_t i = 0; i < subjects.type.size(); ++i) {
    const bool repeats = i > 0 && subjects.key(i) == subjects.key(i - 1);
    result.push_back({repeats ? result.back().quantity : quantity_of(i),
                      loss_from(losses.at(i), constants.at(i)),
                      value_named(kIntervalMethods, intervals.at(i)), level, sides});
  }
  return result;
}

std::vector<Question> questions_from(SEXP questions, const Model& model) {
  QuantityReader reader(questions, model);
  return questions_from(questions, [&](size_t i) { return reader.read(i); });
}

}  // namespace ordlife::glue
