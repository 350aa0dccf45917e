#include "fem/assembly/tables.hpp"

#include <cmath>
#include <numeric>

namespace nsverify::detail {
namespace {

// A macroelement is a cell of the plane box's mesh of twice the size.
auto macroelement_of(const Tables& tables, int cells, int cell) {
  std::array<double, 2> place{};
  for (int axis = 0; axis < 2; ++axis) {
    const Interval& side = tables.box[axis];
    place[axis] =
        (tables.mesh->centre_of(cell)[axis] - side.lower) / side.length() * cells_along(side, cells) / 2;
  }
  const bool above_diagonal = tables.element.simplex && std::fmod(place[1], 1) > std::fmod(place[0], 1);
  return std::tuple(std::floor(place[0]), std::floor(place[1]), above_diagonal);
}

SparseMatrix assemble_jumps(const Tables& tables, int cells) {
  const Layout& layout = tables.pressure.layout();
  CellNodes pairs{.per_cell = 2};
  Numbers weights;
  const auto add_edge = [&](const MappedFace& edge) {
    if (edge.periodic ||
        macroelement_of(tables, cells, edge.cells[0]) != macroelement_of(tables, cells, edge.cells[1]))
      return;
    for (const int cell : edge.cells) pairs.nodes.push_back(layout.cells().of(cell)[0]);
    const double weight = edge.diameter * edge.diameter;
    weights.insert(weights.end(), {weight, -weight, -weight, weight});
  };
  if (tables.element.pressure_degree == 0) tables.mesh->map_faces(Mesh::Faces::interior, 1, add_edge);
  SparseMatrix jumps{make_pattern(pairs, layout.owned(), pairs)};
  jumps.values.resize(jumps.pattern->columns.size());
  for (std::size_t k = 0; k < weights.size(); ++k) {
    if (const int position = jumps.pattern->positions[k]; position >= 0) jumps.values[position] += weights[k];
  }
  return jumps;
}

}  // namespace

ScalarSpace::ScalarSpace(const Mesh& mesh, ScalarElement element, const QuadratureRule& rule,
                         const CellBlocks& blocks, int dimension)
    : Basis(mesh, element, rule, dimension),
      pattern(pattern_of(*this, *this)),
      mass(assemble_mass(*this, blocks, *pattern)),
      stiffness(assemble_stiffness(*this, blocks, *pattern, dimension)),
      integrals(multiply(*pattern, mass, Numbers(layout().local(), 1.0), 1)),
      volume(sum_over(layout().ranks(), std::reduce(integrals.begin(), integrals.end()))) {}

std::vector<bool> ScalarSpace::nodes_on(const std::vector<int>& sides) const {
  std::vector<bool> marks(layout().local());
  for (const int side : sides) {
    for (const int node : side_nodes(side)) marks[node] = true;
  }
  return marks;
}

Numbers ScalarSpace::means(std::span<const double> coefficients, int components) const {
  Numbers sums(components);
  with_constant<3>(components, [&](auto d) {
    using Sum = Eigen::Matrix<double, d(), 1>;
    Eigen::Map<Sum>(sums.data()) =
        reduce_ranges(layout().owned(), entries_of_a_task, [&](std::ptrdiff_t node, std::ptrdiff_t end) {
          Sum sum = Sum::Zero();
          for (; node < end; ++node)
            sum += integrals[node] * Eigen::Map<const Sum>(&coefficients[node * d()]);
          return sum;
        });
  });
  sum_over(layout().ranks(), sums);
  multiply_by(sums, 1 / volume);
  return sums;
}

void ScalarSpace::remove_means(std::span<double> coefficients, int components) const {
  const Numbers all = means(coefficients, components);
  for (int c = 0; c < components; ++c) {
    for (std::size_t i = c; i < coefficients.size(); i += components) coefficients[i] -= all[c];
  }
}

Tables::Tables(const Problem& problem, const Element& pair, int cells)
    : dimension(problem.dimension()),
      element(pair),
      box(problem.box),
      mesh(make_mesh(problem, pair, cells)),
      rule(mesh->rule(points_per_axis(pair))),
      blocks(make_blocks(*mesh, rule, dimension)),
      batches(blocks, rule, dimension),
      velocity(*mesh, {pair.velocity_degree, true, pair.bubble}, rule, blocks, dimension),
      pressure(*mesh, {pair.pressure_degree, pair.continuous_pressure()}, rule, blocks, dimension),
      meter(velocity, batches),
      tensor_forms(TensorForms::pay_for(pair, dimension)
                       ? std::make_shared<TensorForms>(velocity, pressure, rule, batches)
                       : nullptr),
      linear_tensor_forms(tensor_forms && batches.affine()
                              ? std::make_shared<TensorForms>(velocity, pressure,
                                                              mesh->rule(pair.velocity_degree + 1), batches)
                              : tensor_forms),
      divergence(velocity, pressure, blocks, dimension, linear_tensor_forms.get()),
      convection(velocity, dimension, 0.5) {
  jumps = assemble_jumps(*this, cells);
}

const std::vector<FaceBlock>& Tables::faces(Mesh::Faces which) const {
  // Between cells the rule is exact for the degree 2k + 1. The boundary has data, and so gets the cells'
  // rule.
  const int points = which == Mesh::Faces::boundary || element.bubble ? points_per_axis(element)
                                                                      : element.velocity_degree + 1;
  if (!faces_.contains(which)) faces_[which] = make_face_blocks(*mesh, blocks, which, points);
  return faces_[which];
}

const Colouring& Tables::colours_of_interior_faces() const {
  constexpr int least_blocks = 8;
  if (face_colours_) return *face_colours_;
  const std::vector<FaceBlock>& all = faces(Mesh::Faces::interior);
  const CellNodes nodes = nodes_of_faces(all, velocity.layout());
  return face_colours_.emplace(static_cast<int>(all.size()), least_blocks, velocity.layout().local(),
                               [&](int k) { return nodes.of(all[k].first, all[k].halves[0].size); });
}

std::shared_ptr<const Pattern> Tables::pattern_between(const ScalarSpace& test, const ScalarSpace& trial,
                                                       bool across_faces) const {
  if (&test == &trial && !across_faces) return test.pattern;
  std::shared_ptr<const Pattern>& pattern = patterns_[{&test, &trial, across_faces}];
  if (pattern) return pattern;
  if (!across_faces) return pattern = pattern_of(test, trial);
  const std::vector<FaceBlock>& all = faces(Mesh::Faces::interior);
  return pattern = make_pattern(nodes_of_faces(all, test.layout()), test.layout().local(),
                                nodes_of_faces(all, trial.layout()));
}

}  // namespace nsverify::detail
