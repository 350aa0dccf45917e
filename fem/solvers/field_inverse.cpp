#include "fem/solvers/field_inverse.hpp"

#include <cmath>

#include "fem/solvers/field_system.hpp"
#include "fem/solvers/two_level.hpp"

namespace nsverify::detail {
namespace {

// With a row and a column for each component of a node.
std::pair<Pattern, Numbers> by_components(const Operator& form, const Numbers& scalar) {
  const int d = form.dimension;
  const Operator::Coupling& coupling = form.couplings[0];
  Pattern pattern;
  Numbers values;
  pattern.columns.reserve(coupling.blocks->size());
  values.reserve(coupling.blocks->size());
  for (int row = 0; row < d * form.pattern->rows(); ++row) {
    const int c = row % d;
    for_row(*form.pattern, row / d, [&](int column, std::ptrdiff_t k) {
      for (int other = 0; other < d; ++other) {
        pattern.columns.push_back(column * d + other);
        values.push_back(coupling.factor * (*coupling.blocks)[(k * d + other) * d + c] +
                         (other == c ? scalar[k] : 0));
      }
    });
    pattern.row_starts.push_back(static_cast<int>(values.size()));
  }
  return {std::move(pattern), std::move(values)};
}

void add_mean_diagonals(const Operator& form, Numbers& scalar) {
  const int d = form.dimension;
  for (const auto& [factor, blocks] : form.couplings) {
    for (std::size_t k = 0; k < scalar.size(); ++k) {
      for (int c = 0; c < d; ++c) scalar[k] += factor / d * (*blocks)[(k * d + c) * d + c];
    }
  }
}

// Without walls, a matrix with next to no mass in it is too near singular for single precision.
double missing_mass(const FieldSystem& system) {
  const double least = 1e-2 * system.form().stiffness_weight *
                       std::pow(system.space().volume, -2.0 / system.tables().dimension);
  return system.form().mass_weight < least ? least : 0;
}

}  // namespace

bool FieldInverse::needs_coupling(const FieldSystem& system) const {
  constexpr long most_dofs_in_space = 50'000;  // past which the factors cost more than the iterations
  const Tables& tables = system.tables();
  if (system.form().couplings.empty()) return false;
  if (kind_ != Kind::whole && tables.dimension == 3 && tables.dofs() > most_dofs_in_space) return false;
  return system.form().grad_div_weight * max_over(tables.ranks, largest_magnitude(system.space().stiffness)) >
         max_over(tables.ranks, largest_magnitude(system.form().values));
}

std::unique_ptr<ScalarSolver> FieldInverse::make_solver(const FieldSystem& system) const {
  using Method = ScalarSolver::Method;
  const Tables& tables = system.tables();
  if (coupled_) {
    return ScalarSolver::make(system.space().layout(),
                              method_ == Method::multigrid ? Method::factors : method_, system.fixed(),
                              tables.dimension);
  }
  if (kind_ != Kind::whole && &system.space() == &tables.velocity && tables.element.continuous_pressure())
    return std::make_unique<TwoLevel>(tables, method_, system.fixed_nodes());
  return ScalarSolver::make(system.space().layout(), method_, system.fixed_nodes());
}

void FieldInverse::update_from_weights(const FieldSystem& system) {
  if (!solver_) solver_ = make_solver(system);
  components_ = system.form().dimension;
  dynamic_cast<TwoLevel&>(*solver_).set_matrix_free(
      {system.form().mass_weight + missing_mass(system), system.form().stiffness_weight});
}

void FieldInverse::update(const FieldSystem& system) {
  if (kind_ == Kind::from_weights) return update_from_weights(system);
  const bool was_coupled = std::exchange(coupled_, needs_coupling(system));
  if (!solver_ || coupled_ != was_coupled) solver_ = make_solver(system);
  const Operator& form = system.form();
  components_ = coupled_ ? 1 : form.dimension;

  Numbers scalar = form.values;
  if (const double missing = missing_mass(system); missing > 0)
    add_scaled(scalar, missing, system.space().mass);
  if (coupled_) {
    const auto [pattern, values] = by_components(form, scalar);
    return solver_->set(pattern, values);
  }
  add_mean_diagonals(form, scalar);
  solver_->set(*form.pattern, scalar);
}

}  // namespace nsverify::detail
