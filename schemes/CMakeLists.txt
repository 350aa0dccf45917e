find_package(cereal REQUIRED)

nsverify_library(schemes)
target_link_libraries(nsverify_schemes PUBLIC nsverify::fem PRIVATE cereal::cereal)
nsverify_compile_in_batches(nsverify_schemes)
