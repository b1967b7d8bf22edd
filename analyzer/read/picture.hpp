// What the readers of pictures and video share.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

namespace analyzer {

inline constexpr std::uint64_t max_picture_side = 1 << 16;
inline constexpr std::uint64_t max_pixels = 1 << 27;

/// Refuses an empty picture, and one past the limits.
void check_picture_size(std::uint64_t width, std::uint64_t height);

/// With the weights of ITU-R BT.601, in a form that leaves grey exactly as it is.
constexpr double luma(double red, double green, double blue) {
  return green + 0.299 * (red - green) + 0.114 * (blue - green);
}

/// Pixels are grey or RGB, either with alpha after it, in samples of one byte or two, big-endian.
void to_luma(const unsigned char* pixels, std::size_t channels, std::size_t sample_bytes,
             std::span<double> row);

std::string describe_picture(std::string_view format, std::uint64_t width, std::uint64_t height,
                             std::uint64_t frames = 1);

}  // namespace analyzer
