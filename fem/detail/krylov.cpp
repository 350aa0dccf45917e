#include "fem/detail/krylov.hpp"

#include <cmath>

#include "fem/detail/saddle_system.hpp"

namespace nsverify::detail {
namespace {

// CGS's residuals rise by many orders before they fall. Past this factor round-off has ruined the iterate.
constexpr double divergence_factor = 1e16;

// PETSc is C: no exception may pass through it.
template <class Map>
PetscErrorCode map_vector(Vec in, Vec out, Map map) noexcept {
  const double* x = nullptr;
  double* y = nullptr;
  PetscErrorCode status = 0;
  VecGetArrayRead(in, &x);
  VecGetArrayWrite(out, &y);
  try {
    map(x, y);
  } catch (const std::exception&) {
    status = PETSC_ERR_LIB;
  }
  VecRestoreArrayWrite(out, &y);
  VecRestoreArrayRead(in, &x);
  return status;
}

}  // namespace

void Krylov::attach(const SaddleSystem& system, Preconditioner& preconditioner) {
  system_ = &system;
  preconditioner_ = &preconditioner;
  if (method_ != nullptr) return;

  PetscErrorCode (*const multiply)(Mat, Vec, Vec) = [](Mat matrix, Vec in, Vec out) {
    Krylov* self = nullptr;
    MatShellGetContext(matrix, &self);
    ++self->record_.matvecs;
    return map_vector(in, out, [&](const double* x, double* y) { self->system_->apply(x, y); });
  };
  const auto precondition = [](PC shell, Vec in, Vec out) {
    Krylov* self = nullptr;
    PCShellGetContext(shell, &self);
    return map_vector(in, out, [&](const double* r, double* z) { self->preconditioner_->apply(r, z); });
  };
  const auto monitor = [](KSP, PetscInt, PetscReal residual, void* context) -> PetscErrorCode {
    auto* self = static_cast<Krylov*>(context);
    PetscInt iteration = 0;
    KSPGetIterationNumber(self->method_, &iteration);
    self->record_.residuals.resize(self->record_.iterations + iteration + 1, residual / self->rhs_norm_);
    return 0;
  };

  check(MatCreateShell(system.ranks(), system.size(), system.size(), PETSC_DETERMINE, PETSC_DETERMINE, this,
                       matrix_.receive()));
  check(MatShellSetOperation(matrix_, MATOP_MULT, reinterpret_cast<void (*)()>(multiply)));
  check(KSPCreate(system.ranks(), method_.receive()));
  check(KSPSetOperators(method_, matrix_, matrix_));
  check(KSPSetType(method_, type_));
  if (restart_ > 0) check(KSPGMRESSetRestart(method_, restart_));
  check(KSPSetPCSide(method_, PC_RIGHT));
  check(KSPSetNormType(method_, KSP_NORM_UNPRECONDITIONED));
  check(KSPMonitorSet(method_, monitor, this, nullptr));
  PC shell = nullptr;
  check(KSPGetPC(method_, &shell));
  check(PCSetType(shell, PCSHELL));
  check(PCShellSetContext(shell, this));
  check(PCShellSetApply(shell, precondition));
}

KSPConvergedReason Krylov::iterate(const Numbers& rhs, Numbers& x, const Goal& goal) {
  check(KSPSetTolerances(method_, 0, goal.residual, divergence_factor, goal.max_iterations));
  const PetscErrorCode status =
      KSPSolve(method_, view_as_vec(system_->ranks(), rhs), view_as_vec(system_->ranks(), x));
  PetscInt iterations = 0;
  KSPConvergedReason reason = KSP_CONVERGED_ITERATING;
  check(KSPGetIterationNumber(method_, &iterations));
  check(KSPGetConvergedReason(method_, &reason));
  record_.iterations += iterations;
  // PETSc's BiCGStab raises an error where the others report a breakdown.
  if (status == PETSC_ERR_PLIB || status == PETSC_ERR_NOT_CONVERGED) return KSP_DIVERGED_BREAKDOWN;
  check(status);
  return reason;
}

std::string Krylov::solve(const SaddleSystem& system, Preconditioner& preconditioner, const Numbers& rhs,
                          Numbers& x, const Goal& goal) {
  attach(system, preconditioner);
  record_ = {.matvecs = 1};
  rhs_norm_ = system.norm(rhs);
  if (rhs_norm_ == 0) {
    std::fill(x.begin(), x.end(), 0);
    return "";
  }
  Numbers residual = system.residual(rhs, x);
  double size = system.norm(residual);
  record_.residuals = {size / rhs_norm_};
  // A method's own, recursive residual drifts from the true one; then it starts again from where it is.
  while (size > goal.residual) {
    if (record_.iterations >= goal.max_iterations) return "the iteration limit was reached";
    Numbers candidate(x.size());
    const auto reason =
        iterate(residual, candidate, {goal.residual, goal.max_iterations - record_.iterations});
    add_scaled(candidate, 1, x);
    residual = system.residual(rhs, candidate);
    ++record_.matvecs;
    const double before = std::exchange(size, system.norm(residual));
    record_.residuals.back() = size / rhs_norm_;
    if (size < before) x = candidate;
    if (size <= goal.residual) break;
    if (reason == KSP_DIVERGED_ITS) return "the iteration limit was reached";
    if (reason == KSP_DIVERGED_DTOL || !std::isfinite(size)) return "the residual diverged";
    if (reason < 0) return "the method broke down";
    if (size > before / 2) return "the residual stagnated";
  }
  return "";
}

bool Krylov::correct(const SaddleSystem& system, Preconditioner& preconditioner, const Numbers& residual,
                     Numbers& change, const Goal& goal) {
  attach(system, preconditioner);
  record_ = {};
  return iterate(residual, change, goal) > 0;
}

double Krylov::condition_number(const SaddleSystem& system, Preconditioner& preconditioner) {
  constexpr double reduction = 1e-8;
  Numbers rhs = irregular_numbers(system.size());
  system.make_solvable(rhs);

  Krylov gmres(KSPGMRES, condition_iterations + 1);
  gmres.attach(system, preconditioner);
  check(KSPGMRESSetCGSRefinementType(gmres.method_, KSP_GMRES_CGS_REFINE_IFNEEDED));
  check(KSPSetComputeSingularValues(gmres.method_, PETSC_TRUE));
  Numbers x(rhs.size());
  gmres.iterate(rhs, x, {reduction * system.norm(rhs), condition_iterations});
  double largest = 0;
  double smallest = 0;
  check(KSPComputeExtremeSingularValues(gmres.method_, &largest, &smallest));
  return largest / smallest;
}

}  // namespace nsverify::detail
