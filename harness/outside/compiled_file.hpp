// Compiles a user's source file against this installation.
#pragma once

#include <filesystem>

namespace nsverify {

/// The shared library made from the file, in the user's cache. It is made anew when the file, a header of the
/// user's that it includes, the compiler or this program has changed, and its name changes with them. If the
/// file does not compile, the compiler's messages go to standard error as they are, and it throws InputError.
std::filesystem::path compiled_file(const std::filesystem::path& source);

}  // namespace nsverify
