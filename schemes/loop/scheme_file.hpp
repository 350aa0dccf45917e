// Schemes by name, or from a user's source file.
#pragma once

#include "schemes/common/scheme.hpp"

namespace nsverify {

/// From `NAME[:key=value,...]` or `FILE.cpp[:key=value,...]`. A file is compiled and loaded once for a
/// process. If it registers several schemes, the key `scheme` picks one. Throws InputError.
Schemes::Made make_scheme(const std::string& choice);

/// Changes with the code of a scheme from a file. It is empty for any other.
std::string digest_of_scheme(const std::string& choice);

}  // namespace nsverify
