#include "read/npy.hpp"

#include <algorithm>
#include <bit>
#include <charconv>
#include <cmath>
#include <utility>

#include "console/encoding.hpp"

namespace analyzer {
namespace {

constexpr std::uint64_t max_header_bytes = 1 << 16;
constexpr std::uint64_t max_array_bytes = std::uint64_t{1} << 31;

std::string read_dictionary(Input& input) {
  const auto next = [&](std::uint64_t count) {
    std::string bytes = input.read_up_to(count);
    if (bytes.size() < count) refuse("the array is truncated in its header");
    return bytes;
  };
  const int version = static_cast<unsigned char>(next(8)[6]);
  if (version < 1 || version > 3) refuse("it has NPY version {}, and 1 to 3 are known", version);
  std::uint64_t length = 0;
  int shift = 0;
  for (const unsigned char byte : next(version == 1 ? 2 : 4)) {
    length |= std::uint64_t{byte} << std::exchange(shift, shift + 8);
  }
  if (length > max_header_bytes) {
    refuse("the array's header claims {} bytes, and the limit is {}", length, max_header_bytes);
  }
  std::string dictionary = next(length);
  std::erase_if(dictionary, [](char c) { return c == ' ' || c == '\t' || c == '\n'; });
  std::ranges::replace(dictionary, '"', '\'');
  return dictionary;
}

/// The text from a key's value on.
std::string_view value_of(std::string_view dictionary, std::string_view key) {
  const std::string label = fmt::format("'{}':", key);
  const std::size_t at = dictionary.find(label);
  if (at == std::string_view::npos) refuse("the array is corrupt: its header has no '{}'", key);
  return dictionary.substr(at + label.size());
}

Type parse_type(std::string_view text) {
  if (!text.starts_with('\'')) refuse("the array has named fields: save each as an array");
  const std::string_view name = text.substr(1, text.find('\'', 1) - 1);
  if (name.size() == 3 && std::string_view("<>|=").find(name[0]) != std::string_view::npos) {
    for (const char* known :
         {"b1", "i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8", "f2", "f4", "f8"}) {
      if (name.substr(1) != known) continue;
      const bool big =
          name[0] == '>' || (name[0] != '<' && std::endian::native == std::endian::big);
      return {name[1], std::size_t(name[2] - '0'), big};
    }
  }
  refuse("the array has type {}: save it as booleans, integers, or real floats of up to 64 bits",
         quote(name));
}

std::vector<std::uint64_t> parse_shape(std::string_view text) {
  const auto skip = [&](char c) {
    const bool there = text.starts_with(c);
    if (there) text.remove_prefix(1);
    return there;
  };
  std::vector<std::uint64_t> shape;
  bool valid = skip('(');
  while (valid && !skip(')')) {
    const auto [end, error] =
        std::from_chars(text.data(), text.data() + text.size(), shape.emplace_back());
    text.remove_prefix(end - text.data());
    skip('L');  // As Python 2 wrote it.
    valid = error == std::errc() && (skip(',') || text.starts_with(')'));
  }
  if (!valid) refuse("the array is corrupt: its shape is not a tuple of sizes");
  return shape;
}

/// IEEE 754 binary16.
double half_to_double(std::uint64_t bits) {
  const int exponent = int(bits >> 10 & 31);
  const auto fraction = double(bits & 1023);
  if (exponent == 31) return NAN;
  const double size =
      exponent == 0 ? std::ldexp(fraction, -24) : std::ldexp(fraction + 1024, exponent - 25);
  return bits >> 15 ? -size : size;
}

}  // namespace

double Array::operator[](std::uint64_t index) const {
  const auto [kind, bytes, big_endian] = type;
  std::uint64_t bits = 0;
  for (std::size_t k = 0; k < bytes; ++k) {
    const char byte = data[index * bytes + (big_endian ? k : bytes - 1 - k)];
    bits = bits << 8 | static_cast<unsigned char>(byte);
  }
  if (kind == 'i') {
    const std::size_t spare = 64 - 8 * bytes;
    return double(std::int64_t(bits << spare) >> spare);
  }
  if (kind != 'f') return double(bits);
  if (bytes == 2) return half_to_double(bits);
  return bytes == 4 ? std::bit_cast<float>(std::uint32_t(bits)) : std::bit_cast<double>(bits);
}

Array read_array(Input& input) {
  const std::string dictionary = read_dictionary(input);
  Array array{parse_type(value_of(dictionary, "descr")), {}, {}};
  const std::string_view order = value_of(dictionary, "fortran_order");
  const bool fortran = order.starts_with("True");
  if (!fortran && !order.starts_with("False")) {
    refuse("the array is corrupt: its fortran_order is neither True nor False");
  }

  std::vector<std::uint64_t> shape = parse_shape(value_of(dictionary, "shape"));
  if (!fortran) std::ranges::reverse(shape);
  std::uint64_t elements = 1;
  for (const std::uint64_t length : shape) {
    if (length == 0) refuse("the array is empty");
    if (length > max_array_bytes / array.type.bytes / elements) {
      refuse("the array's header claims more than the limit of 2 GiB: save a part of it");
    }
    array.axes.push_back({length, elements});
    elements *= length;
  }
  if (!fortran) std::ranges::reverse(array.axes);

  const std::uint64_t bytes = elements * array.type.bytes;
  array.data = input.read_up_to(bytes);
  if (array.data.size() < bytes) {
    refuse("the array is truncated: it has {} of its {} bytes", array.data.size(), bytes);
  }
  return array;
}

}  // namespace analyzer
