#include "vector/instructions.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

namespace xklt::simd {
namespace {

using Spellings = std::vector<Spelling>;

Spellings extending(const Spellings& base, Spellings own) {
  own.insert(own.end(), base.begin(), base.end());
  return own;
}

Spellings sse2_table() {
  return {
      {Op::samples, 0, "__m{bits}i"},
      {Op::factors, 0, "__m{bits}i"},
      {Op::sums, 0, "__m{bits}i"},
      {Op::load, 0, "@load{bits}({0})"},
      {Op::store, 0, "@store{bits}({0}, {1})"},
      {Op::store_high, 128, "@store_high({0}, {1})"},
      {Op::load_left, 0, "{mm}_set1_epi32(@read32({0}))"},
      {Op::load_lefts, 128, "_mm_shuffle_epi32(@load64({0}), 0x44)"},
      {Op::load_right, 0, "@load{bits}({0})"},
      {Op::load_count, 0, "_mm_cvtsi32_si128({0})"},
      {Op::load_half, 0, "{mm}_set1_epi32({0})"},
      {Op::zero, 0, "{mm}_setzero_si{bits}()"},
      {Op::multiply, 0, "{mm}_madd_epi16({0}, {1})"},
      {Op::multiply_add, 0, "{mm}_add_epi32({0}, {mm}_madd_epi16({1}, {2}))"},
      {Op::add, 0, "{mm}_add_epi32({0}, {1})"},
      {Op::subtract, 0, "{mm}_sub_epi32({0}, {1})"},
      {Op::shift, 0, "{mm}_srai_epi32({0}, {1})"},
      {Op::shift_by, 0, "_mm_sra_epi32({0}, {1})"},
      {Op::pack, 0, "{mm}_packs_epi32({0}, {1})"},
      {Op::running, 0, "XKLT_DETAIL_RUNNING(__m{bits}i)"},
      {Op::retype, 0, "XKLT_DETAIL_RETYPE({0}, {1})"},
      {Op::accumulate, 0, "XKLT_DETAIL_ADD({mm}, {0}, {mm}_madd_epi16({1}, {2}))"},
      {Op::add16, 0, "{mm}_add_epi16({0}, {1})"},
      {Op::subtract16, 0, "{mm}_sub_epi16({0}, {1})"},
      {Op::either, 0, "{mm}_or_si{bits}({0}, {1})"},
      {Op::any_negative, 0, "{mm}_movemask_epi8({mm}_srai_epi16({0}, 15)) != 0"},
      {Op::low16, 0, "{mm}_unpacklo_epi16({0}, {1})"},
      {Op::high16, 0, "{mm}_unpackhi_epi16({0}, {1})"},
      {Op::low32, 0, "{mm}_unpacklo_epi32({0}, {1})"},
      {Op::high32, 0, "{mm}_unpackhi_epi32({0}, {1})"},
      {Op::low64, 0, "{mm}_unpacklo_epi64({0}, {1})"},
      {Op::high64, 0, "{mm}_unpackhi_epi64({0}, {1})"},
      {Op::join, 64, "_mm_unpacklo_epi32({0}, {1})"},
      {Op::join, 128, "_mm_unpacklo_epi64({0}, {1})"},
      {Op::low_half, 0, "{0}"},
      {Op::high_half, 64, "_mm_srli_epi64({0}, 32)"},
      {Op::high_half, 128, "_mm_shuffle_epi32({0}, 0xEE)"},
      {Op::reverse32, 128, "_mm_shuffle_epi32({0}, 0x1B)"},
      {Op::shuffle32, 128, "_mm_shuffle_epi32({0}, {1})"},
      {Op::shuffle16, 128, "_mm_shufflehi_epi16(_mm_shufflelo_epi16({0}, {1}), {1})"},
      {Op::widen, 128, "_mm_unpacklo_epi8({0}, _mm_setzero_si128())"},
      {Op::narrow, 128, "_mm_packus_epi16({0}, {0})"},
      {Op::add_saturated, 0, "{mm}_adds_epi16({0}, {1})"},
      {Op::flip, 0, "{mm}_xor_si{bits}({0}, {1})"},
      {Op::minimum, 0, "{mm}_min_epi16({0}, {1})"},
      {Op::splat16, 0, "{mm}_set1_epi16({0})"},
  };
}

Spellings avx2_table() {
  return extending(
      sse2_table(),
      {
          {Op::load_lefts, 256, "_mm256_broadcastq_epi64(@load64({0}))"},
          {Op::load_count, 0, "{mm}_set1_epi32({0})"},
          {Op::shift_by, 0, "{mm}_srav_epi32({0}, {1})"},
          {Op::even128, 256, "_mm256_permute2x128_si256({0}, {1}, 0x20)"},
          {Op::odd128, 256, "_mm256_permute2x128_si256({0}, {1}, 0x31)"},
          {Op::join, 256, "_mm256_inserti128_si256(_mm256_castsi128_si256({0}), {1}, 1)"},
          {Op::low_half, 256, "_mm256_castsi256_si128({0})"},
          {Op::high_half, 256, "_mm256_extracti128_si256({0}, 1)"},
          {Op::reverse32, 256, "_mm256_shuffle_epi32({0}, 0x1B)"},
          {Op::shuffle32, 256, "_mm256_shuffle_epi32({0}, {1})"},
          {Op::order, 0, "{mm}_setr_epi32({0})"},
          {Op::shuffle8, 0, "{mm}_shuffle_epi8({0}, {1})"},
          {Op::permute64, 256, "_mm256_permute4x64_epi64({0}, {1})"},
          {Op::permute32, 256, "_mm256_permutevar8x32_epi32({0}, {1})"},
          {Op::widen, 0, "{mm}_cvtepu8_epi16({0})"},
          {Op::narrow, 256,
           "_mm_packus_epi16(_mm256_castsi256_si128({0}), _mm256_extracti128_si256({0}, 1))"},
      });
}

Spellings avx512_table() {
  return extending(
      avx2_table(),
      {
          {Op::multiply_add, 0, "{mm}_dpwssd_epi32({0}, {1}, {2})"},
          {Op::even128, 512, "_mm512_shuffle_i64x2({0}, {1}, 0x88)"},
          {Op::odd128, 512, "_mm512_shuffle_i64x2({0}, {1}, 0xDD)"},
          {Op::join, 512, "_mm512_inserti64x4(_mm512_castsi256_si512({0}), {1}, 1)"},
          {Op::low_half, 512, "_mm512_castsi512_si256({0})"},
          {Op::high_half, 512, "_mm512_extracti64x4_epi64({0}, 1)"},
          {Op::reverse32, 512, "_mm512_shuffle_epi32({0}, _MM_PERM_ABCD)"},
          {Op::shuffle32, 512, "_mm512_shuffle_epi32({0}, XKLT_DETAIL_CAST(_MM_PERM_ENUM)({1}))"},
          {Op::permute32, 512, "_mm512_permutexvar_epi32({1}, {0})"},
          {Op::permute16, 0, "{mm}_permutexvar_epi16({1}, {0})"},
          {Op::narrow, 512,
           "_mm512_cvtusepi16_epi8(_mm512_max_epi16({0}, _mm512_setzero_si512()))"},
      });
}

Spellings neon_table() {
  return {
      {Op::samples, 0, "int16x8_t"},
      {Op::factors, 0, "int16x4_t"},
      {Op::sums, 0, "int32x4_t"},
      {Op::load, 0, "@load{bits}({0})"},
      {Op::store, 0, "@store{bits}({0}, {1})"},
      {Op::load_left, 0, "vld1_s16({0})"},
      {Op::load_right, 0, "vld1_s16({0})"},
      {Op::load_count, 0, "vdupq_n_s32(-{0})"},
      {Op::load_half, 0, "vdupq_n_s32({0})"},
      {Op::zero, 0, "vdupq_n_s32(0)"},
      {Op::multiply_add, 0, "vmlal_lane_s16({0}, {2}, {1}, {3})"},
      {Op::add, 0, "vaddq_s32({0}, {1})"},
      {Op::subtract, 0, "vsubq_s32({0}, {1})"},
      {Op::shift, 0, "vshrq_n_s32({0}, {1})"},
      {Op::shift_by, 0, "vshlq_s32({0}, {1})"},
      {Op::pack, 0, "vcombine_s16(vqmovn_s32({0}), vqmovn_s32({1}))"},
      {Op::join, 64, "vextq_s16({0}, {1}, 6)"},  // A load of 32 bits fills every lane.
      {Op::join, 128, "vcombine_s16(vget_low_s16({0}), vget_low_s16({1}))"},
      {Op::low_half, 0, "{0}"},
      {Op::high_half, 64, "vextq_s16({0}, {0}, 2)"},
      {Op::high_half, 128, "vextq_s16({0}, {0}, 4)"},
      {Op::reverse32, 128, "vrev64q_s32(vextq_s32({0}, {0}, 2))"},
      {Op::widen, 128, "vreinterpretq_s16_u16(vmovl_u8(vreinterpret_u8_s16(vget_low_s16({0}))))"},
      {Op::narrow, 128, "vreinterpretq_s16_u8(vcombine_u8(vqmovun_s16({0}), vdup_n_u8(0)))"},
      {Op::add_saturated, 0, "vqaddq_s16({0}, {1})"},
      {Op::flip, 0, "veorq_s16({0}, {1})"},
      {Op::minimum, 0, "vminq_s16({0}, {1})"},
      {Op::splat16, 0, "vdupq_n_s16({0})"},
  };
}

auto spelling_of(const Spellings& table, Op op, int width) {
  return std::ranges::find_if(table, [&](const Spelling& entry) {
    return entry.op == op && (entry.bits == 0 || entry.bits == width);
  });
}

}  // namespace

bool InstructionSet::has(Op op, int width) const {
  return spelling_of(table, op, width) != table.end();
}

std::string InstructionSet::spell(Op op, int width, std::vector<std::string> operands) const {
  const auto entry = spelling_of(table, op, width);
  if (entry == table.end()) {
    throw std::logic_error(
        fmt::format("{} lacks operation {} at {} bits", name, static_cast<int>(op), width));
  }
  operands.resize(4);
  return fmt::format(fmt::runtime(entry->pattern), operands[0], operands[1], operands[2],
                     operands[3], fmt::arg("bits", width),
                     fmt::arg("mm", width <= 128 ? "_mm" : fmt::format("_mm{}", width)));
}

// SSE2 needs a shuffle to spread a left factor over the lanes. Its tiles are wider, so that more
// sums share each shuffle.
const std::vector<InstructionSet>& x86_sets() {
  static const std::vector<InstructionSet> sets{{"sse2", 128, true, false, 8, 4, sse2_table()},
                                                {"avx2", 256, true, false, 8, 2, avx2_table()},
                                                {"avx512", 512, true, true, 8, 2, avx512_table()}};
  return sets;
}

const std::vector<InstructionSet>& arm_sets() {
  static const std::vector<InstructionSet> sets{{"neon", 128, false, true, 8, 2, neon_table()}};
  return sets;
}

}  // namespace xklt::simd
