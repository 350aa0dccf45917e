// The solver `auto` is restarted flexible GMRES with a preconditioner that is kept from solve to solve.
//
// `reach` runs cycles of GMRES until the residual meets the goal. If a cycle gains too little, it first
// builds the preconditioner anew for the present matrix, and then takes a stronger kind; only then does it
// give up. `refine` follows where a small residual does not show a small error, as under a large grad-div
// term. `improve` is a solve within a nonlinear iteration, and stops early. KeptPreconditioner says which
// preconditioner is used, and when it is renewed.
#include <cmath>
#include <tuple>

#include "fem/solvers/complete_factors.hpp"
#include "fem/solvers/flexible_gmres.hpp"
#include "fem/solvers/linear_solver.hpp"
#include "fem/solvers/linear_system.hpp"
#include "fem/solvers/methods/kept_preconditioner.hpp"

namespace nsverify {
namespace {

constexpr int restart = detail::KeptPreconditioner::longest_cycle_of_all;
// Within a nonlinear iteration, more accuracy would be spent on the wrong linear system.
constexpr double nonlinear_reduction = 3e-3;
// Without inertia, an interpolated guess has a residual that is mostly harmless, beside a small harmful part.
constexpr double steady_reduction = 1e-5;
// The share of the residual that a cycle on a steady Jacobian may leave before the solve gives up.
constexpr double least_fall_in_newton = 0.9;

constexpr int most_iterations = 3000;
// Past this, classical Gram-Schmidt loses its accuracy, and a restart costs less than a longer basis.
constexpr double reduction_per_cycle = 1e-7;
// After a cycle within both of these limits, GMRES's own estimate of the residual is far more accurate than
// the goal, so the true residual is not computed.
constexpr double reduction_without_check = 1e-4;
constexpr int iterations_without_check = 8;
// It is enough for each correction to have its leading digits.
constexpr double reduction_in_refinement = 1e-3;

class Automatic : public LinearSolver {
 public:
  void solve(detail::LinearSystem& system, const Numbers& rhs, Numbers& x) override {
    if (system.is_constant()) {
      if (!factors_) factors_ = detail::complete_factors(system);
      return factors_->solve(rhs.data(), x.data());
    }
    if (is_in_newton_) {
      const double size = system.balanced_norm(system.residual(rhs, x));
      if (steady_reduction * size > goal_for(system, rhs, x)) {
        reach(system, rhs, x, steady_reduction * size);
        return;
      }
    }
    const double residual = reach(system, rhs, x, 0);
    if (residual > system.harmless_residual(x)) refine(system, rhs, x);
  }

  void improve(detail::LinearSystem& system, const Numbers& rhs, const Numbers& residual,
               Numbers& x) override {
    // Below the tolerance, so that the nonlinear iteration, which tests the next matrix, can end.
    const double enough =
        std::max(nonlinear_reduction * system.balanced_norm(residual), goal_for(system, rhs, x) / 2);
    preconditioner_.prepare(system);
    Numbers improved = x;
    const auto cycle = correct(system, residual, improved, {enough, restart / 2});
    if (cycle.residual <= enough) return x.swap(improved);
    reach(system, rhs, x, enough);
  }

  void set_exacting(bool exacting) override { exacting_ = exacting; }
  void expect_steady_jacobians() override {
    is_in_newton_ = true;
    preconditioner_.expect_steady_jacobians();
  }
  double tolerance() const override { return exacting_ ? 1e-15 : tight_tolerance; }

  double bytes(const SpaceSize& size) const override {
    return sizeof(double) * size.dofs * (2 * restart + 120) + detail::KeptPreconditioner::bytes(size);
  }

 private:
  double goal_for(const detail::LinearSystem& system, const Numbers& rhs, const Numbers& x) const {
    return std::max(tolerance() * system.size_of_load(rhs, x), system.round_off(x) / 2);
  }

  detail::FlexibleGmres::Result correct(const detail::LinearSystem& system, const Numbers& residual,
                                        Numbers& x, const detail::KrylovGoal& goal) {
    const auto inverse = [&](const double* r, double* z) { preconditioner_.apply(system, r, z); };
    const auto cycle = gmres_.correct(system, inverse, residual, x, goal);
    preconditioner_.count(cycle.iterations,
                          cycle.iterations > 0 ? std::log10(cycle.first_residual / cycle.residual) : 0);
    return cycle;
  }

