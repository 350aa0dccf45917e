// Assembles a scheme's own bilinear forms.
#pragma once

#include "fem/assembly/kernel_calls.hpp"

namespace nsverify::detail {

struct AssembledForm {
  /// The means over the cells of its coefficients of (u, v), (grad u, grad v) and (div u, div v).
  struct Weights {
    double mass = 0;
    double stiffness = 0;
    double grad_div = 0;
  };

  /// A scalar matrix for where it treats all components alike, and one of blocks for the rest. All ranks get
  /// the same ones, since solvers choose by them.
  SparseTerms terms{};
  Weights weights{};
};

/// `derivatives` is the highest order of the unknown's.
AssembledForm assemble_bilinear(const Region& region, FunctionKind trial, int derivatives, FunctionKind test,
                                const Kernel& kernel);

}  // namespace nsverify::detail
