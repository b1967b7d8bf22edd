#include "vector/block.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cstdlib>

namespace xklt::simd {

IntegerMatrix Side::matrix(bool inverse, int rows) const {
  IntegerMatrix first(table.begin(), table.begin() + kept);
  first.resize(rows, std::vector<int>(n()));
  if (!inverse) return first;
  IntegerMatrix columns(n());
  for (const auto& row : first) {
    for (int k = 0; k < n(); ++k) columns[k].push_back(row[k]);
  }
  return columns;
}

std::optional<int> Side::symmetric_row() const {
  for (const int first : {0, 1}) {
    bool alternates = true;
    for (int m = 0; m < kept; ++m) {
      const int sign = m % 2 == first ? 1 : -1;
      alternates = alternates && std::equal(table[m].begin(), table[m].end(), table[m].rbegin(),
                                            [&](int a, int b) { return a == sign * b; });
    }
    if (alternates) return first;
  }
  return std::nullopt;
}

std::string Block::tag() const { return fmt::format("{}x{}", width(), height()); }

Value Block::row_shift(bool inverse) const {
  if (inverse) return fmt::format("{} - depth", 20 + extra_bits);
  const int offset = std::countr_zero<unsigned>(width()) - 9 + extra_bits;
  return offset == 0 ? "depth"
                     : fmt::format("depth {} {}", offset < 0 ? '-' : '+', std::abs(offset));
}

Value Block::column_shift(bool inverse) const {
  return std::to_string(extra_bits + (inverse ? 7 : std::countr_zero<unsigned>(height()) + 6));
}

std::string Entry::name(const std::string& tag) const {
  if (pixel) return fmt::format("inverse_add{}_u{}", tag, pixel == Pixel::u8 ? 8 : 16);
  return fmt::format("{}{}_i16", inverse ? "inverse" : "forward", tag);
}

std::string Entry::parameters() const {
  if (pixel == Pixel::u8) return "const int16_t* coefficients, uint8_t* pixels, ptrdiff_t stride";
  if (!inverse) {
    return "const int16_t* residual, ptrdiff_t stride, int16_t* coefficients, int bit_depth";
  }
  return fmt::format("const int16_t* coefficients, {}, ptrdiff_t stride, int bit_depth",
                     pixel ? "uint16_t* pixels" : "int16_t* residual");
}

std::string Entry::arguments() const {
  if (!inverse) return "residual, stride, coefficients, bit_depth";
  return fmt::format("coefficients, {}, stride{}", pixel ? "pixels" : "residual",
                     pixel == Pixel::u8 ? "" : ", bit_depth");
}

std::string Entry::depth_declaration() const {
  return pixel == Pixel::u8 ? "const int depth = 8" : "const int depth = @depth(bit_depth)";
}

Value kept_coefficients(Program& p, const Block& block, int width, int height) {
  if (block.horizontal.kept == width && block.vertical.kept == height) return "coefficients";
  p.declare(fmt::format("int16_t kept[{} * {}] = {{0}}", height, block.width()));
  const Value i = p.loop("i", std::to_string(block.vertical.kept), 1);
  const Value j = p.loop("j", std::to_string(block.horizontal.kept), 1);
  p.run(fmt::format("kept[{0}] = coefficients[{0}]",
                    sum_of({scaled(i, 0, std::to_string(block.width())), j})));
  p.end_loop(j);
  p.end_loop(i);
  return "kept";
}

Listing vectorize(const std::vector<Block>& blocks, const std::vector<InstructionSet>& sets) {
  // Straight-line code grows with the cube of the side, and past this size it would also spill.
  constexpr int most_samples = 64;
  Listing listing;
  for (const InstructionSet& set : sets) {
    for (const Block& block : blocks) {
      const bool is_small = set.pairs && block.width() * block.height() <= most_samples;
      (is_small ? add_in_registers : add_in_tiles)(listing, set, block);
    }
  }
  return listing;
}

}  // namespace xklt::simd
