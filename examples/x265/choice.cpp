// x265's rate-distortion optimized quantizer is too slow to run for each candidate. So each is
// quantized plainly, and a small model prices the result. The model's weights are rounded from a
// least-squares fit to x265's own costs, on the pictures that ends.txt was fitted to.
#include "choice.hpp"

#include <immintrin.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

namespace {

// The model, in bits, for a coefficient of u steps that is quantized to the level l at (x, y):
//
//   7.5 (u - l)^2  +  1.8 log2(1 + l)  +  (base + slope log2(1 + x + y) if l > 0)
//
// With u in 32nds of a step, the first term is (32 u - 32 l)^2 / 4 in units of 1/34 bit.
constexpr int bit = 34;

const auto place_costs = [] {
  constexpr double base[] = {-1.9, -1.15, -1.15, -1.15}, slope[] = {1.0, 0.45, 0.2, 0.2};
  std::array<std::array<int16_t, 32 * 32>, 4> table{};
  for (int s = 0, n = 4; s < 4; ++s, n *= 2) {
    for (int i = 0; i < n * n; ++i) {
      const int frequency = i / n + i % n;
      table[s][i] = int16_t(std::lround(bit * (base[s] + slope[s] * std::log2(1 + frequency))));
    }
  }
  return table;
}();

// Past the end of this table, the cost goes on as a straight line.
const auto level_costs = [] {
  std::array<uint8_t, 32> table{};  // twice over, as a byte shuffle wants it
  for (int i = 0; i < 32; ++i) table[i] = uint8_t(std::lround(bit * 1.8 * std::log2(1 + i % 16)));
  return table;
}();

struct Estimate {
  int cost;    // rate plus distortion over lambda
  int levels;  // how many are not zero
};

[[gnu::target("avx2")]] __m256i load(const void* from) {
  return _mm256_loadu_si256(static_cast<const __m256i*>(from));
}
[[gnu::target("avx2")]] __m256i all(int value) { return _mm256_set1_epi16(int16_t(value)); }

/// 2 |coefficient| times `scale` / 2^16 is 32 u, which fits 15 bits from QP 22 up.
[[gnu::target("avx2")]] Estimate estimate(const int16_t* coefficients, unsigned log2_size,
                                          int scale) {
  __m256i sums = all(0);
  int levels = 0;
  for (int i = 0; i < 1 << 2 * log2_size; i += 16) {
    const __m256i doubled = _mm256_slli_epi16(_mm256_abs_epi16(load(coefficients + i)), 1);
    const __m256i u = _mm256_mulhi_epu16(doubled, all(scale));
    const __m256i level = _mm256_srli_epi16(_mm256_add_epi16(u, all(12)), 5);  // up from 5/8
    const __m256i error = _mm256_sub_epi16(u, _mm256_slli_epi16(level, 5));
    const __m256i nonzero = _mm256_cmpgt_epi16(level, all(0));
    const __m256i low = _mm256_min_epi16(level, all(15));

    __m256i cost = _mm256_srli_epi16(_mm256_mullo_epi16(error, error), 2);
    cost = _mm256_add_epi16(cost, _mm256_shuffle_epi8(load(level_costs.data()), low));
    cost = _mm256_add_epi16(cost, _mm256_mullo_epi16(_mm256_sub_epi16(level, low), all(3)));
    cost = _mm256_add_epi16(cost, _mm256_and_si256(nonzero, load(&place_costs[log2_size - 2][i])));
    sums = _mm256_add_epi32(sums, _mm256_madd_epi16(cost, all(1)));
    levels += std::popcount(unsigned(_mm256_movemask_epi8(nonzero))) / 2;
  }
  __m128i sum = _mm_add_epi32(_mm256_castsi256_si128(sums), _mm256_extracti128_si256(sums, 1));
  sum = _mm_add_epi32(sum, _mm_srli_si128(sum, 8));
  return {_mm_cvtsi128_si32(sum) + _mm_extract_epi32(sum, 1), levels};
}

}  // namespace

int choose(std::span<const Transform> list, const int16_t* residual, ptrdiff_t stride,
           unsigned log2_size, float step, Trials& trials) {
  list[0].forward(residual, stride, trials.coefficients[0], 8);
  // The kernels scale an orthonormal coefficient by 128/N.
  const int scale = int(float(8192 << log2_size) / step);
  const Estimate first = estimate(trials.coefficients[0], log2_size, scale);
  if (first.levels <= most_levels_without_index) return 0;  // Another seldom pays for its index.

  int best = 0, lowest = first.cost;
  for (size_t k = 1; k < list.size(); ++k) {
    list[k].forward(residual, stride, trials.coefficients[k], 8);
  }
  for (int k = 1; k < int(list.size()); ++k) {
    const Estimate other = estimate(trials.coefficients[k], log2_size, scale);
    const int cost = other.levels > most_levels_without_index ? other.cost : lowest;
    best = cost < lowest ? k : best;
    lowest = std::min(cost, lowest);
  }
  return best;
}
