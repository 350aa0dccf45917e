#include <cmath>

#include "fem/solvers/petsc/module.hpp"
#include "fem/solvers/petsc/objects.hpp"
#include "harness/support/errors.hpp"

namespace nsverify::detail {
namespace {

// MUMPS's controls and codes, from its manual.
constexpr int ordering_control = 7;
constexpr int approximate_minimum_fill = 2;
constexpr int pord = 4;
constexpr int extra_workspace_control = 14;
constexpr int singular = -10;

constexpr int max_workspace_percent = 20000;

// PETSc may be built with indices of 64 bits.
std::vector<PetscInt> as_petsc_indices(std::vector<int> indices) {
  return {indices.begin(), indices.end()};
}

class AssembledInverse : public MatrixInverse {
 public:
  AssembledInverse(MPI_Comm ranks, int owned_rows) : ranks_(ranks), rows_(owned_rows) {}

  void set(const std::function<void(MatrixEntries&)>& list_entries) final {
    assemble(list_entries);
    invert(matrix_);
  }

 protected:
  virtual void invert(Mat matrix) = 0;

  MPI_Comm ranks() const { return ranks_; }
  std::span<const double> own_part(const double* vector) const {
    return {vector, static_cast<std::size_t>(rows_)};
  }

 private:
  void assemble(const std::function<void(MatrixEntries&)>& list_entries) {
    MatrixEntries entries{.with_places = matrix_ == nullptr};
    entries.values.reserve(entry_count_);
    list_entries(entries);
    if (entries.with_places) {
      entry_count_ = entries.values.size();
      check(MatCreate(ranks_, matrix_.receive()));
      check(MatSetSizes(matrix_, rows_, rows_, PETSC_DETERMINE, PETSC_DETERMINE));
      check(MatSetType(matrix_, MATAIJ));
      auto rows = as_petsc_indices(std::move(entries.rows));
      auto columns = as_petsc_indices(std::move(entries.columns));
      check(MatSetPreallocationCOO(matrix_, std::ssize(rows), rows.data(), columns.data()));
    }
    check(MatSetValuesCOO(matrix_, entries.values.data(), INSERT_VALUES));
  }

  MPI_Comm ranks_;
  int rows_;
  std::size_t entry_count_ = 0;
  OwnedMat matrix_;
};

// The ordering is found once.
class Mumps : public AssembledInverse {
 public:
  using AssembledInverse::AssembledInverse;

  void solve(const double* rhs, double* x) const override {
    check(MatSolve(factors_, view_as_vec(ranks(), own_part(rhs)), view_as_vec(ranks(), own_part(x))));
  }

 private:
  void analyse(Mat matrix, const MatFactorInfo& options) {
    PetscInt rows = 0;
    MatInfo counts;
    check(MatGetSize(matrix, &rows, nullptr));
    check(MatGetInfo(matrix, MAT_GLOBAL_SUM, &counts));
    check(MatGetFactor(matrix, MATSOLVERMUMPS, MAT_FACTOR_LU, factors_.receive()));
    // MUMPS's own choice, Scotch, is seeded at random. PORD fails on a dense graph, as of a tiny mesh.
    const bool sparse = counts.nz_used < 0.02 * std::pow(rows, 2);
    check(MatMumpsSetIcntl(factors_, ordering_control, sparse ? pord : approximate_minimum_fill));
    check(MatMumpsSetIcntl(factors_, extra_workspace_control, extra_workspace_percent_));
    check(MatLUFactorSymbolic(factors_, matrix, nullptr, nullptr, &options));
  }

  void invert(Mat matrix) override {
    MatFactorInfo options;
    check(MatFactorInfoInitialize(&options));
    while (true) {
      if (factors_ == nullptr) analyse(matrix, options);
      PetscInt status = 0;
      check(MatLUFactorNumeric(factors_, matrix, &options));
      check(MatMumpsGetInfog(factors_, 1, &status));
      if (status >= 0) return;
      factors_ = {};  // after a failure PETSc does not call MUMPS again
      if (status == singular) throw Breakdown("met a singular matrix");
      // Pivoting on the zero block may need more room than the analysis foresaw.
      extra_workspace_percent_ *= 4;
      if (extra_workspace_percent_ > max_workspace_percent) throw std::bad_alloc();
    }
  }

  int extra_workspace_percent_ = 40;
  OwnedMat factors_;
};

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

// On one rank PETSc's own triangular solves are several times faster than MUMPS's.
void choose_factors(PC inverse, bool one_rank) {
  check(PCSetType(inverse, PCLU));
  check(one_rank ? PCFactorSetMatOrderingType(inverse, MATORDERINGAMD)
                 : PCFactorSetMatSolverType(inverse, MATSOLVERMUMPS));
  check(PCFactorSetZeroPivot(inverse, 0));  // it is absolute, and a mass matrix's entries are small
}

class FactorsOrMultigrid : public AssembledInverse {
 public:
  FactorsOrMultigrid(Method method, MPI_Comm ranks, int owned_rows)
      : AssembledInverse(ranks, owned_rows), method_(method) {}

  void solve(const double* rhs, double* x) const override {
    check(PCApply(inverse_, view_as_vec(ranks(), own_part(rhs)), view_as_vec(ranks(), own_part(x))));
  }

 private:
  void invert(Mat matrix) override {
    if (inverse_ == nullptr) {
      check(PCCreate(ranks(), inverse_.receive()));
      method_ == Method::multigrid ? choose_multigrid(inverse_)
                                   : choose_factors(inverse_, is_one_rank(ranks()));
    }
    check(PCSetOperators(inverse_, matrix, matrix));
    check(PCSetUp(inverse_));
    PCFailedReason failure = PC_NOERROR;
    check(PCGetFailedReason(inverse_, &failure));
    if (failure != PC_NOERROR) throw Breakdown("met a singular matrix");
  }

  Method method_;
  OwnedPc inverse_;
};

class IncompleteFactors : public AssembledInverse {
 public:
  using AssembledInverse::AssembledInverse;

  void solve(const double* rhs, double* x) const override {
    check(PCApply(factors_, view_as_vec(PETSC_COMM_SELF, own_part(rhs)),
                  view_as_vec(PETSC_COMM_SELF, own_part(x))));
  }

 private:
  void invert(Mat matrix) override {
    Mat own_block = nullptr;
    check(MatGetDiagonalBlock(matrix, &own_block));
    check(PCCreate(PETSC_COMM_SELF, factors_.receive()));
    check(PCSetType(factors_, PCILU));
    // PETSc's test for a zero pivot is absolute, and the entries shrink with the cells.
    check(PCFactorSetZeroPivot(factors_, 1e-30));
    check(PCFactorSetShiftType(factors_, MAT_SHIFT_NONZERO));
    check(PCSetOperators(factors_, own_block, own_block));
    check(PCSetUp(factors_));
  }

  OwnedPc factors_;
};

}  // namespace

std::unique_ptr<MatrixInverse> make_inverse(MatrixInverse::Method method, MPI_Comm ranks, int owned_rows) {
  start_petsc();
  if (method == MatrixInverse::Method::pivoted_lu) return std::make_unique<Mumps>(ranks, owned_rows);
  if (method == MatrixInverse::Method::incomplete_lu)
    return std::make_unique<IncompleteFactors>(ranks, owned_rows);
  return std::make_unique<FactorsOrMultigrid>(method, ranks, owned_rows);
}

}  // namespace nsverify::detail
