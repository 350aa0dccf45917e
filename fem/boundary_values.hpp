// The values that the boundary conditions prescribe, of the velocity or a further field.
#pragma once

#include <vector>

#include "fem/space.hpp"
#include "formulas/tape.hpp"

namespace nsverify {

/// The velocity's prescribed values, by nodal interpolation. Where boundaries meet, a wall at rest wins.
/// A slip wall prescribes one component, so it must be perpendicular to an axis.
class BoundaryValues {
 public:
  BoundaryValues(const Space& space, const Problem& problem, double viscosity);
  BoundaryValues(const Space& space, const FurtherField& field, double viscosity);

  /// Zero at all other nodes.
  Numbers values_at(double time) const;
  Velocity at(double time) const { return Velocity(values_at(time)); }

  /// The largest of them.
  double size(double time) const;

  /// Tells for each local node and component whether its value is prescribed.
  const std::vector<bool>& fixed() const { return fixed_; }

  /// Without any, the pressure is determined only up to a constant.
  const std::vector<int>& outflow_sides() const { return outflow_sides_; }

 private:
  struct Part {
    Tape velocity;
    std::vector<int> nodes;
    Numbers points;
  };

  BoundaryValues(const Space& space, const std::vector<Boundary>& boundaries, int components,
                 double viscosity);

  const Space& space_;
  int components_;
  std::vector<Part> parts_;
  std::vector<bool> fixed_;
  std::vector<int> outflow_sides_;
};

}  // namespace nsverify
