// A small block as straight-line code, along the route of route.hpp.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <bit>
#include <map>
#include <utility>

#include "vector/block.hpp"
#include "vector/route.hpp"

namespace xklt::simd {
namespace {

/// The block at one point of its route.
struct Registers {
  Layout layout;
  std::map<int, Value> values;  ///< By the index of the sample in lane 0.
};

/// The indices that lane 0 has in the registers of a block of `size` samples.
std::vector<int> first_indices(const Layout& layout, int size) {
  std::vector<int> indices;
  for (int index = 0; index < size; ++index) {
    if ((index & index_of(layout, -1)) == 0) indices.push_back(index);
  }
  return indices;
}

/// Writes the statements of one direction of a block.
class Walk {
 public:
  Walk(const InstructionSet& set, const Block& block, bool inverse)
      : block_(block),
        inverse_(inverse),
        size_(block.width() * block.height()),
        lanes_(std::min(set.bits / 16, size_)),
        trip_(make_trip()),
        route_(cheapest_route(set, trip_)) {}

  [[nodiscard]] int bits() const { return 16 * lanes_; }
  [[nodiscard]] int count() const { return size_ / lanes_; }

  /// Loads the block from `input`, and takes it through both stages.
  Registers transform(Listing& listing, Program& p, const Value& input) {
    Registers now;
    int stages = 0;
    for (const Move& move : route_) {
      if (move.kind == Move::Kind::load) {
        now.layout = move.to;
        for (const int first : first_indices(move.to, size_)) {
          now.values[first] =
              p.keep("a", gather(p, bits(), addresses(input, move.to, first, !inverse_)));
        }
      } else if (move.kind == Move::Kind::shuffle) {
        for (auto& [first, value] : now.values) {
          value = p.keep("a", shuffled(p, value, relayout(now.layout, move.to)));
        }
        now.layout = move.to;
      } else if (move.kind == Move::Kind::interleave) {
        now = interleave(p, now, move);
      } else {
        p.comment(contents(now));
        now = stage(p, now, move, stages++);
        p.comment(contents(now));
      }
    }
    const Value table = listing.add_table(
        fmt::format("{}{}_factors_{}", inverse_ ? "inverse" : "forward", block_.tag(), p.set.name),
        fmt::format("The vectors k[i] of the {} {} block for {}: each entry of M in the lane of "
                    "its sample.",
                    inverse_ ? "inverse" : "forward", block_.tag(), p.set.name),
        factors_);
    p.declare(fmt::format("const {0}* const k = XKLT_DETAIL_CAST(const {0}*)(@opaque({1}))",
                          p(Op::factors), table));
    return now;
  }

  /// Where the pieces of each register of the result belong.
  [[nodiscard]] std::vector<std::vector<Value>> places(const Value& output) const {
    std::vector<std::vector<Value>> all;
    for (const int first : first_indices(route_.back().to, size_)) {
      all.push_back(addresses(output, route_.back().to, first, inverse_));
    }
    return all;
  }

 private:
  [[nodiscard]] Trip make_trip() const {
    const int columns = std::countr_zero<unsigned>(block_.width());
    const Axis along{0, columns, inverse_ && block_.horizontal.symmetric_row()};
    const Axis down{columns, std::countr_zero<unsigned>(block_.height()),
                    inverse_ && block_.vertical.symmetric_row()};
    return {std::countr_zero<unsigned>(lanes_), columns,
            inverse_ ? std::array{down, along} : std::array{along, down}, !inverse_};
  }

  /// What the first register holds, such as "a8 holds row:column 0:0 1:0 0:1 1:1 ...".
  [[nodiscard]] std::string contents(const Registers& registers) const {
    constexpr int most_shown = 16;
    std::string text = registers.values.at(0) + " holds row:column";
    for (int lane = 0; lane < std::min(lanes_, most_shown); ++lane) {
      const int index = index_of(registers.layout, lane);
      text += fmt::format(" {}:{}", index / block_.width(), index % block_.width());
    }
    return lanes_ > most_shown ? text + " ..." : text;
  }

