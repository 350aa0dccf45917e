find_package(Boost 1.74 REQUIRED COMPONENTS program_options)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(nsverify ${sources})
target_link_libraries(nsverify PRIVATE nsverify::schemes nsverify::reports Boost::program_options)
file(GLOB studies CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/studies/*.toml)
nsverify_embed(nsverify shipped_studies ${studies})
set_target_properties(nsverify PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
