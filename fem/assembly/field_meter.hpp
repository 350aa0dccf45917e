// A field's norms, cell by cell.
#pragma once

#include "fem/assembly/lane_table.hpp"
#include "fem/assembly/moments.hpp"
#include "fem/basics/field_integrals.hpp"

namespace nsverify::detail {

/// It reads a fraction of the memory that products with the mass and the stiffness would.
class FieldMeter {
 public:
  FieldMeter(const Basis& basis, const CellBatches& batches);

  /// The squared L2 norm of a field with up to three components.
  double square(const Numbers& field, int components) const;

  /// The squared L2 norm of the gradient, for a field with a component for each axis.
  double gradient_square(const Numbers& field) const;
  FieldIntegrals all(const Numbers& field) const;

  const Moments& moments() const { return moments_; }

 private:
  struct Tabulated {
    explicit Tabulated(const Moments& moments);

    LaneTable values;
    LaneTable slopes;  // by row of the moments, and then by axis
  };

  template <int components, bool with_values, bool with_slopes>
  FieldIntegrals integrate(const Numbers& field) const;

  const Layout& layout_;
  const CellBatches& batches_;
  Moments moments_;
  Tabulated on_affine_cells_;
  Tabulated on_any_cells_;
};

}  // namespace nsverify::detail
