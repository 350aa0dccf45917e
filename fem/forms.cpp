#include "fem/forms.hpp"

#include "fem/assembly/bilinear_assembly.hpp"
#include "fem/assembly/linear_assembly.hpp"

namespace nsverify::detail {
namespace {

Region region_of(const FormDomain& domain) {
  const Tables& tables = domain.space.tables();
  if (domain.is_between_cells) return Region::interior_faces(tables);
  return domain.sides ? Region::boundary(tables, *domain.sides) : Region::cells(tables);
}

}  // namespace

Operator bilinear_form_of(const FormDomain& domain, const FormKinds& kinds, const Kernel& kernel) {
  const Tables& tables = domain.space.tables();
  auto [terms, weights] =
      assemble_bilinear(region_of(domain), kinds.trial, kinds.derivatives, kinds.test, kernel);
  Operator form{{},
                tables.space_of(kinds.test).pattern,
                {},
                kinds.test == FunctionKind::pressure ? 1 : tables.dimension,
                weights.mass,
                weights.stiffness,
                weights.grad_div};
  if (domain.is_between_cells) {
    form.across_faces = std::move(terms);
    return form;
  }
  for (const SparseTerm& term : terms) {
    if (term.rows == 1) {
      form.values = MatrixValues::sharing(term.values);
    } else {
      form.couplings.push_back({1, term.values});
    }
  }
  return form;
}

BlockOperator<Velocity, Velocity> block_form_of(const FormDomain& domain, const FormKinds& kinds,
                                                const Kernel& kernel) {
  const Tables& tables = domain.space.tables();
  return {{},
          assemble_bilinear(region_of(domain), kinds.trial, kinds.derivatives, kinds.test, kernel).terms,
          tables.components_of(kinds.test),
          tables.load_size(kinds.test),
          tables.function_size(kinds.trial)};
}

Numbers linear_form_of(const FormDomain& domain, FunctionKind test, const Kernel& kernel) {
  return assemble_linear(region_of(domain), test, kernel);
}

double integral_of(const FormDomain& domain, const Kernel& kernel) {
  return integrate(region_of(domain), kernel);
}

}  // namespace nsverify::detail
