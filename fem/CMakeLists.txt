find_package(Eigen3 3.4 REQUIRED NO_MODULE)
pkg_check_modules(PETSC REQUIRED IMPORTED_TARGET PETSc>=3.18 mpi-c)

pkg_check_modules(FFTW REQUIRED IMPORTED_TARGET fftw3)

find_path(UMFPACK_INCLUDE_DIR umfpack.h PATH_SUFFIXES suitesparse REQUIRED)
find_library(UMFPACK_LIBRARY umfpack REQUIRED)

nsverify_library(fem)
target_include_directories(nsverify_fem SYSTEM PRIVATE ${UMFPACK_INCLUDE_DIR})
target_link_libraries(nsverify_fem PRIVATE ${UMFPACK_LIBRARY})
target_link_options(nsverify_fem PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
if(NSVERIFY_AVX2)
  target_compile_options(nsverify_fem PRIVATE -march=x86-64-v3)
endif()

# What the headers in detail/ need. The others expose none of it.
add_library(nsverify_fem_detail INTERFACE)
target_link_libraries(nsverify_fem_detail INTERFACE Eigen3::Eigen PkgConfig::PETSC)
target_compile_definitions(nsverify_fem_detail INTERFACE OMPI_SKIP_MPICXX)

# deal_ii_setup_target() would impose C++17 and debug information, which triples the time to compile.
if(CMAKE_BUILD_TYPE STREQUAL Debug AND DEAL_II_BUILD_TYPE MATCHES Debug)
  set(flavour DEBUG)
else()
  set(flavour RELEASE)
endif()
if(NOT TARGET ${DEAL_II_TARGET_${flavour}})
  include(${DEAL_II_TARGET_CONFIG})
endif()
target_include_directories(nsverify_fem SYSTEM PRIVATE ${DEAL_II_INCLUDE_DIRS})
target_compile_definitions(nsverify_fem PRIVATE ${DEAL_II_USER_DEFINITIONS} ${DEAL_II_USER_DEFINITIONS_${flavour}})
target_link_libraries(nsverify_fem PUBLIC nsverify::problems
                      PRIVATE nsverify_fem_detail PkgConfig::FFTW ${DEAL_II_TARGET_${flavour}})
