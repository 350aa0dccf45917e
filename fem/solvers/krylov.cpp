#include "fem/solvers/krylov.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "fem/solvers/linear_system.hpp"
#include "fem/solvers/stall.hpp"

namespace nsverify::detail {
namespace {

using End = KrylovMethod::End;

constexpr std::size_t first_stall_window = 12;
constexpr int most_fruitless_restarts = 3;

std::string failure_of(End end) {
  if (end == End::diverged) return "the residual diverged";
  return end == End::broke_down ? "the method broke down" : "the residual stagnated";
}

KrylovMethod::Callbacks maps_of(const LinearSystem& system, Preconditioner& preconditioner, int& matvecs) {
  return {[&](const double* x, double* y) {
            ++matvecs;
            system.apply(x, y);
          },
          [&](const double* r, double* z) { preconditioner.apply(r, z); }};
}

// CGS and BiCGStab test against their first residual. That of a symmetric flow cannot see the other modes,
// and round-off then decides whether they converge. Each restart has other noise, so that it cannot repeat a
// breakdown.
void break_symmetry(const LinearSystem& system, const KrylovMethod::Callbacks& callbacks, int restarts,
                    Numbers& x, Numbers& residual) {
  constexpr double share_of_residual = 1e-5;
  Numbers noise = irregular_numbers(x.size());
  if (!noise.empty()) std::rotate(noise.begin(), noise.begin() + restarts % std::ssize(noise), noise.end());
  system.clear_fixed(noise.data());
  Numbers image(x.size());
  callbacks.multiply(noise.data(), image.data());
  const double scale = share_of_residual * system.norm(residual) / system.norm(image);
  if (!std::isfinite(scale)) return;  // every unknown is prescribed
  add_scaled(x, scale, noise);
  add_scaled(residual, -scale, image);
}

}  // namespace

std::string Krylov::solve(const LinearSystem& system, Preconditioner& preconditioner, const Numbers& rhs,
                          Numbers& x, const KrylovGoal& goal) {
  if (!method_) method_ = petsc().krylov(type_, restart_, system.ranks(), system.size());
  record_ = {.matvecs = 1};
  const double rhs_norm = system.norm(rhs);
  if (rhs_norm == 0) {
    std::fill(x.begin(), x.end(), 0);
    return "";
  }
  Numbers residual = system.residual(rhs, x);
  // A guess that is far larger than the solution leaves more round-off than the goal allows.
  if (system.round_off(x, false) > goal.residual && system.norm(residual) > rhs_norm) {
    std::fill(x.begin(), x.end(), 0);
    residual = rhs;
  }
  double size = system.norm(residual);
  record_.residuals = {size / rhs_norm};
  auto callbacks = maps_of(system, preconditioner, record_.matvecs);
  const bool short_recurrence = type_ != KrylovMethod::Type::gmres;
  std::size_t stall_window = first_stall_window;
  callbacks.monitor = [&](int iteration, double estimate) {
    record_.residuals.resize(record_.iterations + iteration + 1, estimate / rhs_norm);
    const auto since_restart = std::span(record_.residuals).last(iteration + 1);
    return short_recurrence && (has_spiked(since_restart) || has_stalled(since_restart, stall_window));
  };
  if (size <= goal.residual) return "";
  // Where the method stalls or breaks down, or its own residual drifts from the true one, it starts again.
  End last_end = End::stalled;
  for (int fruitless = 0;; ++record_.restarts) {
    if (short_recurrence && last_end != End::reached)
      break_symmetry(system, callbacks, record_.restarts, x, residual);
    Numbers candidate(x.size());
    const auto [end, iterations] = method_->iterate(
        callbacks, residual, candidate, {goal.residual, goal.max_iterations - record_.iterations});
    last_end = end;
    record_.iterations += iterations;
    add_scaled(candidate, 1, x);
    Numbers its_residual = system.residual(rhs, candidate);
    ++record_.matvecs;
    const double its_size = system.norm(its_residual);
    record_.residuals.resize(record_.iterations + 1);
    record_.residuals.back() = its_size / rhs_norm;
    const bool halved = its_size <= size / 2;
    if (its_size < size)
      std::tie(x, residual, size) = std::tuple(std::move(candidate), std::move(its_residual), its_size);
    if (size <= goal.residual) return "";
    if (record_.iterations >= goal.max_iterations) return "the iteration limit was reached";
    if (halved) {
      fruitless = 0;
    } else if (end == End::stalled) {
      stall_window *= 2;  // it may be a plateau that the method would leave by itself
    } else if (++fruitless > most_fruitless_restarts) {
      return failure_of(end);
    }
  }
}

double Krylov::condition_number(const LinearSystem& system, Preconditioner& preconditioner) {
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
