#include "schemes/loop/flow_engine.hpp"

#include <bit>
#include <cmath>

#include "fem/basics/ranks.hpp"
#include "harness/planning/steady_runs.hpp"
#include "harness/support/machine.hpp"
#include "problems/blind_spots.hpp"
#include "problems/data_traits.hpp"
#include "problems/forcing_check.hpp"
#include "problems/problem_file.hpp"
#include "problems/validation.hpp"
#include "schemes/loop/end_views.hpp"
#include "schemes/loop/frames.hpp"
#include "schemes/loop/initial_velocity.hpp"
#include "schemes/loop/samplers.hpp"
#include "schemes/loop/scheme_checks.hpp"
#include "schemes/loop/scheme_file.hpp"
#include "schemes/loop/steady_state.hpp"
#include "schemes/loop/suitability.hpp"
#include "schemes/loop/time_loop.hpp"

namespace nsverify {
namespace {

// Errors have tables of their own where their rule is not that of the forms.
double bytes_of_error_tables(const SpaceSize& size, const Element& element, const Case& setup) {
  const int count = read_cell_rule(setup.conventions.error_quadrature).count;
  if (count == 0 && element.gauss_points == 0) return 0;
  return size.table_bytes +
         size.cells * std::pow(count + 1, size.dimension) * 8 * (1 + size.dimension) * size.dimension;
}

// Each level stops at its own time, so only the last errors compare. Those of a constant solution hold no dt.
void keep_steady_bounds(Bounds& bounds, const Scheme& scheme, const Problem& problem) {
  std::erase_if(bounds, [fields = fields_of(further_errors(scheme, problem))](const auto& bound) {
    return is_error_over_time(bound.first, fields);
  });
  if (scheme.steady_state_depends_on_dt() || !has_constant_data(problem)) return;
  for (auto& [quantity, bound] : bounds) {
    const auto holds_dt = [](const Term& term) { return term.dt > 0; };
    if (std::ranges::all_of(bound.terms, holds_dt)) continue;
    std::erase_if(bound.terms, holds_dt);
    bound = bound.weakened(Footing::standard, "; the steady state does not depend on dt");
  }
}

}  // namespace

const Problem& FlowEngine::loaded(const std::string& source) const {
  if (!problems_.contains(source)) problems_.emplace(source, load_problem(source));
  return problems_.at(source);
}

ProblemFacts FlowEngine::problem(const std::string& source) const {
  return loaded(source).facts;
}

SchemeFacts FlowEngine::scheme(const std::string& choice) const {
  const auto made = checked_scheme(choice);
  const Scheme& scheme = *made.object;
  std::set<Property> claims = scheme.claims();
  if (scheme.chooses_steps()) claims.insert(Property::order_on_uneven_steps);
  return {scheme.elements(),
          made.parameters,
          scheme.own_quantities(),
          scheme.chooses_steps(),
          claims,
          scheme.system_of_equations() == navier_stokes ? "" : scheme.system_of_equations(),
          fields_of(scheme.own_errors()),
          scheme.steady_state_depends_on_dt()};
}

SolverFacts FlowEngine::solver(const std::string& choice) const {
  const auto made = Solvers::make(choice);
  return {made.parameters, made.object->conditions()};
}

Bounds FlowEngine::bounds(const Case& setup) const {
  const Problem& problem = loaded(setup.problem_source);
  const auto scheme = make_scheme(setup.scheme).object;
  Bounds all = scheme->bounds_on(problem, find_element(setup.element).velocity_degree);
  if ((problem.facts.steady && problem.solution) || setup.conventions.steady)
    keep_steady_bounds(all, *scheme, problem);
  const Start start = read_start(setup.conventions.start);
  if (setup.conventions.has_uneven_steps()) {
    for (auto& [quantity, bound] : all) bound = bound.weakened(Footing::assumed, "; here on uneven steps");
  }
  if (start != Start::l2 && start != Start::interpolant && start_notice(setup).empty() &&
      element_of(setup).gauss_points == 0)
    return all;
  for (auto& [quantity, bound] : all)
    bound = bound.weakened(Footing::assumed, "; here with another start or quadrature");
  return all;
}

void FlowEngine::check_data(const RunSettings& settings) const {
  const Case& setup = settings.setup;
  const Problem& problem = loaded(setup.problem_source);
  check_suitable(*checked_scheme(setup.scheme).object, problem, settings);
  check_end_views(problem, settings);
  check_samplings(problem, settings);
  const std::tuple key{setup.problem_source, setup.viscosity, settings.end_time};
  if (validated_.contains(key)) return;
  validate(problem, setup.viscosity, settings.end_time);
  validated_.insert(key);
}

std::optional<CourantCondition> FlowEngine::advised_step(const RunSettings& settings) const {
  return nsverify::advised_step(*make_scheme(settings.setup.scheme).object,
                                loaded(settings.setup.problem_source), settings);
}

Cost FlowEngine::cost(const RunSettings& settings) const {
  constexpr double program_bytes = 3e8;
  constexpr double bytes_per_step = 4000;  // the series, and their text in the output
  const Problem problem = loaded(settings.setup.problem_source).meshed_as(settings);
  const Element element = element_of(settings.setup);
  const SpaceSize size = size_of_space(problem, element, settings.cells);
  const auto solver_bytes = [&](const std::string& solver) {
    return Solvers::make(solver).object->bytes(size);
  };
  // The initial projection uses `auto`. Penalties on jumps couple a cell's neighbours too, and fill far more.
  const double solving = element.equal_order()
                             ? 5 * solver_bytes("direct")
                             : std::max(solver_bytes(settings.setup.solver), solver_bytes("auto"));
  // In flows. A member takes a dozen past values and the modes of its forcing, and a field about a solver
  // too.
  constexpr double flows_of_a_member = 40;
  const auto fields = static_cast<double>(problem.fields.size());
  const auto members = static_cast<double>(problem.members.size());
  const double further =
      (members + fields) * flows_of_a_member * sizeof(double) * size.dofs + fields * solving;
  const double frames =
      (1 + fields) * size.dofs *
      static_cast<double>(3 * sizeof(double) * settings.frame_times.size() + 400 * settings.vtu_times.size());
  const double divisible =
      size.table_bytes + bytes_of_error_tables(size, element, settings.setup) + solving + further;
  // Newton's method on all levels takes as long as so many steps.
  constexpr int steps_of_a_steady_solve = 60;
  const int steps = settings.setup.conventions.steady ? steps_of_a_steady_solve : settings.steps;
  const bool is_2d = problem.dimension() == 2;
  const double flows = 1 + fields / 2 + members / 2;
  // Both are fitted to the full studies, on the machine of docs/performance.md. The second stands for the
  // set-up, and for the first steps, whose guesses are poor.
  constexpr double seconds_for_an_unknown_and_step = 2e-7;
  constexpr int steps_of_the_start = 200;
  return {.bytes = program_bytes + size.mesh_bytes + divisible + frames + check_end_views(problem, settings) +
                   bytes_per_step * steps,
          .work = std::pow(size.dofs, 1.2) * (is_2d ? 1 : 8) * (steps + 10) * flows,
          .divisible_bytes = divisible,
          .usual_seconds = seconds_for_an_unknown_and_step * size.dofs * (is_2d ? 1 : 2) *
                           (steps + steps_of_the_start) * flows};
}

// With half as many nodes along each axis, since they cost more at a high degree.
std::optional<RunSettings> FlowEngine::on_richer_element(const RunSettings& settings) const {
  const Case& setup = settings.setup;
  const int degree = find_element(setup.element).velocity_degree;
  const Element rich = find_element(loaded(setup.problem_source).dimension() == 2 ? "Q8Q7" : "Q5Q4");
  if (degree >= rich.velocity_degree || std::ranges::count(scheme(setup.scheme).elements, rich.name) == 0 ||
      setup.conventions.error_quadrature != "auto")
    return std::nullopt;
  RunSettings richer = settings;
  richer.setup.element = rich.name;
  richer.cell_unit = 0;
  const int fewest = std::max(settings.cells * degree / (2 * rich.velocity_degree), 1);
  for (richer.cells = static_cast<int>(std::bit_ceil(static_cast<unsigned>(fewest)));
       richer.cells <= settings.cells; richer.cells *= 2) {
    try {
      cost(richer);
      check_data(richer);
      return richer;
    } catch (const InputError&) {
      continue;  // a side has too few cells, or the mesh is of simplices
    }
  }
  return std::nullopt;
}

std::string FlowEngine::blind_spots(const RunSettings& settings) const {
  const Case& setup = settings.setup;
  const int degree = find_element(setup.element).velocity_degree;
  const auto in = [&](const Problem& problem) {
    return nsverify::blind_spots(problem, setup.viscosity, settings.end_time, degree);
  };
  if (setup.conventions.steady) return in(as_steady(loaded(setup.problem_source)));
  const std::tuple key{setup.problem_source, setup.viscosity, settings.end_time, degree};
  if (!blind_spots_.contains(key)) blind_spots_[key] = in(loaded(setup.problem_source));
  return blind_spots_.at(key);
}

std::string FlowEngine::forcing_statement(const RunSettings& settings) const {
  const Case& setup = settings.setup;
  return nsverify::forcing_statement(loaded(setup.problem_source), setup.viscosity, settings.end_time);
}

bool FlowEngine::has_discrete_solution(const Case& setup) const {
  const Element element = find_element(setup.element);
  return is_polynomial_on_box(loaded(setup.problem_source), element.velocity_degree, element.pressure_degree);
}

std::string FlowEngine::start_notice(const Case& setup) const {
  const Boundary* wall =
      wall_that_changes_start(*make_scheme(setup.scheme).object, loaded(setup.problem_source),
                              setup.viscosity, read_start(setup.conventions.start));
  if (wall == nullptr) return "";
  return fmt::format(
      "The initial velocity contradicts the boundary {}, so the start is l2: the L2 projection, which "
      "keeps the jump beside the wall. With --start stokes, the wall's velocity fills the domain at once.",
      in_quotes(wall->name));
}

double FlowEngine::settling_time(const Case& setup) const {
  // The slowest mode, between a wall and a free side, falls by 1e-6 in 5.6 times L^2/nu. A flow that is still
  // moving after so many crossings is hardly steady.
  constexpr double diffusion_times = 10;
  constexpr double crossings = 1000;
  const Problem& problem = loaded(setup.problem_source);
  if (!has_constant_data(problem)) return 0;
  const double length = longest_side(problem.box);
  double diffusivity = setup.viscosity;
  for (const FurtherField& field : problem.fields)
    diffusivity = std::min(diffusivity, problem.coefficient(field.equation.diffusivity, setup.viscosity));
  const double rate = std::max(diffusivity / (diffusion_times * length * length),
                               scales_of(problem, setup.viscosity, 0).advection / (crossings * length));
  return rate > 0 ? 1 / rate : 0;
}

std::string FlowEngine::identity(const RunSettings& settings) const {
  const Case& setup = settings.setup;
  if (!setup.problem_source.empty())
    return loaded(setup.problem_source).digest + digest_of_scheme(setup.scheme);
  // A probe of the audit has no problem.
  return (setup.equations.empty() ? "" : load_equations(setup.equations)->digest) +
         digest_of_scheme(setup.scheme);
}

double FlowEngine::speed(const RunSettings& settings) const {
  return scales_of(loaded(settings.setup.problem_source), settings.setup.viscosity, settings.end_time)
      .advection;
}

void FlowEngine::load_libraries(const RunSettings& settings) const {
  const Case& setup = settings.setup;
  // A probe of the audit may choose its own element.
  preload_libraries(setup.solver, find_element(setup.element.empty() ? scheme(setup.scheme).elements.front()
                                                                     : setup.element));
}

void FlowEngine::start_process() const {
  start_ranks();
}

RunResult FlowEngine::run(const RunSettings& settings, const RunHooks& hooks) const {
  reserve_heap(FlowEngine::cost(settings).bytes);
  return simulate(*checked_scheme(settings.setup.scheme).object, loaded(settings.setup.problem_source),
                  settings, hooks);
}

Values FlowEngine::distance(const Run& run, const Run& reference) const {
  const Problem& problem = loaded(run.settings.setup.problem_source);
  const auto fields_in = [&](const Run& one) {
    return fields_of(further_errors(*make_scheme(one.settings.setup.scheme).object, problem));
  };
  // Another scheme may have other errors of its own.
  MeasuredFields shared = fields_in(run);
  shared.erase(std::ranges::mismatch(shared, fields_in(reference)).in1, shared.end());
  Values values = distance_between(problem, run, reference, shared);
  if (run.settings.setup.conventions.steady)
    std::erase_if(values, [&](const auto& value) { return is_error_over_time(value.first, shared); });
  return values;
}

std::map<std::string, std::string> FlowEngine::libraries() const {
  auto versions = finite_element_libraries();
  versions["GiNaC"] = formula_library_version();
  return versions;
}

}  // namespace nsverify
