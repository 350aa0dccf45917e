#include "fem/space.hpp"

#include <cmath>

#include "fem/assembly/grad_div.hpp"
#include "fem/assembly/velocity_matrices.hpp"
#include "fem/basics/couplings.hpp"
#include "fem/forms.hpp"
#include "fem/solvers/scalar_solver.hpp"

namespace nsverify {
namespace {

Operator operator_with(const detail::Tables& tables, MatrixValues values) {
  return {{}, tables.velocity.pattern, std::move(values), tables.dimension};
}

void require_axis(int axis, int dimension) {
  if (axis < 0 || axis >= dimension)
    blame_scheme("it asks for the axis {}, and they run from 0 to {}", axis, dimension - 1);
}

}  // namespace

Space::Space(const Problem& problem, const Element& element, int cells)
    : tables_(std::make_shared<detail::Tables>(problem, element, cells)),
      mass_(operator_with(*tables_, detail::mass_matrix(tables_))),
      stiffness_(operator_with(*tables_, detail::stiffness_matrix(tables_))),
      pressure_mass_{
          {}, {{}, tables_->pressure.pattern, MatrixValues::sharing({tables_, &tables_->pressure.mass}), 1}},
      pressure_stiffness_{{},
                          {{},
                           tables_->pressure.pattern,
                           MatrixValues::sharing({tables_, &tables_->pressure.stiffness}),
                           1}} {
  mass_.mass_weight = stiffness_.stiffness_weight = 1;
  pressure_mass_.scalar.mass_weight = pressure_stiffness_.scalar.stiffness_weight = 1;
}

Space::~Space() = default;

int Space::dimension() const {
  return tables_->dimension;
}

long Space::dofs() const {
  return tables_->dofs();
}

const Element& Space::element() const {
  return tables_->element;
}

void Space::require(const ScalarFunction& s) const {
  require_size(s.values.size(), tables_->function_size(FunctionKind::scalar));
}

void Space::require(const Velocity& u) const {
  require_size(u.values.size(), dimension() * tables_->velocity.layout().local());
}

void Space::require(const Pressure& p) const {
  require_size(p.values.size(), tables_->pressure.layout().local());
}

const Operator& Space::grad_div() const {
  if (grad_div_) return *grad_div_;
  Operator& form = grad_div_.emplace(bilinear_form(*this, [](auto u, auto v) { return div(u) * div(v); }));
  if (!tables_->batches.affine() || form.couplings.empty()) return form;
  const detail::GradDiv on_cells(tables_->velocity.layout(), tables_->batches, tables_->meter.moments());
  const auto& blocks = form.couplings[0].blocks;
  form.known_coupling = std::make_shared<detail::KnownCoupling>(
      detail::KnownCoupling{blocks, largest_magnitude(*blocks),
                            [kept_alive = tables_, on_cells](double factor, const double* u, double* y) {
                              on_cells(factor, u, y);
                            }});
  return form;
}

Operator Space::convection(const Velocity& w) const {
  require(w);
  return operator_with(*tables_, detail::convection_matrix(tables_, w.values));
}

Load Space::convected(const Velocity& w, const Velocity& u) const {
  require(u);
  if (tables_->tensor_forms) return convection(w) * u;
  require(w);
  return Load(tables_->convection.apply(tables_->blocks, w.values, u.values));
}

Load Space::large_scale_stiffness(const Velocity& u) const {
  require(u);
  const detail::ScalarSpace& scalars = tables_->pressure;
  if (!pressure_mass_solver_)
    pressure_mass_solver_ = detail::ScalarSolver::factor(scalars.layout(), *scalars.pattern, scalars.mass);
  const int d = dimension();
  Load load = zero_load();
  const detail::SparseMatrix& by_pressure = tables_->divergence.by_pressure;
  const detail::SparseMatrix& by_velocity = tables_->divergence.by_velocity;
  Numbers projected(d * scalars.layout().local());
  for (int c = 0; c < d; ++c) {
    Numbers tested(d * scalars.layout().owned());
    detail::for_rows(*by_pressure.pattern, [&](int row) {
      detail::for_row(*by_pressure.pattern, row, [&](int column, int k) {
        for (int axis = 0; axis < d; ++axis)
          tested[row * d + axis] += by_pressure.values[k * d + axis] * u.values[column * d + c];
      });
    });
    pressure_mass_solver_->solve(tested.data(), projected.data(), d);
    scalars.layout().update_ghosts(projected.data(), d);
    detail::for_rows(*by_velocity.pattern, [&](int row) {
      detail::for_row(*by_velocity.pattern, row, [&](int column, int k) {
        for (int axis = 0; axis < d; ++axis)
          load.values[row * d + c] += by_velocity.values[k * d + axis] * projected[column * d + axis];
      });
    });
  }
  return load;
}

Load Space::pressure_load(const Pressure& p) const {
  require(p);
  Load load = zero_load();
  tables_->divergence.add_transposed(1, p.values.data(), load.values.data());
  return load;
}

PressureLoad Space::divergence(const Velocity& u) const {
  require(u);
  PressureLoad load(Numbers(tables_->pressure.layout().owned()));
  tables_->divergence.add(1, u.values.data(), load.values.data());
  return load;
}

Pressure Space::less_its_mean(Pressure p) const {
  require(p);
  tables_->pressure.remove_means(p.values, 1);
  return p;
}

double Space::jump_energy(const Pressure& p) const {
  require(p);
  return apply(detail::multiply(*tables_->jumps.pattern, tables_->jumps.values, p.values, 1), p);
}

double Space::apply(const Load& load, const Velocity& u) const {
  require(u);
  require_size(load.values.size(), dimension() * tables_->velocity.layout().owned());
  return tables_->velocity.layout().dot(load.values, u.values, dimension());
}

double Space::apply(const Numbers& load, const Pressure& p) const {
  require(p);
  require_size(load.size(), tables_->pressure.layout().owned());
  return tables_->pressure.layout().dot(load, p.values, 1);
}

double Space::apply(const ScalarLoad& load, const ScalarFunction& s) const {
  require(s);
  require_size(load.values.size(), tables_->load_size(FunctionKind::scalar));
  return tables_->velocity.layout().dot(load.values, s.values, 1);
}

Velocity Space::along_axis(const ScalarFunction& s, int axis) const {
  require(s);
  require_axis(axis, dimension());
  Velocity u(Numbers(dimension() * s.values.size()));
  for (std::size_t node = 0; node < s.values.size(); ++node)
    u.values[node * dimension() + axis] = s.values[node];
  return u;
}

ScalarFunction Space::component(const Velocity& u, int axis) const {
  require(u);
  require_axis(axis, dimension());
  ScalarFunction s = zero_scalar();
  for (std::size_t node = 0; node < s.values.size(); ++node)
    s.values[node] = u.values[node * dimension() + axis];
  return s;
}

ScalarFunction Space::zero_scalar() const {
  return ScalarFunction(Numbers(tables_->function_size(FunctionKind::scalar)));
}

double Space::norm(const ScalarFunction& s) const {
  require(s);
  return std::sqrt(tables_->meter.square(s.values, 1));
}

double Space::norm(const Velocity& u) const {
  require(u);
  return std::sqrt(tables_->meter.square(u.values, dimension()));
}

double Space::gradient_norm(const Velocity& u) const {
  require(u);
  return std::sqrt(tables_->meter.gradient_square(u.values));
}

FieldIntegrals Space::integrals(const Velocity& u) const {
  require(u);
  return tables_->meter.all(u.values);
}

double Space::volume() const {
  return tables_->velocity.volume;
}

Load Space::zero_load() const {
  return Load(Numbers(dimension() * tables_->velocity.layout().owned()));
}

Flow Space::zero() const {
  return {Velocity(Numbers(dimension() * tables_->velocity.layout().local())),
          Pressure(Numbers(tables_->pressure.layout().local()))};
}

std::map<std::string, std::string> finite_element_libraries() {
  return {{"deal.II", NSVERIFY_DEAL_II_VERSION},
          {"PETSc", NSVERIFY_PETSC_VERSION},
          {"Eigen", fmt::format("{}.{}.{}", EIGEN_WORLD_VERSION, EIGEN_MAJOR_VERSION, EIGEN_MINOR_VERSION)}};
}

}  // namespace nsverify
