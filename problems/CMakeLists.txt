pkg_check_modules(GINAC REQUIRED IMPORTED_TARGET ginac>=1.8)

nsverify_library(problems)
target_link_libraries(nsverify_problems PUBLIC nsverify::harness PRIVATE PkgConfig::GINAC)
nsverify_embed(nsverify_problems builtin_problems ${CMAKE_CURRENT_SOURCE_DIR})
