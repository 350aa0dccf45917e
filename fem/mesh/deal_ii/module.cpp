// The one unit of this folder, since deal.II's headers are slow to compile.
#include <p4est_base.h>

#include "fem/mesh/deal_ii/faces.hpp"
#include "fem/mesh/deal_ii/numbering.hpp"
#include "fem/mesh/deal_ii/point_location.hpp"
#include "fem/mesh/deal_ii/vtu.hpp"

namespace nsverify::detail {
namespace {

template <int dim>
class DistributedMesh : public Mesh {
 public:
  explicit DistributedMesh(const MeshRequest& request) : grid_(request) {}

  int cell_count() const override { return grid_.cell_count(); }
  int owned_cells() const override { return grid_.owned; }
  CellKey key_of(int cell) const override { return grid_.keys[cell]; }
  Point centre_of(int cell) const override { return plain(grid_.cells[cell]->center()); }

  QuadratureRule rule(int points_per_axis) const override {
    const dealii::Quadrature<dim> gauss = gauss_rule<dim>(grid_.simplex, points_per_axis);
    QuadratureRule copy{{}, gauss.get_weights()};
    for (const auto& point : gauss.get_points()) copy.points.push_back(plain(point));
    return copy;
  }

  Nodes distribute(ScalarElement element) const override { return Numbering<dim>(grid_, element).nodes(); }

  void map_cells(const QuadratureRule& quadrature,
                 const std::function<void(int, const MappedCell&)>& visit) const override {
    constexpr double round_off = 1e-12;
    MappedCell mapped;
    std::vector<dealii::Point<dim>> points(quadrature.points.size());
    std::ranges::transform(quadrature.points, points.begin(), to_deal_ii<dim>);
    map_points(grid_, cell_count(), dealii::Quadrature<dim>(points, quadrature.weights),
               dealii::update_JxW_values | dealii::update_inverse_jacobians,
               [&](int cell, const dealii::FEValues<dim>& values) {
                 mapped.weights = values.get_JxW_values();
                 mapped.points.resize(values.n_quadrature_points);
                 mapped.inverse_jacobians.resize(values.n_quadrature_points);
                 mapped.affine = true;
                 const dealii::Tensor<2, dim> first = values.inverse_jacobian(0);
                 const double allowance = round_off * round_off * first.norm_square();
                 for (const unsigned q : values.quadrature_point_indices()) {
                   const dealii::Tensor<2, dim> inverse = values.inverse_jacobian(q);
                   mapped.points[q] = plain(values.quadrature_point(q));
                   for (int axis = 0; axis < dim; ++axis)
                     mapped.inverse_jacobians[q][axis] = plain(inverse[axis]);
                   mapped.affine = mapped.affine && (inverse - first).norm_square() <= allowance;
                 }
                 visit(cell, mapped);
               });
  }

  void map_faces(Faces which, int points_per_axis,
                 const std::function<void(const MappedFace&)>& visit) const override {
    FaceMapper<dim> mapper(grid_, points_per_axis);
    which == Faces::boundary ? mapper.visit_boundary(visit) : mapper.visit_interior(visit);
  }

  std::vector<Location> locate(const std::vector<Point>& points, bool settle_ties) const override {
    return PointLocator<dim>(grid_).locate(points, settle_ties);
  }

  std::any deal_ii_cell(int cell) const override { return grid_.cells[cell]; }
  std::any deal_ii_mapping(int cell) const override { return &grid_.mapping(grid_.is_curved(cell)); }

  std::string vtu_text(const std::vector<NamedFunction>& functions) const override {
    return VtuWriter<dim>(grid_, functions).text();
  }

 private:
  Grid<dim> grid_;
};

// MPI_InitFinalize would do this, but it also starts PETSc with the user's options.
void start_deal_ii() {
  sc_set_log_defaults(nullptr, nullptr, SC_LP_SILENT);
  p4est_init(nullptr, SC_LP_SILENT);
}

}  // namespace

void nsverify_make_mesh(const MeshRequest& request, std::unique_ptr<Mesh>& mesh) {
  static std::once_flag started;
  std::call_once(started, start_deal_ii);
  if (request.level.mesh.dimension == 2) {
    mesh = std::make_unique<DistributedMesh<2>>(request);
  } else {
    mesh = std::make_unique<DistributedMesh<3>>(request);
  }
}

}  // namespace nsverify::detail
