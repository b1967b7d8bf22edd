// Emitted fixed-point blocks beside x265's DCT, each on all the blocks of a 64x64 residual.
#include <fmt/format.h>
#include <hwy/targets.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>

#include "operands.hpp"
#include "race.hpp"

#ifdef __x86_64__

#include "folded.h"
#include "unfolded.h"

// x265 installs no header for its kernels. Those without a depth in their name are for 8 bits.
using Dct = void(const std::int16_t* in, std::int16_t* out, std::intptr_t residual_stride);
extern "C" Dct x265_dct4_sse2, x265_dct4_avx2, x265_dct8_sse2, x265_dct8_sse4, x265_dct8_avx2,
    x265_dct8_avx512, x265_dct16_avx2, x265_dct16_avx512, x265_dct32_avx2, x265_dct32_avx512,
    x265_idct4_sse2, x265_idct4_avx2, x265_idct8_sse2, x265_idct8_ssse3, x265_idct8_avx2,
    x265_idct8_avx512, x265_idct16_avx2, x265_idct16_avx512, x265_idct32_avx2, x265_idct32_avx512;

// Its longer SSE kernels have no public names. These two enter them in its table of functions.
namespace x265 {
struct EncoderPrimitives;
void setupIntrinsicDCT_sse3(EncoderPrimitives& table);   // The inverses of 8, 16 and 32 points.
void setupIntrinsicDCT_ssse3(EncoderPrimitives& table);  // The forward ones of 16 and 32.
}  // namespace x265

namespace bench {
namespace {

constexpr int kSide = 64;
constexpr int kDepth = 8;

struct FixedSet {
  const char* name;
  folded_isa folded;
  unfolded_isa unfolded;
  std::int64_t needs;  ///< A Highway target, so that --avx2 leaves AVX-512 out.
};

constexpr FixedSet kFixedSets[] = {{"sse2", folded_isa_sse2, unfolded_isa_sse2, HWY_AVX2},
                                   {"avx2", folded_isa_avx2, unfolded_isa_avx2, HWY_AVX2},
                                   {"avx512", folded_isa_avx512, unfolded_isa_avx512, HWY_AVX3}};

bool runs(const FixedSet& set) {
  return (hwy::SupportedTargets() & set.needs) != 0 &&
         (set.folded != folded_isa_avx512 || __builtin_cpu_supports("avx512vnni"));
}

/// What `setup` enters in an empty table, which lists its blocks by size.
std::vector<Dct*> entered_by(void (*setup)(x265::EncoderPrimitives&), std::size_t count) {
  std::vector<Dct*> table(1 << 14);  // Several times the table's size.
  setup(*reinterpret_cast<x265::EncoderPrimitives*>(table.data()));
  std::erase(table, nullptr);
  if (table.size() != count) throw std::runtime_error("this x265 has other SSE kernels");
  return table;
}

struct Peer {
  int n;
  folded_isa set;
  Dct *forward, *inverse;
};

std::vector<Peer> x265_kernels() {
  const auto forward = entered_by(x265::setupIntrinsicDCT_ssse3, 2);
  const auto inverse = entered_by(x265::setupIntrinsicDCT_sse3, 3);
  return {{4, folded_isa_sse2, x265_dct4_sse2, x265_idct4_sse2},
          {8, folded_isa_sse2, x265_dct8_sse2, x265_idct8_sse2},
          {8, folded_isa_sse2, x265_dct8_sse4, x265_idct8_ssse3},
          {8, folded_isa_sse2, x265_dct8_sse4, inverse[0]},
          {16, folded_isa_sse2, forward[0], inverse[1]},
          {32, folded_isa_sse2, forward[1], inverse[2]},
          {4, folded_isa_avx2, x265_dct4_avx2, x265_idct4_avx2},
          {8, folded_isa_avx2, x265_dct8_avx2, x265_idct8_avx2},
          {16, folded_isa_avx2, x265_dct16_avx2, x265_idct16_avx2},
          {32, folded_isa_avx2, x265_dct32_avx2, x265_idct32_avx2},
          {8, folded_isa_avx512, x265_dct8_avx512, x265_idct8_avx512},
          {16, folded_isa_avx512, x265_dct16_avx512, x265_idct16_avx512},
          {32, folded_isa_avx512, x265_dct32_avx512, x265_idct32_avx512}};
}

struct alignas(64) Buffers {
  std::array<std::int16_t, kSide * kSide> residual, coefficients;
  std::array<std::uint16_t, kSide * kSide> deep_pixels;
  std::array<std::uint8_t, kSide * kSide> pixels;
};

/// Calls `block` with the buffers, the place of each block in the picture, and its coefficients.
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
        block(*data, y * kSide + x, coefficients);
      }
    }
  };
  return timed(name, work);
}

