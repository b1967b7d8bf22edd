// The frames of a planar video, which Y4M and raw files store alike: luma, then the other planes.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "measure/moments.hpp"
#include "read/input.hpp"

namespace analyzer {

struct FrameSize {
  std::uint64_t width = 0;
  std::uint64_t height = 0;
};

struct PixelFormat {
  std::string name = "yuv420p";
  std::uint64_t planes = 2;  ///< After luma.
  std::uint64_t across = 2;  ///< The pixels that share a sample of chroma, across and down.
  std::uint64_t down = 2;
  bool alpha = false;
  int bits = 8;
  bool big_endian = false;

  [[nodiscard]] std::uint64_t sample_bytes() const { return bits > 8 ? 2 : 1; }
};

std::optional<std::uint64_t> whole_number(std::string_view text);

/// Such as 176x144.
std::optional<FrameSize> parse_size(std::string_view text);

/// By FFmpeg's name, such as gray, yuv420p, nv12 or yuv422p10le.
std::optional<PixelFormat> parse_pixel_format(std::string_view name);

std::uint64_t frame_bytes(FrameSize size, const PixelFormat& format);

/// Holds one row at a time. Gives the greatest sample of luma, or nothing if the bytes run out.
std::optional<unsigned> read_planes(Input& input, FrameSize size, const PixelFormat& format,
                                    Moments& moments);

}  // namespace analyzer
