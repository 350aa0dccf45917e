#include "fem/saddle_point.hpp"

#include <cmath>

#include "fem/solvers/anderson.hpp"
#include "fem/solvers/flow_system.hpp"
#include "fem/solvers/matrix_copy.hpp"
#include "fem/solvers/solver_pool.hpp"
#include "fem/solvers/stall.hpp"
#include "harness/support/stopwatch.hpp"

namespace nsverify {

struct SaddlePointSolver::Task {
  std::unique_ptr<detail::LinearSystem> system;
  detail::SolverPool solvers;
  std::vector<detail::MatrixCopy> matrices{};  // so far, if the work is counted

  detail::FlowSystem& flow() const { return static_cast<detail::FlowSystem&>(*system); }
};

SaddlePointSolver::SaddlePointSolver(const Space& space, const BoundaryValues& boundary, std::string solver)
    : space_(space), boundary_(boundary), choice_(std::move(solver)), model_(Solvers::make(choice_).object) {}

SaddlePointSolver::~SaddlePointSolver() = default;

void SaddlePointSolver::begin_step() {
  for (const auto& [unknown, task] : tasks_) task->solvers.begin_step();
}

void SaddlePointSolver::restart() {
  for (const auto& [unknown, task] : tasks_) task->solvers.restart();
  set_exacting(false);
}

SaddlePointSolver::Task& SaddlePointSolver::task_for(Unknown unknown) {
  std::unique_ptr<Task>& task = tasks_[unknown];
  if (task) return *task;
  const detail::Tables& tables = space_.tables();
  task = std::make_unique<Task>(Task{nullptr, detail::SolverPool(choice_)});
  if (unknown == Unknown::flow) {
    task->system = std::make_unique<detail::FlowSystem>(tables, boundary_.fixed(), boundary_.outflow_sides());
  } else if (unknown == Unknown::velocity || unknown == Unknown::free_velocity) {
    task->system = std::make_unique<detail::LinearSystem>(
        tables, tables.velocity, tables.dimension,
        unknown == Unknown::velocity ? boundary_.fixed() : std::vector<bool>{});
  } else {
    task->system = std::make_unique<detail::LinearSystem>(
        tables, tables.pressure, 1,
        tables.pressure.nodes_on(unknown == Unknown::pressure ? boundary_.outflow_sides()
                                                              : std::vector<int>{}));
  }
  return *task;
}

LinearSolver& SaddlePointSolver::solver_for(Task& task, const Numbers& rhs) {
  if (!std::isfinite(task.system->norm(rhs))) throw Breakdown("met values that are not finite");
  LinearSolver& solver = task.solvers.for_matrix_of(*task.system);
  solver.set_exacting(exacting_);
  largest_grad_div_ = std::max(largest_grad_div_, task.system->form().grad_div_weight);
  return solver;
}

void SaddlePointSolver::with_effort_booked(LinearSolver& solver, Task& task,
                                           const std::function<void()>& solve) {
  if (counts_work_) {
    ++work_.solves;
    if (std::ranges::none_of(task.matrices, [&](const auto& seen) { return seen.equals(*task.system); })) {
      task.matrices.emplace_back().take(*task.system);
      ++work_.factorisations;
    }
  }
  const Stopwatch clock;
  const auto book = [&] {
    effort_.seconds += clock.seconds();
    if (reports_counts()) effort_.solves.push_back(*solver.record());
  };
  try {
    solve();
  } catch (const Breakdown&) {
    book();
    throw;
  }
  book();
  if (std::exchange(wants_condition_, false))
    effort_.condition_number = solver.condition_number(*task.system);
}

Flow SaddlePointSolver::solve(const Equation& equation, double time, const Flow& guess) {
  return solve(equation, boundary_.at(time), guess);
}

Flow SaddlePointSolver::solve(const Equation& equation, const Velocity& boundary_values, const Flow& guess) {
  Task& task = task_for(Unknown::flow);
  detail::FlowSystem& system = task.flow();
  const Velocity given(system.prescribed_part(boundary_values.values));
  system.set(equation);
  const Numbers rhs = system.right_hand_side(given);
  LinearSolver& solver = solver_for(task, rhs);
  Numbers x = system.pack(guess);
  with_effort_booked(solver, task, [&] { solver.solve(system, rhs, x); });
  return system.unpack(x, given);
}

Numbers SaddlePointSolver::solve_field(Task& task, const Operator& lhs, const Numbers& load,
                                       const Numbers& boundary_values, const Numbers& guess) {
  detail::LinearSystem& system = *task.system;
  const Numbers given = system.prescribed_part(boundary_values);
  system.set(lhs);
  const Numbers rhs = system.right_hand_side(load, given);
  LinearSolver& solver = solver_for(task, rhs);
  Numbers x = system.pack(guess);
  with_effort_booked(solver, task, [&] { solver.solve(system, rhs, x); });
  return system.unpack(x, given);
}

Velocity SaddlePointSolver::solve_velocity(const Operator& lhs, const Load& rhs,
                                           const std::optional<Velocity>& boundary_values,
                                           const Velocity& guess) {
  return Velocity(solve_field(task_for(boundary_values ? Unknown::velocity : Unknown::free_velocity), lhs,
                              rhs.values, (boundary_values ? *boundary_values : guess).values, guess.values));
}

Pressure SaddlePointSolver::solve_pressure(const PressureOperator& lhs, const PressureLoad& rhs,
                                           const std::optional<Pressure>& boundary_values) {
  if (!space_.tables().element.continuous_pressure() && lhs.scalar.mass_weight == 0)
    blame_scheme(
        "it solves a Poisson problem for a discontinuous pressure; its elements() should be taylor_hood");
  const Numbers zero(space_.tables().pressure.layout().local());
  return Pressure(solve_field(task_for(boundary_values ? Unknown::pressure : Unknown::free_pressure),
                              lhs.scalar, rhs.values, boundary_values ? boundary_values->values : zero,
                              zero));
}

Flow SaddlePointSolver::solve_nonlinear(const Linearised& linearised, double time, const Flow& guess) {
  return iterate(linearised, boundary_.at(time), guess, true);
}

Flow SaddlePointSolver::solve_nonlinear(const Linearised& linearised, const Velocity& boundary_values,
                                        const Flow& guess) {
  return iterate(linearised, boundary_values, guess, true);
}

Flow SaddlePointSolver::solve_newton(const std::function<Linearisation(const Velocity&)>& linearised,
                                     const Velocity& boundary_values, const Flow& guess) {
  const auto for_next_iterate = [&](const Velocity& u) {
    Linearisation at_u = linearised(u);
    Load rhs = at_u.jacobian * u - at_u.residual;
    return Equation{std::move(at_u.jacobian), std::move(rhs), std::move(at_u.continuity)};
  };
  return iterate(for_next_iterate, boundary_values, guess, false);
}

Flow SaddlePointSolver::iterate(const Linearised& linearised, const Velocity& boundary_values,
                                const Flow& guess, bool accelerates) {
  Task& task = task_for(Unknown::flow);
  detail::FlowSystem& system = task.flow();
  const Velocity given(system.prescribed_part(boundary_values.values));
  detail::Anderson anderson(system.ranks(), system.field_size());
  const bool balances = model_->balances_rows();
  const auto norm = [&](const Numbers& rows) {
    return balances ? system.balanced_norm(rows) : system.norm(rows);
  };
  book_nonlinear_iterations(0);
  double last_residual = HUGE_VAL;
  // While each solve gains two digits, the changes are mostly the error of an inexact solver, and would
  // mislead the acceleration.
  bool plain_is_fast = true;
  // Where one large term keeps a small residual from showing a small error, the changes decide.
  bool is_refining = false;
  detail::Changes changes;
  Numbers x = system.pack(guess);
  for (int iteration = 0;; ++iteration) {
    const Equation equation = linearised(Velocity(task.system->unpack(x, given.values)));
    system.set(equation);
    const Numbers rhs = system.right_hand_side(given);
    LinearSolver& solver = solver_for(task, rhs);
    const Numbers defect = system.residual(rhs, x);
    const double residual = norm(defect);
    plain_is_fast = plain_is_fast && residual < last_residual / 100;
    if (plain_is_fast || !accelerates) anderson = detail::Anderson(system.ranks(), system.field_size());
    const bool stalled = residual >= std::exchange(last_residual, residual);
    const double round_off =
        (stalled ? detail::LinearSystem::stall_over_round_off : 1) * system.round_off(x, balances);
    const bool is_small =
        residual <= std::max(tolerance() * (balances ? system.size_of_load(rhs, x) : norm(rhs)), round_off);
    if (is_small && (!balances || residual <= system.harmless_residual(x) || changes.have_ended()))
      return system.unpack(x, given);
    is_refining = is_refining || is_small;
    if (iteration == detail::max_nonlinear_iterations) {
      throw Breakdown("did not converge",
                      fmt::format("after {} nonlinear iterations the relative residual is {:.1e}", iteration,
                                  residual / norm(rhs)));
    }
    Numbers image = x;
    with_effort_booked(solver, task, [&] {
      is_refining ? solver.solve(system, rhs, image) : solver.improve(system, rhs, defect, image);
    });
    if (is_refining) {
      const double change = system.field_norm(sum_of({{1, &image}, {-1, &x}}));
      changes.add(change, LinearSolver::tight_tolerance * system.field_norm(image));
    }
    x = anderson.next(x, image);
    book_nonlinear_iterations(1);
  }
}

void preload_libraries(const std::string& solver, const Element& element) {
  // With Taskflow, deal.II starts threads as it loads. A worker would wait for them in vain, since a fork
  // leaves them behind, so each worker then loads it for itself.
#ifndef NSVERIFY_DEAL_II_STARTS_THREADS
  detail::load_deal_ii();
#endif
  if (solver != "auto" || element.equal_order() || !element.continuous_pressure()) detail::load_petsc();
}

}  // namespace nsverify
