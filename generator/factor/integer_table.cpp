#include "factor/integer_table.hpp"

#include <algorithm>
#include <cstdlib>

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

/// Half of a row has half of its squared length, so a parity block is scaled by 64√degree.
IntegerMatrix block_table(const Block& block, const Rational& rho, int extra_bits) {
  const std::int64_t norm = squared_scale(block.degree(), extra_bits);
  const Real scale = cln::sqrt(with_digits(cln::cl_I(norm)));
  MatrixOf<Rounding> entries;
  for (const auto& row : basis(block, rho)) {
    entries.emplace_back();
    for (const Real& entry : row) entries.back().push_back(rounding(scale * entry));
  }
  // A tighter aim strays further from a KLT, and costs it part of its small lead. The DCT-II has no
  // lead to lose, and at this aim its 4 and 8 points come out as in HEVC.
  const bool is_dct = block.parity != Parity::none && rho == 1;
  return search_table(entries, norm, is_dct ? 2 : 3);
}

int alternating(int k) { return k % 2 == 0 ? 1 : -1; }

}  // namespace

IntegerMatrix integer_table(int n, Kind kind, const Rational& rho, int extra_bits) {
  std::vector<IntegerMatrix> parts;
  for (const Block& block : blocks(n, kind == Kind::stationary ? kind : Kind::residual)) {
    // The even half of a DCT-II is the one of half the length. A search would lose that symmetry,
    // and then a flat signal would leak out of the first coefficient.
    const bool nests = block.parity == Parity::symmetric && cln::abs(rho) == 1 && n % 4 == 0;
    parts.push_back(nests ? integer_table(n / 2, kind, 1, extra_bits)
                          : block_table(block, cln::abs(rho), extra_bits));
  }
  const auto entry = [&](int m, int k) {
    const int mirror = n - 1 - k;
    if (kind == Kind::residual) return parts[0][m][k];
    if (kind == Kind::residual_reversed) return alternating(m) * parts[0][m][mirror];
    const std::vector<int>& half = parts[m % 2][m / 2];
    return k < mirror ? half[k] : alternating(m) * half[mirror];
  };
  IntegerMatrix table(n);
  for (int m = 0; m < n; ++m) {
    for (int k = 0; k < n; ++k) {
      table[m].push_back((cln::minusp(rho) ? alternating(k) : 1) * entry(m, k));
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
