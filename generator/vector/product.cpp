#include "vector/product.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace xklt::simd {
namespace {

/// A vector of sums. A mirrored one has its groups of four in falling order.
struct Sums {
  Value value;
  bool mirrored = false;
};

class Tiles {
 public:
  Tiles(Program& program, const Product& product)
      : p_(program),
        c_(product),
        folded_(product.symmetric_term.has_value()),
        lanes_(program.bits / 32),
        across_(std::min(product.columns / lanes_, program.set.tile_width)),
        down_(std::min(4, program.set.tile_sums / across_ / (folded_ ? 2 : 1))),
        round_(rounding(program, product.shift)) {}

  void write() {
    i_ = p_.loop("i", c_.on_rows ? "height" : std::to_string(c_.rows), down_);
    j_ = p_.loop("j", width(), across_ * lanes_);
    each_sum([&](int r, int v) {
      start(sum(r, v, false), round_.half);
      if (folded_) start(sum(r, v, true), p_(Op::zero));
    });
    accumulate();
    each_sum([&](int r, int v) {
      finish(sum(r, v, false));
      if (folded_) finish(sum(r, v, true));
    });
    if (folded_) butterflies();
    if (c_.pairs_rows) {
      store_pairs();
    } else {
      store_rows();
    }
    p_.end_loop(j_);
    p_.end_loop(i_);
  }

 private:
  template <class Action>
  void each_sum(Action action) const {
    for (int r = 0; r < down_; ++r) {
      for (int v = 0; v < across_; ++v) action(r, v);
    }
  }

  /// The sums of vector v of row r: over the symmetric terms or all, or over the antisymmetric
  /// ones.
  static Value sum(int r, int v, bool odd) { return fmt::format("{}{}{}", odd ? 'd' : 's', r, v); }

  /// Without a fused multiply-add, the inner loop carries each sum in a variable of another type.
  Value running(const Value& s) { return p_.assign("run_" + s, "run_" + s, Op::running); }

  void start(const Value& s, const Value& value) {
    p_.assign(s, p_.set.fused ? value : s, Op::sums);
    if (!p_.set.fused) p_.run(p_(Op::retype, running(s), value));
  }

  void add_product(const Value& s, const Value& left, const Value& right, int group) {
    if (p_.set.fused) {
      p_.assign(s, p_(Op::multiply_add, s, left, right, std::to_string(group)), Op::sums);
    } else {
      p_.run(p_(Op::accumulate, running(s), left, right));
    }
  }

  void finish(const Value& s) {
    if (!p_.set.fused) p_.run(p_(Op::retype, s, running(s)));
  }

  [[nodiscard]] Value width() const { return c_.any_width ? "width" : std::to_string(c_.columns); }

  void accumulate() {
    const auto groups = term_groups(p_.set, folded_);
    const int size = static_cast<int>(groups[0].size());
    const Value k = p_.loop("k", std::to_string(c_.terms), size * static_cast<int>(groups.size()));
    // Where entry (first term of group g, index) lies in a right operand with so many columns.
    const auto grouped = [&](const Value& base, const Value& columns, int g, const Value& counter,
                             int at) {
      return sum_of({base, scaled(k, 0, columns), scaled(counter, 0, std::to_string(size)),
                     scaled("", g * size, columns), std::to_string(at * size)});
    };
    for (int g = 0; g < std::ssize(groups); ++g) {
      for (int v = 0; v < across_; ++v) {
        p_.assign(fmt::format("b{}", v),
                  p_(Op::load_right, grouped(c_.right, width(), g, j_, v * lanes_)), Op::factors);
      }
      const bool odd = folded_ && groups[g][0] % 2 != c_.symmetric_term;
      each_sum([&](int r, int v) {
        // Without pairs, one load brings the left factors of all four groups.
        const Value a = fmt::format("a{}", r);
        if (v == 0 && (p_.set.pairs || g == 0)) {
          const Value address = c_.left_stride.empty()
                                    ? grouped(c_.left, std::to_string(c_.rows), g, i_, r)
                                    : sum_of({c_.left, scaled(i_, r, c_.left_stride),
                                              scaled(k, 0, c_.after_butterfly ? "2" : "1"),
                                              std::to_string(g * size)});
          p_.assign(a, p_(c_.after_butterfly ? Op::load_lefts : Op::load_left, address),
                    Op::factors);
        }
        add_product(sum(r, v, odd), a, fmt::format("b{}", v), g);
      });
    }
    p_.end_loop(k);
  }

  /// Leaves the first half of the outputs in s, and their mirror images in d.
  void butterflies() {
    each_sum([&](int r, int v) {
      const Value even = sum(r, v, false);
      const Value odd = sum(r, v, true);
      const Value difference = p_.assign("difference", p_(Op::subtract, even, odd), Op::sums);
      p_.assign(even, p_(Op::add, even, odd), Op::sums);
      p_.assign(odd, c_.on_rows ? p_(Op::reverse32, difference) : difference, Op::sums);
    });
  }

