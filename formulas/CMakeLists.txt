nsverify_library(formulas)
nsverify_compile_in_batches(nsverify_formulas)
target_link_libraries(nsverify_formulas PUBLIC nsverify::harness PRIVATE PkgConfig::GINAC)

# GCC 12 sees an overlap in `"literal" + std::string` that is not there.
target_compile_options(nsverify_formulas PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>)
