#include <cmath>
#include <memory>
#include <tuple>

#include "fem/basics/ranks.hpp"
#include "fem/solvers/flexible_gmres.hpp"
#include "fem/solvers/linear_solver.hpp"
#include "fem/solvers/linear_system.hpp"
#include "fem/solvers/matrix_copy.hpp"
#include "fem/solvers/preconditioners/block.hpp"
#include "fem/solvers/preconditioners/frozen.hpp"
#include "fem/solvers/preconditioners/rough_factors.hpp"

namespace nsverify {
namespace {

using Method = detail::ScalarSolver::Method;

constexpr int restart = 60;
// Within a nonlinear iteration, more accuracy would be spent on the wrong linear system.
constexpr double nonlinear_reduction = 3e-3;

constexpr int most_iterations = 3000;
// Past this, classical Gram-Schmidt loses its accuracy, and a restart costs less than a longer basis.
constexpr double reduction_per_cycle = 1e-7;

// Every choice here rests on sizes and counts, never on a clock, so that results repeat.
bool can_factor_whole(int dimension, double dofs) {
  return dofs < (dimension == 2 ? 1e6 : 5e4);
}

// In space, the factors of the velocity's block soon fill too much, and at last those of the pressure's.
BlockTriangular blocks_for(int dimension, double dofs, bool from_weights = false) {
  const bool factors =
      rank_count() <= detail::ScalarSolver::most_ranks_for_tiles && (dimension == 2 || dofs < 1.5e6);
  return {factors ? Method::incomplete_lu : Method::multigrid,
          from_weights || !factors || (dimension == 3 && dofs > 2e4), from_weights};
}

class Automatic : public LinearSolver {
 public:
  void solve(detail::LinearSystem& system, const Numbers& rhs, Numbers& x) override {
    reach(system, rhs, x, 0);
  }

  void improve(detail::LinearSystem& system, const Numbers& rhs, const Numbers& residual,
               Numbers& x) override {
    // Below the tolerance, so that the nonlinear iteration, which tests the next matrix, can end.
    const double enough =
        std::max(nonlinear_reduction * system.balanced_norm(residual), goal_for(system, rhs, x) / 2);
    prepare(system);
    Numbers improved = x;
    const auto cycle = gmres_.correct(system, *preconditioner_, residual, improved, {enough, restart / 2});
    iterations_since_renewal_ += cycle.iterations;
    cycle.residual <= enough ? x.swap(improved) : reach(system, rhs, x, enough);
  }

  void set_exacting(bool exacting) override { exacting_ = exacting; }
  double tolerance() const override { return exacting_ ? 1e-15 : tight_tolerance; }

  double bytes(const SpaceSize& size) const override {
    const double vectors = sizeof(double) * size.dofs * (2 * restart + 120);
    const bool whole = !size.continuous_pressure || can_factor_whole(size.dimension, size.dofs);
    return vectors + (whole ? detail::Factorisation::bytes(size) : 0) +
           (size.continuous_pressure ? blocks_for(size.dimension, size.dofs).bytes(size) : 0);
  }

 private:
  /// The preconditioners, from the cheapest to the strongest.
  enum class Stage { from_weights, blocks, rough, whole };

  double goal_for(const detail::LinearSystem& system, const Numbers& rhs, const Numbers& x) const {
    return std::max(tolerance() * system.balanced_norm(rhs), system.round_off(x) / 2);
  }

  static Stage first_stage(const detail::LinearSystem& system) {
    const detail::Tables& tables = system.tables();
    const Operator& form = system.form();
    if (system.is_matrix_free() && std::min(form.mass_weight, form.stiffness_weight) >= 0 &&
        form.mass_weight + form.stiffness_weight > 0)
      return Stage::from_weights;
    const bool has_pressure = detail::max_over(system.ranks(), system.size() - system.field_size()) > 0;
    if (!has_pressure || tables.element.continuous_pressure()) return Stage::blocks;
    const bool is_penalised = tables.element.pressure_degree == 0;
    return is_penalised && rank_count() == 1 && can_factor_whole(tables.dimension, tables.dofs())
               ? Stage::rough
               : Stage::whole;
  }

  // For a convection that is too strong for the present one.
  std::optional<Stage> next_stage(const detail::Tables& tables) const {
    if (stage_ == Stage::from_weights) return Stage::blocks;
    if (stage_ != Stage::whole && can_factor_whole(tables.dimension, tables.dofs())) return Stage::whole;
    return std::nullopt;
  }

  void begin(Stage stage, const detail::Tables& tables) {
    stage_ = stage;
    preconditioner_.reset();
    if (stage == Stage::whole) {
      preconditioner_ = std::make_unique<FrozenFactors>(0);
    } else if (stage == Stage::rough) {
      preconditioner_ = std::make_unique<RoughFactors>();
    } else {
      preconditioner_ = std::make_unique<BlockTriangular>(
          blocks_for(tables.dimension, tables.dofs(), stage == Stage::from_weights));
    }
  }

