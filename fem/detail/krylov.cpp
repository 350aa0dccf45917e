#include "fem/detail/krylov.hpp"

#include <cmath>

#include "fem/detail/saddle_system.hpp"

namespace nsverify::detail {
namespace {

KrylovMethod::Callbacks maps_of(const SaddleSystem& system, Preconditioner& preconditioner, int& matvecs) {
  return {[&](const double* x, double* y) {
            ++matvecs;
            system.apply(x, y);
          },
          [&](const double* r, double* z) { preconditioner.apply(r, z); }};
}

// CGS and BiCGStab test against their first residual. That of a symmetric flow cannot see the other modes,
// and round-off then decides whether they converge.
void break_symmetry(const SaddleSystem& system, const KrylovMethod::Callbacks& callbacks, Numbers& x,
                    Numbers& residual) {
  constexpr double share_of_residual = 1e-5;
  Numbers noise = irregular_numbers(x.size());
  system.clear_fixed(noise.data());
  Numbers image(x.size());
  callbacks.multiply(noise.data(), image.data());
  const double scale = share_of_residual * system.norm(residual) / system.norm(image);
  if (!std::isfinite(scale)) return;  // every unknown is prescribed
  add_scaled(x, scale, noise);
  add_scaled(residual, -scale, image);
}

}  // namespace

std::string Krylov::solve(const SaddleSystem& system, Preconditioner& preconditioner, const Numbers& rhs,
                          Numbers& x, const KrylovGoal& goal) {
  using End = KrylovMethod::End;
  if (!method_) method_ = petsc().krylov(type_, restart_, system.ranks(), system.size());
  record_ = {.matvecs = 1};
  const double rhs_norm = system.norm(rhs);
  if (rhs_norm == 0) {
    std::fill(x.begin(), x.end(), 0);
    return "";
  }
  Numbers residual = system.residual(rhs, x);
  double size = system.norm(residual);
  record_.residuals = {size / rhs_norm};
  auto callbacks = maps_of(system, preconditioner, record_.matvecs);
  callbacks.monitor = [&](int iteration, double estimate) {
    record_.residuals.resize(record_.iterations + iteration + 1, estimate / rhs_norm);
  };
  if (size > goal.residual && type_ != KrylovMethod::Type::gmres)
    break_symmetry(system, callbacks, x, residual);
  // A method's own, recursive residual drifts from the true one; then it starts again from where it is.
  while (size > goal.residual) {
    if (record_.iterations >= goal.max_iterations) return "the iteration limit was reached";
    Numbers candidate(x.size());
    const auto [end, iterations] = method_->iterate(
        callbacks, residual, candidate, {goal.residual, goal.max_iterations - record_.iterations});
    record_.iterations += iterations;
    add_scaled(candidate, 1, x);
    residual = system.residual(rhs, candidate);
    ++record_.matvecs;
    const double before = std::exchange(size, system.norm(residual));
    record_.residuals.back() = size / rhs_norm;
    if (size < before) x = candidate;
    if (size <= goal.residual) break;
    if (end == End::iteration_limit) return "the iteration limit was reached";
    if (end == End::diverged || !std::isfinite(size)) return "the residual diverged";
    if (end == End::broke_down) return "the method broke down";
    if (size > before / 2) return "the residual stagnated";
  }
  return "";
}

double Krylov::condition_number(const SaddleSystem& system, Preconditioner& preconditioner) {
  constexpr double reduction = 1e-8;
  Numbers rhs = irregular_numbers(system.size());
  system.make_solvable(rhs);
  int matvecs = 0;
  return petsc()
      .krylov(KrylovMethod::Type::gmres, condition_iterations + 1, system.ranks(), system.size())
      ->condition_number(maps_of(system, preconditioner, matvecs), rhs,
                         {reduction * system.norm(rhs), condition_iterations});
}

}  // namespace nsverify::detail
