find_package(Boost 1.74 REQUIRED CONFIG)
find_package(cereal REQUIRED)

nsverify_library(schemes)
target_link_libraries(nsverify_schemes PUBLIC nsverify::fem PRIVATE Boost::headers cereal::cereal)
nsverify_compile_in_batches(nsverify_schemes)
