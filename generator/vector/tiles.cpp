// A large block as calls of its stages, which pass the samples through the stack.
#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <utility>

#include "vector/block.hpp"
#include "vector/product.hpp"

namespace xklt::simd {
namespace {

/// Tiles cover powers of two from 4.
int padded(const Side& side) {
  return static_cast<int>(std::bit_ceil<unsigned>(std::max(side.kept, 4)));
}

/// The transpose of `matrix` as a right operand.
IntegerMatrix grouped_columns(const IntegerMatrix& matrix,
                              const std::vector<std::vector<int>>& groups) {
  IntegerMatrix rows;
  for (std::size_t k = 0; k < matrix[0].size(); k += groups.size() * groups[0].size()) {
    for (const auto& group : groups) {
      rows.emplace_back();
      for (const auto& row : matrix) {
        for (const int term : group) rows.back().push_back(row[k + term]);
      }
    }
  }
  return rows;
}

/// Adds the routines of the stages. Each function returns the name of its routine.
class Stages {
 public:
  Stages(Listing& listing, const InstructionSet& set, const Block& block)
      : listing_(listing),
        set_(set),
        block_(block),
        width_(padded(block.horizontal)),
        height_(padded(block.vertical)) {}

  void add_forward() {
    const Entry entry{false};
    Program p = kernel_body(entry);
    Value input = "residual, stride";
    if (has_butterfly()) {
      p.declare(scratch("u", block_.height(), block_.width()));
      p.open(fmt::format("if ({}(residual, stride, u, {}))", butterflies(), block_.height()));
      p.comment("Samples this large are no residual of a picture, so their speed does not matter.");
      p.run(fmt::format("${}_c({})", entry.name(block_.tag()), entry.arguments()));
      p.run("return");
      p.close();
      input = fmt::format("u, {}", block_.width());
    }
    p.run(fmt::format("{}({}, t, {}, {})", rows(false), input, block_.height(),
                      block_.row_shift(false)));
    p.run(columns(false, "t", "coefficients"));
    if (width_ < block_.width() || height_ < block_.height()) {
      p.run(fmt::format("@zero_out(coefficients, {}, {}, {}, {})", block_.width(), block_.height(),
                        width_, height_));
    }
    listing_.add(Routine::Role::kernel, entry.name(block_.tag()), "", entry.parameters(), p);
  }

  void add_inverse(const Entry& entry) {
    Program p = kernel_body(entry);
    if (entry.pixel || set_.pairs) {
      p.declare(entry.pixel ? scratch("u", block_.height(), block_.width())
                            : scratch("u", height_, width_));
    }
    Value input = kept_coefficients(p, block_, width_, height_);
    if (set_.pairs) {
      p.run(fmt::format("{}({}, u, {})", arrange(), input, height_));
      input = "u";
    } else if (width_ < block_.width()) {
      p.declare(scratch("v", height_, width_));
      p.run(fmt::format("{}({}, v, {})", arrange(), input, height_));
      input = "v";
    }
    p.run(columns(true, input, "t"));
    p.run(fmt::format("{}(t, {}, {}, {})", rows(true),
                      entry.pixel ? fmt::format("u, {}", block_.width()) : "residual, stride",
                      block_.height(), block_.row_shift(true)));
    if (entry.pixel) {
      p.run(fmt::format("{}(u, pixels, stride, {}{})", add_rows(*entry.pixel), block_.height(),
                        entry.pixel == Pixel::u8 ? "" : ", depth"));
    }
    listing_.add(Routine::Role::kernel, entry.name(block_.tag()), "", entry.parameters(), p);
  }

 private:
  static std::string scratch(const char* name, int rows, int columns) {
    return fmt::format("XKLT_DETAIL_ALIGNED int16_t {}[{} * {}]", name, rows, columns);
  }

