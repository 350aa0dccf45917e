#include "problems/ambient_pressure.hpp"

#include <ginac/ginac.h>

#include <algorithm>
#include <cmath>

#include "problems/sampling.hpp"

namespace nsverify {
namespace {

// Below this ratio the constant costs one digit at most, and the problem stays as it was written.
constexpr double least_dominance = 10;

GiNaC::numeric constant_term(const Formula& formula) {
  const GiNaC::ex& sum = formula.symbolic();
  const GiNaC::ex last = GiNaC::is_a<GiNaC::add>(sum) ? sum.op(sum.nops() - 1) : sum;
  return GiNaC::is_a<GiNaC::numeric>(last) ? GiNaC::ex_to<GiNaC::numeric>(last) : GiNaC::numeric(0);
}

// The places of -p in a boundary's traction g + S n, each with its sign. A traction that was given as a
// vector has it in g, where it can cancel only if the side has one normal, along an axis.
std::vector<std::pair<int, int>> places_of_pressure(const Problem& problem, const Boundary& boundary) {
  const int d = problem.dimension();
  const int axis = normal_axis(problem, boundary.side);
  if (axis >= 0 && !boundary.traction.empty() && !boundary.traction[axis].is_zero()) {
    const Events events = boundary_events(problem, boundary.side, 0);
    const auto outwards = std::ranges::count_if(events, [&](const Event& at) { return at.area[axis] > 0; });
    if (outwards == 0 || outwards == std::ssize(events)) return {{axis, outwards == 0 ? -1 : 1}};
  }
  std::vector<std::pair<int, int>> diagonal;
  diagonal.reserve(d);
  for (int c = 0; c < d; ++c) diagonal.emplace_back(d + c * d + c, 1);
  return diagonal;
}

GiNaC::numeric level_of_pressure(const Problem& problem) {
  if (problem.solution) return constant_term(problem.solution->pressure);
  for (const Boundary& boundary : problem.boundaries) {
    if (boundary.traction.empty()) continue;
    const auto [place, sign] = places_of_pressure(problem, boundary).front();
    return constant_term(boundary.traction[place]) * -sign;
  }
  return 0;
}

}  // namespace

Problem in_gauge_pressure(const Problem& problem, double viscosity, double end_time) {
  const GiNaC::numeric level = level_of_pressure(problem);
  if (level.is_zero() || !level.is_real() || (!problem.members.empty() && problem.has_outflow()))
    return problem;
  Problem gauge = problem;
  double rest = 0;
  if (gauge.solution) {
    gauge.solution->pressure = gauge.solution->pressure - Formula(GiNaC::ex(level));
    rest = largest_finite({gauge.solution->pressure}, viscosity, interior_events(problem, end_time));
  }
  for (Boundary& boundary : gauge.boundaries) {
    if (boundary.type != Boundary::Type::outflow) continue;
    const auto places = places_of_pressure(problem, boundary);
    boundary.traction.resize(problem.dimension() * (1 + problem.dimension()));
    for (const auto& [place, sign] : places)
      boundary.traction[place] = boundary.traction[place] + Formula(GiNaC::ex(level * sign));
    rest = std::max(rest, largest_finite(boundary.traction, viscosity,
                                         boundary_events(problem, boundary.side, end_time)));
    gauge.ambient_pressure = problem.ambient_pressure + level.to_double();
  }
  return std::abs(level.to_double()) > least_dominance * rest ? gauge : problem;
}

}  // namespace nsverify
