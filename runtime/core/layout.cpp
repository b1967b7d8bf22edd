#include "core/layout.hpp"

#include <numeric>
#include <optional>

namespace xklt::detail {
namespace {

/// The samples of one buffer, in elements.
struct Extent {
  std::size_t below;  ///< From the lowest to the first.
  std::size_t size;   ///< From the lowest to just past the highest.
  bool distinct;      ///< No two share a place.
};

std::optional<Extent> extent(std::size_t n, std::ptrdiff_t stride, std::size_t count,
                             std::ptrdiff_t distance, std::size_t element) {
  const std::size_t most = PTRDIFF_MAX / element;
  const std::size_t s = magnitude(stride);
  const std::size_t d = magnitude(distance);
  if (count > most / n || s > most / n || d > most / count) return {};
  const std::size_t along = s * (n - 1);
  const std::size_t across = d * (count - 1);
  if (along + across >= most) return {};
  // The least solution of k s = j d is k = d/g, j = s/g.
  const std::size_t g = std::gcd(s, d);
  return Extent{(stride < 0 ? along : 0) + (distance < 0 ? across : 0), along + across + 1,
                g != 0 && (d / g >= n || s / g >= count)};
}

}  // namespace

xklt_batch with_idle_steps_reset(xklt_batch batch, std::size_t n) noexcept {
  if (n == 1) batch.in_stride = batch.out_stride = 1;
  if (batch.count == 1) batch.in_distance = batch.out_distance = static_cast<std::ptrdiff_t>(n);
  return batch;
}

bool is_possible(const xklt_batch& batch, std::size_t n, std::size_t element, const void* in,
                 const void* out) noexcept {
  const auto x = extent(n, batch.in_stride, batch.count, batch.in_distance, element);
  const auto y = extent(n, batch.out_stride, batch.count, batch.out_distance, element);
  if (!x || !y || !y->distinct) return false;
  if (in == out) {
    return batch.in_stride == batch.out_stride && batch.in_distance == batch.out_distance;
  }
  const std::size_t samples = n * batch.count;
  if (!x->distinct || x->size != samples || y->size != samples) return true;
  const auto gap = (reinterpret_cast<std::uintptr_t>(in) - x->below * element) -
                   (reinterpret_cast<std::uintptr_t>(out) - y->below * element);
  return magnitude(static_cast<std::ptrdiff_t>(gap)) >= samples * element;
}

}  // namespace xklt::detail
