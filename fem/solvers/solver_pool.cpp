#include "fem/solvers/solver_pool.hpp"

#include <algorithm>
#include <cmath>

#include "fem/solvers/linear_system.hpp"

namespace nsverify::detail {

LinearSolver& SolverPool::for_matrix_of(const LinearSystem& system) {
  constexpr std::size_t most_solvers = 4;
  const Operator& form = system.form();
  const std::array weights{form.mass_weight, form.stiffness_weight, form.grad_div_weight};
  const unsigned structure = system.structure();
  const auto is_near = [](double a, double b) { return std::abs(a - b) <= 0.2 * std::abs(b); };
  for (const Slot& slot : std::span(slots_).first(seen_)) {
    if (slot.structure == structure && std::ranges::equal(weights, slot.weights, is_near))
      return *slot.solver;
  }
  seen_ = std::min(seen_ + 1, most_solvers);
  slots_.resize(std::max(slots_.size(), seen_));
  Slot& slot = slots_[seen_ - 1];
  if (!slot.solver || slot.structure != structure) slot.solver = Solvers::make(choice_).object;
  slot.weights = weights;
  slot.structure = structure;
  return *slot.solver;
}

}  // namespace nsverify::detail
