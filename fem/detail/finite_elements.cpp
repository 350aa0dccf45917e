// The one unit that includes deal.II.
#include "fem/detail/finite_elements.hpp"

#include <deal.II/base/multithread_info.h>
#include <deal.II/base/quadrature_lib.h>
#include <deal.II/dofs/dof_accessor.h>
#include <deal.II/dofs/dof_handler.h>
#include <deal.II/fe/fe_dgq.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_simplex_p.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/fe/mapping_fe.h>
#include <deal.II/fe/mapping_q.h>
#include <deal.II/grid/tria.h>
#include <deal.II/numerics/rtree.h>

#include <algorithm>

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
      : box_(mesh.box), simplex_(mesh.cells.per_cell == dim + 1) {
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
      mapping_ = std::make_unique<dealii::MappingFE<dim>>(*linear_);
    } else {
      quadrature_ = dealii::QGauss<dim>(points_per_axis);
      mapping_ = std::make_unique<dealii::MappingQ<dim>>(1);
    }
    geometry_ = std::make_unique<dealii::FEValues<dim>>(
        *mapping_, *linear_, quadrature_,
        dealii::update_quadrature_points | dealii::update_JxW_values | dealii::update_inverse_jacobians);
  }

  int quadrature_points() const override { return static_cast<int>(quadrature_.size()); }

  NodalSpace space(int degree) const override {
    const auto element = lagrange(degree);
    dealii::DoFHandler<dim> handler(triangulation_);
    handler.distribute_dofs(*element);
    const dealii::Quadrature<dim> support(element->get_unit_support_points());
    dealii::FEValues<dim> mapped(*mapping_, *linear_, support, dealii::update_quadrature_points);

    NodalSpace space{.cells = {.per_cell = static_cast<int>(element->n_dofs_per_cell())}};
    space.points.resize(handler.n_dofs());
    space.side_nodes.resize(2 * dim);
    std::vector<dealii::types::global_dof_index> nodes(element->n_dofs_per_cell());
    std::vector<dealii::types::global_dof_index> face_nodes(element->n_dofs_per_face());
    for (const auto& cell : handler.active_cell_iterators()) {
      cell->get_dof_indices(nodes);
      space.cells.nodes.insert(space.cells.nodes.end(), nodes.begin(), nodes.end());
      mapped.reinit(cell_at(cell->index()));
      for (unsigned i = 0; i < nodes.size(); ++i)
        space.points[nodes[i]] = from_dealii(mapped.quadrature_point(i));
      for (const auto& face : cell->face_iterators()) {
        if (!face->at_boundary() || face_nodes.empty()) continue;
        face->get_dof_indices(face_nodes);
        auto& side = space.side_nodes.at(side_of(box_, from_dealii(face->center())));
        side.insert(side.end(), face_nodes.begin(), face_nodes.end());
      }
    }
    merge_periodic_nodes(space, box_);
    tabulate_shapes(*element, space);
    return space;
  }

  CellGeometry geometry(int cell) override {
    geometry_->reinit(cell_at(cell));
    CellGeometry result{.weights = geometry_->get_JxW_values()};
    result.points.reserve(quadrature_.size());
    result.inverse_jacobians.reserve(quadrature_.size() * dim * dim);
    for (unsigned q = 0; q < quadrature_.size(); ++q) {
      result.points.push_back(from_dealii(geometry_->quadrature_point(q)));
      for (int k = 0; k < dim * dim; ++k) {
        result.inverse_jacobians.push_back(geometry_->inverse_jacobian(q)[k / dim][k % dim]);
      }
    }
    return result;
  }

  std::vector<Location> locate(const std::vector<Point>& points, int degree) const override {
    constexpr double slack = 1e-9;
    std::vector<std::pair<dealii::BoundingBox<dim>, int>> boxes;
    for (const auto& cell : triangulation_.active_cell_iterators()) {
      boxes.emplace_back(cell->bounding_box(), cell->index());
      boxes.back().first.extend(slack * cell->diameter());
    }
    const auto tree = dealii::pack_rtree(boxes);
    const auto element = lagrange(degree);

    std::vector<Location> locations(points.size());
    for (std::size_t i = 0; i < points.size(); ++i) {
      const auto point = to_dealii<dim>(points[i]);
      boxes.clear();
      tree.query(boost::geometry::index::intersects(point), std::back_inserter(boxes));
      for (const auto& [box, cell] : boxes) {
        const auto reference = to_reference(cell, point);
        if (!element->reference_cell().contains_point(reference, slack)) continue;
        locations[i].cell = cell;
        for (unsigned k = 0; k < element->n_dofs_per_cell(); ++k) {
          locations[i].shape_values.push_back(element->shape_value(k, reference));
        }
        break;
      }
      if (locations[i].cell < 0) throw std::out_of_range("a point lies outside the mesh");
    }
    return locations;
  }

 private:
  typename dealii::Triangulation<dim>::cell_iterator cell_at(int index) const {
    return {&triangulation_, 0, index};
  }

  std::unique_ptr<dealii::FiniteElement<dim>> lagrange(int degree) const {
    if (simplex_ && degree == 0) return std::make_unique<dealii::FE_SimplexDGP<dim>>(0);
    if (simplex_) return std::make_unique<dealii::FE_SimplexP<dim>>(degree);
    if (degree == 0) return std::make_unique<dealii::FE_DGQ<dim>>(0);
    return std::make_unique<dealii::FE_Q<dim>>(degree);
  }

  // The cells of a box are affine images of the reference cell.
  dealii::Point<dim> to_reference(int index, const dealii::Point<dim>& point) const {
    const auto cell = cell_at(index);
    dealii::Tensor<2, dim> edges;
    for (int axis = 0; axis < dim; ++axis)
      edges[axis] = cell->vertex(simplex_ ? axis + 1 : 1 << axis) - cell->vertex(0);
    return dealii::Point<dim>((point - cell->vertex(0)) * invert(edges));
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

  Box box_;
  bool simplex_;
  std::unique_ptr<dealii::FiniteElement<dim>> linear_ = lagrange(1);
  dealii::Triangulation<dim> triangulation_;
  dealii::Quadrature<dim> quadrature_;
  std::unique_ptr<dealii::Mapping<dim>> mapping_;
  std::unique_ptr<dealii::FEValues<dim>> geometry_;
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
