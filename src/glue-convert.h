// R's samples, fits and questions as the core's types. The R files that make each object describe
// its fields.
#pragma once

#include "glue.h"
#include "infer/method.h"
#include "infer/question.h"

namespace ordlife::glue {

Sample sample_from(SEXP data);
Part design_from(SEXP design);

// From the fields `family`, `fixed`, `free` and `prior`.
Model model_from(SEXP spec);
// From the fields `method` and `settings`.
Method method_from(SEXP spec);
// The field `link`: the family's parameters, then rho.
Vector link_from(SEXP spec);
Seed seed_from(SEXP list);
Loss loss_from(const std::string& kind, double constant);

std::vector<Question> questions_from(SEXP questions, const Model& model);

}  // namespace ordlife::glue
