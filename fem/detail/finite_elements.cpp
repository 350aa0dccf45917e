// The one unit that includes deal.II.
#include "fem/detail/finite_elements.hpp"

#include <deal.II/base/multithread_info.h>
#include <deal.II/base/quadrature_lib.h>
#include <deal.II/dofs/dof_accessor.h>
#include <deal.II/dofs/dof_handler.h>
#include <deal.II/fe/fe_dgq.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_simplex_p.h>
#include <deal.II/grid/tria.h>
#include <deal.II/numerics/rtree.h>

#include <algorithm>

#include "fem/detail/cell_map.hpp"

namespace nsverify::detail {
namespace {

template <int dim>
dealii::Point<dim> to_dealii(const Point& point) {
  dealii::Point<dim> result;
  for (int axis = 0; axis < dim; ++axis) result[axis] = point[axis];
  return result;
}

template <int dim>
Point from_dealii(const dealii::Point<dim>& point) {
  Point result{};
  for (int axis = 0; axis < dim; ++axis) result[axis] = point[axis];
  return result;
}

// deal.II's own periodicity constraints are wrong on simplices, so nodes are matched by position.
void merge_periodic_nodes(NodalSpace& space, const Box& box) {
  const std::vector<int> images = periodic_images(box, space.points);
  std::vector<int> numbers(images.size());
  std::vector<Point> kept;
  for (int node = 0; node < std::ssize(images); ++node) {
    numbers[node] = images[node] == node ? static_cast<int>(kept.size()) : numbers[images[node]];
    if (images[node] == node) kept.push_back(space.points[node]);
  }
  space.points = std::move(kept);
  for (int& node : space.cells.nodes) node = numbers[node];
  for (auto& nodes : space.side_nodes) {
    for (int& node : nodes) node = numbers[node];
    std::sort(nodes.begin(), nodes.end());
    nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
  }
}

template <int dim>
class DealiiElements final : public FiniteElements {
 public:
  DealiiElements(const Mesh& mesh, int points_per_axis)
      : mesh_(mesh), simplex_(mesh.cells.per_cell == dim + 1) {
    std::vector<dealii::Point<dim>> vertices(mesh.vertices.size());
    std::transform(mesh.vertices.begin(), mesh.vertices.end(), vertices.begin(), to_dealii<dim>);
    std::vector<dealii::CellData<dim>> cells(mesh.cells.cells());
    for (int cell = 0; cell < mesh.cells.cells(); ++cell) {
      cells[cell].vertices.assign(mesh.cells.of(cell).begin(), mesh.cells.of(cell).end());
    }
    triangulation_.create_triangulation(vertices, cells, {});

    if (simplex_) {
      // Past its last rule, a Release build of deal.II silently gives a wrong one.
      if (points_per_axis > 5) throw std::invalid_argument("no quadrature rule of that degree on simplices");
      quadrature_ = dealii::QWitherdenVincentSimplex<dim>(points_per_axis);
    } else {
      quadrature_ = dealii::QGauss<dim>(points_per_axis);
    }
  }

  int quadrature_points() const override { return static_cast<int>(quadrature_.size()); }

  NodalSpace space(int degree) const override {
    const auto* element = lagrange(degree);
    dealii::DoFHandler<dim> handler(triangulation_);
    handler.distribute_dofs(*element);
    NodalSpace space{.cells = {.per_cell = static_cast<int>(element->n_dofs_per_cell())}};
    space.points.resize(handler.n_dofs());
    space.side_nodes.resize(2 * dim);
    for (const auto& [face, side] : mesh_.sides)
      space.side_nodes.resize(std::max<int>(space.side_nodes.size(), side + 1));
    std::vector<dealii::types::global_dof_index> nodes(element->n_dofs_per_cell());
    std::vector<dealii::types::global_dof_index> face_nodes(element->n_dofs_per_face());
    for (const auto& cell : handler.active_cell_iterators()) {
      cell->get_dof_indices(nodes);
      space.cells.nodes.insert(space.cells.nodes.end(), nodes.begin(), nodes.end());
      const CellMap map(mesh_, cell->index());
      for (unsigned i = 0; i < nodes.size(); ++i)
        space.points[nodes[i]] = map.at(from_dealii(element->get_unit_support_points()[i]));
      for (const auto& face : cell->face_iterators()) {
        if (!face->at_boundary() || face_nodes.empty()) continue;
        std::vector<int> vertices;
        for (const unsigned i : face->vertex_indices()) vertices.push_back(face->vertex_index(i));
        const int side = mesh_.side_of_face(face_key(vertices));
        if (side < 0) continue;
        face->get_dof_indices(face_nodes);
        space.side_nodes[side].insert(space.side_nodes[side].end(), face_nodes.begin(), face_nodes.end());
      }
    }
    merge_periodic_nodes(space, mesh_.box);
    tabulate_shapes(*element, space);
    return space;
  }

  CellGeometry geometry(int cell) const override {
    const CellMap map(mesh_, cell);
    CellGeometry result;
    CellMap::Inverse inverse{};
    for (unsigned q = 0; q < quadrature_.size(); ++q) {
      const Point reference = from_dealii(quadrature_.point(q));
      if (q == 0 || map.curved()) inverse = map.inverse_jacobian(reference);
      if (inverse.determinant <= 0)
        throw std::runtime_error("a curved cell folds over; make the mesh finer there");
      result.points.push_back(map.at(reference));
      result.weights.push_back(quadrature_.weight(q) * inverse.determinant);
      for (int k = 0; k < dim * dim; ++k)
        result.inverse_jacobians.push_back(inverse.matrix(k / dim, k % dim));
    }
    return result;
  }