  [[nodiscard]] Program kernel_body(const Entry& entry) const {
    Program p(set_, set_.bits);
    p.declare(entry.depth_declaration());
    p.declare(scratch("t", block_.height(), width_));
    return p;
  }

  /// Folding pays from 8 points, and in rows only while half of one fills a vector.
  [[nodiscard]] std::optional<int> symmetric_term(bool inverse, bool on_rows) const {
    const Side& side = on_rows ? block_.horizontal : block_.vertical;
    const int shortest = on_rows ? set_.bits / 16 : 8;
    return inverse && side.n() >= shortest ? side.symmetric_row() : std::nullopt;
  }

  /// Whether the forward rows start with a butterfly. Its sums fit in 16 bits for any real
  /// residual, which is not so in the columns. Fused multiply-adds are too cheap for it to pay.
  [[nodiscard]] bool has_butterfly() const {
    return !set_.fused && block_.width() >= 16 && width_ >= 8 && block_.horizontal.symmetric_row();
  }

  /// The part of the matrix that a stage multiplies by: one row for each sum that it takes.
  [[nodiscard]] IntegerMatrix matrix(bool inverse, bool on_rows) const {
    const Side& side = on_rows ? block_.horizontal : block_.vertical;
    IntegerMatrix all = side.matrix(inverse, padded(side));
    if (symmetric_term(inverse, on_rows)) all.resize(all.size() / 2);
    return all;
  }

  Value table(bool inverse, bool on_rows) {
    const bool folded = symmetric_term(inverse, on_rows).has_value();
    const bool as_left = !set_.pairs && !on_rows;
    const IntegerMatrix entries = matrix(inverse, on_rows);
    const char* form = set_.pairs ? "pairs" : as_left ? "rows" : "columns";
    const char* order = !set_.pairs ? (as_left ? "row by row" : "column by column")
                        : folded    ? "with columns 0 and 2 interleaved, then 1 and 3, and so on"
                                    : "with columns 0 and 1 interleaved, then 2 and 3, and so on";
    return listing_.add_table(
        fmt::format("{}{}{}_{}", inverse ? "inverse" : "forward",
                    (on_rows ? block_.horizontal : block_.vertical).tag, folded ? "_half" : "",
                    form),
        fmt::format("{}{}, {}.", folded ? "The upper half of " : "", inverse ? "M'" : "M", order),
        as_left ? entries : grouped_columns(entries, term_groups(set_, folded)));
  }

  /// Every block of this width shares it.
  Value rows(bool inverse) {
    const IntegerMatrix entries = matrix(inverse, true);
    const int sums = static_cast<int>(entries.size());
    const bool after_butterfly = !inverse && has_butterfly();
    const Value inner = std::to_string(width_);
    Program p(set_, product_bits(set_, sums));
    multiply(p, {.on_rows = true,
                 .rows = 0,
                 .terms = static_cast<int>(entries[0].size()) / (after_butterfly ? 2 : 1),
                 .columns = sums,
                 .left = inverse ? "t" : "x",
                 .left_stride = inverse ? inner : "stride",
                 .right = table(inverse, true),
                 .out = inverse ? "x" : "t",
                 .out_stride = inverse ? "stride" : inner,
                 .shift = "shift",
                 .symmetric_term = symmetric_term(inverse, true),
                 .after_butterfly = after_butterfly,
                 .pairs_rows = !inverse && set_.pairs});
    return listing_.add(
        Routine::Role::helper,
        fmt::format("{}_rows{}", inverse ? "inverse" : "forward", block_.horizontal.tag),
        inverse      ? "The second stage, x = t M."
        : set_.pairs ? "The first stage, t = x M', with each two rows of t interleaved."
                     : "The first stage, t = x M'.",
        fmt::format("{}, int height, int shift",
                    inverse ? "const int16_t* t, int16_t* x, ptrdiff_t stride"
                            : "const int16_t* x, ptrdiff_t stride, int16_t* t"),
        p);
  }

