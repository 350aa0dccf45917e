// Says so if the processor lacks the instructions that this library was compiled for.
#include <cstdio>
#include <cstdlib>

#ifdef __AVX2__
namespace {

// It runs before the library's other initialisers, since any of them may use those instructions.
__attribute__((constructor(101), target("arch=x86-64"))) void require_avx2() {
  __builtin_cpu_init();
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") && __builtin_cpu_supports("bmi2"))
    return;
  std::fputs(
      "nsverify: this build needs a processor with AVX2, and this one has none. Build it again after "
      "`cmake --preset release -DNSVERIFY_AVX2=OFF`.\n",
      stderr);
  std::_Exit(2);
}

}  // namespace
#endif