  FaceRule face_rule(int points_per_axis) const override {
    dealii::Quadrature<dim - 1> rule = dealii::QGauss<dim - 1>(points_per_axis);
    if constexpr (dim == 3) rule = dealii::QWitherdenVincentSimplex<2>(points_per_axis);
    FaceRule barycentric;
    for (unsigned q = 0; q < rule.size(); ++q) {
      Point point = from_dealii(rule.point(q));
      point[dim - 1] = 1 - point[0] - point[1];
      barycentric.emplace_back(point, (dim - 1) * rule.weight(q));
    }
    return barycentric;
  }

  std::vector<ShapeValue> shapes_at(const Point& reference, int degree) const override {
    const auto& element = *lagrange(degree);
    std::vector<ShapeValue> shapes(element.n_dofs_per_cell());
    for (unsigned i = 0; i < shapes.size(); ++i) {
      shapes[i] = {element.shape_value(i, to_dealii<dim>(reference)),
                   from_dealii(dealii::Point<dim>(element.shape_grad(i, to_dealii<dim>(reference))))};
    }
    return shapes;
  }

  std::vector<Location> locate(const std::vector<Point>& points, int degree) const override {
    constexpr double slack = 1e-9;
    constexpr double reach_of_a_bulge = 0.2;
    std::vector<std::pair<dealii::BoundingBox<dim>, int>> boxes;
    for (const auto& cell : triangulation_.active_cell_iterators()) {
      boxes.emplace_back(cell->bounding_box(), cell->index());
      boxes.back().first.extend((CellMap(mesh_, cell->index()).curved() ? reach_of_a_bulge : slack) *
                                cell->diameter());
    }
    const auto tree = dealii::pack_rtree(boxes);
    const auto& element = *lagrange(degree);

    std::vector<Location> locations(points.size());
    for (std::size_t i = 0; i < points.size(); ++i) {
      boxes.clear();
      tree.query(boost::geometry::index::intersects(to_dealii<dim>(points[i])), std::back_inserter(boxes));
      if (boxes.empty())
        tree.query(boost::geometry::index::nearest(to_dealii<dim>(points[i]), 4), std::back_inserter(boxes));
      double least = std::numeric_limits<double>::infinity();
      Point nearest{};
      for (const auto& [box, cell] : boxes) {
        const Point reference = CellMap(mesh_, cell).to_reference(points[i]);
        if (const double beyond = beyond_the_cell(reference); beyond < least)
          std::tie(least, nearest, locations[i].cell) = std::tuple(beyond, reference, cell);
        if (least <= slack) break;
      }
      locations[i].inside = least <= slack;
      for (unsigned k = 0; k < element.n_dofs_per_cell(); ++k)
        locations[i].shape_values.push_back(element.shape_value(k, to_dealii<dim>(nearest)));
    }
    return locations;
  }

 private:
  double beyond_the_cell(const Point& reference) const {
    const auto [lowest, highest] = std::minmax_element(reference.begin(), reference.begin() + dim);
    return std::max(-*lowest, (simplex_ ? reference[0] + reference[1] + reference[2] : *highest) - 1);
  }

  const dealii::FiniteElement<dim>* lagrange(int degree) const {
    if (!elements_.contains(degree)) elements_[degree] = make_lagrange(degree);
    return elements_[degree].get();
  }

  std::unique_ptr<dealii::FiniteElement<dim>> make_lagrange(int degree) const {
    if (simplex_ && degree == 0) return std::make_unique<dealii::FE_SimplexDGP<dim>>(0);
    if (simplex_) return std::make_unique<dealii::FE_SimplexP<dim>>(degree);
    if (degree == 0) return std::make_unique<dealii::FE_DGQ<dim>>(0);
    return std::make_unique<dealii::FE_Q<dim>>(degree);
  }

  void tabulate_shapes(const dealii::FiniteElement<dim>& element, NodalSpace& space) const {
    const std::size_t count = element.n_dofs_per_cell() * quadrature_.size();
    space.weights = quadrature_.get_weights();
    space.shape_gradients.resize(dim * count);
    for (std::size_t k = 0; k < count; ++k) {
      const auto shape = static_cast<unsigned>(k / quadrature_.size());
      const auto& point = quadrature_.point(k % quadrature_.size());
      space.shape_values.push_back(element.shape_value(shape, point));
      const auto gradient = element.shape_grad(shape, point);
      for (int axis = 0; axis < dim; ++axis) space.shape_gradients[axis * count + k] = gradient[axis];
    }
  }

  const Mesh& mesh_;
  bool simplex_;
  mutable std::map<int, std::unique_ptr<dealii::FiniteElement<dim>>> elements_;
  dealii::Triangulation<dim> triangulation_;
  dealii::Quadrature<dim> quadrature_;
};

}  // namespace

std::unique_ptr<FiniteElements> FiniteElements::on(const Mesh& mesh, int points_per_axis) {
  dealii::MultithreadInfo::set_thread_limit(1);  // the cores are shared out between runs
  if (mesh.box.size() == 2) return std::make_unique<DealiiElements<2>>(mesh, points_per_axis);
  return std::make_unique<DealiiElements<3>>(mesh, points_per_axis);
}

std::string FiniteElements::library_version() {
  return DEAL_II_PACKAGE_VERSION;
}

}  // namespace nsverify::detail
