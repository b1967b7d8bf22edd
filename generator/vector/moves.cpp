#include "vector/moves.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>

namespace xklt::simd {
namespace {

/// The same order in lanes of twice the size, or nothing if it parts two neighbours.
Lanes coarser(const Lanes& from) {
  Lanes wide;
  for (std::size_t i = 0; i < from.size(); i += 2) {
    if (from[i] % 2 != 0 || from[i + 1] != from[i] + 1) return {};
    wide.push_back(from[i] / 2);
  }
  return wide;
}

/// Whether each group of `size` lanes keeps its own lanes, and orders them as the first does.
bool repeats(const Lanes& from, int size) {
  for (int i = 0; i < std::ssize(from); ++i) {
    if (from[i % size] >= size || from[i] != from[i % size] + i / size * size) return false;
  }
  return !from.empty();
}

std::string immediate(const Lanes& from) {
  return fmt::format("0x{:02X}", from[0] | from[1] << 2 | from[2] << 4 | from[3] << 6);
}

/// The 16-bit values in hexadecimal, two to a word.
std::string control_words(const Lanes& values) {
  std::vector<std::string> words;
  for (std::size_t i = 0; i < values.size(); i += 2) {
    words.push_back(fmt::format("0x{:04X}{:04X}", values[i + 1], values[i]));
  }
  return fmt::format("{}", fmt::join(words, ", "));
}

std::vector<Value> half_of(const std::vector<Value>& all, bool second) {
  const auto middle = all.begin() + std::ssize(all) / 2;
  return second ? std::vector(middle, all.end()) : std::vector(all.begin(), middle);
}

}  // namespace

Lanes exchange(int lanes, int mask) {
  Lanes from(lanes);
  for (int lane = 0; lane < lanes; ++lane) from[lane] = lane ^ mask;
  return from;
}

std::optional<Shuffle> find_shuffle(const InstructionSet& set, const Lanes& from) {
  const int bits = 16 * static_cast<int>(from.size());
  const Lanes words = coarser(from);
  const Lanes quads = coarser(words);
  const auto has = [&](Op op) { return set.has(op, bits); };
  if (repeats(words, 4) && has(Op::shuffle32)) return {{Op::shuffle32, immediate(words), 10}};
  if (repeats(from, 8) && has(Op::shuffle8)) {
    Lanes bytes;
    for (const int lane : from) bytes.push_back(0x0100 + 0x0202 * (lane % 8));
    return {{Op::shuffle8, control_words(bytes), 11}};
  }
  if (!quads.empty() && has(Op::permute64)) return {{Op::permute64, immediate(quads), 12}};
  if (!words.empty() && has(Op::permute32)) {
    return {{Op::permute32, fmt::format("{}", fmt::join(words, ", ")), 13}};
  }
  if (repeats(from, 4) && has(Op::shuffle16)) return {{Op::shuffle16, immediate(from), 20}};
  if (has(Op::permute16)) return {{Op::permute16, control_words(from), 21}};
  return std::nullopt;
}

Value shuffled(Program& p, const Value& vector, const Lanes& from) {
  if (std::ranges::is_sorted(from)) return vector;
  const Shuffle shuffle = find_shuffle(p.set, from).value();
  const bool is_immediate = shuffle.control.find(',') == std::string::npos;
  return p(shuffle.op, vector,
           is_immediate ? shuffle.control : p.constant("order", p(Op::order, shuffle.control)));
}

Value reversed(Program& p, const Value& vector) {
  if (!p.set.has(Op::shuffle8, p.bits)) return p(Op::shuffle16, p(Op::reverse32, vector), "0xB1");
  return shuffled(p, vector, exchange(p.bits / 16, 7));
}

// A shift that is known only at run time comes from a table. Working it out would take two moves
// from general to vector registers on x86, which is a noticeable part of a 4x4 block's time.
Rounding rounding(Program& p, const Value& shift) {
  const bool is_number =
      std::ranges::all_of(shift, [](unsigned char c) { return std::isdigit(c); });
  Value count = shift;
  Value half = is_number ? std::to_string(1 << (std::stoi(shift) - 1)) : "(1 << " + shift + ") / 2";
  if (p.set.pairs) {
    p.declare("const int32_t* const roundings = @roundings()");
    half = fmt::format("roundings[2 * {}]",
                       shift.find(' ') == Value::npos ? shift : "(" + shift + ")");
    count = half.substr(0, half.size() - 1) + " + 1]";
  }
  p.assign("half", p(Op::load_half, half), Op::sums);
  if (is_number) return {"half", Op::shift, shift};
  return {"half", Op::shift_by, p.assign("count", p(Op::load_count, count), Op::sums)};
}

Value gather(Program& p, int bits, const std::vector<Value>& addresses) {
  if (addresses.size() == 1) return p.set.spell(Op::load, bits, addresses);
  std::vector<Value> halves;
  for (const bool second : {false, true}) {
    const Value half = gather(p, bits / 2, half_of(addresses, second));
    halves.push_back(addresses.size() == 2 ? half : p.keep("part", half, Op::samples, bits / 2));
  }
  return p.set.spell(Op::join, bits, halves);
}

void scatter(Program& p, int bits, const Value& vector, const std::vector<Value>& addresses) {
  if (addresses.size() == 1) {
    p.run(p.set.spell(Op::store, bits, {addresses[0], vector}));
    return;
  }
  const Value whole = p.keep("part", vector, Op::samples, bits);
  scatter(p, bits / 2, p.set.spell(Op::low_half, bits, {whole}), half_of(addresses, false));
  if (addresses.size() == 2 && p.set.has(Op::store_high, bits)) {
    p.run(p.set.spell(Op::store_high, bits, {addresses[1], whole}));
  } else {
    scatter(p, bits / 2, p.set.spell(Op::high_half, bits, {whole}), half_of(addresses, true));
  }
}

void prepare_pixels(Program& p, Pixel pixel) {
  if (pixel == Pixel::u8) return;
  p.comment("Lowered by 32768, a sum saturates where the pixel would fall below 0.");
  p.assign("bias", p(Op::splat16, "-32768"), Op::samples);
  p.assign("top", p(Op::splat16, "XKLT_DETAIL_CAST(int16_t)((1 << depth) - 32769)"), Op::samples);
}

void add_to_pixels(Program& p, Pixel pixel, const Value& residuals,
                   const std::vector<Value>& addresses) {
  const auto update = [&](const Value& value) { return p.assign("sum", value, Op::samples); };
  if (pixel == Pixel::u8) {
    update(p(Op::widen, gather(p, p.bits / 2, addresses)));
    update(p(Op::add_saturated, "sum", residuals));
    scatter(p, p.bits / 2, p(Op::narrow, "sum"), addresses);
  } else {
    update(gather(p, p.bits, addresses));
    update(p(Op::add_saturated, p(Op::flip, "sum", "bias"), residuals));
    scatter(p, p.bits, update(p(Op::flip, p(Op::minimum, "sum", "top"), "bias")), addresses);
  }
}

}  // namespace xklt::simd
