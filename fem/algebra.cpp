#include "fem/algebra.hpp"

#include "fem/detail/pattern.hpp"

namespace nsverify {

Operator& Operator::add(double factor, const Operator& other) {
  assert(pattern == other.pattern);
  add_scaled(values, factor, other.values);
  return *this;
}

Operator& Operator::scale(double factor) {
  for (double& value : values) value *= factor;
  return *this;
}

Load operator*(const Operator& form, const Velocity& u) {
  return Load(detail::multiply(*form.pattern, form.values, u.values, form.dimension));
}

}  // namespace nsverify