  int longest_cycle() const { return stage_ == Stage::whole ? 25 : restart; }

  // Returns whether the preconditioner is fresh.
  bool prepare(detail::LinearSystem& system) {
    if (!preconditioner_) begin(first_stage(system), system.tables());
    return renew_if_worthwhile(system);
  }

  void reach(detail::LinearSystem& system, const Numbers& rhs, Numbers& x, double enough) {
    bool fresh = prepare(system);
    const double least_goal = std::max(enough, tolerance() * system.balanced_norm(rhs));
    if (least_goal == 0) return std::fill(x.begin(), x.end(), 0);
    Numbers residual = system.residual(rhs, x);
    double size = system.balanced_norm(residual);
    for (int iterations = 0;;) {
      const double round_off = system.round_off(x);
      const double goal = std::max(least_goal, round_off / 2);
      if (size <= goal) return;
      const double target = std::max(goal, reduction_per_cycle * size);
      Numbers candidate = x;
      const auto cycle =
          gmres_.correct(system, *preconditioner_, residual, candidate, {target, longest_cycle()});
      iterations += cycle.iterations;
      iterations_since_renewal_ += cycle.iterations;

      Numbers its_residual = system.residual(rhs, candidate);
      const double its_size = system.balanced_norm(its_residual);
      const bool halved = its_size <= size / 2;
      if (its_size < size)
        std::tie(x, residual, size) = std::tuple(std::move(candidate), std::move(its_residual), its_size);
      if (size <= goal || (halved && cycle.residual <= target)) continue;
      if (size <= (halved ? 1 : detail::LinearSystem::stall_over_round_off) * round_off) return;
      const auto stronger = next_stage(system.tables());
      if (fresh && !stronger) {
        if (halved && iterations < most_iterations) continue;
        throw Breakdown("did not converge",
                        fmt::format("the residual fell too slowly in {}; try --solver direct",
                                    counted(iterations, "iteration")));
      }
      if (fresh && stronger) begin(*stronger, system.tables());
      renew(system);
      fresh = true;
    }
  }

  // Renewing after as many iterations as several renewals cost bounds the share of time that it takes.
  int iterations_between_renewals(const detail::LinearSystem& system) const {
    if (stage_ == Stage::whole) return 40;
    return stage_ == Stage::rough || system.tables().dimension == 3 ? 150 : 60;
  }

  bool renew_if_worthwhile(detail::LinearSystem& system) {
    const double mass_weight = system.form().mass_weight;
    const bool same_step =
        mass_weight_ && std::abs(mass_weight - *mass_weight_) <= 0.2 * std::abs(*mass_weight_);
    if (stage_ == Stage::from_weights) {
      if (!same_step) renew(system);
      return true;
    }
    if (same_step && iterations_since_renewal_ < iterations_between_renewals(system)) return false;
    if (!preconditioned_.equals(system)) renew(system);
    iterations_since_renewal_ = 0;
    return true;
  }

  void renew(detail::LinearSystem& system) {
    preconditioner_->update(system);
    if (stage_ != Stage::from_weights) preconditioned_.take(system);
    mass_weight_ = system.form().mass_weight;
    iterations_since_renewal_ = 0;
  }

  detail::FlexibleGmres gmres_;
  std::unique_ptr<Preconditioner> preconditioner_;
  detail::MatrixCopy preconditioned_;
  Stage stage_ = Stage::blocks;
  bool exacting_ = false;
  std::optional<double> mass_weight_;
  int iterations_since_renewal_ = 0;
};

const Register<Automatic> registered({
    .name = "auto",
    .summary = "the fastest way at hand to the direct solver's result",
    .equations =
        "Flexible GMRES to a relative residual of 1e-12, from a guess predicted by the last steps.\n"
        "The continuity rows are scaled with the momentum rows, so that small steps do not loosen it.\n"
        "It goes on to round-off while the errors are below 1e-6 of the solution, or if there are errors\n"
        "to measure and the flow crosses less than 1e-3 of the domain in a step.\n"
        "The preconditioner is 'block', kept over many steps, with incomplete LU in single precision.\n"
        "In space from 20,000 unknowns, and past 8 ranks, the velocity has Gauss-Seidel sweeps\n"
        "around a solve in the pressure's space. Past 8 ranks, or in space from 1.5 million\n"
        "unknowns, multigrid replaces the factors.\n"
        "On cubes from degree 3 it is matrix-free, and smooths by Jacobi's iteration while that will do.\n"
        "A constant pressure on each cell has incomplete LU of the whole matrix, on one rank.\n"
        "Where these need more than 60 iterations, and for other discontinuous pressures, it is 'frozen'.",
});

}  // namespace
}  // namespace nsverify
