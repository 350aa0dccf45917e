// Solves a scheme's equations: for the flow, linear or not, or for one field.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "fem/basics/work.hpp"
#include "fem/boundary_values.hpp"
#include "fem/solvers/linear_solver.hpp"

namespace nsverify {

/// What the solves of one step took.
struct Effort {
  std::optional<int> nonlinear_iterations{};
  std::vector<KrylovRecord> solves{};  ///< of a solver whose counts are reported
  double seconds = 0;                  ///< in the linear solver
  std::optional<double> condition_number{};
};

/// Solves equations on one space with one set of boundary conditions. All solves throw Breakdown if they do
/// not converge. Of `boundary_values`, only those at the prescribed nodes count.
class SaddlePointSolver {
 public:
  /// `solver` is `NAME[:key=value,...]`.
  SaddlePointSolver(const Space& space, const BoundaryValues& boundary, std::string solver);
  ~SaddlePointSolver();

  /// With the boundary values of `time`. Where nothing fixes its constant, the pressure has mean zero.
  Flow solve(const Equation& equation, double time, const Flow& guess);
  Flow solve(const Equation& equation, const Velocity& boundary_values, const Flow& guess);

  /// The velocity u that solves `linearised(u)`, by Picard's iteration with Anderson's acceleration.
  using Linearised = std::function<Equation(const Velocity&)>;
  Flow solve_nonlinear(const Linearised& linearised, double time, const Flow& guess);
  Flow solve_nonlinear(const Linearised& linearised, const Velocity& boundary_values, const Flow& guess);

  Flow solve_newton(const std::function<Linearisation(const Velocity&)>& linearised,
                    const Velocity& boundary_values, const Flow& guess);

  /// lhs(u, v) = rhs(v). Without boundary values, all conditions are the natural ones.
  Velocity solve_velocity(const Operator& lhs, const Load& rhs,
                          const std::optional<Velocity>& boundary_values, const Velocity& guess);

  /// lhs(p, q) = rhs(q). The pressure is prescribed at the open boundaries.
  Pressure solve_pressure(const PressureOperator& lhs, const PressureLoad& rhs,
                          const std::optional<Pressure>& boundary_values);

  double tolerance() const { return model_->tolerance(); }
  void set_exacting(bool exacting) { model_->set_exacting(exacting_ = exacting); }
  bool reports_counts() const { return model_->record() != nullptr; }

  /// The largest weight of (div u, div v) in any matrix so far. Its round-off shows in the solutions.
  double largest_grad_div() const { return largest_grad_div_; }

  /// Has the next solve estimate its condition number too.
  void estimate_condition() { wants_condition_ = true; }

  /// From here, its matrices are expected in the order of the last step's.
  void begin_step();

  /// Forgets what it kept from earlier solves, such as a preconditioner.
  void restart();

  void book_nonlinear_iterations(int count) {
    effort_.nonlinear_iterations = effort_.nonlinear_iterations.value_or(0) + count;
  }

  /// From now on it counts its solves, and compares each matrix with those before.
  void count_work() { counts_work_ = true; }
  Work work() const { return work_; }

  /// Since the last call.
  Effort take_effort() { return std::exchange(effort_, {}); }

 private:
  /// A kind of system, with its solvers.
  struct Task;
  enum class Unknown { flow, velocity, free_velocity, pressure, free_pressure };

  Task& task_for(Unknown unknown);
  LinearSolver& solver_for(Task& task, const Numbers& rhs);
  Numbers solve_field(Task& task, const Operator& lhs, const Numbers& load, const Numbers& boundary_values,
                      const Numbers& guess);
  Flow iterate(const Linearised& linearised, const Velocity& boundary_values, const Flow& guess,
               bool accelerates);
  void with_effort_booked(LinearSolver& solver, Task& task, const std::function<void()>& solve);

  const Space& space_;
  const BoundaryValues& boundary_;
  std::string choice_;
  std::unique_ptr<LinearSolver> model_;  // says what the solvers are like, and solves nothing
  std::map<Unknown, std::unique_ptr<Task>> tasks_;
  Effort effort_;
  Work work_;
  bool counts_work_ = false;
  double largest_grad_div_ = 0;
  bool exacting_ = false;
  bool wants_condition_ = false;
};

/// Loads the libraries that a run will need with this solver and element, so that processes forked later
/// share them.
void preload_libraries(const std::string& solver, const Element& element);

}  // namespace nsverify
