// The parts of an operator that treat the components differently.
#pragma once

#include <functional>

#include "fem/basics/algebra.hpp"

namespace nsverify::detail {

/// Blocks whose product has a faster way than reading them.
struct KnownCoupling {
  std::shared_ptr<const Numbers> blocks;
  double largest_entry;
  std::function<void(double factor, const double* x, double* y)> add_product;
};

/// y += C x, for the sum C of its couplings.
void add_coupling_products(const Operator& form, const double* x, double* y);

/// A bound on this rank's entries of C.
double largest_in_couplings(const Operator& form);

}  // namespace nsverify::detail
