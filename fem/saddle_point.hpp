// Solves a scheme's equations: for the flow, linear or not, for one field, or for several together.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <tuple>
#include <vector>

#include "fem/basics/work.hpp"
#include "fem/boundary_values.hpp"
#include "fem/coupled_equations.hpp"
#include "fem/solvers/linear_solver.hpp"

namespace nsverify {

namespace detail {
class FieldSystem;
}

/// F(u, v) - (p, div v) = 0 and (q, div u) = 0, by F's value and its derivative at any u.
struct NewtonEquation {
  std::function<Load(const Velocity&)> residual;
  std::function<Operator(const Velocity&)> jacobian;
};

/// What the solves of one step took.
struct Effort {
  std::optional<int> nonlinear_iterations{};
  std::vector<KrylovRecord> solves{};  ///< of a solver whose counts are reported
  double seconds = 0;                  ///< in the linear solver
  std::optional<double> condition_number{};
};

/// Solves equations on one space, by default with the flow's boundary conditions. All solves throw Breakdown
/// if they do not converge. Of `boundary_values`, only those at the prescribed nodes count.
class SaddlePointSolver {
 public:
  /// `solver` is `NAME[:key=value,...]`.
  SaddlePointSolver(const Space& space, const BoundaryValues& boundary, std::string solver);
  ~SaddlePointSolver();

  /// It takes the boundary values of `time`. Where nothing fixes its constant, the pressure has mean zero.
  Flow solve(const Equation& equation, double time, const Flow& guess);
  Flow solve(const Equation& equation, const Velocity& boundary_values, const Flow& guess);

  /// One matrix with many loads, each with its boundary values. The `flows` go from guesses to solutions.
  /// `where` says which values are prescribed. All share one preconditioner or one factorisation.
  void solve_each(Equation equation, std::vector<Load> loads, const std::vector<Velocity>& boundary_values,
                  std::span<Flow> flows, const BoundaryValues& where);

  /// Solves for a function of any kind. If `where` is null, all boundary conditions are the natural ones.
  Numbers solve_field(FunctionKind kind, const BoundaryValues* where, const Operator& lhs,
                      const Numbers& load, const Numbers& boundary_values, const Numbers& guess);

  /// They start from their present values, and are left with the solution. `linearise` sets them anew for
  /// their present values, in each of Picard's iterations.
  void solve(CoupledEquations& equations);
  void solve_nonlinear(CoupledEquations& equations, const std::function<void()>& linearise);

  /// The velocity u that solves `linearised(u)`, by Picard's iteration with Anderson's acceleration.
  using Linearised = std::function<Equation(const Velocity&)>;
  Flow solve_nonlinear(const Linearised& linearised, double time, const Flow& guess);
  Flow solve_nonlinear(const Linearised& linearised, const Velocity& boundary_values, const Flow& guess);

  Flow solve_newton(const std::function<Linearisation(const Velocity&)>& linearised,
                    const Velocity& boundary_values, const Flow& guess);

  /// The residual and the Jacobian come apart here, so a Jacobian is kept while the iteration converges fast.
  Flow solve_newton(const NewtonEquation& equation, const Velocity& boundary_values, const Flow& guess);

  /// lhs(u, v) = rhs(v). Without boundary values, all conditions are the natural ones.
  Velocity solve_velocity(const Operator& lhs, const Load& rhs,
                          const std::optional<Velocity>& boundary_values, const Velocity& guess);

  /// lhs(p, q) = rhs(q). The pressure is prescribed at the open boundaries.
  Pressure solve_pressure(const PressureOperator& lhs, const PressureLoad& rhs,
                          const std::optional<Pressure>& boundary_values);

  const BoundaryValues& boundary() const { return boundary_; }
  double tolerance() const { return model_->tolerance(); }
  void set_exacting(bool exacting) { model_->set_exacting(exacting_ = exacting); }
  /// Passes this on to the `LinearSolver`. It holds until the next `restart`.
  void expect_steady_jacobians() { has_steady_jacobians_ = true; }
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

  /// The effort since the last call.
  Effort take_effort() { return std::exchange(effort_, {}); }

 private:
  /// A kind of system, with its solvers.
  struct Task;
  struct Iterate;

  struct Unknown {
    FunctionKind kind;
    bool has_pressure;
    const BoundaryValues* boundary;

    bool operator<(const Unknown& other) const {
      return std::tie(kind, has_pressure, boundary) <
             std::tie(other.kind, other.has_pressure, other.boundary);
    }
  };

  std::unique_ptr<detail::FieldSystem> system_for(const Unknown& unknown) const;
  Task& task_for(const Unknown& unknown);
  Task& task_for(CoupledEquations& equations);
  LinearSolver& solver_for(Task& task, const Numbers& rhs);
  Numbers solved(Task& task, const Numbers& rhs, Numbers guess);

  /// `linearise(x)` sets the task's system for the iterate x.
  Numbers iterate(Task& task, const std::function<Iterate(const Numbers& x)>& linearise, Numbers x,
                  bool accelerates);
  Flow iterate(const Linearised& linearised, const Velocity& boundary_values, const Flow& guess,
               bool accelerates);
  void with_effort_booked(LinearSolver& solver, Task& task, const std::function<void()>& solve);

  const Space& space_;
  const BoundaryValues& boundary_;
  std::string choice_;
  std::unique_ptr<LinearSolver> model_;  // says what the solvers are like, and solves nothing
  std::map<std::pair<std::vector<Unknown>, bool>, std::unique_ptr<Task>>
      tasks_;  // and whether they are coupled
  Effort effort_;
  Work work_;
  bool counts_work_ = false;
  double largest_grad_div_ = 0;
  bool exacting_ = false;
  bool has_steady_jacobians_ = false;
  bool wants_condition_ = false;
};

/// Loads the libraries that a run will need with this solver and element, so that processes forked later
/// share them.
void preload_libraries(const std::string& solver, const Element& element);

}  // namespace nsverify
