// What is measured of a field in one pass over the cells.
#pragma once

namespace nsverify {

/// Integrals of a field over the whole domain. The last three exist only for a velocity.
struct FieldIntegrals {
  double square = 0;
  double gradient_square = 0;
  double curl_square = 0;
  double divergence_square = 0;
  double helicity = 0;  ///< (u, curl u); 0 in 2D
};

}  // namespace nsverify
