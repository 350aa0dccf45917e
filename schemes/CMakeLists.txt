find_package(cereal REQUIRED)

nsverify_library(schemes)
target_link_libraries(nsverify_schemes PUBLIC nsverify::fem PRIVATE cereal::cereal)