  Value butterflies() {
    const int width = block_.width();
    Program p(set_, set_.bits);
    p.result_type = "int";
    const int count = p.bits / 128;
    p.assign("range", p(Op::zero), Op::samples);
    p.assign("limit", p(Op::splat16, "16384"), Op::samples);
    const Value i = p.loop("i", "height", count);
    const Value j = p.loop("j", std::to_string(width / 2), 8);
    const auto rows_at = [&](const Value& base, const Value& stride, const Value& column) {
      std::vector<Value> addresses(count);
      for (int r = 0; r < count; ++r) addresses[r] = sum_of({base, scaled(i, r, stride), column});
      return addresses;
    };
    const Value mirror = std::to_string(width - 8) + (j.empty() ? "" : " - j");
    p.assign("a", gather(p, p.bits, rows_at("x", "stride", j)), Op::samples);
    p.assign("b", gather(p, p.bits, rows_at("x", "stride", mirror)), Op::samples);
    p.assign("b", reversed(p, "b"), Op::samples);
    for (const char* half : {"a", "b"}) {
      p.assign("range", p(Op::either, "range", p(Op::add16, half, "limit")), Op::samples);
    }
    Value even = p.assign("sums", p(Op::add16, "a", "b"), Op::samples);
    Value odd = p.assign("differences", p(Op::subtract16, "a", "b"), Op::samples);
    if (block_.horizontal.symmetric_row() == 1) std::swap(even, odd);
    for (const int half : {0, 1}) {
      const Value column = sum_of({scaled(j, 0, "2"), std::to_string(8 * half)});
      scatter(p, p.bits, p(half == 0 ? Op::low32 : Op::high32, even, odd),
              rows_at("u", std::to_string(width), column));
    }
    p.end_loop(j);
    p.end_loop(i);
    p.run("return " + p(Op::any_negative, "range"));
    return listing_.add(Routine::Role::helper, "butterflies" + block_.horizontal.tag,
                        "Sums and differences of mirrored samples, two at a time. True if a sample "
                        "has over 15 bits.",
                        "const int16_t* x, ptrdiff_t stride, int16_t* u, int height", p);
  }

  /// Returns the whole call. Blocks of one height share the routine if they are a tile wide.
  Value columns(bool inverse, const Value& from, const Value& to) {
    const bool is_shared = width_ >= tile_columns(set_);
    const int stride = inverse ? width_ : block_.width();
    const IntegerMatrix entries = matrix(inverse, false);
    const int terms = static_cast<int>(entries[0].size());
    Program p(set_, product_bits(set_, width_));
    multiply(p, {.on_rows = false,
                 .rows = static_cast<int>(entries.size()),
                 .terms = terms,
                 .columns = width_,
                 .any_width = is_shared,
                 .left = table(inverse, false),
                 .left_stride = set_.pairs ? "" : std::to_string(terms),
                 .right = inverse ? "y" : "t",
                 .out = inverse ? "t" : "y",
                 .out_stride = !is_shared ? std::to_string(stride)
                               : inverse  ? "width"
                                          : "stride",
                 .shift = block_.column_shift(inverse),
                 .symmetric_term = symmetric_term(inverse, false),
                 .interleaved_bits = inverse && set_.pairs ? row_bits() : 64});
    std::string parameters =
        inverse ? "const int16_t* y, int16_t* t" : "const int16_t* t, int16_t* y";
    std::string arguments = from + ", " + to;
    if (is_shared) {
      parameters += inverse ? ", ptrdiff_t width" : ", ptrdiff_t stride, ptrdiff_t width";
      arguments += inverse ? fmt::format(", {}", width_) : fmt::format(", {}, {}", stride, width_);
    }
    const Value name = listing_.add(
        Routine::Role::helper,
        fmt::format("{}_columns{}", inverse ? "inverse" : "forward",
                    is_shared ? block_.vertical.tag : block_.tag()),
        inverse ? "The first stage, t = M' y." : "The second stage, y = M t.", parameters, p);
    return name + "(" + arguments + ")";
  }

