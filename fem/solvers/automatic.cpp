#include <cmath>
#include <memory>

#include "fem/detail/krylov.hpp"
#include "fem/detail/saddle_system.hpp"
#include "fem/preconditioners/block.hpp"
#include "fem/preconditioners/frozen.hpp"

namespace nsverify {
namespace {

using Method = detail::ScalarSolver::Method;

constexpr int restart = 60;
// Within a nonlinear iteration, more accuracy would be spent on the wrong linear system.
constexpr double nonlinear_reduction = 3e-3;

// Every choice here rests on sizes and counts, never on a clock, so that results repeat.
bool can_factor_blocks(int dimension, double dofs) {
  return dimension == 2 || dofs < 2e4;
}

bool can_factor_whole(int dimension, double dofs) {
  return dofs < (dimension == 2 ? 1e6 : 5e4);
}

class Automatic : public LinearSolver {
 public:
  void solve(detail::SaddleSystem& system, const Numbers& rhs, Numbers& x) override {
    reach(system, rhs, x, 0);
  }

  void improve(detail::SaddleSystem& system, const Numbers& rhs, const Numbers& residual,
               Numbers& x) override {
    // Below the tolerance, so that the nonlinear iteration, which tests the next matrix, can end.
    const double enough = std::max(nonlinear_reduction * system.norm(residual), goal_for(system, rhs, x) / 2);
    prepare(system);
    Numbers change(x.size());
    const bool reached = krylov_.correct(system, *preconditioner_, residual, change, {enough, restart / 2});
    iterations_since_renewal_ += krylov_.record().iterations;
    reached ? add_scaled(x, 1, change) : reach(system, rhs, x, enough);
  }

  void set_exacting(bool exacting) override { exacting_ = exacting; }
  double tolerance() const override { return exacting_ ? 1e-15 : tight_tolerance; }

  double bytes(const SpaceSize& size) const override {
    const double vectors = sizeof(double) * size.dofs * (2 * restart + 120);
    const bool whole = !size.continuous_pressure || can_factor_whole(size.dimension, size.dofs);
    return vectors + (whole ? detail::Factorisation::bytes(size) : 0) +
           (size.continuous_pressure ? BlockTriangular(method_for(size.dimension, size.dofs)).bytes(size)
                                     : 0);
  }

 private:
  static Method method_for(int dimension, double dofs) {
    return can_factor_blocks(dimension, dofs) ? Method::rough_factors : Method::multigrid;
  }

  double goal_for(const detail::SaddleSystem& system, const Numbers& rhs, const Numbers& x) const {
    return std::max(tolerance() * system.norm(rhs), system.round_off(x) / 2);
  }

  // Returns whether the preconditioner is fresh.
  bool prepare(detail::SaddleSystem& system) {
    const detail::Tables& tables = system.tables();
    if (!preconditioner_ && tables.element.pressure_degree == 0) factor_whole();
    if (!preconditioner_)
      preconditioner_ = std::make_unique<BlockTriangular>(method_for(tables.dimension, tables.dofs()));
    return renew_if_worthwhile(system);
  }

  void reach(detail::SaddleSystem& system, const Numbers& rhs, Numbers& x, double enough) {
    bool fresh = prepare(system);
    const bool may_switch = !whole_ && can_factor_whole(system.tables().dimension, system.tables().dofs());
    while (true) {
      const double goal = std::max(enough, goal_for(system, rhs, x));
      const int patience = whole_ ? 25 : (may_switch || !fresh ? restart : 50 * restart);
      const std::string failure = krylov_.solve(system, *preconditioner_, rhs, x, {goal, patience});
      iterations_since_renewal_ += krylov_.record().iterations;
      if (failure.empty() || system.norm(system.residual(rhs, x)) <= system.round_off(x)) return;
      if (fresh && (whole_ || !may_switch))
        throw Breakdown("did not converge", failure + "; try --solver direct");
      if (fresh) factor_whole();  // convection is too strong for the blocks
      renew(system);
      fresh = true;
    }
  }

  void factor_whole() {
    preconditioner_ = std::make_unique<FrozenFactors>(0);
    whole_ = true;
  }

  // Renewing after as many iterations as several renewals cost bounds the share of time that it takes.
  bool renew_if_worthwhile(detail::SaddleSystem& system) {
    const double mass_weight = system.equation().lhs.mass_weight;
    const bool same_step = mass_weight_ && std::abs(mass_weight - *mass_weight_) <= 0.2 * *mass_weight_;
    if (same_step && iterations_since_renewal_ < (whole_ ? 40 : 150)) return false;
    renew(system);
    return true;
  }

  void renew(detail::SaddleSystem& system) {
    preconditioner_->update(system);
    mass_weight_ = system.equation().lhs.mass_weight;
    iterations_since_renewal_ = 0;
  }

  detail::Krylov krylov_{KSPFGMRES, restart};
  std::unique_ptr<Preconditioner> preconditioner_;
  bool whole_ = false;
  bool exacting_ = false;
  std::optional<double> mass_weight_;
  int iterations_since_renewal_ = 0;
};

const Register<Automatic> registered({
    .name = "auto",
    .summary = "the fastest way at hand to the direct solver's result",
    .equations =
        "Flexible GMRES to a relative residual of 1e-12, from a guess predicted by the last steps.\n"
        "While the errors are below 1e-6 of the solution, it goes on to round-off.\n"
        "The preconditioner is 'block', kept over many steps, with LU factors in single precision,\n"
        "or multigrid in space from 20,000 unknowns. Where that needs more than 60 iterations, or the\n"
        "pressure is discontinuous, it is 'frozen'.",
});

}  // namespace
}  // namespace nsverify
