// R's samples, fits and questions as the core's types. The R files that make each object describe
// its fields.
#pragma once

#include "glue.h"
#include "infer/method.h"
#include "infer/question.h"

namespace ordlife::glue {

// Its rows have the `patterns`, if there are any.
Sample sample_from(SEXP data, const std::vector<int>& patterns = {});
// A part for each group, whose pattern is the group's number.
Sample design_from(SEXP design);
// The same, checked against the model.
Sample design_for(SEXP design, const Model& model);

// What the rows of a spec's `predictors` stand for.
enum class RowsOf : std::uint8_t { Sample, PartOfSample, Groups };

// From the fields `family`, `fixed`, `free`, `prior`, `predictors` and `settings`. The result
// points into `spec`.
ModelDefinition definition_from(SEXP spec, RowsOf rows);

// From the fields `method` and `settings`.
Method method_from(SEXP spec);

// From the field `link`, which has every coefficient's.
Vector link_from(SEXP spec, const Model& model);

Seed seed_from(SEXP list);
Loss loss_from(const std::string& kind, double constant);

// `places` has a table for each predictor; `row` counts from 1.
Place place_from(SEXP places, double row, const Model& model);

// The questions of R's new_questions(), about one model or about whatever `quantity_of` gives for
// each position.
std::vector<Question> questions_from(SEXP questions, const Model& model);
std::vector<Question> questions_from(SEXP questions,
                                     const std::function<QuantityPtr(size_t)>& quantity_of);

}  // namespace ordlife::glue
