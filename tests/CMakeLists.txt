find_package(GTest REQUIRED)
find_library(RAPIDCHECK rapidcheck REQUIRED)
find_program(MPIRUN mpirun)
find_package(Python3 REQUIRED)
include(GoogleTest)

# The tests only call the libraries, so optimising them would cost time and gain none.
add_compile_options(-O0)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(nsverify_test_support STATIC ${support_sources})
target_link_libraries(nsverify_test_support PUBLIC nsverify::harness GTest::gmock_main GTest::gmock ${RAPIDCHECK})
target_compile_definitions(nsverify_test_support PRIVATE NSVERIFY_SOURCE="${PROJECT_SOURCE_DIR}"
                           NSVERIFY_MPIRUN="${MPIRUN}" NSVERIFY_PROGRAM="$<TARGET_FILE:nsverify>")

function(nsverify_test_program folder)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_executable(${folder}_tests ${sources})
  nsverify_compile_in_batches(${folder}_tests)
  target_link_libraries(${folder}_tests PRIVATE nsverify_test_support ${ARGN})
endfunction()

# One program for each folder, with that folder's name as the label of its cases.
function(nsverify_tests folder)
  nsverify_test_program(${folder} ${ARGN})
  set(discovery TEST_PREFIX ${folder}. NO_PRETTY_VALUES DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60)
  gtest_discover_tests(${folder}_tests TEST_FILTER -*Ranks.*:*/Reference.*:*.PassesEverySchemeOfTheRegistry ${discovery} PROPERTIES LABELS ${folder})
  if(folder STREQUAL cli) # MPI ranks crawl when they wait for each other on a busy core
    gtest_discover_tests(cli_tests TEST_FILTER *Ranks.* ${discovery} PROPERTIES LABELS cli PROCESSORS 2)
  endif()
endfunction()

# A script of reports/, which is skipped without the pdflatex or Chromium that it needs.
function(nsverify_viewer_test label script)
  add_test(NAME ${label}.${script} COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/reports/${script}.py ${ARGN})
  set_tests_properties(${label}.${script} PROPERTIES LABELS ${label} SKIP_RETURN_CODE 77)
endfunction()

nsverify_tests(harness)
nsverify_tests(reports nsverify::reports)
add_dependencies(reports_tests nsverify)
nsverify_viewer_test(reports latex awkward $<TARGET_FILE:nsverify>)
nsverify_viewer_test(reports pages awkward $<TARGET_FILE:nsverify>)
nsverify_tests(calibration)
add_executable(fit_error_model calibrate/fit_error_model.cpp calibration/synthetic.cpp)
target_link_libraries(fit_error_model PRIVATE nsverify::harness)
add_executable(print_rules calibrate/print_rules.cpp) # for scripts/update-docs
target_link_libraries(print_rules PRIVATE nsverify::harness)
nsverify_tests(foreign nsverify::reports)
add_dependencies(foreign_tests nsverify)
if(NSVERIFY_FORCING)
  nsverify_tests(forcing nsverify::problems)
  add_dependencies(forcing_tests nsverify)
  nsverify_viewer_test(forcing latex forcing $<TARGET_FILE:nsverify>)
  find_library(MUPARSER muparser)
  find_program(GFORTRAN gfortran)
  add_test(NAME forcing.languages COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/forcing/languages.py
           $<TARGET_FILE:nsverify> cpp python $<$<BOOL:${MUPARSER}>:muparser> $<$<BOOL:${GFORTRAN}>:fortran> COMMAND_EXPAND_LISTS)
  set_tests_properties(forcing.languages PROPERTIES LABELS forcing ENVIRONMENT CXX=${CMAKE_CXX_COMPILER})

  # Only clang can link this, as scripts/fuzz does.
  add_executable(fuzz EXCLUDE_FROM_ALL fuzz/fuzz.cpp)
  target_link_libraries(fuzz PRIVATE nsverify::formulas)
  target_link_options(fuzz PRIVATE -fsanitize=fuzzer)
endif()
if(NSVERIFY_VTK AND NSVERIFY_FORCING)
  nsverify_tests(fields ${vtk_parts})
  add_dependencies(fields_tests nsverify)
