find_package(Eigen3 REQUIRED NO_MODULE) # asking for 3.4 would refuse 5
if(Eigen3_VERSION VERSION_LESS 3.4)
  message(FATAL_ERROR "nsverify needs Eigen 3.4 or newer, and found ${Eigen3_VERSION}.")
endif()
pkg_check_modules(PETSC REQUIRED IMPORTED_TARGET PETSc>=3.18)
pkg_search_module(MPI_C REQUIRED IMPORTED_TARGET mpi-c ompi-c mpich) # the first is Debian's
pkg_check_modules(FFTW REQUIRED IMPORTED_TARGET fftw3)
find_path(CAMD_INCLUDE_DIR camd.h PATH_SUFFIXES suitesparse REQUIRED)
find_library(CAMD_LIBRARY camd REQUIRED)
find_library(METIS_LIBRARY metis REQUIRED)
find_package(TBB 2021 REQUIRED)

# What the headers of namespace detail need. The others expose none of it.
add_library(nsverify_fem_detail INTERFACE)
target_link_libraries(nsverify_fem_detail INTERFACE Eigen3::Eigen PkgConfig::MPI_C)
target_compile_definitions(nsverify_fem_detail INTERFACE OMPI_SKIP_MPICXX)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/(deal_ii|petsc)/[^/]*$")
nsverify_library(fem ${sources})
nsverify_compile_in_batches(nsverify_fem)
# In a batch GCC takes a source for a header, where a private class may not hold a type of its own file.
target_compile_options(nsverify_fem PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
target_include_directories(nsverify_fem SYSTEM PRIVATE ${CAMD_INCLUDE_DIR})
target_link_libraries(nsverify_fem PUBLIC nsverify::problems PRIVATE nsverify_fem_detail PkgConfig::FFTW TBB::tbb ${METIS_LIBRARY} ${CAMD_LIBRARY})
target_link_options(nsverify_fem PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
target_compile_definitions(nsverify_fem PRIVATE NSVERIFY_PETSC_VERSION="${PETSC_VERSION}"
                           NSVERIFY_DEAL_II_VERSION="${DEAL_II_PACKAGE_VERSION}")
if(DEAL_II_PACKAGE_VERSION VERSION_GREATER_EQUAL 9.6)
  target_compile_definitions(nsverify_fem PRIVATE NSVERIFY_HAS_CUBIC_SIMPLICES)
endif()
if(DEAL_II_WITH_TASKFLOW)
  target_compile_definitions(nsverify_fem PRIVATE NSVERIFY_DEAL_II_STARTS_THREADS)
endif()
if(NSVERIFY_AVX2)
  # Eigen's alignment follows this flag, so all code that shares its matrices must have it.
  target_compile_options(nsverify_fem_detail INTERFACE -march=x86-64-v3)
endif()
nsverify_module(solvers/petsc nsverify_fem nsverify_fem_detail PkgConfig::PETSC)
nsverify_module(mesh/deal_ii nsverify_fem nsverify::problems nsverify_with_deal_ii)
