#include "problems/forcing_check.hpp"

#include <algorithm>

#include "problems/fields/analytic_field.hpp"
#include "problems/sampling.hpp"

namespace nsverify {
namespace {

// A fault of the algebra shows almost everywhere, so few points find it.
constexpr std::size_t checked_points = 12;

// This is a share of the equation's largest term. Terms that cancel leave about 1e-15 of it.
constexpr double forcing_at_round_off = 1e-12;

// The sum of amplitudes times shapes, if the field has that form.
std::vector<double> by_modes(const AnalyticField& field, const Point& point, double time, std::size_t count) {
  std::vector<double> total(count);
  std::vector<double> values(count);
  const std::vector<double> amplitudes = field.amplitudes({{time}});
  const std::vector<Shape> shapes = field.shapes();
  for (std::size_t k = 0; k < shapes.size(); ++k) {
    shapes[k](point, values);
    for (std::size_t c = 0; c < count; ++c) total[c] += amplitudes[k] * values[c];
  }
  return total;
}

void check_field(const Formulas& formulas, const SamplePoints& points, const std::string& what) {
  if (formulas.empty()) return;
  const AnalyticField field(formulas, points[0].at("nu"));
  const auto place_of = [](const Variables& at) { return Point{at.at("x"), at.at("y"), at.at("z")}; };
  const auto whole = [&](const Variables& at) {
    std::vector<double> values(formulas.size());
    field.at({{at.at("t")}})(place_of(at), values);
    return values;
  };
  const auto separated = [&](const Variables& at) {
    return by_modes(field, place_of(at), at.at("t"), formulas.size());
  };
  check_derivation(formulas, whole, points, what);
  if (field.separable()) check_derivation(formulas, separated, points, what);
}

}  // namespace

SamplePoints sample_points(const Problem& problem, double viscosity, double end_time) {
  const Events events = interior_events(problem, end_time);
  SamplePoints points;
  for (std::size_t i = 0; i < checked_points; ++i) {
    const auto& [point, time, area] = events[i * events.size() / checked_points];
    points.push_back({{"x", point[0]}, {"y", point[1]}, {"z", point[2]}, {"t", time}, {"nu", viscosity}});
  }
  return points;
}

void check_derived_fields(const Problem& problem, double viscosity, double end_time) {
  const SamplePoints points = sample_points(problem, viscosity, end_time);
  at_place(problem.place, [&] {
    check_field(problem.forcing, points, "the forcing");
    check_field(problem.initial_velocity, points, "the velocity");
    check_field(problem.advection, points, "the advection");
    if (problem.solution) check_field({problem.solution->pressure}, points, "the pressure");
    for (const FurtherField& field : problem.fields) {
      const std::string& words = field.equation.measured.words;
      check_field(field.initial, points, "the " + words);
      check_field(field.forcing, points, "the forcing of the " + words);
      for (const Boundary& boundary : field.boundaries) {
        check_field(boundary.velocity, points, "the boundary value of the " + words);
        check_field(boundary.traction, points, "the flux of the " + words);
      }
    }
  });
  for (const Boundary& boundary : problem.boundaries) {
    at_place(boundary.place, [&] {
      check_field(boundary.velocity, points, "the boundary velocity");
      check_field(boundary.traction, points, "the traction");
    });
  }
}

std::string forcing_statement(const Problem& problem, double viscosity, double end_time) {
  if (!problem.solution || problem.equations || !problem.members.empty()) return "";
  const Events events = interior_events(problem, end_time);
  const auto size_of = [&](const Formulas& term) { return largest_finite(term, viscosity, events); };
  const auto [inertia, convection, viscous, pressure] = momentum_terms(*problem.solution, problem.advection);
  const double largest =
      std::max({size_of(inertia), size_of(convection), size_of(viscous), size_of(pressure)});
  const double forcing = size_of(problem.forcing);
  const std::string subject = fmt::format("At nu = {:g} the solution of {}", viscosity, problem.facts.label);
  if (forcing <= forcing_at_round_off * largest) return subject + " needs no forcing.";
  return fmt::format("{} needs a forcing, which reaches {:.3g}; the equation's largest term reaches {:.3g}.",
                     subject, forcing, largest);
}

}  // namespace nsverify
