find_package(Boost 1.74 REQUIRED CONFIG)
find_package(Threads REQUIRED)

nsverify_library(reports)
nsverify_embed(nsverify_reports page_styles ${CMAKE_CURRENT_SOURCE_DIR}/pages/page.css)
nsverify_compile_in_batches(nsverify_reports)
# It only formats text, so more optimising would cost build time and gain little.
target_compile_options(nsverify_reports PRIVATE -O1)
target_link_libraries(nsverify_reports PUBLIC nsverify::harness PRIVATE Boost::headers Threads::Threads)