  [[nodiscard]] int row_bits() const { return std::min(set_.bits, 16 * width_); }

  /// Makes the kept coefficients a right operand. Where the rows will fold, it also puts the
  /// columns in the order 0 2 1 3, so that neighbours have one parity.
  Value arrange() {
    const bool folded = symmetric_term(true, false).has_value();
    const auto groups = term_groups(set_, folded);
    const int size = static_cast<int>(groups[0].size());
    const int lanes = row_bits() / 16;
    Program p(set_, std::max(row_bits(), 128));
    const Value i = p.loop("i", "height", size * static_cast<int>(groups.size()));
    const Value j = p.loop("j", std::to_string(width_), lanes);
    for (int g = 0; g < std::ssize(groups); ++g) {
      const auto row = [&](int member) {
        const Value start = scaled(i, groups[g][member], std::to_string(block_.width()));
        return gather(p, row_bits(), {sum_of({"coefficients", start, j})});
      };
      const Value to = sum_of(
          {"y", scaled(i, g * size, std::to_string(width_)), scaled(j, 0, std::to_string(size))});
      if (size == 1) {
        scatter(p, row_bits(), row(0), {to});
        continue;
      }
      p.assign("upper", row(0), Op::samples);
      p.assign("lower", row(1), Op::samples);
      for (int half = 0; half < (lanes == 4 ? 1 : 2); ++half) {
        Value pairs = p(half == 0 ? Op::low16 : Op::high16, "upper", "lower");
        if (symmetric_term(true, true)) pairs = p(Op::shuffle32, pairs, "0xD8");
        scatter(p, p.bits, pairs, {sum_of({to, std::to_string(half * lanes)})});
      }
    }
    p.end_loop(j);
    p.end_loop(i);
    return listing_.add(Routine::Role::helper,
                        "arrange" + block_.horizontal.tag + (folded ? "_by_parity" : ""),
                        "The coefficients in the order that the multiply-adds take them.",
                        "const int16_t* coefficients, int16_t* y, int height", p);
  }

  Value add_rows(Pixel pixel) {
    const int width = block_.width();
    Program p(set_, std::min(set_.bits, 32 * width));
    const int lanes = p.bits / 16;
    const int count = std::max(1, lanes / width);
    prepare_pixels(p, pixel);
    const Value i = p.loop("i", "height", count);
    const Value j = p.loop("j", std::to_string(width), std::min(width, lanes));
    std::vector<Value> addresses(count);
    for (int r = 0; r < count; ++r) addresses[r] = sum_of({"pixels", scaled(i, r, "stride"), j});
    add_to_pixels(p, pixel, p(Op::load, sum_of({"x", scaled(i, 0, std::to_string(width)), j})),
                  addresses);
    p.end_loop(j);
    p.end_loop(i);
    const int bits = pixel == Pixel::u8 ? 8 : 16;
    return listing_.add(
        Routine::Role::helper, fmt::format("add_rows{}_u{}", width, bits),
        "Adds a residual to the pixels, and clips them.",
        fmt::format("const int16_t* x, uint{}_t* pixels, ptrdiff_t stride, int height{}", bits,
                    pixel == Pixel::u8 ? "" : ", int depth"),
        p);
  }

  Listing& listing_;
  const InstructionSet& set_;
  const Block& block_;
  int width_;  ///< Of the coefficients that the stages compute or read.
  int height_;
};

}  // namespace

void add_in_tiles(Listing& listing, const InstructionSet& set, const Block& block) {
  Stages stages(listing, set, block);
  stages.add_forward();
  for (const Entry& entry : entries) {
    if (entry.inverse) stages.add_inverse(entry);
  }
}

}  // namespace xklt::simd
