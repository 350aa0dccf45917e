#include "harness/outside/fields/vtk/field_probe.hpp"

#include <Eigen/QR>

namespace nsverify::solution_files {
namespace {

// In the cell's own widths: its neighbours and theirs, so that a corner too has three cells along each axis.
constexpr double reach_of_stencil = 2.2;

// The one in which this thread has last found a point.
vtkGenericCell* located_cell() {
  thread_local const vtkNew<vtkGenericCell> cell;
  return cell;
}

// They are 1, the offsets along the axes, and the products of two offsets.
Eigen::VectorXd monomials(const Eigen::VectorXd& offset) {
  const auto axes = offset.size();
  Eigen::VectorXd terms((axes + 1) * (axes + 2) / 2);
  terms[0] = 1;
  terms.segment(1, axes) = offset;
  for (Eigen::Index i = 0, next = axes + 1; i < axes; next += ++i)
    terms.segment(next, i + 1) = offset[i] * offset.head(i + 1);
  return terms;
}

}  // namespace

FieldProbe::FieldProbe(const MeshField& field)
    : field_(field), middle_(field.mesh.data().GetCenter()), most_nodes_(field.mesh.data().GetMaxCellSize()) {
  locator_->SetDataSet(&field.mesh.data());
  locator_->BuildLocator();
}

void FieldProbe::flatten(Eigen::Vector3d& point) const {
  for (int axis = 0; axis < 3; ++axis) {
    if (field_.mesh.facts().is_flat[axis]) point[axis] = middle_[axis];
  }
}

FieldProbe::Place FieldProbe::locate(Eigen::Vector3d point) const {
  Place place{.weights = Eigen::VectorXd(most_nodes_)};
  place.cell =
      locator_->FindCell(point.data(), 0, located_cell(), place.reference.data(), place.weights.data());
  return place;
}

FieldProbe::Place FieldProbe::nearest(const Eigen::Vector3d& point) const {
  Place place = locate(point);
  if (place.cell >= 0) return place;
  Eigen::Vector3d closest;
  Eigen::Vector3d unused;
  double squared_distance = 0;
  locator_->FindClosestPoint(point.data(), closest.data(), located_cell(), place.cell, place.part,
                             squared_distance);
  field_.mesh.data().GetCell(place.cell, located_cell());
  located_cell()->EvaluatePosition(closest.data(), unused.data(), place.part, place.reference.data(),
                                   squared_distance, place.weights.data());
  return place;
}

vtkIdType FieldProbe::cell_at(Eigen::Vector3d point) const {
  flatten(point);
  return locate(point).cell;
}

Eigen::MatrixX4d FieldProbe::at(Eigen::Vector3d point) const {
  flatten(point);
  const Place place = nearest(point);
  return field_.on_cells ? reconstructed(point, place.cell) : interpolated(point, place);
}

// VTK finds a point in a curved cell only as well as straight pieces allow, so Newton's method goes on from
// there.
Eigen::MatrixX4d FieldProbe::interpolated(const Eigen::Vector3d& point, const Place& place) const {
  constexpr int most_steps = 4;
  constexpr double converged = 1e-8;
  vtkCell& cell = *located_cell()->GetRepresentativeCell();
  const auto components = field_.values.rows();
  Eigen::MatrixXd nodes(3, cell.GetNumberOfPoints());
  Eigen::MatrixXd values(components, nodes.cols());
  for (int node = 0; node < nodes.cols(); ++node) {
    field_.mesh.data().GetPoint(cell.GetPointId(node), nodes.col(node).data());
    values.col(node) = field_.values.col(cell.GetPointId(node));
  }
  Eigen::VectorXd weights = place.weights.head(nodes.cols());
  Eigen::Matrix<double, Eigen::Dynamic, 3, Eigen::RowMajor> gradient(components, 3);
  if (has_reference_cell(cell)) {
    Eigen::Vector3d reference = place.reference;
    const int dimension = cell.GetCellDimension();
    for (int step = 0; step < most_steps; ++step) {
      cell.InterpolateFunctions(reference.data(), weights.data());
      const Eigen::MatrixXd derivatives = shape_derivatives(cell, field_.mesh.degree(), reference);
      const Eigen::MatrixXd inverse = completed_jacobian(nodes * derivatives).inverse().topRows(dimension);
      gradient = values * derivatives * inverse;
      const Eigen::VectorXd change = inverse * (point - nodes * weights);
      if (!(change.norm() > converged)) break;
      reference.head(dimension) += change;
    }
  } else {
    cell.Derivatives(place.part, place.reference.data(), values.data(), static_cast<int>(components),
                     gradient.data());
  }
  if (!gradient.allFinite()) gradient.setZero();  // at the tip of a pyramid
  Eigen::MatrixX4d result(components, 4);
  result << values * weights + gradient * (point - nodes * weights), gradient;
  return result;
}

// A quadratic fit to the cells around errs by h^3, and so does not hide an error of second order.
Eigen::MatrixX4d FieldProbe::reconstructed(const Eigen::Vector3d& point, vtkIdType cell) const {
  const FileMesh& mesh = field_.mesh;
  Eigen::Matrix<double, 2, 3> box;
  mesh.data().GetCellBounds(cell, box.data());
  const Eigen::Vector3d widths = box.row(1) - box.row(0);
  const Eigen::Vector3d centre = mesh.centres().col(cell);
  box << (centre - reach_of_stencil * widths).transpose(), (centre + reach_of_stencil * widths).transpose();
  std::vector<int> axes;
  for (int axis = 0; axis < 3; ++axis) {
    if (!mesh.facts().is_flat[axis] && widths[axis] > 0) axes.push_back(axis);
  }
  const auto offset = [&](vtkIdType other, const Eigen::Vector3d& from) -> Eigen::VectorXd {
    return (mesh.centres().col(other) - from)(axes).cwiseQuotient(widths(axes));
  };
  vtkNew<vtkIdList> candidates;
  locator_->FindCellsWithinBounds(box.data(), candidates);
  std::vector<vtkIdType> stencil;
  for (const vtkIdType other : *candidates.Get()) {
    if (offset(other, centre).lpNorm<Eigen::Infinity>() <= reach_of_stencil) stencil.push_back(other);
  }
  Eigen::MatrixXd matrix(stencil.size(), monomials(offset(cell, point)).size());
  Eigen::MatrixXd changes(stencil.size(), field_.values.rows());
  for (int row = 0; row < matrix.rows(); ++row) {
    const Eigen::VectorXd away = offset(stencil[row], point);
    const double weight = 1 / (away.squaredNorm() + 1e-6);  // so that the fit passes through a centre
    matrix.row(row) = weight * monomials(away);
    changes.row(row) = weight * (field_.values.col(stencil[row]) - field_.values.col(cell));
  }
  Eigen::MatrixX4d result = Eigen::MatrixX4d::Zero(field_.values.rows(), 4);
  result.col(0) =
      field_.values.col(cell) + matrix.completeOrthogonalDecomposition().solve(changes).row(0).transpose();
  return result;
}

ExactField FieldProbe::as_exact_field() const {
  const auto components = static_cast<int>(field_.values.rows());
  const auto evaluate = [this, components](std::span<const double> points, double /*time*/,
                                           std::span<double> values) {
    const auto count = std::ssize(points) / 3;
    const Eigen::Map<const Eigen::MatrixX3d> where(points.data(), count, 3);
    Eigen::Map<Eigen::MatrixXd> results(values.data(), count, std::ssize(values) / count);
    for (int q = 0; q < count; ++q) {
      const Eigen::MatrixX4d found = at(where.row(q));
      results.row(q).head(components) = found.col(0);
      if (results.cols() > components)
        results.row(q).tail(3 * components) = found.rightCols<3>().transpose().reshaped();
    }
  };
  return {components, evaluate, evaluate};
}

}  // namespace nsverify::solution_files
