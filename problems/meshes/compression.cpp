#include "problems/meshes/compression.hpp"

#include <archive.h>

#include <algorithm>
#include <array>
#include <memory>

#include "harness/support/errors.hpp"

namespace nsverify {
namespace {

struct Compression {
  std::string_view extension;
  std::string_view signature;
  int (*allow)(archive*);
};
const std::array<Compression, 4> compressions{
    {{".gz", "\x1f\x8b", archive_read_support_filter_gzip},
     {".bz2", "BZh", archive_read_support_filter_bzip2},
     {".xz", "\xfd\x37zXZ", archive_read_support_filter_xz},
     {".zst", "\x28\xb5\x2f\xfd", archive_read_support_filter_zstd}}};

}  // namespace

std::optional<std::string> decompressed(std::string_view bytes, std::size_t max_bytes) {
  const auto used = std::ranges::find_if(
      compressions, [&](const Compression& one) { return bytes.starts_with(one.signature); });
  if (used == compressions.end()) return std::nullopt;
  const std::unique_ptr<archive, int (*)(archive*)> reader(archive_read_new(), archive_read_free);
  const auto require = [&](bool succeeded) {
    if (!succeeded) refuse("the compressed file is damaged or cut short");
  };
  used->allow(reader.get());
  archive_read_support_format_raw(reader.get());
  archive_entry* entry = nullptr;
  require(archive_read_open_memory(reader.get(), bytes.data(), bytes.size()) == ARCHIVE_OK &&
          archive_read_next_header(reader.get(), &entry) == ARCHIVE_OK);
  std::string unpacked;
  std::array<char, 1 << 16> chunk{};
  while (const auto count = archive_read_data(reader.get(), chunk.data(), chunk.size())) {
    require(count > 0);
    unpacked.append(chunk.data(), count);
    if (unpacked.size() > max_bytes)
      refuse("unpacked, the file is above the limit of {} MiB", max_bytes >> 20);
  }
  return unpacked;
}

bool names_a_compression(std::string_view extension) {
  return std::ranges::count(compressions, extension, &Compression::extension) > 0;
}

}  // namespace nsverify
