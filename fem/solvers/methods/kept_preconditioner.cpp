#include "fem/solvers/methods/kept_preconditioner.hpp"

#include <cmath>
#include <numbers>

#include "fem/basics/ranks.hpp"
#include "fem/solvers/linear_system.hpp"
#include "fem/solvers/preconditioners/block.hpp"
#include "fem/solvers/preconditioners/frozen.hpp"
#include "fem/solvers/preconditioners/rough_factors.hpp"

namespace nsverify::detail {
namespace {

bool can_factor_whole(int dimension, double dofs) {
  return dofs < (dimension == 2 ? 1e6 : 5e4);
}

// In 3D, the factors of the velocity's block soon fill too much, and at last those of the pressure's.
BlockTriangular blocks_for(int dimension, double dofs, double dofs_for_multigrid, bool from_weights = false) {
  using Kind = FieldInverse::Kind;
  const bool factors =
      rank_count() <= ScalarSolver::most_ranks_for_tiles && (dimension == 2 || dofs < dofs_for_multigrid);
  const auto method = factors ? ScalarSolver::Method::incomplete_lu : ScalarSolver::Method::multigrid;
  if (from_weights) return {method, Kind::from_weights};
  return {method, !factors || (dimension == 3 && dofs > 2e4) ? Kind::two_level : Kind::whole};
}

}  // namespace

double KeptPreconditioner::bytes(const SpaceSize& size) {
  const bool whole = !size.continuous_pressure || can_factor_whole(size.dimension, size.dofs);
  return (whole ? Factorisation::bytes(size) : 0) +
         (size.continuous_pressure
              ? blocks_for(size.dimension, size.dofs, usual_dofs_for_multigrid).bytes(size)
              : 0);
}

KeptPreconditioner::Stage KeptPreconditioner::first_stage(const LinearSystem& system) const {
  const Tables& tables = system.tables();
  if (is_steady_ && can_factor_whole(tables.dimension, tables.dofs()))
    return rank_count() == 1 ? Stage::rough : Stage::whole;
  const Operator& form = system.form();
  if (!is_steady_ && system.is_matrix_free() && std::min(form.mass_weight, form.stiffness_weight) >= 0 &&
      form.mass_weight + form.stiffness_weight > 0)
    return Stage::from_weights;
  const bool has_pressure = max_over(system.ranks(), system.size() - system.field_size()) > 0;
  if (!has_pressure || tables.element.continuous_pressure()) return Stage::blocks;
  const bool is_penalised = tables.element.pressure_degree == 0;
  return is_penalised && rank_count() == 1 && can_factor_whole(tables.dimension, tables.dofs())
             ? Stage::rough
             : Stage::whole;
}

void KeptPreconditioner::begin(Stage stage, const LinearSystem& system) {
  stage_ = stage;
  preconditioner_.reset();
  if (stage == Stage::whole) {
    preconditioner_ = std::make_unique<FrozenFactors>(0);
  } else if (stage == Stage::rough) {
    preconditioner_ = std::make_unique<RoughFactors>();
  } else if (is_steady_ && rank_count() <= ScalarSolver::most_ranks_for_tiles) {
    // Without inertia, Gauss-Seidel's sweeps diverge where the convection outweighs the viscosity in a cell.
    auto blocks =
        std::make_unique<BlockTriangular>(ScalarSolver::Method::incomplete_lu, FieldInverse::Kind::whole);
    blocks->include_convection();
    preconditioner_ = std::move(blocks);
  } else {
    preconditioner_ =
        std::make_unique<BlockTriangular>(blocks_for(system.tables().dimension, system.tables().dofs(),
                                                     dofs_for_multigrid_, stage == Stage::from_weights));
  }
}

bool KeptPreconditioner::strengthen(LinearSystem& system) {
  if (stage_ == Stage::from_weights) {
    begin(Stage::blocks, system);
  } else if (stage_ != Stage::whole && can_factor_whole(system.tables().dimension, system.tables().dofs())) {
    begin(Stage::whole, system);
  } else {
    return false;
  }
  renew(system);
  return true;
}

// Renewing after as many iterations as several renewals cost bounds the share of time that it takes.
int KeptPreconditioner::iterations_between_renewals(const LinearSystem& system) const {
  if (stage_ == Stage::whole || (is_steady_ && stage_ == Stage::rough)) return 40;
  if (system.form().grad_div_weight > system.form().stiffness_weight) return 300;  // it dulls the convection
  return stage_ == Stage::rough || system.tables().dimension == 3 ? 150 : 80;
}

// On a flow past a cylinder the blocks take three iterations for a digit, and the rough factors about one.
bool KeptPreconditioner::rough_factors_would_pay(const LinearSystem& system) const {
  constexpr double iterations_for_a_digit = 2.3;
  // The factors fill faster than the unknowns grow. At 370,000 they tripled the memory and slowed the run.
  constexpr long most_dofs = 100'000;
  const Tables& tables = system.tables();
  return stage_ == Stage::blocks && rank_count() == 1 && tables.dimension == 2 && tables.dofs() < most_dofs &&
         system.size() > system.field_size() &&
         system.form().grad_div_weight <= system.form().stiffness_weight &&
         iterations_since_renewal_ > iterations_for_a_digit * digits_since_renewal_;
}

bool KeptPreconditioner::prepare(LinearSystem& system) {
  if (!preconditioner_) begin(first_stage(system), system);
  const double mass_weight = system.form().mass_weight;
  // A Jacobian's weight holds the mean of a gradient, which counts for nothing below the slowest diffusion.
  const double negligible = is_steady_ ? system.form().stiffness_weight *
                                             std::pow(std::numbers::pi / longest_side(system.tables().box), 2)
                                       : 0;
  const bool same_step =
      mass_weight_ && std::abs(mass_weight - *mass_weight_) <= 0.2 * std::abs(*mass_weight_) + negligible;
  if (stage_ == Stage::from_weights) {
    if (!same_step) renew(system);
    return true;
  }
  if (same_step && iterations_since_renewal_ < iterations_between_renewals(system)) return false;
  if (same_step && rough_factors_would_pay(system)) {
    begin(Stage::rough, system);
    renew(system);
  } else if (!preconditioned_.equals(system)) {
    renew(system);
  }
  digits_since_renewal_ = 0;
  iterations_since_renewal_ = 0;
  return true;
}

void KeptPreconditioner::apply(const LinearSystem& system, const double* r, double* z) {
  preconditioner_->apply(r, z);
  if (stage_ != Stage::rough && stage_ != Stage::whole) return;  // the blocks have done it
  system.remove_free_constants(z);
}

void KeptPreconditioner::renew(LinearSystem& system) {
  preconditioner_->update(system);
  if (stage_ != Stage::from_weights) preconditioned_.take(system);
  mass_weight_ = system.form().mass_weight;
  digits_since_renewal_ = 0;
  iterations_since_renewal_ = 0;
}

}  // namespace nsverify::detail
