// What every method offers, once it has seen a sample. An answer that does not exist is an Error.
#pragma once

#include <cstdint>

#include "infer/loss.h"
#include "math/interval.h"
#include "model/quantity.h"

namespace ordlife {

enum class IntervalMethod : std::uint8_t {
  None,
  Wald,
  Profile,
  BootP,
  BootT,
  Pivot,
  Hpd,
  EqualTailed
};

inline constexpr Named<IntervalMethod> kIntervalMethods[] = {
    {"none", IntervalMethod::None},       {"wald", IntervalMethod::Wald},
    {"profile", IntervalMethod::Profile}, {"boot_p", IntervalMethod::BootP},
    {"boot_t", IntervalMethod::BootT},    {"pivot", IntervalMethod::Pivot},
    {"hpd", IntervalMethod::Hpd},         {"equal_tailed", IntervalMethod::EqualTailed}};

class Inference {
 public:
  Inference() = default;
  Inference(const Inference&) = delete;
  Inference& operator=(const Inference&) = delete;
  virtual ~Inference() = default;

  virtual double estimate(const Quantity& quantity, Loss loss) = 0;
  virtual Interval interval(const Quantity& quantity, IntervalMethod method, double level) = 0;
  // Whether one end of that interval is sure, so that the other is a bound at the interval's level.
  virtual bool misses_on_one_side(const Quantity& /*quantity*/, IntervalMethod /*method*/) const {
    return false;
  }
  // The largest estimated relative error of any integral so far.
  virtual double integration_error() const { return 0; }
  virtual size_t failed_refits() const { return 0; }
  // Whether the estimate is one for which the method's usual theory fails.
  virtual bool is_nonregular() const { return false; }
  // Whether any approximate expectation so far was far from the exact one.
  virtual bool is_poor_approximation() const { return false; }
};

}  // namespace ordlife
