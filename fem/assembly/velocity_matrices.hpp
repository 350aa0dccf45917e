// The scalar matrices of the usual forms on the velocity: assembled, or matrix-free where that pays.
#pragma once

#include "fem/assembly/tables.hpp"

namespace nsverify::detail {

/// They keep the tables alive.
MatrixValues mass_matrix(const std::shared_ptr<const Tables>& tables);
MatrixValues stiffness_matrix(const std::shared_ptr<const Tables>& tables);
MatrixValues convection_matrix(const std::shared_ptr<const Tables>& tables, const Numbers& w);

}  // namespace nsverify::detail
