// The steps that small and large blocks share: reordering lanes, rounding, and moving rows.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "vector/program.hpp"

namespace xklt::simd {

/// For each 16-bit lane of a result, the lane of the operand that it takes.
using Lanes = std::vector<int>;

/// The shuffle that exchanges each lane with the one whose number differs by `mask`.
Lanes exchange(int lanes, int mask);

struct Shuffle {
  Op op;
  std::string control;
  int cost;  ///< In tenths of an instruction.
};

/// The cheapest way that the set has to reorder a vector so, if it has one.
std::optional<Shuffle> find_shuffle(const InstructionSet& set, const Lanes& from);

/// Applies it, unless no lane moves.
Value shuffled(Program& p, const Value& vector, const Lanes& from);

/// Reverses the samples within each 128 bits.
Value reversed(Program& p, const Value& vector);

/// What a stage adds to each sum, and how far it then shifts.
struct Rounding {
  Value half;
  Op op;
  Value count;

  [[nodiscard]] Value pack(const Program& p, const Value& first, const Value& second) const {
    return p(Op::pack, p(op, first, count), p(op, second, count));
  }
};

/// `shift` is a number, or an expression that is known at run time.
Rounding rounding(Program& p, const Value& shift);

/// A vector of `bits`, from equal pieces at the addresses.
Value gather(Program& p, int bits, const std::vector<Value>& addresses);
void scatter(Program& p, int bits, const Value& vector, const std::vector<Value>& addresses);

enum class Pixel { u8, u16 };

/// Comes before add_to_pixels, outside any loop. 16-bit pixels need the variable `depth`.
void prepare_pixels(Program& p, Pixel pixel);

/// Adds a vector of residuals to the pixels at the addresses, and clips the sums.
void add_to_pixels(Program& p, Pixel pixel, const Value& residuals,
                   const std::vector<Value>& addresses);

}  // namespace xklt::simd