  [[nodiscard]] std::vector<Value> addresses(const Value& base, const Layout& layout, int first,
                                             bool strided) const {
    const Value stride = strided ? "stride" : std::to_string(block_.width());
    std::vector<Value> all;
    for (int lane = 0; lane < lanes_; lane += 1 << trip_.run(layout, strided)) {
      const int index = first | index_of(layout, lane);
      all.push_back(sum_of({base, scaled("", index / block_.width(), stride),
                            std::to_string(index % block_.width())}));
    }
    return all;
  }

  static Registers interleave(Program& p, const Registers& from, const Move& move) {
    constexpr std::array<std::pair<Op, Op>, 4> ops{{{Op::low16, Op::high16},
                                                    {Op::low32, Op::high32},
                                                    {Op::low64, Op::high64},
                                                    {Op::even128, Op::odd128}}};
    const auto [low, high] = ops.at(move.position);
    const int enters = index_of(move.to, -1) & ~index_of(from.layout, -1);
    const int leaves = index_of(from.layout, -1) & ~index_of(move.to, -1);
    Registers to{move.to, {}};
    for (const auto& [first, value] : from.values) {
      if ((first & enters) != 0) continue;
      to.values[first] = p.keep("a", p(low, value, from.values.at(first | enters)));
      to.values[first | leaves] = p.keep("a", p(high, value, from.values.at(first | enters)));
    }
    return to;
  }

  /// What the sums of one stage have in common.
  struct Summation {
    const Registers& inputs;
    Axis axis;
    IntegerMatrix matrix;
    Layout layout;                                   ///< Of a vector of sums.
    std::map<std::pair<int, int>, Value> exchanged;  ///< Copies of inputs, by register and mask.
  };

  /// Adds to `start` the products for the sums whose lane 0 is output `first`. With a `parity`,
  /// only the even or only the odd inputs count.
  Value products(Program& p, Summation& s, int first, Value start, std::optional<int> parity) {
    const int signal_bits = ~s.axis.mask();
    const int other_pairs = s.axis.lanes(s.inputs.layout) & ~1;
    Value sum = fmt::format("s{}", sums_++);
    for (const auto& [input, value] : s.inputs.values) {
      if (((input ^ first) & signal_bits) != 0) continue;
      if (parity && s.axis.place(input) % 2 != *parity) continue;
      for (int mask = 0; mask < lanes_; ++mask) {
        if ((mask & ~other_pairs) != 0) continue;
        Value& copy = s.exchanged[{input, mask}];
        if (copy.empty()) copy = p.keep("a", shuffled(p, value, exchange(lanes_, mask)));
        std::vector<int> weights(lanes_);
        for (int lane = 0; lane < lanes_; ++lane) {
          const int row = s.axis.place(first | index_of(s.layout, lane / 2));
          weights[lane] =
              s.matrix[row][s.axis.place(input | index_of(s.inputs.layout, lane ^ mask))];
        }
        const Value k = factor(weights);
        start = p.assign(
            sum, start.empty() ? p(Op::multiply, copy, k) : p(Op::multiply_add, start, copy, k),
            Op::sums);
      }
    }
    return sum;
  }

  Value factor(const std::vector<int>& weights) {
    const auto place = std::ranges::find(factors_, weights) - factors_.begin();
    if (place == std::ssize(factors_)) factors_.push_back(weights);
    return fmt::format("k[{}]", place);
  }

