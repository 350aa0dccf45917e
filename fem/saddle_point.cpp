#include "fem/saddle_point.hpp"

#include <cmath>

#include "fem/detail/anderson.hpp"
#include "fem/detail/saddle_system.hpp"

namespace nsverify {
namespace {

constexpr double nonlinear_tolerance = 1e-12;
constexpr int max_nonlinear_iterations = 200;

}  // namespace

SaddlePointSolver::SaddlePointSolver(const Space& space, const BoundaryValues& boundary, const std::string& solver)
    : boundary_(boundary),
      system_(std::make_unique<detail::SaddleSystem>(space.tables(), boundary.fixed(), boundary.enclosed())),
      solver_(Solvers::make(solver).object) {}

SaddlePointSolver::~SaddlePointSolver() = default;

Numbers SaddlePointSolver::prepare(const Equation& equation, const Velocity& boundary_values) {
  system_->set(equation);
  Numbers rhs = system_->right_hand_side(boundary_values);
  if (!std::isfinite(system_->norm(rhs))) throw Breakdown("met values that are not finite");
  return rhs;
}

Flow SaddlePointSolver::solve(const Equation& equation, double time, const Flow& guess) {
  const Velocity boundary_values = boundary_.at(time);
  const Numbers rhs = prepare(equation, boundary_values);
  Numbers x = system_->pack(guess);
  solver_->solve(*system_, rhs, x);
  return system_->unpack(x, boundary_values);
}

Flow SaddlePointSolver::solve_nonlinear(const std::function<Equation(const Velocity&)>& linearised, double time,
                                        const Flow& guess) {
  const Velocity boundary_values = boundary_.at(time);
  detail::Anderson anderson(system_->ranks(), system_->velocity_size());
  Numbers x = system_->pack(guess);
  for (int iteration = 0;; ++iteration) {
    Flow flow = system_->unpack(x, boundary_values);
    const Equation equation = linearised(flow.velocity);
    const Numbers rhs = prepare(equation, boundary_values);
    const double residual = system_->norm(system_->residual(rhs, x));
    if (residual <= std::max(nonlinear_tolerance * system_->norm(rhs), system_->round_off(x))) return flow;
    if (iteration == max_nonlinear_iterations) {
      throw Breakdown(fmt::format("did not converge in {} nonlinear iterations (relative residual {:.1e})", iteration,
                                  residual / system_->norm(rhs)));
    }
    Numbers image = x;
    solver_->solve(*system_, rhs, image);
    x = anderson.next(x, image);
    ++effort_.nonlinear_iterations;
  }
}

}  // namespace nsverify
