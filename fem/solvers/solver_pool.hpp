// A solver for each of the matrices of a step.
#pragma once

#include <array>
#include <memory>
#include <string>
#include <vector>

#include "fem/solvers/linear_solver.hpp"

namespace nsverify::detail {

/// Solvers keep preconditioners from step to step, which two matrices in turn would spoil. So the first
/// matrix of each step has one solver, the next that is unlike it another, and so on.
class SolverPool {
 public:
  /// `choice` is `NAME[:key=value,...]`.
  explicit SolverPool(std::string choice) : choice_(std::move(choice)) {}

  LinearSolver& for_matrix_of(const LinearSystem& system);

  void begin_step() { seen_ = 0; }
  void restart() {
    slots_.clear();
    seen_ = 0;
  }

 private:
  struct Slot {
    std::unique_ptr<LinearSolver> solver{};
    std::array<double, 3> weights{};
    unsigned structure = 0;
  };

  std::string choice_;
  std::vector<Slot> slots_;
  std::size_t seen_ = 0;  // in this step
};

}  // namespace nsverify::detail