  /// Packs two vectors of sums, and stores the first before the second.
  void store(const Sums& first, const Sums& second, const std::vector<Value>& addresses) {
    const int quads = lanes_ / 4;
    const int period = c_.interleaved_bits / 64;
    Lanes from(static_cast<std::size_t>(2) * lanes_);
    for (int packed = 0; packed < 2 * quads; ++packed) {
      const bool mirrored = (packed % 2 == 0 ? first : second).mirrored;
      const int read = packed % 2 * quads + (mirrored ? quads - 1 - packed / 2 : packed / 2);
      const int within = 2 * (read % period);
      const int place = read / period * period + (within < period ? within : within - period + 1);
      for (int lane = 0; lane < 4; ++lane) from[4 * place + lane] = 4 * packed + lane;
    }
    p_.assign("packed", round_.pack(p_, first.value, second.value), Op::samples);
    scatter(p_, p_.bits, shuffled(p_, "packed", from), addresses);
  }

  [[nodiscard]] Value place(int r, int v) const {
    return sum_of({c_.out, scaled(i_, r, c_.out_stride), j_, std::to_string(v * lanes_)});
  }

  [[nodiscard]] Value mirrored_row(int r, int v) const {
    const int last = 2 * c_.rows - 1 - r;
    const Value row = i_.empty() ? scaled("", last, c_.out_stride)
                                 : fmt::format("({} - i) * {}", last, c_.out_stride);
    return sum_of({c_.out, row, j_, std::to_string(v * lanes_)});
  }

  [[nodiscard]] Value mirrored_columns(int r, int v) const {
    return sum_of({c_.out, scaled(i_, r, c_.out_stride),
                   std::to_string(2 * c_.columns - (v + 2) * lanes_)}) +
           (j_.empty() ? "" : " - j");
  }

  void store_rows() {
    each_sum([&](int r, int v) {
      const auto s = [&](int down, int right) { return Sums{sum(r + down, v + right, false)}; };
      const auto d = [&](int down, int right) {
        return Sums{sum(r + down, v + right, true), c_.on_rows};
      };
      if (across_ > 1) {
        if (v % 2 != 0) return;
        store(s(0, 0), s(0, 1), {place(r, v)});
        if (folded_ && c_.on_rows) store(d(0, 1), d(0, 0), {mirrored_columns(r, v)});
        if (folded_ && !c_.on_rows) store(d(0, 0), d(0, 1), {mirrored_row(r, v)});
      } else if (folded_ && c_.on_rows) {
        store(s(0, 0), d(0, 0), {place(r, 0)});
      } else if (r % 2 == 0) {
        const bool adjoin = c_.out_stride == std::to_string(lanes_);
        const auto both = [&](const Value& upper, const Value& lower) {
          return adjoin ? std::vector{upper} : std::vector{upper, lower};
        };
        store(s(0, 0), s(1, 0), both(place(r, 0), place(r + 1, 0)));
        if (folded_) store(d(1, 0), d(0, 0), both(mirrored_row(r + 1, 0), mirrored_row(r, 0)));
      }
    });
  }

  /// Interleaves each even row with the next. That also undoes the order in which a pack leaves
  /// them.
  void store_pairs() {
    const int down = across_ == 1 ? 2 : 0;
    const int right = across_ == 1 ? 0 : 1;
    each_sum([&](int r, int v) {
      if (r % (2 + down) != 0 || v % 2 != 0) return;
      for (const int row : {0, 1}) {
        p_.assign(row == 0 ? "upper" : "lower",
                  round_.pack(p_, sum(r + row, v, false), sum(r + row + down, v + right, false)),
                  Op::samples);
      }
      for (const int half : {0, 1}) {
        const Value address =
            sum_of({c_.out, scaled(i_, r + half * down, c_.out_stride), scaled(j_, 0, "2"),
                    std::to_string(2 * (v + half * right) * lanes_)});
        scatter(p_, p_.bits, p_(half == 0 ? Op::low16 : Op::high16, "upper", "lower"), {address});
      }
    });
  }

  Program& p_;
  const Product& c_;
  bool folded_;
  int lanes_;   ///< Of sums.
  int across_;  ///< Vectors in a row of a tile.
  int down_;    ///< Rows of a tile.
  Rounding round_;
  Value i_;
  Value j_;
};

}  // namespace

std::vector<std::vector<int>> term_groups(const InstructionSet& set, bool folded) {
  if (!set.pairs) return {{0}, {1}, {2}, {3}};
  if (folded) return {{0, 2}, {1, 3}};
  return {{0, 1}};
}

int product_bits(const InstructionSet& set, int columns) {
  return std::min(set.bits, 32 * columns);
}

int tile_columns(const InstructionSet& set) { return set.tile_width * set.bits / 32; }

void multiply(Program& p, const Product& product) { Tiles(p, product).write(); }

}  // namespace xklt::simd
