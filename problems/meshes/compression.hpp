// Unpacks compressed files.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace nsverify {

/// Empty unless the bytes start as gzip, bzip2, xz or zstd do. Throws InputError if they are damaged, or
/// unpack to more than `max_bytes`.
std::optional<std::string> decompressed(std::string_view bytes, std::size_t max_bytes);

/// An example is ".gz".
bool names_a_compression(std::string_view extension);

}  // namespace nsverify
