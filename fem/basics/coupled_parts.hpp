// The data of equations that are solved together.
#pragma once

#include <deque>

#include "fem/basics/algebra.hpp"

namespace nsverify {

class BoundaryValues;

namespace detail {

/// One unknown with its own equation. A function of any kind stands in the places of the velocity.
struct CoupledPart {
  FunctionKind kind;
  bool has_pressure;
  const BoundaryValues* boundary;  ///< where it is prescribed; null for nowhere
  Numbers boundary_values;
  Flow value;
  Equation equation{};
};

/// A part's function, or its pressure.
struct CoupledSite {
  int part;
  bool is_pressure = false;

  bool operator==(const CoupledSite&) const = default;
};

/// What the unknown at `trial` adds to the left side of the equation that is tested at `test`.
struct CoupledLink {
  CoupledSite test;
  CoupledSite trial;
  SparseTerms terms;
};

struct CoupledParts {
  std::deque<CoupledPart> parts;
  std::vector<CoupledLink> links;
};

}  // namespace detail
}  // namespace nsverify
