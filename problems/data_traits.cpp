#include "problems/data_traits.hpp"

#include <ginac/ginac.h>

#include <algorithm>
#include <cmath>

#include "formulas/tape.hpp"
#include "problems/meshes/point_arithmetic.hpp"
#include "problems/sampling.hpp"
#include "problems/validation.hpp"

namespace nsverify {
namespace {

// This share of the data's velocity is far above round-off, and below what a ladder could notice.
constexpr double least_difference = 1e-8;

Point velocity_at(const Tape& velocity, const Point& point, double time) {
  Point value{};
  std::ranges::copy(velocity.at(point, time), value.begin());
  return value;
}

bool are_constant(const Formulas& formulas) {
  const Formula time = Formula::variables(2).at("t");
  return std::ranges::none_of(formulas, [&](const Formula& f) { return f.symbolic().has(time.symbolic()); });
}

bool has_constant_condition(const Boundary& boundary) {
  return are_constant(boundary.velocity) && are_constant(boundary.traction);
}

}  // namespace

const Boundary* wall_contradicted_at_start(const Problem& problem, double viscosity) {
  if (problem.solution) return nullptr;
  const double allowed = least_difference * scales_of(problem, viscosity, 0).velocity;
  const Tape initial(problem.initial_velocity, viscosity);
  for (const Boundary& boundary : problem.boundaries) {
    if (boundary.type == Boundary::Type::outflow) continue;
    const Tape given(boundary.velocity, viscosity);
    for (const auto& [point, time, area] : boundary_events(problem, boundary.side, 0)) {
      const Point gap = geometry::difference(velocity_at(initial, point, 0), velocity_at(given, point, 0));
      const double size = boundary.type == Boundary::Type::slip
                              ? std::abs(geometry::dot(gap, area)) / distance(area, {})
                              : distance(gap, {});
      if (size > allowed) return &boundary;
    }
  }
  return nullptr;
}

bool has_constant_field_data(const Problem& problem) {
  return std::ranges::all_of(problem.members, has_constant_data) &&
         std::ranges::all_of(problem.fields, [](const FurtherField& field) {
           return are_constant(field.solution) && are_constant(field.forcing) &&
                  std::ranges::all_of(field.boundaries, has_constant_condition);
         });
}

bool has_constant_data(const Problem& problem) {
  if (problem.solution &&
      !(are_constant(problem.solution->velocity) && are_constant({problem.solution->pressure})))
    return false;
  return are_constant(problem.forcing) && are_constant(problem.advection) &&
         std::ranges::all_of(problem.boundaries, has_constant_condition) && has_constant_field_data(problem);
}

bool wall_values_change(const Problem& problem, double viscosity, double end_time) {
  const double allowed = least_difference * scales_of(problem, viscosity, end_time).velocity;
  return std::ranges::any_of(problem.boundaries, [&](const Boundary& boundary) {
    if (boundary.velocity.empty()) return false;
    const Tape given(boundary.velocity, viscosity);
    return std::ranges::any_of(boundary_events(problem, boundary.side, end_time), [&](const Event& event) {
      return distance(velocity_at(given, event.point, event.time), velocity_at(given, event.point, 0)) >
             allowed;
    });
  });
}

}  // namespace nsverify