  Registers stage(Program& p, const Registers& from, const Move& move, int number) {
    const Axis& axis = trip_.stages.at(number);
    const bool on_rows = axis.first == 0;
    const bool folded = move.kind == Move::Kind::folded_stage;
    const Side& side = on_rows ? block_.horizontal : block_.vertical;
    p.comment(fmt::format("{}{}", on_rows ? "Rows" : "Columns",
                          folded ? ": even and odd coefficients, then a butterfly" : ""));
    const Rounding round =
        rounding(p, on_rows ? block_.row_shift(inverse_) : block_.column_shift(inverse_));
    Summation s{from, axis, side.matrix(inverse_, side.n()), move.to, {}};
    s.layout.erase(s.layout.begin() + 2);
    const int packed = 1 << move.to[2];
    Registers to{move.to, {}};
    std::map<int, Value> waiting;
    const auto finish = [&](int first, const Value& sums) {
      waiting[first] = sums;
      if (!waiting.contains(first ^ packed)) return;
      to.values[first & ~packed] =
          p.keep("a", round.pack(p, waiting[first & ~packed], waiting[first | packed]));
    };
    // Sums that are packed together follow one another, so that few wait in registers.
    std::vector<int> order = first_indices(s.layout, size_);
    std::ranges::stable_sort(order, {}, [&](int first) {
      return std::pair(first & ~packed & ~axis.mask(), first & ~packed);
    });
    for (const int first : order) {
      if (!folded) {
        finish(first, products(p, s, first, round.half, std::nullopt));
      } else if ((first >> axis.last() & 1) == 0) {
        const Value even = products(p, s, first, round.half, side.symmetric_row());
        const Value odd = products(p, s, first, "", 1 - side.symmetric_row().value());
        const Value sum = p.assign(fmt::format("s{}", sums_++), p(Op::add, even, odd), Op::sums);
        const Lanes mirror = exchange(lanes_, 2 * axis.lanes(s.layout));
        p.assign(odd, shuffled(p, p(Op::subtract, even, odd), mirror), Op::sums);
        finish(first, sum);
        finish(first ^ (axis.mask() & ~index_of(s.layout, -1)), odd);
      }
    }
    return to;
  }

  const Block& block_;
  bool inverse_;
  int size_;
  int lanes_;
  Trip trip_;
  std::vector<Move> route_;
  IntegerMatrix factors_;
  int sums_ = 0;
};

void add_forward(Listing& listing, const InstructionSet& set, const Block& block) {
  const Entry entry{false};
  Walk walk(set, block, false);
  Program p(set, walk.bits());
  p.declare(entry.depth_declaration());
  const auto places = walk.places("coefficients");
  auto place = places.begin();
  for (const auto& [first, value] : walk.transform(listing, p, "residual").values) {
    scatter(p, p.bits, value, *place++);
  }
  listing.add(Routine::Role::kernel, entry.name(block.tag()), "", entry.parameters(), p);
}

/// The three inverse functions share their stages, and differ in what they do with the registers.
void add_inverses(Listing& listing, const InstructionSet& set, const Block& block) {
  Walk walk(set, block, true);
  Program stages(set, walk.bits());
  const Value input = kept_coefficients(stages, block, block.width(), block.height());
  int filled = 0;
  for (const auto& [first, value] : walk.transform(listing, stages, input).values) {
    stages.run(fmt::format("x[{}] = {}", filled++, value));
  }
  // Past this length, a call costs little beside the stages.
  const auto is_code = [](const Line& line) { return !line.text.starts_with("//"); };
  const bool is_long = std::ranges::count_if(stages.lines(), is_code) > 105;
  const Value helper = listing.add(
      is_long ? Routine::Role::helper : Routine::Role::inlined_helper, "inverse" + block.tag(),
      "Both stages of the inverse, with the residual left in vectors.",
      fmt::format("const int16_t* coefficients, {}* x, int depth", stages(Op::samples)), stages);
  for (const Entry& entry : entries) {
    if (!entry.inverse) continue;
    Program p(set, walk.bits());
    p.declare(entry.depth_declaration());
    p.declare(fmt::format("{} x[{}]", p(Op::samples), walk.count()));
    p.run(helper + "(coefficients, x, depth)");
    if (entry.pixel) prepare_pixels(p, *entry.pixel);
    int taken = 0;
    for (const auto& place : walk.places(entry.pixel ? "pixels" : "residual")) {
      const Value value = fmt::format("x[{}]", taken++);
      if (entry.pixel) {
        add_to_pixels(p, *entry.pixel, value, place);
      } else {
        scatter(p, p.bits, value, place);
      }
    }
    listing.add(Routine::Role::kernel, entry.name(block.tag()), "", entry.parameters(), p);
  }
}

}  // namespace

void add_in_registers(Listing& listing, const InstructionSet& set, const Block& block) {
  add_forward(listing, set, block);
  add_inverses(listing, set, block);
}

}  // namespace xklt::simd
