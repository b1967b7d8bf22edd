// NumPy's NPY, versions 1 to 3: a Python dictionary, then the elements.
#include <algorithm>
#include <bit>
#include <charconv>
#include <cmath>
#include <utility>

#include "read/encoding.hpp"
#include "read/picture.hpp"
#include "read/readers.hpp"

namespace analyzer {
namespace {

constexpr std::uint64_t max_header_bytes = 1 << 16;
constexpr std::uint64_t max_array_bytes = std::uint64_t{1} << 31;

struct Type {
  char kind;  ///< b, i, u or f.
  std::size_t bytes;
  bool big_endian;
};

/// The stride is in elements.
struct Axis {
  std::uint64_t length = 1;
  std::uint64_t stride = 0;
};

struct Array {
  Type type;
  std::vector<Axis> axes;  ///< Those of length 1 are left out.
  std::string data;
};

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
    if (length > 1) array.axes.push_back({length, elements});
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

/// IEEE 754 binary16.
double half_to_double(std::uint64_t bits) {
  const int exponent = int(bits >> 10 & 31);
  const auto fraction = double(bits & 1023);
  if (exponent == 31) return NAN;
  const double size =
      exponent == 0 ? std::ldexp(fraction, -24) : std::ldexp(fraction + 1024, exponent - 25);
  return bits >> 15 ? -size : size;
}

double element(const Array& array, std::uint64_t index) {
  const auto [kind, bytes, big_endian] = array.type;
  std::uint64_t bits = 0;
  for (std::size_t k = 0; k < bytes; ++k) {
    const char byte = array.data[index * bytes + (big_endian ? k : bytes - 1 - k)];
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

void read_series(const Array& array, Axis series, Axis time, const ReadOptions& options,
                 const Sink& sink) {
  if (series.length > max_series) {
    refuse("the array has {} series, and the limit is {}: check --array", series.length,
           max_series);
  }
  const char* word = options.array == ArrayLayout::rows ? "row" : "column";
  std::vector<double> samples;
  for (std::uint64_t s = 0; s < series.length; ++s) {
    Moments moments(options.blocks, Shape::series);
    for (std::uint64_t t = 0; t < time.length;) {
      samples.resize(std::min<std::uint64_t>(4096, time.length - t));
      for (double& x : samples) x = element(array, s * series.stride + t++ * time.stride);
      moments.add(samples);
    }
    sink.signal({series.length == 1 ? "" : fmt::format("{} {}", word, s + 1),
                 fmt::format("NPY, {} samples", time.length), std::move(moments).finish()});
  }
}

void read_pictures(const Array& array, const ReadOptions& options, const Sink& sink) {
  std::vector<Axis> axes = array.axes;
  std::optional<std::uint64_t> colour;
  if (axes.size() > 2 && (axes.back().length == 3 || axes.back().length == 4)) {
    colour = axes.back().stride;
    axes.pop_back();
  }
  if (axes.size() > 3) {
    refuse("the array has {} dimensions: save a series, a picture, or a stack of pictures",
           array.axes.size());
  }
  if (axes.size() == 2) axes.insert(axes.begin(), Axis{});
  const Axis frames = axes[0];
  const Axis down = axes[1];
  const Axis across = axes[2];
  if (array.axes.size() == 2) {
    const auto [shorter, longer] = std::minmax(down.length, across.length);
    constexpr const char* way_out = "For a series in each, give --array columns or --array rows";
    if (longer > max_picture_side) {
      refuse("the array of {} rows and {} columns passes a picture's limit of {} a side. {}",
             down.length, across.length, max_picture_side, way_out);
    }
    if (shorter < options.blocks.n || longer > 8 * shorter) {
      sink.note(fmt::format("The array of {} rows and {} columns is read as a picture. {}.",
                            down.length, across.length, way_out));
    }
  }
  check_picture_size(across.length, down.length);

  Moments moments(options.blocks, Shape::picture);
  std::vector<double> row(across.length);
  for (std::uint64_t frame = 0; frame < frames.length; ++frame) {
    for (std::uint64_t y = 0; y < down.length; ++y) {
      for (std::uint64_t x = 0; x < across.length; ++x) {
        const std::uint64_t at = frame * frames.stride + y * down.stride + x * across.stride;
        row[x] = element(array, at);
        if (colour)
          row[x] = luma(row[x], element(array, at + *colour), element(array, at + 2 * *colour));
      }
      moments.add(row);
    }
    moments.end_frame();
  }
  sink.signal(
      {"", describe_picture(colour ? "NPY, RGB" : "NPY", across.length, down.length, frames.length),
       std::move(moments).finish()});
}

}  // namespace

void read_npy(Input& input, const ReadOptions& options, const Sink& sink) {
  const Array array = read_array(input);
  if (input.peek() != EOF) sink.note("More bytes follow the array, and are not read.");
  const std::vector<Axis>& axes = array.axes;
  if (axes.size() < 2)
    return read_series(array, {}, axes.empty() ? Axis{} : axes[0], options, sink);
  if (options.array == ArrayLayout::picture) return read_pictures(array, options, sink);
  if (axes.size() > 2) refuse("the array has {} dimensions, and --array takes 2", axes.size());
  const bool rows = options.array == ArrayLayout::rows;
  read_series(array, axes[rows ? 0 : 1], axes[rows ? 1 : 0], options, sink);
}

}  // namespace analyzer
