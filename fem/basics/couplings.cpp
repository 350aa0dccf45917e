#include "fem/basics/couplings.hpp"

#include <cmath>

#include "fem/basics/pattern.hpp"

namespace nsverify::detail {
namespace {

bool is_known(const Operator& form, const Operator::Coupling& coupling) {
  return form.known_coupling && form.known_coupling->blocks == coupling.blocks;
}

}  // namespace

void add_coupling_products(const Operator& form, const double* x, double* y) {
  for (const Operator::Coupling& each : form.couplings) {
    if (is_known(form, each)) {
      form.known_coupling->add_product(each.factor, x, y);
    } else {
      add_block_product(*form.pattern, *each.blocks, form.dimension, each.factor, x, y);
    }
  }
}

double largest_in_couplings(const Operator& form) {
  double sum = 0;
  for (const Operator::Coupling& each : form.couplings) {
    sum += std::abs(each.factor) *
           (is_known(form, each) ? form.known_coupling->largest_entry : largest_magnitude(*each.blocks));
  }
  return sum;
}

}  // namespace nsverify::detail
