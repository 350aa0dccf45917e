#include "fem/measures/transfer.hpp"

#include <algorithm>
#include <cmath>

#include "fem/assembly/tables.hpp"

namespace nsverify {
namespace {

Numbers local_difference(const detail::Layout& layout, Numbers a, const Numbers& b, int components) {
  std::transform(a.begin(), a.end(), b.begin(), a.begin(), std::minus<>());
  return layout.scatter(a, components);
}

// The nodes come in the order in which values are exported.
std::vector<Point> all_nodes(const detail::Layout& layout) {
  Numbers places;
  for (const Point& point : layout.nodes().points) places.insert(places.end(), point.begin(), point.end());
  places = layout.gather(places, 3);
  std::vector<Point> points(layout.total());
  for (std::size_t i = 0; i < places.size(); ++i) points[i / 3][i % 3] = places[i];
  return points;
}

}  // namespace

Numbers export_values(const Space& space, const Velocity& u) {
  return space.tables().velocity.layout().gather(u.values, space.dimension());
}

Numbers export_values(const Space& space, const Pressure& p) {
  return space.tables().pressure.layout().gather(p.values, 1);
}

Numbers export_values(const Space& space, const ScalarFunction& s) {
  return space.tables().velocity.layout().gather(s.values, 1);
}

std::vector<Point> exported_nodes(const Space& space) {
  return all_nodes(space.tables().velocity.layout());
}

ScalarFunction interpolate_scalar(const Space& space, const Shape& scalar) {
  return ScalarFunction(space.tables().velocity.interpolate(scalar, 1, 1));
}

Velocity interpolate(const Space& space, const Shape& velocity) {
  return Velocity(space.tables().velocity.interpolate(velocity, space.dimension(), space.dimension()));
}

Velocity unit_on_side(const Space& space, int side, int component) {
  Velocity unit = space.zero().velocity;
  for (const int node : space.tables().velocity.side_nodes(side))
    unit.values[node * space.dimension() + component] = 1;
  return unit;
}

Flow import_flow(const Space& space, const Numbers& velocity, const Numbers& pressure) {
  return {Velocity(space.tables().velocity.layout().scatter(velocity, space.dimension())),
          Pressure(space.tables().pressure.layout().scatter(pressure, 1))};
}

std::vector<Point> grid_points(const Box& box, const std::array<int, 3>& counts) {
  std::vector<Point> points(counts[0] * counts[1] * counts[2]);
  for (int axis = 0, stride = 1; axis < std::ssize(box); stride *= counts[axis++]) {
    for (int i = 0; i < std::ssize(points); ++i) {
      points[i][axis] =
          box[axis].lower + box[axis].length() * (i / stride % counts[axis] + 0.5) / counts[axis];
    }
  }
  return points;
}

PointEvaluator::PointEvaluator(const Space& space, Field field, const std::vector<Point>& points)
    : layout_(space.shared_tables(),
              &(field == Field::velocity ? space.tables().velocity : space.tables().pressure).layout()),
      components_(field == Field::velocity ? space.dimension() : 1) {
  const detail::Shapes& shapes = *layout_->nodes().shapes;
  for (const auto& [cell, reference, inside] :
       space.tables().mesh->locate(points, !shapes.element().continuous)) {
    if (cell >= 0) {
      cells_.emplace_back(inside_.size(), cell);
      std::ranges::copy(shapes.at(reference, -1), std::back_inserter(weights_));
    }
    inside_.push_back(inside);
  }
}

Numbers PointEvaluator::evaluate(const Numbers& local, int components) const {
  Numbers values(inside_.size() * components);
  auto weight = weights_.begin();
  for (const auto& [point, cell] : cells_) {
    for (const int node : layout_->cells().of(cell)) {
      for (int c = 0; c < components; ++c)
        values[point * components + c] += *weight * local[node * components + c];
      ++weight;
    }
  }
  detail::sum_over(layout_->ranks(), values);
  return values;
}

Numbers PointEvaluator::operator()(const Numbers& exported) const {
  const auto components = static_cast<int>(std::ssize(exported) / layout_->total());
  return evaluate(layout_->scatter(exported, components), components);
}

Numbers PointEvaluator::load_of(const Numbers& weights) const {
  const auto components = static_cast<int>(weights.size() / inside_.size());
  Numbers load(components * layout_->local());
  auto shape = weights_.begin();
  for (const auto& [point, cell] : cells_) {
    for (const int node : layout_->cells().of(cell)) {
      for (int c = 0; c < components; ++c)
        load[node * components + c] += *shape * weights[point * components + c];
      ++shape;
    }
  }
  layout_->add_to_owners(load.data(), components);
  load.resize(components * layout_->owned());
  return load;
}

MeshComparison::MeshComparison(const Space& coarse, const Space& fine)
    : fine_(fine),
      velocity_(coarse, PointEvaluator::Field::velocity, all_nodes(fine.tables().velocity.layout())),
      pressure_(coarse, PointEvaluator::Field::pressure, all_nodes(fine.tables().pressure.layout())) {}

Numbers MeshComparison::on_fine_mesh(const Numbers& coarse) const {
  const detail::Layout& layout = fine_.tables().velocity.layout();
  const Numbers values = velocity_(coarse);
  return layout.scatter(values, static_cast<int>(std::ssize(values) / layout.total()));
}

Pressure MeshComparison::pressure_on_fine_mesh(const Numbers& coarse) const {
  return Pressure(fine_.tables().pressure.layout().scatter(pressure_(coarse), 1));
}

Velocity MeshComparison::velocity_difference(const Numbers& coarse, const Numbers& fine) const {
  return Velocity(field_difference(coarse, fine));
}

Numbers MeshComparison::field_difference(const Numbers& coarse, const Numbers& fine) const {
  const detail::Layout& layout = fine_.tables().velocity.layout();
  return local_difference(layout, velocity_(coarse), fine,
                          static_cast<int>(std::ssize(fine) / layout.total()));
}

Norms MeshComparison::field_norms(const Numbers& difference) const {
  if (difference.size() == fine_.tables().function_size(FunctionKind::vector))
    return norms(Velocity(difference));
  const ScalarFunction s(difference);
  return {fine_.norm(s), std::sqrt(std::abs(fine_.apply(fine_.stiffness() * s, s)))};
}

Norms MeshComparison::norms(const Velocity& difference) const {
  return {fine_.norm(difference),
          std::sqrt(std::abs(fine_.apply(fine_.stiffness() * difference, difference)))};
}

Pressure MeshComparison::pressure_difference(const Numbers& coarse, const Numbers& fine) const {
  return Pressure(local_difference(fine_.tables().pressure.layout(), pressure_(coarse), fine, 1));
}

double MeshComparison::pressure_distance(const Numbers& coarse, const Numbers& fine, bool remove_mean) const {
  const detail::ScalarSpace& space = fine_.tables().pressure;
  Numbers difference = pressure_difference(coarse, fine).values;
  const double mean = remove_mean ? space.means(difference, 1)[0] : 0;
  for (double& value : difference) value -= mean;
  return std::sqrt(
      space.layout().dot(detail::multiply(*space.pattern, space.mass, difference, 1), difference, 1));
}

}  // namespace nsverify
