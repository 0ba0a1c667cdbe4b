#pragma once

#include <vector>

#include "infer/inference.h"
#include "math/error.h"
#include "math/progress.h"
#include "math/threads.h"

namespace ordlife {

// One row of a table of results.
struct Question {
  QuantityPtr quantity;
  Loss loss;
  IntervalMethod interval = IntervalMethod::None;
  double level = 0.95;
};

struct Answer {
  double estimate = kNaN;
  Interval interval;
  Cause estimate_cause = Cause::None;
  Cause interval_cause = Cause::None;
};

// Neighbouring questions about one quantity share their estimates and intervals.
inline void answer_questions(Inference& inference, const std::vector<Question>& questions,
                             Answer* answers) {
  constexpr size_t kQuestionsBetweenInterrupts = 16;
  const auto attempt = [](const auto& work) {
    try {
      return work() ? Cause::None : Cause::Numerical;
    } catch (const Error& error) {
      return error.cause();
    }
  };
  Progress progress("Estimating", questions.size());
  for (size_t i = 0; i < questions.size(); ++i, progress.advance()) {
    if (i % kQuestionsBetweenInterrupts == 1) check_interrupt();
    const Question& question = questions[i];
    Answer& answer = answers[i] = {};
    bool has_estimate = false, has_interval = question.interval == IntervalMethod::None;
    for (size_t k = i; k-- > 0 && questions[k].quantity == question.quantity;) {
      if (questions[k].loss == question.loss) {
        answer.estimate = answers[k].estimate;
        answer.estimate_cause = answers[k].estimate_cause;
        has_estimate = true;
      }
      if (questions[k].interval == question.interval && questions[k].level == question.level) {
        answer.interval = answers[k].interval;
        answer.interval_cause = answers[k].interval_cause;
        has_interval = true;
      }
    }
    if (!has_estimate) {
      answer.estimate_cause = attempt([&] {
        answer.estimate = inference.estimate(*question.quantity, question.loss);
        return !std::isnan(answer.estimate);
      });
    }
    if (!has_interval) {
      answer.interval_cause = attempt([&] {
        answer.interval = inference.interval(*question.quantity, question.interval, question.level);
        return !std::isnan(answer.interval.lower) && !std::isnan(answer.interval.upper);
      });
    }
  }
}

}  // namespace ordlife
