cmake_minimum_required(VERSION 3.25)
project(nsverify VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "Verification of time-stepping schemes for the incompressible Navier-Stokes equations")

option(NSVERIFY_WERROR "Treat compiler warnings as errors" OFF)
option(NSVERIFY_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})

include(cmake/Toolchain.cmake)
include(cmake/Targets.cmake)

find_package(PkgConfig REQUIRED)
find_package(fmt 9 REQUIRED)

add_subdirectory(harness)
add_subdirectory(reports)
add_subdirectory(problems)
add_subdirectory(fem)
add_subdirectory(schemes)
add_subdirectory(cli)

if(NSVERIFY_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(benchmarks)
  add_subdirectory(examples)
endif()
