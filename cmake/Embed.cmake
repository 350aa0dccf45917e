# Writes OUTPUT, which defines `const EmbeddedFiles& nsverify::FUNCTION()` with the text of FILES.
set(entries "")
foreach(file IN LISTS FILES)
  cmake_path(GET file STEM name)
  file(READ ${file} content)
  string(APPEND entries "      {\"${name}\", R\"nsverify_file(${content})nsverify_file\"},\n")
endforeach()
configure_file(${CMAKE_CURRENT_LIST_DIR}/embedded.cpp.in ${OUTPUT} @ONLY)
file(TOUCH ${OUTPUT})
