if(NOT CMAKE_BUILD_TYPE AND PROJECT_IS_TOP_LEVEL)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
elseif(NOT CMAKE_BUILD_TYPE)
  add_compile_options(-O3 -DNDEBUG) # the choice for the project around this one is not ours
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

find_program(NSVERIFY_CCACHE ccache)
if(NSVERIFY_CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_CXX_COMPILER_LAUNCHER ${NSVERIFY_CCACHE})
endif()

# The default linker spends seconds on the hundreds of libraries behind deal.II, PETSc and Gmsh.
include(CheckLinkerFlag)
check_linker_flag(CXX -fuse-ld=mold NSVERIFY_HAS_MOLD)
if(NSVERIFY_HAS_MOLD)
  add_link_options(-fuse-ld=mold)
endif()

include(CheckSourceRuns)
check_source_runs(C "int main(void) { return !__builtin_cpu_supports(\"x86-64-v3\"); }" NSVERIFY_HAS_AVX2)
option(NSVERIFY_AVX2 "Use AVX2, which this machine has and those that run the program must have" ${NSVERIFY_HAS_AVX2})

# The store tells builds apart by it.
add_link_options(LINKER:--build-id)

add_compile_options(-Wall -Wextra -Wpedantic -Wshadow $<$<BOOL:${NSVERIFY_WERROR}>:-Werror>)
