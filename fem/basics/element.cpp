#include "fem/basics/element.hpp"

#include <algorithm>
#include <cmath>

#include "fem/basics/ranks.hpp"

namespace nsverify {
namespace {

// A rank's matrix entries, and all ranks' rows, are counted in 32 bits.
constexpr double max_dofs_of_a_rank = 1e7;
constexpr double max_count = 2e9;

// Gmsh's cells and nodes, over those of equal cells with the same edges on the boundary.
double unstructured_excess(const Problem& problem, bool simplex) {
  return (problem.delaunay ? 1.15 : 1) * (simplex ? 1.2 : problem.dimension() == 2 ? 1.8 : 3.5);
}

void check_side(const Problem& problem, const Interval& interval, const Element& element, int cells) {
  const double count = interval.cells_at(cells);
  const std::string given =
      counted(cells, "cell") + (interval.share > 0 ? " along the longest row" : " per unit length");
  if (count < 2 && interval.share > 0)
    refuse("the box is one cell wide, and the pressure is undetermined; give each side two or more");
  if (count < 2) {
    refuse(
        "with {} per unit length the box is one cell wide, and the pressure is undetermined; use {:.0f} or "
        "more, or give the cells along each side, as in {}",
        counted(cells, "cell"), std::floor(1 / interval.length() + 1e-9) + 1,
        problem.dimension() == 2 ? "8x8" : "4x4x4");
  }
  if (std::fmod(count, 2) == 0) return;
  if (element.pressure_degree == 0)
    refuse("{} needs macroelements of two by two cells, and {} give an odd number, {}", element.name, given,
           count);
  if (problem.unstructured && !element.simplex)
    refuse("{} on an unstructured mesh needs an even number of cells along each side, and {} give {}",
           element.name, given, count);
}

// The pressure's unknowns are counted as the nodes of a continuous pressure.
SpaceSize size_on_box(const Problem& problem, const Element& element, int cells) {
  const int dimension = problem.dimension();
  const double excess = problem.unstructured ? unstructured_excess(problem, element.simplex) : 1;
  SpaceSize size{dimension, true, excess * (element.simplex ? std::tgamma(dimension + 1) : 1), excess,
                 excess};
  for (const auto& interval : problem.box) {
    check_side(problem, interval, element, cells);
    const double count = interval.cells_at(cells);
    size.cells *= count;
    size.velocity_nodes *= element.velocity_degree * count + (interval.periodic ? 0 : 1);
    size.dofs *= element.pressure_degree * count + (interval.periodic ? 0 : 1);
  }
  return size;
}

// It counts as `size_on_box` does. Each cell adds about its share of a cube, and the boundary a little more.
SpaceSize size_on_mesh(const CellMesh& mesh, const Element& element, int parts) {
  if (element.simplex != mesh.simplex) {
    refuse("{} needs {}", element.name,
           mesh.simplex ? "squares or cubes, and the problem's mesh is of simplices; take a P element"
                        : "simplices, and the problem's mesh is of quadrilaterals or hexahedra; take a Q "
                          "element, with a scheme that has one");
  }
  const double cells = mesh.cell_count() * std::pow(parts, mesh.dimension);
  const auto nodes = [&](int degree) {
    return 1.1 * cells * std::pow(degree, mesh.dimension) /
           (mesh.simplex ? std::tgamma(mesh.dimension + 1) : 1);
  };
  return {mesh.dimension, true, cells, nodes(element.velocity_degree), nodes(element.pressure_degree)};
}

double nodes_of_a_cell(const Element& element, int degree, int dimension) {
  if (!element.simplex) return std::pow(degree + 1, dimension);
  return std::tgamma(degree + dimension + 1) / std::tgamma(degree + 1) / std::tgamma(dimension + 1);
}

void check_limits(const SpaceSize& size, const std::string& level) {
  const int ranks = rank_count();
  if (size.dofs > std::min(ranks * max_dofs_of_a_rank, max_count)) {
    refuse("{} give {:.3g} unknowns, above the limit of {:g} for each MPI rank and {:g} in all", level,
           size.dofs, max_dofs_of_a_rank, max_count);
  }
  if (size.dimension * size.entries > ranks * max_count)
    refuse("{} give {:.3g} matrix entries, above the limit of {:g} for each MPI rank", level,
           size.dimension * size.entries, max_count);
}

}  // namespace

Element find_element(std::string_view name) {
  static const std::vector<Element> elements{
      {"P2P1", true, 2, 1},           {"Q2Q1", false, 2, 1},
      {"Q3Q2", false, 3, 2},          {"Q4Q3", false, 4, 3},
      {"Q5Q4", false, 5, 4},          {"Q6Q5", false, 6, 5},
      {"Q7Q6", false, 7, 6},          {"Q8Q7", false, 8, 7},
      {"P2P1disc", true, 2, 1, true}, {"Q2P1disc", false, 2, 1, true},
      {"P1P0", true, 1, 0},           {"Q1P0", false, 1, 0},
      {"P1P1", true, 1, 1},           {"P2P2", true, 2, 2},
      {"P3P2", true, 3, 2},           {"MINI", true, 1, 1, false, 0, true}};
  return find_named("element", name, elements);
}

Element element_of(const Case& setup) {
  Element element = find_element(setup.element);
  element.gauss_points = read_cell_rule(setup.conventions.quadrature).count;
  return element;
}

Strings stable_pairs() {
  Strings pairs = taylor_hood;
  pairs.insert(pairs.end(), {"P2P1disc", "Q2P1disc", "MINI"});
  return pairs;
}

int cells_along(const Interval& interval, int cells) {
  return static_cast<int>(interval.cells_at(cells));
}

SpaceSize size_of_space(const Problem& problem, const Element& element, int cells) {
  const int dimension = problem.dimension();
  if (element.pressure_degree == 0 && (problem.mesh || problem.unstructured))
    refuse("{} needs the macroelements of a box, and the problem has {}", element.name,
           problem.mesh ? "a mesh file" : "an unstructured mesh");
  if (element.splits_triangles() && dimension == 3)
    refuse("{} is stable only in 2D; in 3D, Q2P1disc has a discontinuous pressure", element.name);
#ifndef NSVERIFY_HAS_CUBIC_SIMPLICES
  if (element.simplex && element.velocity_degree > 2) {
    refuse("{} needs deal.II 9.6 or newer, and this build has {}; Q3Q2 has the same degree", element.name,
           NSVERIFY_DEAL_II_VERSION);
  }
#endif
  SpaceSize size =
      problem.mesh ? size_on_mesh(*problem.mesh, element, cells) : size_on_box(problem, element, cells);
  if (element.splits_triangles()) {
    size.velocity_nodes += 4 * size.cells;
    size.cells *= 3;
  }
  if (element.bubble) size.velocity_nodes += size.cells;
  size.continuous_pressure = element.continuous_pressure();
  if (!size.continuous_pressure) size.dofs = size.cells * (1 + dimension * element.pressure_degree);
  size.dofs += dimension * size.velocity_nodes;
  const double nodes_per_cell =
      nodes_of_a_cell(element, element.velocity_degree, dimension) + (element.bubble ? 1 : 0);
  size.entries = size.cells * nodes_per_cell * nodes_per_cell;
  check_limits(size, fmt::format("{} of {}",
                                 problem.mesh ? counted(std::lround(std::log2(cells)), "refinement")
                                              : counted(cells, "cell"),
                                 element.name));

  const double points_per_cell = std::pow(points_per_axis(element), dimension) * (element.simplex ? 0.75 : 1);
  size.mesh_bytes = 200 * size.cells;
  size.table_bytes =
      size.cells * (1000 + 8 * points_per_cell * (1 + dimension) * dimension) + 80 * size.entries;
  return size;
}

int points_per_axis(const Element& element) {
  if (element.gauss_points > 0) return element.gauss_points;
  if (element.bubble) return 5;  // the bubble has the degree d + 1, and no rule on simplices goes further
  return std::max(element.velocity_degree + 2, 3 * element.velocity_degree / 2 + 1);
}

}  // namespace nsverify
