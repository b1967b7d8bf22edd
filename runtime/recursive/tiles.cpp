#include "recursive/tiles.hpp"

#include <array>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "recursive/tiles.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace xklt::detail::recursive::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<double, overrun>;
using Vector = hn::Vec<Tag>;
constexpr Tag tag;
constexpr std::size_t lanes = hn::MaxLanes(tag);

/// Four columns of this many vectors fit the registers, with the operands.
constexpr std::size_t tallest = lanes == 8 || HWY_ARCH_ARM_A64 ? 4 : 3;

/// One division serves four entries: 1/a = bcd/(abcd).
void cauchy(Columns tile, Poles targets, Poles sources, double shift, double factor) {
  // Far below the rounding of any position, so it changes only a gap of 0.
  const Vector nudge = hn::Set(tag, 1e-60);
  for (std::size_t i = 0; i < targets.count; i += lanes) {
    const Vector t = hn::LoadU(tag, targets.position + i) + hn::Set(tag, shift);
    const Vector a = hn::LoadU(tag, targets.weight + i) * hn::Set(tag, factor);
    for (std::size_t m = 0; m < sources.count; m += 4) {
      Vector gap[4];
#pragma GCC unroll 4
      for (std::size_t k = 0; k < 4; ++k) {
        gap[k] = (t - hn::Set(tag, sources.position[m + k])) + nudge;
      }
      const Vector pair[2] = {gap[0] * gap[1], gap[2] * gap[3]};
      const Vector quotient = a / (pair[0] * pair[1]);
#pragma GCC unroll 4
      for (std::size_t k = 0; k < 4; ++k) {
        const Vector rest = gap[k ^ 1] * hn::Set(tag, sources.weight[m + k]);
        hn::Store(quotient * pair[1 - k / 2] * rest, tag, tile[m + k] + i);
      }
    }
  }
}

template <std::size_t Height, std::size_t Width>
HWY_INLINE void multiply_block(Columns tile, std::size_t sources, Columns x, Columns y,
                               Write write) {
  Vector sum[Width][Height];
#pragma GCC unroll 4
  for (std::size_t c = 0; c < Width; ++c) {
#pragma GCC unroll 4
    for (std::size_t v = 0; v < Height; ++v) {
      sum[c][v] = write == Write::add ? hn::LoadU(tag, y[c] + v * lanes) : hn::Zero(tag);
    }
  }
  for (std::size_t m = 0; m < sources; ++m) {
    Vector entries[Height];
#pragma GCC unroll 4
    for (std::size_t v = 0; v < Height; ++v) entries[v] = hn::Load(tag, tile[m] + v * lanes);
#pragma GCC unroll 4
    for (std::size_t c = 0; c < Width; ++c) {
      const Vector charge = hn::Set(tag, x[c][m]);
#pragma GCC unroll 4
      for (std::size_t v = 0; v < Height; ++v)
        sum[c][v] = hn::MulAdd(entries[v], charge, sum[c][v]);
    }
  }
#pragma GCC unroll 4
  for (std::size_t c = 0; c < Width; ++c) {
#pragma GCC unroll 4
    for (std::size_t v = 0; v < Height; ++v) hn::StoreU(sum[c][v], tag, y[c] + v * lanes);
  }
}

template <std::size_t Height>
void multiply_panel(Columns tile, std::size_t sources, Columns x, Columns y, std::size_t count,
                    Write write) {
  std::size_t c = 0;
  for (; c + 4 <= count; c += 4) {
    multiply_block<Height, 4>(tile, sources, x.from(c), y.from(c), write);
  }
  if (c + 2 <= count) {
    multiply_block<Height, 2>(tile, sources, x.from(c), y.from(c), write);
    c += 2;
  }
  if (c < count) multiply_block<Height, 1>(tile, sources, x.from(c), y.from(c), write);
}

void multiply(Columns tile, std::size_t targets, std::size_t sources, Columns x, Columns y,
              std::size_t count, Write write) {
  constexpr std::array panels = {multiply_panel<1>, multiply_panel<2>, multiply_panel<3>,
                                 multiply_panel<tallest>};
  const std::size_t vectors = (targets + lanes - 1) / lanes;
  for (std::size_t v = 0; v < vectors;) {
    // A panel of one vector is slow, as each product waits for the one before. So the last two
    // panels divide what is left between them.
    const std::size_t left = vectors - v;
    const std::size_t height = left == tallest + 1 ? tallest - 1 : std::min(left, tallest);
    panels[height - 1](tile.from(0, v * lanes), sources, x, y.from(0, v * lanes), count, write);
    v += height;
  }
}

Tiles tiles() { return {cauchy, multiply}; }

}  // namespace
}  // namespace xklt::detail::recursive::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace xklt::detail::recursive {

HWY_EXPORT(tiles);

Tiles best_tiles() { return HWY_DYNAMIC_DISPATCH(tiles)(); }

}  // namespace xklt::detail::recursive
#endif
