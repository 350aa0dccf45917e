#include "fem/petsc/module.hpp"

#include <cstdlib>

#include "fem/petsc/objects.hpp"

namespace nsverify::detail {

void start_petsc() {
  if (PetscInitializeCalled != PETSC_FALSE) return;
  // No .petscrc file may change the results, and a crash is the harness's to report.
  check(PetscOptionsSetValue(nullptr, "-skip_petscrc", nullptr));
  check(PetscOptionsSetValue(nullptr, "-no_signal_handler", nullptr));
  check(PetscInitializeNoArguments());
  check(PetscPushErrorHandler(PetscReturnErrorHandler, nullptr));
  const auto stop = [] { PetscFinalize(); };
  std::atexit(stop);
  std::at_quick_exit(stop);
}

const Petsc nsverify_petsc{make_inverse, make_krylov};

}  // namespace nsverify::detail
