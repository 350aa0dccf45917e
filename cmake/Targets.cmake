# One shared library of all the sources in the current folder. Undefined symbols are errors, so a folder that
# uses one it may not use fails to link.
function(nsverify_library name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  add_library(nsverify_${name} SHARED ${sources})
  add_library(nsverify::${name} ALIAS nsverify_${name})
  target_include_directories(nsverify_${name} PUBLIC ${PROJECT_SOURCE_DIR})
  target_compile_options(nsverify_${name} PRIVATE -fno-semantic-interposition)
  target_link_options(nsverify_${name} PRIVATE LINKER:--no-undefined)
endfunction()

# Defines `const EmbeddedFiles& nsverify::<function>()`, which holds the *.toml files of a folder.
function(nsverify_embed target function folder)
  file(GLOB files CONFIGURE_DEPENDS ${folder}/*.toml)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${files})
  set(entries "")
  foreach(file IN LISTS files)
    cmake_path(GET file STEM name)
    file(READ ${file} content)
    string(APPEND entries "      {\"${name}\", R\"nsverify_file(${content})nsverify_file\"},\n")
  endforeach()
  configure_file(${PROJECT_SOURCE_DIR}/cmake/embedded.cpp.in ${function}.cpp @ONLY)
  target_sources(${target} PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/${function}.cpp)
endfunction()
