// Whether the samples of a batch can be where it says they are.
#pragma once

#include <climits>
#include <cstddef>
#include <cstdint>

#include "xklt/xklt.h"

namespace xklt::detail {

inline std::size_t magnitude(std::ptrdiff_t step) {
  const auto bits = static_cast<std::size_t>(step);
  return step < 0 ? 0 - bits : bits;
}

inline bool is_in_rows(const xklt_batch& batch) {
  return batch.in_stride == 1 && batch.out_stride == 1;
}

/// Whether `in` and `out` are different places less than `bytes` apart.
inline bool is_near(const void* in, const void* out, std::size_t bytes) {
  const auto gap = reinterpret_cast<std::uintptr_t>(in) - reinterpret_cast<std::uintptr_t>(out);
  return gap != 0 && magnitude(static_cast<std::ptrdiff_t>(gap)) < bytes;
}

/// A quick test that passes the usual batches: rising steps too small to overflow, outputs in rows
/// or in columns, and buffers that are far apart or the same. `is_possible` decides the rest.
inline bool is_plain(const xklt_batch& batch, std::size_t n, std::size_t element, const void* in,
                     const void* out) {
  const auto stride = static_cast<std::size_t>(batch.out_stride);
  const auto distance = static_cast<std::size_t>(batch.out_distance);
  const auto all = static_cast<std::size_t>(batch.in_stride | batch.in_distance) | stride |
                   distance | batch.count | n;
  // Two numbers below this have a product that still fits when it is turned into bytes.
  constexpr std::size_t small = std::size_t{1} << (CHAR_BIT * sizeof all / 2 - 4);
  if (all >= small || stride == 0) return false;
  if (batch.count > 1 && distance < n * stride &&
      (distance == 0 || stride < batch.count * distance)) {
    return false;
  }
  if (in != out) return !is_near(in, out, n * batch.count * element);
  return batch.in_stride == batch.out_stride && batch.in_distance == batch.out_distance;
}

/// The same samples. A step that is never taken, because n is 1 or there is one signal, may have
/// any value in a caller's batch, and gets a harmless one here.
[[nodiscard]] xklt_batch with_idle_steps_reset(xklt_batch batch, std::size_t n) noexcept;

/// False for offsets that overflow, outputs that share a place, unequal layouts in place, and
/// gapless buffers that overlap. The batch has at least one signal, and its idle steps are reset.
[[nodiscard]] bool is_possible(const xklt_batch& batch, std::size_t n, std::size_t element,
                               const void* in, const void* out) noexcept;

}  // namespace xklt::detail
