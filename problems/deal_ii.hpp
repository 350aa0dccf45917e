// A problem's fields as deal.II's Functions, for a solver of one's own. Link nsverify::problems and deal.II.
#pragma once

#include <deal.II/base/function.h>
#include <deal.II/base/point.h>
#include <deal.II/lac/vector.h>

#include <algorithm>
#include <optional>
#include <string_view>

#include "formulas/tape.hpp"
#include "harness/support/errors.hpp"
#include "problems/problem_file.hpp"
#include "problems/validation.hpp"

namespace nsverify {

/// Formulas at the time that `set_time` gives. Several threads may evaluate one at once.
template <int dim>
class FormulaFunction : public dealii::Function<dim> {
 public:
  using Place = dealii::Point<dim>;
  using Gradient = dealii::Tensor<1, dim>;

  FormulaFunction(const Formulas& components, double viscosity, double start, bool has_gradient = true)
      : dealii::Function<dim>(components.size(), start), values_(components, viscosity) {
    if (!has_gradient) return;
    const Formulas all = with_gradient(components, dim);
    gradients_.emplace(Formulas(all.begin() + std::ssize(components), all.end()), viscosity);
  }

  double value(const Place& place, unsigned int component = 0) const override {
    return at(values_, place).at(component);
  }

  void vector_value(const Place& place, dealii::Vector<double>& values) const override {
    require_all_components(values.size());
    std::ranges::copy(at(values_, place), values.begin());
  }

  Gradient gradient(const Place& place, unsigned int component = 0) const override {
    std::vector<Gradient> all(this->n_components);
    vector_gradient(place, all);
    return all.at(component);
  }

  void vector_gradient(const Place& place, std::vector<Gradient>& gradients) const override {
    if (!gradients_) refuse("a forcing has no gradient here");
    require_all_components(gradients.size());
    const std::vector<double> all = at(*gradients_, place);
    for (std::size_t i = 0; i < all.size(); ++i) gradients[i / dim][i % dim] = all[i];
  }

 private:
  std::vector<double> at(const Tape& tape, const Place& place) const {
    std::array<double, 3> point{};
    for (int axis = 0; axis < dim; ++axis) point[axis] = place[axis];
    return tape.at(point, this->get_time());
  }

  // deal.II checks this only in its Debug library.
  void require_all_components(std::size_t count) const {
    if (count != this->n_components)
      refuse("a function of {} is asked for {}", counted(this->n_components, "component"), count);
  }

  Tape values_;
  std::optional<Tape> gradients_;
};

/// u_t + u.grad u - nu Laplace u + grad p = f. Each field is a new object that needs this one no longer; make
/// them in one thread. What a problem lacks throws InputError.
template <int dim>
class DealIiProblem {
 public:
  /// `source` is as for `--problem`. The viscosity is by default the problem's own.
  explicit DealIiProblem(std::string_view source, std::optional<double> viscosity = {})
      : problem_(load_problem(source)),
        viscosity_(viscosity.value_or(default_number(problem_, "viscosity"))) {
    if (problem_.dimension() != dim)
      refuse("{} has {} dimensions, not {}", problem_.facts.label, problem_.dimension(), dim);
    validate(problem_, viscosity_, end_time());
  }

  const Problem& problem() const { return problem_; }
  double viscosity() const { return viscosity_; }
  double end_time() const { return default_number(problem_, "end_time"); }

  /// The corners of the box, or of the box around the mesh.
  dealii::Point<dim> lower_corner() const { return corner(&Interval::lower); }
  dealii::Point<dim> upper_corner() const { return corner(&Interval::upper); }

  FormulaFunction<dim> velocity(double time = 0) const { return {exact().velocity, viscosity_, time}; }
  FormulaFunction<dim> pressure(double time = 0) const { return {{exact().pressure}, viscosity_, time}; }

  /// The velocity and then the pressure, as in an FESystem of both.
  FormulaFunction<dim> solution(double time = 0) const {
    Formulas components = exact().velocity;
    components.push_back(exact().pressure);
    return {components, viscosity_, time};
  }

  FormulaFunction<dim> forcing(double time = 0) const { return {problem_.forcing, viscosity_, time, false}; }

  /// With `components` of dim + 1, these two end with a zero, for an FESystem with the pressure.
  FormulaFunction<dim> initial_velocity(unsigned int components = dim) const {
    return padded(problem_.initial_velocity, components);
  }
  FormulaFunction<dim> boundary_velocity(std::string_view name, unsigned int components = dim) const {
    if (problem_.boundaries.empty()) refuse("{} is periodic, and has no boundary", problem_.facts.label);
    const Boundary& boundary = find_named("boundary", name, problem_.boundaries);
    if (boundary.type == Boundary::Type::slip || boundary.type == Boundary::Type::outflow)
      refuse("{} does not give the velocity on its boundary {}", problem_.facts.label, boundary.name);
    return padded(boundary.velocity, components);
  }

  /// The field that convects in place of u, in Oseen's equations.
  FormulaFunction<dim> advection(double time = 0) const {
    if (problem_.advection.empty()) refuse("in {} the velocity convects itself", problem_.facts.label);
    return {problem_.advection, viscosity_, time};
  }

 private:
  const Solution& exact() const {
    if (!problem_.solution) refuse("{} has no exact solution", problem_.facts.label);
    return *problem_.solution;
  }

  FormulaFunction<dim> padded(Formulas velocity, unsigned int components) const {
    if (components < dim) refuse("a velocity has at least {} components", dim);
    velocity.resize(components);
    return {velocity, viscosity_, 0};
  }

  dealii::Point<dim> corner(double Interval::*end) const {
    dealii::Point<dim> point;
    for (int axis = 0; axis < dim; ++axis) point[axis] = problem_.box[axis].*end;
    return point;
  }

  Problem problem_;
  double viscosity_;
};

}  // namespace nsverify
