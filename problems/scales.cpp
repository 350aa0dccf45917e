#include "problems/scales.hpp"

#include <algorithm>

#include "problems/sampling.hpp"

namespace nsverify {
namespace {

// Between walls, a uniform force only raises a hydrostatic pressure.
double driving_force(const Problem& problem, double viscosity, const Events& events) {
  double force = 0;
  for (int c = 0; c < std::ssize(problem.forcing); ++c) {
    const auto size = problem.has_outflow() || problem.box[c].periodic ? largest_finite : largest_spread;
    force = std::max(force, size({problem.forcing[c]}, viscosity, events));
  }
  return force;
}

// What the further fields exert on the flow, with their initial values or those of a boundary.
double force_of_fields(const Problem& problem, double viscosity, const Events& events) {
  const int d = problem.dimension();
  const auto force_with = [&](const TermArguments& arguments) {
    return largest_finite(sum_of_terms(problem.equations->momentum, arguments, d, d), viscosity, events);
  };
  double force = force_with(problem.term_arguments());
  for (const FurtherField& field : problem.fields) {
    for (const Boundary& boundary : field.boundaries) {
      if (boundary.velocity.empty() || problem.solution) continue;
      TermArguments arguments = problem.term_arguments();
      arguments[field.equation.measured.symbol] = boundary.velocity;
      force = std::max(force, force_with(arguments));
    }
  }
  return force;
}

}  // namespace

Scales scales_of(const Problem& problem, double viscosity, double end_time) {
  const Events events = interior_events(problem, end_time);
  Scales scales{largest_finite(problem.initial_velocity, viscosity,
                               problem.solution ? events : interior_events(problem, 0)),
                largest_finite(problem.forcing, viscosity, events)};
  scales.driving_force = driving_force(problem, viscosity, events);
  if (problem.solution) scales.pressure = largest_finite({problem.solution->pressure}, viscosity, events);
  for (const auto& boundary : problem.boundaries) {
    if (!boundary.traction.empty() && !problem.solution) {
      const Events on_side = boundary_events(problem, boundary.side, end_time);
      const double force = largest_finite(boundary.traction, viscosity, on_side) / longest_side(problem.box);
      scales.forcing = std::max(scales.forcing, force);
      scales.driving_force = std::max(scales.driving_force, force);
    }
    if (boundary.velocity.empty()) continue;
    scales.velocity = std::max(
        scales.velocity,
        largest_finite(boundary.velocity, viscosity, boundary_events(problem, boundary.side, end_time)));
  }
  if (problem.equations) {
    const double force =
        force_of_fields(problem, viscosity, problem.solution ? events : interior_events(problem, 0));
    scales.forcing = std::max(scales.forcing, force);
    scales.driving_force = std::max(scales.driving_force, force);
  }
  // The mean of an ensemble may be far smaller than its members.
  for (const Problem& member : problem.members) {
    const Scales of_member = scales_of(member, viscosity, end_time);
    for (const auto size : {&Scales::velocity, &Scales::forcing, &Scales::pressure, &Scales::driving_force})
      scales.*size = std::max(scales.*size, of_member.*size);
  }
  scales.advection =
      problem.advection.empty() ? scales.velocity : largest_finite(problem.advection, viscosity, events);
  return scales;
}

}  // namespace nsverify
