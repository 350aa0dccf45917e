#include "fem/boundary_values.hpp"

#include "fem/assembly/tables.hpp"
#include "problems/sampling.hpp"

namespace nsverify {

BoundaryValues::BoundaryValues(const Space& space, const std::vector<Boundary>& boundaries, int components,
                               double viscosity)
    : space_(space), components_(components), fixed_(components * space.tables().velocity.layout().local()) {
  const int d = components;
  const detail::Basis& basis = space.tables().velocity;
  for (const auto type : {Boundary::Type::no_slip, Boundary::Type::velocity}) {
    for (const auto& boundary : boundaries) {
      if (boundary.type != type) continue;
      std::vector<int> nodes;
      for (const int node : basis.side_nodes(boundary.side)) {
        if (!fixed_[node * d]) nodes.push_back(node);
        std::fill_n(fixed_.begin() + node * d, d, true);
      }
      if (nodes.empty()) continue;
      const detail::PointValues points = basis.points()(nodes, Eigen::seqN(0, basis.points().cols()));
      parts_.push_back(
          {Tape(boundary.velocity, viscosity), nodes, {points.data(), points.data() + points.size()}});
    }
  }
  for (const auto& boundary : boundaries) {
    if (boundary.type == Boundary::Type::outflow) outflow_sides_.push_back(boundary.side);
  }
}

BoundaryValues::BoundaryValues(const Space& space, const FurtherField& field, double viscosity)
    : BoundaryValues(space, field.boundaries, field.equation.components(space.dimension()), viscosity) {}

BoundaryValues::BoundaryValues(const Space& space, const Problem& problem, double viscosity)
    : BoundaryValues(space, problem.boundaries, space.dimension(), viscosity) {
  for (const auto& boundary : problem.boundaries) {
    const int axis = boundary.type == Boundary::Type::slip ? normal_axis(problem, boundary.side) : -1;
    if (axis < 0) continue;
    for (const int node : space.tables().velocity.side_nodes(boundary.side))
      fixed_[node * components_ + axis] = true;
  }
}

double BoundaryValues::size(double time) const {
  return detail::max_over(space_.tables().ranks, largest_magnitude(values_at(time)));
}

Numbers BoundaryValues::values_at(double time) const {
  Numbers result(fixed_.size());
  for (const auto& [velocity, nodes, points] : parts_) {
    Numbers values(components_ * nodes.size());
    velocity.evaluate(points, time, values);
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      for (int c = 0; c < components_; ++c) result[nodes[i] * components_ + c] = values[c * nodes.size() + i];
    }
  }
  return result;
}

}  // namespace nsverify
