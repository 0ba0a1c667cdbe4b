// The integrals of ranking.h, tabulated. For one rank of one set size, each is a smooth function of
// u = log F - log S and of rho, and nearly linear in u far out. It is cut into cells, and
// interpolated in each at Chebyshev's points: in u alone if rho is known, or else in both.
//
// A cell is fitted when a point first falls in it. If its series does not settle it is halved, and
// after a few halvings its points go to the integral itself. All that depends on the cell alone,
// and never on what was asked before. A table belongs to one thread.
#pragma once

#include <map>
#include <memory>
#include <vector>

#include "family/curves.h"

namespace ordlife {

class Machine;

class RankingTable : public Table {
 public:
  using Integral = Expr (*)(const Tails& at, Expr r, Expr m, Expr rho);

  explicit RankingTable(Integral integral);
  ~RankingTable() override;

  // The integral's value. `given_rho` is negative where `rho` is being estimated.
  Expr term(const Tails& at, Expr r, Expr m, Expr rho, Expr given_rho);

  void look_up(const Instruction& step, int count) override;

 private:
  struct Cell;
  class Sheet;
  class Points;

  Sheet& sheet(double which, double rho);
  bool interpolate(const Instruction& step, int count);
  void fit_waiting_cells();
  void integrate(int order, Points& points);

  Integral integral_;
  std::map<std::pair<double, double>, std::unique_ptr<Sheet>> sheets_;  // by rank and known rho
  std::vector<std::pair<const Sheet*, Cell*>> waiting_;
  Graph graph_;
  std::map<int, std::unique_ptr<Machine>> integrators_;  // by order

  // For each point of an instruction.
  std::vector<const Polynomial*> polynomials_;
  Numbers t_;
  Numbers results_;
  std::vector<int> left_over_;  // the points that no polynomial covers
};

}  // namespace ordlife
