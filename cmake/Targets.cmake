# Undefined symbols are errors, so a folder that uses one it may not use fails to link. clang is exempt, because it
# links the functions of its sanitizers only into the program.
set(NSVERIFY_NO_UNDEFINED $<$<CXX_COMPILER_ID:GNU>:LINKER:--no-undefined>)

# One shared library of the sources given, or else of all in the current folder.
function(nsverify_library name)
  set(sources ${ARGN})
  if(NOT sources)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  endif()
  add_library(nsverify_${name} SHARED ${sources})
  set_target_properties(nsverify_${name} PROPERTIES EXPORT_NAME ${name})
  target_compile_features(nsverify_${name} PUBLIC cxx_std_20)
  add_library(nsverify::${name} ALIAS nsverify_${name})
  target_include_directories(nsverify_${name} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>
                             INTERFACE $<BUILD_INTERFACE:${NSVERIFY_OLD_PATHS}>)
  target_compile_options(nsverify_${name} PRIVATE -fno-semantic-interposition)
  target_link_options(nsverify_${name} PRIVATE ${NSVERIFY_NO_UNDEFINED})
endfunction()

# Most of a small unit's time goes to the libraries' headers, so a release build compiles several files as one.
function(nsverify_compile_in_batches target)
  if(NOT DEFINED CMAKE_UNITY_BUILD AND NOT CMAKE_BUILD_TYPE STREQUAL Debug)
    set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 10
                          UNITY_BUILD_UNIQUE_ID registered) # the name under which each file registers itself
  endif()
endfunction()

# A subfolder as a module of harness/support/modules.hpp, which `user` loads. The libraries that it links follow.
function(nsverify_module folder user)
  cmake_path(GET folder FILENAME name)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_library(nsverify_${name} MODULE ${sources})
  set_target_properties(nsverify_${name} PROPERTIES PREFIX "" OUTPUT_NAME ${name}
                        LIBRARY_OUTPUT_DIRECTORY $<TARGET_FILE_DIR:nsverify_harness>/nsverify)
  target_link_libraries(nsverify_${name} PRIVATE nsverify::harness ${ARGN})
  target_link_options(nsverify_${name} PRIVATE ${NSVERIFY_NO_UNDEFINED})
  add_dependencies(${user} nsverify_${name})
endfunction()

# Defines `const EmbeddedFiles& nsverify::<function>()`, which holds the files that follow.
function(nsverify_embed target function)
  set(source ${CMAKE_CURRENT_BINARY_DIR}/${function}.cpp)
  set(script ${PROJECT_SOURCE_DIR}/cmake/Embed.cmake)
  add_custom_command(OUTPUT ${source} DEPENDS ${ARGN} ${script} VERBATIM
                     COMMAND ${CMAKE_COMMAND} -DFUNCTION=${function} "-DFILES=${ARGN}" -DOUTPUT=${source} -P ${script})
  target_sources(${target} PRIVATE ${source})
  set_source_files_properties(${source} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS -Wno-overlength-strings)
endfunction()
