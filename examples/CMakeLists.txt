add_executable(aggul-h1 aggul-h1/main.cpp)
target_link_libraries(aggul-h1 PRIVATE nsverify::schemes nsverify::reports)
target_compile_definitions(aggul-h1 PRIVATE NSVERIFY_STUDIES="${PROJECT_SOURCE_DIR}/studies")
set_target_properties(aggul-h1 PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
