#include "fem/penalty_method.hpp"

#include <cmath>

#include "fem/solvers/anderson.hpp"
#include "fem/solvers/constant_system.hpp"
#include "fem/solvers/linear_solver.hpp"
#include "fem/solvers/scalar_solver.hpp"
#include "fem/solvers/stall.hpp"

namespace nsverify {
namespace {

using detail::ConstantSystem;
using detail::for_row;
using Builder = ConstantSystem::Builder;

void add_operator(Builder& matrix, const Operator& form) {
  for (int node = 0; node < form.pattern->rows(); ++node) {
    for (int c = 0; c < form.dimension; ++c) {
      for_row(*form.pattern, node, [&](int column, int k) {
        matrix.add(matrix.velocity(node, c), matrix.velocity(column, c), form.values[k]);
      });
    }
  }
}

// One diagonal entry makes the matrix regular, and leaves its solutions those of the singular one.
void pin_pressure(Builder& matrix, const detail::Tables& tables, double size) {
  const int node = tables.pressure.layout().owned_node(0);
  if (node >= 0) matrix.add(matrix.pressure(node), matrix.pressure(node), size);
}

std::unique_ptr<detail::ScalarSolver> factor_mass(const detail::ScalarSpace& space) {
  return detail::ScalarSolver::factor(space.layout(), *space.pattern, space.mass);
}

Numbers solve_with(detail::ScalarSolver& solver, const detail::Layout& layout, const Numbers& load,
                   int components) {
  Numbers values(components * layout.local());
  solver.solve(load.data(), values.data(), components);
  layout.update_ghosts(values.data(), components);
  return values;
}

Numbers projection_on(const detail::Tables& tables, const detail::ScalarSpace& space,
                      const Formulas& formulas, double viscosity, double time) {
  const auto components = static_cast<int>(formulas.size());
  const AnalyticField field(formulas, viscosity);
  Numbers load(components * space.layout().owned());
  for (const auto& block : tables.blocks)
    space.test_values(block, block.sample(field.at({{time}}), components), load);
  return solve_with(*factor_mass(space), space.layout(), load, components);
}

}  // namespace

Velocity l2_projection(const Space& space, const Formulas& velocity, double viscosity, double time) {
  return Velocity(projection_on(space.tables(), space.tables().velocity, velocity, viscosity, time));
}

Pressure l2_projection(const Space& space, const Formula& pressure, double viscosity, double time) {
  return Pressure(projection_on(space.tables(), space.tables().pressure, {pressure}, viscosity, time));
}

PenaltyMethod::PenaltyMethod(const Space& space, const Problem& problem, double viscosity, double dt,
                             const PenaltyWeights& weights)
    : PenaltyForms(space, problem, viscosity, weights),
      space_(space),
      nu_(viscosity),
      dt_(dt),
      on_outflow_(space.tables().pressure.nodes_on(problem.open_sides())),
      enclosed_(!problem.has_outflow()) {}

PenaltyMethod::~PenaltyMethod() = default;

void PenaltyMethod::set_step(double dt) {
  constexpr double round_off_of_times = 1e-8;
  if (std::abs(dt - dt_) <= round_off_of_times * dt_) return;
  dt_ = dt;
  diffusion_.reset();
  stokes_.reset();
}

void PenaltyMethod::remove_mean(Pressure& p) const {
  if (enclosed_) p = space_.less_its_mean(std::move(p));
}

Velocity PenaltyMethod::project(const Load& load) const {
  const detail::ScalarSpace& space = space_.tables().velocity;
  require_size(load.values.size(), space_.dimension() * space.layout().owned());
  if (!mass_) mass_ = factor_mass(space);
  return Velocity(solve_with(*mass_, space.layout(), load.values, space_.dimension()));
}

PenaltyMethod::System PenaltyMethod::factor_with_diffusion(bool with_pressure) const {
  const detail::Tables& tables = space_.tables();
  const int d = tables.dimension;
  ++work_.factorisations;
  return std::make_unique<ConstantSystem>(
      tables, with_pressure ? ConstantSystem::On::both : ConstantSystem::On::velocity, [&](Builder& matrix) {
        const Operator form = space_.mass() / dt_ + nu_ / 2 * space_.stiffness();
        add_operator(matrix, form);
        for (const Entry& entry : nitsche_entries())
          matrix.add(matrix.velocity(entry.row, entry.row_component),
                     matrix.velocity(entry.column, entry.column_component), entry.value / 2);
        if (!with_pressure) return;
        // The rows of continuity are [-G^T, S].
        const Numbers& gradient = tables.divergence.by_pressure.values;
        const Numbers& transposed = tables.divergence.by_velocity.values;
        for (int node = 0; node < form.pattern->rows(); ++node) {
          for (int c = 0; c < d; ++c) {
            for_row(*form.pattern, node, [&](int column, int k) {
              matrix.add(matrix.velocity(node, c), matrix.pressure(column), gradient[k * d + c]);
              matrix.add(matrix.pressure(node), matrix.velocity(column, c), -transposed[k * d + c]);
            });
          }
        }
        for (const Entry& entry : outflow_gradient_entries()) {
          matrix.add(matrix.velocity(entry.row, entry.row_component), matrix.pressure(entry.column),
                     entry.value);
          matrix.add(matrix.pressure(entry.column), matrix.velocity(entry.row, entry.row_component),
                     -entry.value);
        }
        for (const Entry& entry : pressure_penalty_entries())
          matrix.add(matrix.pressure(entry.row), matrix.pressure(entry.column), entry.value);
        if (enclosed_)
          pin_pressure(matrix, tables,
                       std::pow(tables.divergence.largest_entry, 2) / largest_magnitude(form.values));
      });
}

Velocity PenaltyMethod::diffuse(const Load& load) const {
  if (!diffusion_) diffusion_ = factor_with_diffusion(false);
  ++work_.solves;
  return diffusion_->solve(load.values).velocity;
}

Pressure PenaltyMethod::poisson(Numbers rhs) const {
  const detail::ScalarSpace& space = space_.tables().pressure;
  ++work_.solves;
  if (!laplacian_) {
    ++work_.factorisations;
    laplacian_ =
        std::make_unique<ConstantSystem>(space_.tables(), ConstantSystem::On::pressure, [&](Builder& matrix) {
          for (int node = 0; node < space.layout().owned(); ++node) {
            for_row(*space.pattern, node, [&](int column, int k) {
              const bool fixed = on_outflow_[node] || on_outflow_[column];
              matrix.add(matrix.pressure(node), matrix.pressure(column),
                         fixed ? static_cast<double>(column == node) : space.stiffness[k]);
            });
          }
          if (enclosed_) pin_pressure(matrix, space_.tables(), largest_magnitude(space.stiffness));
        });
  }
  for (std::size_t node = 0; node < rhs.size(); ++node) {
    if (on_outflow_[node]) rhs[node] = 0;
  }
  Pressure p = laplacian_->solve(rhs).pressure;
  remove_mean(p);
  return p;
}

Flow PenaltyMethod::stokes(const Load& load, const Velocity& old, double time) const {
  if (!stokes_) stokes_ = factor_with_diffusion(true);
  Numbers rhs = load.values;
  const Numbers continuity = convergence(old, {{time}});
  rhs.insert(rhs.end(), continuity.begin(), continuity.end());
  ++work_.solves;
  Flow flow = stokes_->solve(rhs);
  flow.velocity.add(1, old);
  remove_mean(flow.pressure);
  return flow;
}

Flow PenaltyMethod::stokes(const std::function<Load(const Velocity&)>& load, const Velocity& old, double time,
                           Velocity guess, int& iterations) const {
  const detail::Layout& layout = space_.tables().velocity.layout();
  const auto size_of = [&](const Velocity& u) {
    return std::sqrt(layout.dot(u.values, u.values, space_.dimension()));
  };
  detail::Anderson anderson(layout.ranks(), space_.dimension() * layout.owned());
  detail::Changes changes;
  for (iterations = 1;; ++iterations) {
    Flow flow = stokes(load(guess), old, time);
    const double change = size_of(flow.velocity - guess);
    changes.add(change, LinearSolver::tight_tolerance * size_of(flow.velocity));
    // The pressure's part of the load leaves round-off in a fluid at rest too. It counts only once the
    // changes have stopped falling, so that a hydrostatic pressure loosens nothing.
    const double size =
        size_of(flow.velocity) + dt_ / longest_side(space_.tables().box) *
                                     std::sqrt(layout.dot(flow.pressure.values, flow.pressure.values, 1));
    if (changes.have_ended() && change <= LinearSolver::tight_tolerance * size) return flow;
    if (iterations == detail::max_nonlinear_iterations || !std::isfinite(change)) {
      throw Breakdown("did not converge",
                      fmt::format("after {} nonlinear iterations the relative change is {:.1e}", iterations,
                                  change / size));
    }
    guess.values = anderson.next(guess.values, flow.velocity.values);
  }
}

}  // namespace nsverify
