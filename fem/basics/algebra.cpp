#include "fem/basics/algebra.hpp"

#include "fem/basics/couplings.hpp"
#include "fem/basics/pattern.hpp"
#include "harness/support/errors.hpp"

namespace nsverify {
namespace {

Numbers product_with(const Operator& form, const Numbers& x, int components) {
  if (!form.pattern) blame_scheme("it applies an operator that has no terms");
  const std::size_t rows = form.pattern->rows() * components;
  if (x.size() < rows) require_size(x.size(), rows);
  Numbers y(rows);
  if (!form.values.empty()) form.values.multiply(*form.pattern, x.data(), y.data(), components);
  detail::add_coupling_products(form, x.data(), y.data());
  detail::add_products(form.across_faces, 1, x.data(), y, components);
  return y;
}

}  // namespace

void require_size(std::size_t size, std::size_t expected) {
  if (size == expected) return;
  if (size == 0 || expected == 0)
    blame_scheme("it uses a function or load that has no values; start one from space.zero() or zero_load()");
  blame_scheme("it uses a function or load with {} values where {} are needed", size, expected);
}

Operator& Operator::add(double factor, const Operator& other) {
  if (!other.pattern) return *this;
  if (pattern && pattern != other.pattern) blame_scheme("it adds the operators of two spaces");
  pattern = other.pattern;
  dimension = other.dimension;
  values.add(factor, other.values);
  for (const auto& [its_factor, blocks] : std::vector(other.couplings)) {
    auto same = std::ranges::find(couplings, blocks, &Coupling::blocks);
    if (same == couplings.end()) same = couplings.insert(same, {0, blocks});
    same->factor += factor * its_factor;
  }
  detail::add_terms(across_faces, factor, other.across_faces);
  if (other.known_coupling) known_coupling = other.known_coupling;
  mass_weight += factor * other.mass_weight;
  stiffness_weight += factor * other.stiffness_weight;
  grad_div_weight += factor * other.grad_div_weight;
  return *this;
}

Operator& Operator::scale(double factor) {
  values.scale(factor);
  for (Coupling& coupling : couplings) coupling.factor *= factor;
  detail::scale_terms(across_faces, factor);
  mass_weight *= factor;
  stiffness_weight *= factor;
  grad_div_weight *= factor;
  return *this;
}

Load operator*(const Operator& form, const Velocity& u) {
  return Load(product_with(form, u.values, form.dimension));
}

ScalarLoad operator*(const Operator& form, const ScalarFunction& s) {
  detail::require_scalar_form(form);
  return ScalarLoad(product_with(form, s.values, 1));
}

void detail::require_scalar_form(const Operator& form) {
  const auto has_blocks = [](const SparseTerm& term) { return term.rows > 1; };
  if (!form.couplings.empty() || std::ranges::any_of(form.across_faces, has_blocks))
    blame_scheme("it applies to a scalar an operator that couples the components of a vector");
}

detail::SparseTerms detail::terms_of(const Operator& form) {
  SparseTerms terms = form.across_faces;
  if (!form.values.empty()) {
    const auto values = std::make_shared<const MatrixValues>(form.values);
    terms.push_back({1, form.pattern, {values, &values->entries()}});
  }
  for (const auto& [factor, blocks] : form.couplings)
    terms.push_back({factor, form.pattern, blocks, form.dimension, form.dimension});
  return terms;
}

PressureOperator& PressureOperator::add(double factor, const PressureOperator& other) {
  scalar.add(factor, other.scalar);
  return *this;
}

PressureOperator& PressureOperator::scale(double factor) {
  scalar.scale(factor);
  return *this;
}

PressureLoad operator*(const PressureOperator& form, const Pressure& p) {
  return PressureLoad(product_with(form.scalar, p.values, 1));
}

}  // namespace nsverify
