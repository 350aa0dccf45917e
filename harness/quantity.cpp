#include "harness/quantity.hpp"

namespace nsverify {

const std::vector<Quantity>& quantities() {
  using enum Quantity::Kind;
  static const std::vector<Quantity> all{
      {"u_l2", error, "velocity error in L2 at the end time"},
      {"u_h1", error, "velocity error in the H1 seminorm at the end time"},
      {"u_l2l2", error, "velocity error in L2, square-summed over the steps"},
      {"u_l2h1", error, "velocity error in the H1 seminorm, square-summed over the steps"},
      {"u_maxl2", error, "largest velocity error in L2 of any step"},
      {"u_maxh1", error, "largest velocity error in the H1 seminorm of any step"},
      {"dudt_l2l2", error, "L2 error of the velocity's difference quotient, square-summed over the steps"},
      {"p_l2", error, "pressure error in L2 of the last step"},
      {"p_l1l2", error, "pressure error in L2, summed over the steps"},
      {"nonlinear_iterations", effort, "linear solves of the nonlinear solver per step"},
      {"seconds", cost, "wall time of the run"},
      {"peak_memory", cost, "largest resident memory of the run, in MB"},
  };
  return all;
}

}  // namespace nsverify
