// Emitted fixed-point blocks beside x265's DCT, each on all the blocks of a 64x64 residual.
#include <fmt/format.h>
#include <hwy/targets.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>

#include "fixed_blocks.h"
#include "operands.hpp"
#include "race.hpp"

#ifdef __x86_64__

// x265 installs no header for its kernels. Those without a depth in their name are for 8 bits.
using Dct = void(const std::int16_t* in, std::int16_t* out, std::intptr_t residual_stride);
extern "C" Dct x265_dct4_sse2, x265_dct4_avx2, x265_dct8_sse2, x265_dct8_sse4, x265_dct8_avx2,
    x265_dct8_avx512, x265_dct16_avx2, x265_dct16_avx512, x265_dct32_avx2, x265_dct32_avx512,
    x265_idct4_sse2, x265_idct4_avx2, x265_idct8_sse2, x265_idct8_ssse3, x265_idct8_avx2,
    x265_idct8_avx512, x265_idct16_avx2, x265_idct16_avx512, x265_idct32_avx2, x265_idct32_avx512;

namespace bench {
namespace {

constexpr int kSide = 64;
constexpr int kDepth = 8;

struct Peer {
  int n;
  std::int64_t needs;  ///< A Highway target, so that --avx2 holds x265 too.
  Dct *forward, *inverse;
};

constexpr Peer kPeers[] = {{4, HWY_AVX2, x265_dct4_sse2, x265_idct4_sse2},
                           {4, HWY_AVX2, x265_dct4_avx2, x265_idct4_avx2},
                           {8, HWY_AVX2, x265_dct8_sse2, x265_idct8_sse2},
                           {8, HWY_AVX2, x265_dct8_sse4, x265_idct8_ssse3},
                           {8, HWY_AVX2, x265_dct8_avx2, x265_idct8_avx2},
                           {8, HWY_AVX3, x265_dct8_avx512, x265_idct8_avx512},
                           {16, HWY_AVX2, x265_dct16_avx2, x265_idct16_avx2},
                           {16, HWY_AVX3, x265_dct16_avx512, x265_idct16_avx512},
                           {32, HWY_AVX2, x265_dct32_avx2, x265_idct32_avx2},
                           {32, HWY_AVX3, x265_dct32_avx512, x265_idct32_avx512}};

bool has(std::int64_t target) { return (hwy::SupportedTargets() & target) != 0; }

struct alignas(64) Buffers {
  std::array<std::int16_t, kSide * kSide> residual, coefficients;
};

/// Calls `block` with the residual and the coefficients of each block.
template <class Block>
Contender each_block(const char* name, int n, Block block) {
  const auto data = std::make_shared<Buffers>();
  std::ranges::transform(std::span(noise<float>(data->residual.size()).get(), kSide * kSide),
                         data->residual.begin(), [](float x) { return std::int16_t(255 * x); });
  data->coefficients = data->residual;
  const auto work = [=] {
    std::int16_t* coefficients = data->coefficients.data();
    for (int y = 0; y < kSide; y += n) {
      for (int x = 0; x < kSide; x += n, coefficients += n * n) {
        block(data->residual.data() + y * kSide + x, coefficients);
      }
    }
  };
  return timed(name, work);
}

Contender emitted(const char* name, const fixed_block& b, bool inverse) {
  if (inverse)
    return each_block(name, b.n, [b](auto* x, auto* y) { b.inverse(y, x, kSide, kDepth); });
  return each_block(name, b.n, [b](auto* x, auto* y) { b.forward(x, kSide, y, kDepth); });
}

Contender x265(const Peer& p, bool inverse) {
  if (inverse)
    return each_block(
        "x265", p.n, [p](auto* x, auto* y) { p.inverse(y, x, kSide); });
  return each_block(
      "x265", p.n, [p](auto* x, auto* y) { p.forward(x, y, kSide); });
}

std::vector<Contender> contenders(int index, bool inverse) {
  std::vector<Contender> all{emitted("xklt", avx2_blocks[index], inverse)};
  for (const Peer& peer : kPeers) {
    if (peer.n == avx2_blocks[index].n && has(peer.needs)) all.push_back(x265(peer, inverse));
  }
  all.push_back(emitted("portable C", portable_blocks[index], inverse));
  return all;
}

}  // namespace

void add_fixed_cases(std::vector<Case>& cases) {
  for (int index = 0; has(HWY_AVX2) && index < FIXED_BLOCKS; ++index) {
    const int n = avx2_blocks[index].n;
    for (const bool inverse : {false, true}) {
      cases.push_back({"fixed", fmt::format("{0}x{0} {1}", n, direction_name(inverse)),
                       static_cast<std::size_t>(n), Set::headline,
                       [=] { return contenders(index, inverse); }});
    }
  }
}

}  // namespace bench

#else

void bench::add_fixed_cases(std::vector<Case>&) {}

#endif
