find_package(benchmark REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(nsverify-benchmarks ${sources})
target_link_libraries(nsverify-benchmarks PRIVATE nsverify::schemes nsverify_fem_detail benchmark::benchmark_main)
nsverify_compile_in_batches(nsverify-benchmarks)
target_compile_options(nsverify-benchmarks PRIVATE -O1) # they only call the libraries
set_target_properties(nsverify-benchmarks PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# Keeps them working. It judges no time.
add_test(NAME benchmarks.run COMMAND nsverify-benchmarks --benchmark_filter=/cells:4/ --benchmark_min_time=0)
set_tests_properties(benchmarks.run PROPERTIES LABELS benchmarks FAIL_REGULAR_EXPRESSION "ERROR OCCURRED|Failed to match")
