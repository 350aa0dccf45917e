// One system of cnle, from a first guess of zero, with the solver's set-up.
#include "benchmarks/workload.hpp"
#include "fem/initial_projection.hpp"
#include "problems/problem_file.hpp"

namespace nsverify::benchmarks {
namespace {

long solve(benchmark::State& state, const Workload& workload, const std::string& choice) {
  const Problem problem = load_problem(workload.problem());
  const Space space = workload.space();
  const BoundaryValues boundary(space, problem, Workload::viscosity);
  SaddlePointSolver projector(space, boundary, "auto");
  const Velocity u = project_initial_velocity(space, problem, Workload::viscosity, projector);
  const Operator inertia = space.mass() / workload.dt();
  const Operator transport = (Workload::viscosity * space.stiffness() + space.convection(u)) / 2;
  const Equation equation{inertia + transport, (inertia - transport) * u};
  while (state.KeepRunning())
    SaddlePointSolver(space, boundary, choice).solve(equation, workload.dt(), space.zero());
  return space.dofs();
}

[[maybe_unused]] const bool registered = [] {
  for (const auto& solver : Solvers::entries()) {
    const bool krylov = Solvers::make(solver.name).object->record() != nullptr;
    const std::string choice = solver.name + (krylov ? ":preconditioner=block" : "");
    for (const int dimension : {2, 3}) {
      register_benchmark("solve/" + solver.name, dimension, [=](auto& state, const Workload& workload) {
        return solve(state, workload, choice);
      });
    }
  }
  return true;
}();

}  // namespace
}  // namespace nsverify::benchmarks
