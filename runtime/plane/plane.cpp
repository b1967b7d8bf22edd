// Every block of a plane: a tile of blocks at a time, along its rows and then, while it is still in
// the cache, down its columns. Small square blocks take both in one pass.
#include <algorithm>

#include "core/layout.hpp"
#include "core/plan.hpp"
#include "core/threads.hpp"

namespace xklt::detail {
namespace {

constexpr std::size_t tile_bytes = 16384;

/// So many blocks, of any width, fill whole vectors on every target.
constexpr std::size_t block_run = 16;

template <class T>
struct Tiling {
  Direction direction;
  std::ptrdiff_t block_width;
  std::ptrdiff_t block_height;
  std::ptrdiff_t in_stride;
  std::ptrdiff_t out_stride;
  const Engine<T>& horizontal;
  const Engine<T>& vertical;

  /// One row of `blocks` blocks.
  void tile(const T* in, T* out, std::ptrdiff_t blocks, std::byte* scratch) const {
    const auto count = [](std::ptrdiff_t signals) { return static_cast<std::size_t>(signals); };
    if (blocks >= block_height) {
      const xklt_batch row{count(blocks), 1, block_width, 1, block_width};
      for (std::ptrdiff_t y = 0; y < block_height; ++y) {
        horizontal.run(direction, in + y * in_stride, out + y * out_stride, row, scratch);
      }
    } else {
      const xklt_batch block{count(block_height), 1, in_stride, 1, out_stride};
      for (std::ptrdiff_t x = 0; x < blocks * block_width; x += block_width) {
        horizontal.run(direction, in + x, out + x, block, scratch);
      }
    }
    const xklt_batch columns{count(blocks * block_width), out_stride, 1, out_stride, 1};
    vertical.run(direction, out, out, columns, scratch);
  }
};

template <class T>
xklt_status run(const xklt_plan& horizontal, const xklt_plan& vertical, Direction direction,
                const T* in, T* out, std::size_t width, const xklt_batch& rows) {
  const std::size_t w = horizontal.source.n, h = vertical.source.n, across = width / w;
  const std::size_t fitting = tile_bytes / sizeof(T) / w / h / block_run * block_run;
  const std::size_t per_tile = std::min(across, std::max(fitting, block_run));
  const Route& along = horizontal.route({std::max(per_tile, h), 1, 0, 1, 0});
  const Route& down = vertical.route({per_tile * w, 0, 1, 0, 1});
  const Tiling<T> tiling{direction,
                         static_cast<std::ptrdiff_t>(w),
                         static_cast<std::ptrdiff_t>(h),
                         rows.in_distance,
                         rows.out_distance,
                         along.engine<T>(),
                         down.engine<T>()};
  const Squares<T>* along_squares = horizontal.shortcuts<T>().squares.get();
  const Squares<T>* down_squares = vertical.shortcuts<T>().squares.get();
  const bool in_squares = along_squares != nullptr && down_squares != nullptr && w == h &&
                          horizontal.instruction_set == vertical.instruction_set;

  const auto strips = [&](std::size_t first, std::size_t count, std::byte* scratch) {
    for (std::size_t strip = first; strip < first + count; ++strip) {
      const auto y = static_cast<std::ptrdiff_t>(strip * h);
      if (in_squares) {
        along_squares->run(direction, *down_squares, in + y * rows.in_distance, rows.in_distance,
                           out + y * rows.out_distance, rows.out_distance,
                           static_cast<std::ptrdiff_t>(width));
        continue;
      }
      for (std::size_t block = 0; block < across; block += per_tile) {
        tiling.tile(in + y * rows.in_distance + block * w, out + y * rows.out_distance + block * w,
                    static_cast<std::ptrdiff_t>(std::min(per_tile, across - block)), scratch);
      }
    }
  };
  const Work work{rows.count / h, 1, down.least_share / width + 1,
                  in_squares ? 0 : std::max(along.scratch_bytes, down.scratch_bytes)};
  return spread(work, horizontal, std::min(horizontal.threads, vertical.threads), strips);
}

template <class T>
xklt_status transform(const xklt_plan* horizontal, const xklt_plan* vertical, Direction direction,
                      const T* in, T* out, const xklt_plane* plane) {
  if (horizontal == nullptr || vertical == nullptr || plane == nullptr) {
    return XKLT_ERROR_NULL_POINTER;
  }
  if (horizontal->type != type_of<T> || vertical->type != type_of<T>) return XKLT_ERROR_TYPE;
  if (plane->width % horizontal->source.n != 0 || plane->height % vertical->source.n != 0) {
    return XKLT_ERROR_LAYOUT;
  }
  if (plane->width == 0 || plane->height == 0) return XKLT_OK;
  if (in == nullptr || out == nullptr) return XKLT_ERROR_NULL_POINTER;
  const xklt_batch rows = with_idle_steps_reset(
      {plane->height, 1, plane->in_stride, 1, plane->out_stride}, plane->width);
  if (!is_possible(rows, plane->width, sizeof(T), in, out)) return XKLT_ERROR_LAYOUT;
  return run(*horizontal, *vertical, direction, in, out, plane->width, rows);
}

}  // namespace
}  // namespace xklt::detail

using xklt::detail::Direction;
using xklt::detail::transform;

xklt_status xklt_forward_plane_f32(const xklt_plan* horizontal, const xklt_plan* vertical,
                                   const float* in, float* out, const xklt_plane* plane) {
  return transform(horizontal, vertical, Direction::forward, in, out, plane);
}

xklt_status xklt_inverse_plane_f32(const xklt_plan* horizontal, const xklt_plan* vertical,
                                   const float* in, float* out, const xklt_plane* plane) {
  return transform(horizontal, vertical, Direction::inverse, in, out, plane);
}

xklt_status xklt_forward_plane_f64(const xklt_plan* horizontal, const xklt_plan* vertical,
                                   const double* in, double* out, const xklt_plane* plane) {
  return transform(horizontal, vertical, Direction::forward, in, out, plane);
}

xklt_status xklt_inverse_plane_f64(const xklt_plan* horizontal, const xklt_plan* vertical,
                                   const double* in, double* out, const xklt_plane* plane) {
  return transform(horizontal, vertical, Direction::inverse, in, out, plane);
}
