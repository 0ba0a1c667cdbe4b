// The law of a quantity that takes one extreme value with some probability, as a reliability of
// zero or an infinite hazard does where the support may already have ended.
#pragma once

#include <memory>
#include <utility>

#include "integrate/law.h"

namespace ordlife {

class AtomLaw : public Law {
 public:
  // `atom` is the least value or the greatest. The `rest` has probability `share`.
  AtomLaw(double atom, std::unique_ptr<Law> rest, double share)
      : atom_(atom), rest_(std::move(rest)), share_(share) {
    const SmoothLaw* smooth = rest_->parts().smooth;
    is_least_ = atom < (smooth != nullptr ? smooth->transform.value(kInf) : kInf);
  }

  double quantile(double p) override {
    const double within = (is_least_ ? p - (1 - share_) : p) / share_;
    return within > 0 && within < 1 ? rest_->quantile(within) : atom_;
  }

  Interval shortest(double level) override {
    const Interval with_atom =
        is_least_ ? Interval{atom_, quantile(level)} : Interval{quantile(1 - level), atom_};
    if (level >= share_) return with_atom;
    const Interval without = rest_->shortest(level / share_);
    return with_atom.width() < without.width() ? with_atom : without;
  }

  Parts parts() const override { return {rest_->parts().smooth, share_, atom_}; }

 private:
  double atom_;
  std::unique_ptr<Law> rest_;
  double share_;
  bool is_least_;
};

}  // namespace ordlife
