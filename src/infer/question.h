#pragma once

#include <vector>

#include "infer/inference.h"
#include "math/error.h"
#include "math/progress.h"
#include "math/threads.h"

namespace ordlife {

// The ends of an interval that are bounds. Any other is the end of the quantity's range.
enum class Sides : std::uint8_t { Both, Lower, Upper };

inline constexpr Named<Sides> kSides[] = {
    {"both", Sides::Both}, {"lower", Sides::Lower}, {"upper", Sides::Upper}};

// One row of a table of results.
struct Question {
  QuantityPtr quantity;
  Loss loss;
  IntervalMethod interval = IntervalMethod::None;
  double level = 0.95;
  Sides sides = Sides::Both;
};

struct Answer {
  double estimate = kNaN;
  Interval interval;
  Cause estimate_cause = Cause::None;
  Cause interval_cause = Cause::None;
};

// A one-sided bound is an end of the equal-tailed interval that leaves as much beyond it.
inline Interval interval_for(Inference& inference, const Question& question) {
  const Quantity& quantity = *question.quantity;
  if (question.sides == Sides::Both)
    return inference.interval(quantity, question.interval, question.level);
  const bool is_hpd = question.interval == IntervalMethod::Hpd;
  const IntervalMethod method = is_hpd ? IntervalMethod::EqualTailed : question.interval;
  const double level =
      inference.misses_on_one_side(quantity, method) ? question.level : 2 * question.level - 1;
  Interval ends = inference.interval(quantity, method, std::abs(level));
  if (level < 0) std::swap(ends.lower, ends.upper);
  return question.sides == Sides::Lower ? Interval{ends.lower, quantity.range().upper}
                                        : Interval{quantity.range().lower, ends.upper};
}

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
      if (questions[k].interval == question.interval && questions[k].level == question.level &&
          questions[k].sides == question.sides) {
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
        answer.interval = interval_for(inference, question);
        return !std::isnan(answer.interval.lower) && !std::isnan(answer.interval.upper);
      });
    }
  }
}

}  // namespace ordlife
