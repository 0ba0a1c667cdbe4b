// A function that a graph calls, since no fixed formula gives it.
#pragma once

#include <algorithm>
#include <memory>
#include <utility>
#include <vector>

#include "trace/kernels.h"

namespace ordlife {

// Threads share a routine, so it never changes.
class Routine {
 public:
  // The positions of the arguments in which a derivative is taken, in rising order.
  using Orders = std::vector<int>;

  // A routine has positive results. With no orders this asks for the log of one, and otherwise for
  // its derivative divided by itself.
  struct Request {
    int result = 0;
    Orders orders = {};

    bool operator==(const Request& other) const {
      return result == other.result && orders == other.orders;
    }
  };

  // All that one Machine asks at the same arguments, and where the answers go.
  struct Errand {
    std::vector<Operand> arguments;
    std::vector<Request> requests;
    std::vector<double*> answers;
  };

  // Answers an errand. It belongs to one Machine, and so may remember what it likes.
  class Worker : public Table {
   public:
    explicit Worker(Errand errand) : errand_(std::move(errand)) {}

    void look_up(const Instruction& step, int count) final {
      if (step.shape != kScalar) return answer(count);
      answer(1);
      for (double* place : errand_.answers) std::fill_n(place + 1, kPadding - 1, place[0]);
    }

   protected:
    const Errand& errand() const { return errand_; }

   private:
    virtual void answer(int count) = 0;

    Errand errand_;
  };

  Routine() = default;
  Routine(const Routine&) = delete;
  Routine& operator=(const Routine&) = delete;
  virtual ~Routine() = default;

  virtual std::unique_ptr<Worker> worker_for(Errand errand) const = 0;
};

}  // namespace ordlife
