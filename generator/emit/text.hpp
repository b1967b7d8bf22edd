// Small pieces of source text that every printer needs.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "derive/number.hpp"

namespace xklt {

/// The shortest literals that read back as the nearest float and the nearest double.
std::string float_literal(const Real& value);
std::string double_literal(const Real& value);

/// Such as "-19/20" or "1".
std::string fraction_text(const Rational& value);

/// The 64-bit hash of Fowler, Noll and Vo.
std::uint64_t fnv1a(std::string_view text);

/// `start`, then the words with spaces between, in lines of at most 100 columns. The lines after
/// the first begin with `indent`. No line end follows the last.
std::string wrap(const std::string& start, const std::vector<std::string>& words,
                 const std::string& indent);

/// ± factor × value, where an empty factor is 1.
struct Addend {
  bool negative;
  std::string factor;
  std::string value;
};

/// A statement that holds a sum, such as "-a + 3 * b", between `start` and `end`. Its lines break
/// between addends alone.
std::string sum_statement(const std::string& start, const std::vector<Addend>& addends,
                          const std::string& end = ";", const std::string& zero = "0");

std::vector<std::string> words_of(const std::string& text);

/// One declaration of all the names, as C wants it before the first statement.
std::string declaration(const std::string& type, std::vector<std::string> names);

/// Element k of an array with a stride, such as "x[3 * x_stride]".
std::string strided(char array, int k);

}  // namespace xklt
