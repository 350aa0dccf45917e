#include "fem/detail/scalar_solver.hpp"

#include "fem/detail/rough_factors.hpp"
#include "harness/errors.hpp"

namespace nsverify::detail {
namespace {

// PETSc offers most of BoomerAMG's settings only as options.
void choose_multigrid(PC inverse) {
  check(PCSetType(inverse, PCHYPRE));
  check(PCHYPRESetType(inverse, "boomeramg"));
  check(PCSetOptionsPrefix(inverse, "nsverify_"));
  for (const auto& [name, value] : {std::pair{"coarsen_type", "HMIS"},
                                    {"interp_type", "ext+i"},
                                    {"P_max", "4"},
                                    {"strong_threshold", "0.5"},
                                    {"no_CF", "true"}}) {
    check(PetscOptionsSetValue(nullptr, fmt::format("-nsverify_pc_hypre_boomeramg_{}", name).c_str(), value));
  }
  check(PCSetFromOptions(inverse));
}

}  // namespace

// On one rank PETSc's own triangular solves are several times faster than MUMPS's.
void choose_factors(PC inverse, MPI_Comm ranks) {
  check(PCSetType(inverse, PCLU));
  if (size_of(ranks) > 1) {
    check(PCFactorSetMatSolverType(inverse, MATSOLVERMUMPS));
  } else {
    check(PCFactorSetMatOrderingType(inverse, MATORDERINGAMD));
  }
  check(PCFactorSetZeroPivot(inverse, 0));  // it is absolute, and a mass matrix's entries are small
}

void set_up(PC inverse, Mat matrix) {
  check(PCSetOperators(inverse, matrix, matrix));
  check(PCSetUp(inverse));
  PCFailedReason failure = PC_NOERROR;
  check(PCGetFailedReason(inverse, &failure));
  if (failure != PC_NOERROR) throw Breakdown("met a singular matrix");
}

ScalarSolver::ScalarSolver(const Layout& layout, Method method, std::vector<bool> fixed)
    : layout_(layout),
      method_(method),
      fixed_(std::move(fixed)),
      matrix_(layout.ranks(), layout.owned()),
      rows_(layout.matrix_rows(matrix_.first_row(), 1)),
      in_(layout.owned()),
      out_(layout.owned()),
      in_view_(view_as_vec(layout.ranks(), in_)),
      out_view_(view_as_vec(layout.ranks(), out_)) {
  fixed_.resize(layout.local());
  check(PCCreate(layout.ranks(), inverse_.receive()));
  if (method_ == Method::rough_factors && size_of(layout.ranks()) == 1) {
    rough_ = std::make_shared<RoughFactors>();
  } else if (method_ == Method::multigrid) {
    choose_multigrid(inverse_);
  } else if (method_ == Method::sweep) {
    check(PCSetType(inverse_, PCSOR));
  } else {
    choose_factors(inverse_, layout.ranks());
  }
}

void ScalarSolver::set(const Pattern& pattern, const Numbers& values) {
  const auto for_entries = [&](int node, auto add) {
    for_row(pattern, node, [&](int column, int k) {
      const bool identity = fixed_[node] || fixed_[column];
      if (!identity || column == node) add(column, identity ? 1 : values[k]);
    });
  };
  if (rough_) {
    Pattern kept;
    Numbers kept_values;
    for (int node = 0; node < layout_.owned(); ++node) {
      for_entries(node, [&](int column, double value) {
        kept.columns.push_back(column);
        kept_values.push_back(value);
      });
      kept.row_starts.push_back(static_cast<int>(kept.columns.size()));
    }
    return rough_->factor(kept, kept_values);
  }
  Mat matrix = matrix_.fill([&](AssembledMatrix::Entries& entries) {
    for (int node = 0; node < layout_.owned(); ++node) {
      for_entries(node, [&](int column, double value) { entries.add(rows_[node], rows_[column], value); });
    }
  });
  set_up(inverse_, matrix);
}

void ScalarSolver::solve(const double* rhs, double* x, int components) {
  if (rough_) return rough_->solve(rhs, x, components);
  for (int c = 0; c < components; ++c) {
    for (int node = 0; node < layout_.owned(); ++node) in_[node] = rhs[node * components + c];
    check(PCApply(inverse_, in_view_, out_view_));
    for (int node = 0; node < layout_.owned(); ++node) x[node * components + c] = out_[node];
  }
}

}  // namespace nsverify::detail
