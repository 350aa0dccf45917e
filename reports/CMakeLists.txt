find_package(Boost 1.74 REQUIRED COMPONENTS filesystem)

nsverify_library(reports)
target_link_libraries(nsverify_reports PUBLIC nsverify::harness PRIVATE Boost::filesystem)