endif()
find_program(PYTEST NAMES pytest-3 pytest)
if(PYTEST)
  set(cases tests/python/test_orders.py "$<$<BOOL:${NSVERIFY_FORCING}>:tests/python/test_problems.py;examples/pytest>")
  add_test(NAME python.module COMMAND ${PYTEST} -p no:cacheprovider "${cases}" WORKING_DIRECTORY ${PROJECT_SOURCE_DIR} COMMAND_EXPAND_LISTS)
  set_tests_properties(python.module PROPERTIES LABELS python ENVIRONMENT
                       "PYTHONPATH=python;PYTHONDONTWRITEBYTECODE=1;NSVERIFY_PROGRAM=$<TARGET_FILE:nsverify>")
else()
  message(WARNING "pytest was not found, so the Python module is not tested.")
endif()
if(NOT NSVERIFY_FLOW)
  return()
endif()

nsverify_tests(problems nsverify::problems)
nsverify_test_program(fem nsverify::fem nsverify_fem_detail)
nsverify_tests(deal_ii nsverify::fem nsverify_with_deal_ii)
nsverify_tests(schemes nsverify::schemes)
nsverify_tests(defects nsverify::schemes)
nsverify_tests(cli)
# Loading deal.II takes longer than most of these cases, so they share a process.
add_test(NAME fem.all COMMAND fem_tests)
add_test(NAME schemes.references COMMAND schemes_tests --gtest_filter=*/Reference.*)
add_test(NAME audit.every-scheme COMMAND cli_tests --gtest_filter=Audit.PassesEverySchemeOfTheRegistry)
set_tests_properties(audit.every-scheme PROPERTIES LABELS audit COST 300)
set_tests_properties(fem.all PROPERTIES LABELS fem)
set_tests_properties(schemes.references PROPERTIES LABELS schemes COST 100)
add_dependencies(schemes_tests nsverify)
add_dependencies(cli_tests nsverify schemes_tests)
target_compile_definitions(cli_tests PRIVATE NSVERIFY_SCHEMES_TESTS="$<TARGET_FILE:schemes_tests>")

# The whole calibration on real solves, for scripts/calibrate.
add_executable(calibrate calibrate/main.cpp defects/defective_engine.cpp defects/random_flow.cpp defects/trial.cpp)
target_link_libraries(calibrate PRIVATE nsverify::schemes)

# For the linter; `--scheme FILE.cpp` compiles them where they are used.
add_library(mutants OBJECT EXCLUDE_FROM_ALL mutations/mutants.cpp mutations/coupled.cpp ../examples/wrong_bdf2.cpp
            ../examples/jump_bdf2.cpp ../examples/reaction/reacting_bdf2.cpp)
target_link_libraries(mutants PRIVATE nsverify::schemes)

add_test(NAME install.plugin COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/install/plugin ${PROJECT_BINARY_DIR})
add_test(NAME install.fetch-content COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/install/fetch-content)
set_tests_properties(install.plugin install.fetch-content PROPERTIES LABELS install COST 200)

# Every shipped study at its quick size: ctest -L paper
file(GLOB studies CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/studies/*.toml)
foreach(study IN LISTS studies)
  cmake_path(GET study STEM name)
  add_test(NAME paper.${name} COMMAND nsverify paper ${name} --fresh --jobs 1 --out ${CMAKE_CURRENT_BINARY_DIR}/paper/${name})
  set_tests_properties(paper.${name} PROPERTIES LABELS paper COST 100 FIXTURES_SETUP quick-studies)
endforeach()
add_test(NAME paper.example COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/reports/latex.py example $<TARGET_FILE:nsverify>)
set_tests_properties(paper.example PROPERTIES LABELS paper COST 100 SKIP_RETURN_CODE 77)
foreach(script latex pages)
  nsverify_viewer_test(paper ${script} results ${CMAKE_CURRENT_BINARY_DIR}/paper)
  set_tests_properties(paper.${script} PROPERTIES FIXTURES_REQUIRED quick-studies)
endforeach()
