#include "factor/integer_table.hpp"

#include <algorithm>
#include <cstdlib>
#include <utility>

#include "derive/eigenbasis.hpp"
#include "derive/settle.hpp"

namespace xklt {
namespace {

/// Halves go to the even neighbour.
Rounding rounding(const Real& value) {
  const Rational exact = settled(value);
  const cln::cl_I nearest = cln::round1(exact);
  return {cln::cl_I_to_int(nearest), cln::cl_I_to_int(cln::round1(256 * (exact - nearest))),
          exact == nearest};
}

bool is_half_of_dct(const Block& block) {
  return block.parity != Parity::none && block.source.first.value == Rational(1);
}

/// Half of a row has half of its squared length, so a parity block is scaled by 64√degree.
IntegerMatrix block_table(const Block& block, int extra_bits) {
  const std::int64_t norm = squared_scale(block.degree(), extra_bits);
  const Real scale = cln::sqrt(with_digits(cln::cl_I(norm)));
  MatrixOf<Rounding> entries;
  for (const auto& row : basis(block)) {
    entries.emplace_back();
    for (const Real& entry : row) entries.back().push_back(rounding(scale * entry));
  }
  // A tighter aim strays further from a KLT, and costs it part of its small lead. The DCT-II has no
  // lead to lose, and at this aim its 4 and 8 points come out as in HEVC.
  return search_table(entries, norm, is_half_of_dct(block) ? 2 : 3);
}

int alternating(int k) { return k % 2 == 0 ? 1 : -1; }

/// The search sees the lesser end first. A known end counts as less than a ρ of 0.
bool is_mirrored(const Source& source) {
  const auto rank = [](const End& end) { return std::pair(end.value.value(), end.parameter); };
  return rank(source.last) < rank(source.first);
}

/// The search of each block, with its rows made whole and put in their places.
IntegerMatrix searched_table(const Source& source, int extra_bits) {
  const int n = source.n;
  IntegerMatrix table(n, std::vector<int>(n));
  for (const Block& block : blocks(source)) {
    // The even half of a DCT-II is the one of half the length. A search would lose that symmetry,
    // and then a flat signal would leak out of the first coefficient.
    const bool nests = is_half_of_dct(block) && block.parity == Parity::symmetric && n % 4 == 0;
    const IntegerMatrix part = nests ? searched_table(source.with_length(n / 2), extra_bits)
                                     : block_table(block, extra_bits);
    const int mirror_sign = block.parity == Parity::symmetric ? 1 : -1;
    for (int i = 0; i < block.degree(); ++i) {
      std::vector<int>& row = table[block.output(i)];
      for (int k = 0; k < n; ++k) {
        row[k] = k < block.degree() ? part[i][k] : mirror_sign * part[i][n - 1 - k];
      }
    }
  }
  return table;
}

}  // namespace

IntegerMatrix integer_table(const Source& source, int extra_bits) {
  if (source.covariance) return searched_table(source, extra_bits);
  const bool mirrored = is_mirrored(source);
  Source searched{source.n, source.first, source.last};
  if (mirrored) std::swap(searched.first, searched.last);
  IntegerMatrix table = searched_table(searched, extra_bits);
  for (int m = 0; m < source.n; ++m) {
    if (mirrored) std::ranges::reverse(table[m]);
    for (int k = 0; k < source.n; ++k) {
      table[m][k] *= (mirrored ? alternating(m) : 1) * (source.alternates() ? alternating(k) : 1);
    }
  }
  return table;
}

std::int64_t largest_sum(const IntegerMatrix& table, int extra_bits) {
  std::int64_t most = 0;
  for (const IntegerMatrix& matrix : {table, transposed(table)}) {
    for (const auto& row : matrix) {
      std::int64_t sum = 0;
      for (const int entry : row) sum += std::abs(entry);
      most = std::max(most, sum);
    }
  }
  return (most << 15) + (1 << (largest_shift(extra_bits) - 1));
}

}  // namespace xklt