template <class Functions>
Contender emitted(const char* name, int n, Functions f, bool inverse) {
  const auto forth = [f](Buffers& b, int at, auto* y) {
    f.forward(&b.residual[at], kSide, y, kDepth);
  };
  const auto back = [f](Buffers& b, int at, auto* y) {
    f.inverse(y, &b.residual[at], kSide, kDepth);
  };
  return inverse ? each_block(name, n, back) : each_block(name, n, forth);
}

Contender peer(const Peer& p, bool inverse) {
  const auto forth = [p](Buffers& b, int at, auto* y) { p.forward(&b.residual[at], y, kSide); };
  const auto back = [p](Buffers& b, int at, auto* y) { p.inverse(y, &b.residual[at], kSide); };
  return inverse ? each_block("x265", p.n, back) : each_block("x265", p.n, forth);
}

folded_block_functions functions(folded_isa set, int index) {
  folded_dsp dsp;
  folded_dsp_init(&dsp, set);
  return dsp.blocks[index];
}

/// x265 has no 4x4 kernel for AVX-512, so it runs its best narrower one there.
std::vector<Contender> against_x265(const FixedSet& set, int index, bool inverse) {
  const int n = 4 << index;
  std::vector<Contender> all{emitted("xklt", n, functions(set.folded, index), inverse)};
  for (const Peer& p : x265_kernels()) {
    const bool stands_in = n == 4 && set.folded == folded_isa_avx512;
    if (p.n == n && (p.set == set.folded || stands_in)) {
      all.push_back(peer(p, inverse));
    }
  }
  unfolded_dsp dsp;
  unfolded_dsp_init(&dsp, set.unfolded);
  all.push_back(emitted("unequal ends", n, dsp.blocks[index], inverse));
  all.push_back(emitted("portable C", n, functions(folded_isa_c, index), inverse));
  return all;
}

std::vector<Contender> against_inverse(const FixedSet& set, bool deep) {
  const folded_block_functions f = functions(set.folded, folded_size8x8);
  const auto add8 = [f](Buffers& b, int at, auto* y) { f.inverse_add_u8(y, &b.pixels[at], kSide); };
  const auto add16 = [f](Buffers& b, int at, auto* y) {
    f.inverse_add_u16(y, &b.deep_pixels[at], kSide, 10);
  };
  return {deep ? each_block("xklt", 8, add16) : each_block("xklt", 8, add8),
          emitted("inverse alone", 8, f, true)};
}

}  // namespace

void add_fixed_cases(std::vector<Case>& cases) {
  for (const FixedSet& set : kFixedSets) {
    if (!runs(set)) continue;
    for (int index = 0; index < folded_size_count; ++index) {
      for (const bool inverse : {false, true}) {
        cases.push_back(
            {"fixed", fmt::format("{0}x{0} {1} {2}", 4 << index, set.name, direction_name(inverse)),
             std::size_t{4} << index, Set::headline,
             [=] { return against_x265(set, index, inverse); }});
      }
    }
    for (const bool deep : {false, true}) {
      cases.push_back({"inverse_add", fmt::format("8x8 {} u{}", set.name, deep ? 16 : 8), 8,
                       set.folded == folded_isa_avx2 ? Set::headline : Set::full,
                       [=] { return against_inverse(set, deep); }});
    }
  }
}

}  // namespace bench

#else

void bench::add_fixed_cases(std::vector<Case>&) {}

#endif
