#include "harness/support/modules.hpp"

#include <dlfcn.h>

#include <cstdlib>

#include "harness/support/errors.hpp"

namespace nsverify {
namespace {

// The libraries behind a module read these as they load. A BLAS with threads sums in another order for each
// number of cores, and its threads do not survive the fork of a worker. deal.II's own variable would limit
// our threads too, and it throws if that is empty.
void keep_libraries_to_one_thread() {
  for (const char* name : {"OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "BLIS_NUM_THREADS", "OMP_NUM_THREADS"})
    setenv(name, "1", 1);
  unsetenv("DEAL_II_NUM_THREADS");
}

}  // namespace

std::filesystem::path modules_folder() {
  static const char in_this_library = 0;
  Dl_info library{};
  dladdr(&in_this_library, &library);
  return std::filesystem::path(library.dli_fname).replace_filename("nsverify");
}

void* module_symbol(const std::string& module, const char* symbol) {
  keep_libraries_to_one_thread();
  void* loaded = dlopen((modules_folder() / (module + ".so")).c_str(), RTLD_LAZY);
  void* address = loaded != nullptr ? dlsym(loaded, symbol) : nullptr;
  if (address == nullptr) refuse("the program's {} module cannot be loaded: {}", module, dlerror());
  return address;
}

}  // namespace nsverify