  // Lowers the residual to the tolerance, or to `enough` if that is larger. Returns the residual's norm.
  double reach(detail::LinearSystem& system, const Numbers& rhs, Numbers& x, double enough) {
    if (enough == 0 && system.norm(rhs) == 0) {
      std::ranges::fill(x, 0);
      return 0;
    }
    Numbers residual = system.residual(rhs, x);
    double size = system.balanced_norm(residual);
    // A guess that already solves the system needs no preconditioner.
    if (size <= std::max(enough, goal_for(system, rhs, x))) return size;
    bool fresh = preconditioner_.prepare(system);
    for (int iterations = 0;;) {
      const double round_off = system.round_off(x);
      const double goal = std::max({enough, tolerance() * system.size_of_load(rhs, x), round_off / 2});
      if (size <= goal) return size;
      const double target = std::max(goal, reduction_per_cycle * size);
      Numbers candidate = x;
      const auto cycle = correct(system, residual, candidate, {target, preconditioner_.longest_cycle()});
      iterations += cycle.iterations;
      // A nearly singular matrix could give a correction so large that its own round-off counts.
      if (cycle.residual <= goal && cycle.iterations <= iterations_without_check &&
          reduction_without_check * size <= goal && system.round_off(candidate) <= 2 * round_off) {
        x.swap(candidate);
        return cycle.residual;
      }

      Numbers its_residual = system.residual(rhs, candidate);
      const double its_size = system.balanced_norm(its_residual);
      const bool halved = its_size <= size / 2;
      // A steady Jacobian that is too large to factor has only the blocks, which are slow but sure.
      const bool is_worth_going_on = halved || (is_in_newton_ && its_size <= least_fall_in_newton * size);
      if (its_size < size)
        std::tie(x, residual, size) = std::tuple(std::move(candidate), std::move(its_residual), its_size);
      if (size <= goal || (halved && cycle.residual <= target)) continue;
      if (size <= (halved ? 1 : detail::LinearSystem::stall_over_round_off) * round_off) return size;
      if (!std::exchange(fresh, true)) {
        preconditioner_.renew(system);
      } else if (!preconditioner_.strengthen(system) &&
                 (!is_worth_going_on || iterations >= most_iterations)) {
        throw Breakdown("did not converge",
                        fmt::format("the residual fell too slowly in {}; try --solver direct",
                                    counted(iterations, "iteration")));
      }
    }
  }

  // Iterative refinement, which ends on the size of the corrections. The residual no longer tells: round-off
  // in the largest terms hides what the others leave.
  void refine(detail::LinearSystem& system, const Numbers& rhs, Numbers& x) {
    preconditioner_.prepare(system);
    for (double last_change = HUGE_VAL;;) {
      Numbers residual = system.residual(rhs, x);
      system.make_solvable(residual);
      const double size = system.balanced_norm(residual);
      if (size <= system.harmless_residual(x)) return;
      const double target = reduction_in_refinement * size;
      Numbers correction(x.size());
      if (correct(system, residual, correction, {target, preconditioner_.longest_cycle()}).residual >
          target) {
        if (preconditioner_.strengthen(system)) continue;
        return;
      }
      const double change = system.field_norm(correction);
      if (!(change < std::exchange(last_change, change) / 2)) return;
      add_scaled(x, 1, correction);
      if (change <= tight_tolerance * system.field_norm(x)) return;
    }
  }

  detail::FlexibleGmres gmres_;
  detail::KeptPreconditioner preconditioner_;
  std::unique_ptr<detail::MatrixInverse> factors_;  // of a constant matrix
  bool exacting_ = false;
  bool is_in_newton_ = false;
};

const Register<Automatic> registered({
    .name = "auto",
    .summary = "the default: a tuned iterative solver that gives the direct solver's result",
    .equations =
        "Flexible GMRES to a relative residual of 1e-12, from a guess predicted by the last steps.\n"
        "The continuity rows are scaled with the momentum rows, so that small steps do not loosen it.\n"
        "What the pressure balances does not count in the right-hand side.\n"
        "Where one term, such as grad-div, is so large that this residual could leave an error of 1e-9,\n"
        "it refines until the corrections stop shrinking.\n"
        "It goes on to round-off while the errors are below 1e-6 of the solution, or if there are errors\n"
        "to measure and the flow crosses less than 1e-3 of the domain in a step.\n"
        "The preconditioner is 'block', kept over many steps, with incomplete LU stored in 16 bits,\n"
        "and with more weight on the pressures beside walls.\n"
        "In 3D from 20,000 unknowns, and past 8 ranks, the velocity has Gauss-Seidel sweeps\n"
        "around a solve in the pressure's space. Past 8 ranks, or in 3D from 1.5 million\n"
        "unknowns, multigrid replaces the factors.\n"
        "On cubes from degree 3 it is matrix-free, and smooths by Jacobi's iteration while that will do.\n"
        "On one rank it is an incomplete LU of the whole matrix in three cases: with --steady, for a\n"
        "pressure that is constant on each cell, and in 2D where the blocks gain too little.\n"
        "A steady Jacobian that is too large for that has the blocks, with a least-squares commutator.\n"
        "Where these need more than 60 iterations, and for other discontinuous pressures, it is 'frozen'.\n"
        "The constant matrices of the cip schemes are factored completely, once.",
});

}  // namespace
}  // namespace nsverify
