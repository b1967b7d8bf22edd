#include "read/planes.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <vector>

namespace analyzer {
namespace {

struct Sampling {
  std::string_view name;
  std::uint64_t planes;
  std::uint64_t across;
  std::uint64_t down;
};

constexpr std::array<Sampling, 7> samplings{{{"yuv420p", 2, 2, 2},
                                             {"yuv422p", 2, 2, 1},
                                             {"yuv444p", 2, 1, 1},
                                             {"yuv440p", 2, 1, 2},
                                             {"yuv411p", 2, 4, 1},
                                             {"yuv410p", 2, 4, 4},
                                             {"gray", 0, 1, 1}}};

/// Formats whose chroma is in another order, with the planar one that has the same luma and size.
constexpr std::array<std::array<std::string_view, 2>, 8> relatives{{{"nv12", "yuv420p"},
                                                                    {"nv21", "yuv420p"},
                                                                    {"nv16", "yuv422p"},
                                                                    {"nv24", "yuv444p"},
                                                                    {"i420", "yuv420p"},
                                                                    {"yv12", "yuv420p"},
                                                                    {"p010", "yuv420p16"},
                                                                    {"p016", "yuv420p16"}}};

}  // namespace

std::optional<std::uint64_t> whole_number(std::string_view text) {
  std::uint64_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return value;
}

std::optional<FrameSize> parse_size(std::string_view text) {
  const std::size_t cross = text.find_first_of("xX");
  if (cross == std::string_view::npos) return std::nullopt;
  const auto width = whole_number(text.substr(0, cross));
  const auto height = whole_number(text.substr(cross + 1));
  if (!width || !height) return std::nullopt;
  return FrameSize{*width, *height};
}

std::optional<PixelFormat> parse_pixel_format(std::string_view name) {
  PixelFormat format{std::string(name)};
  std::string plain(name);
  format.alpha = name.starts_with("yuva");
  if (format.alpha || name.starts_with("yuvj")) plain.erase(3, 1);
  format.big_endian = name.ends_with("be");
  if (format.big_endian || name.ends_with("le")) plain.resize(plain.size() - 2);
  for (const auto& [relative, planar] : relatives) {
    if (plain == relative) plain = planar;
  }
  for (const Sampling& sampling : samplings) {
    if (!plain.starts_with(sampling.name)) continue;
    const std::string depth = plain.substr(sampling.name.size());
    const std::uint64_t bits = depth.empty() ? 8 : whole_number(depth).value_or(0);
    if (bits < 8 || bits > 16) break;
    format.planes = sampling.planes;
    format.across = sampling.across;
    format.down = sampling.down;
    format.bits = int(bits);
    return format;
  }
  return std::nullopt;
}

std::uint64_t frame_bytes(FrameSize size, const PixelFormat& format) {
  const std::uint64_t chroma = ((size.width + format.across - 1) / format.across) *
                               ((size.height + format.down - 1) / format.down);
  return ((format.alpha ? 2 : 1) * size.width * size.height + format.planes * chroma) *
         format.sample_bytes();
}

std::optional<unsigned> read_planes(Input& input, FrameSize size, const PixelFormat& format,
                                    Moments& moments) {
  std::vector<unsigned char> bytes(size.width * format.sample_bytes());
  std::vector<double> row(size.width);
  const std::size_t high = format.big_endian ? 0 : 1;
  unsigned greatest = 0;
  for (std::uint64_t y = 0; y < size.height; ++y) {
    if (input.read(bytes.data(), bytes.size()) < bytes.size()) return std::nullopt;
    for (std::size_t x = 0; x < row.size(); ++x) {
      const unsigned sample =
          format.bits == 8 ? bytes[x] : bytes[2 * x + high] << 8 | bytes[2 * x + 1 - high];
      greatest = std::max(greatest, sample);
      row[x] = sample;
    }
    moments.add(row);
  }
  moments.end_frame();

  for (std::uint64_t left = frame_bytes(size, format) - size.height * bytes.size(); left > 0;) {
    const std::size_t count = std::min<std::uint64_t>(bytes.size(), left);
    if (input.read(bytes.data(), count) < count) return std::nullopt;
    left -= count;
  }
  return greatest;
}

}  // namespace analyzer
