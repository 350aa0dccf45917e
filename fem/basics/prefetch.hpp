// Asks for memory before it is needed.
#pragma once

#include <cstddef>
#include <cstdint>

namespace nsverify::detail {

enum class Direction { forward = 1, backward = -1 };

/// Some cache lines of a stream, `lead` bytes ahead of `position`. Among short loops the processor's own
/// look-ahead falls behind. An address past the stream's end does no harm.
template <int lines, Direction direction = Direction::forward>
[[gnu::always_inline]] inline void prefetch_ahead(const void* position, std::intptr_t lead = 2048) {
  for (std::intptr_t k = 0; k < lines; ++k) {
    const std::intptr_t offset = static_cast<int>(direction) * (lead + 64 * k);
    // NOLINTNEXTLINE(performance-no-int-to-ptr): a pointer may not be moved out of its array
    __builtin_prefetch(reinterpret_cast<void*>(reinterpret_cast<std::intptr_t>(position) + offset));
  }
}

}  // namespace nsverify::detail
