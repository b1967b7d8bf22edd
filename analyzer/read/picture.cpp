#include "read/picture.hpp"

#include "read/input.hpp"

namespace analyzer {

void check_picture_size(std::uint64_t width, std::uint64_t height) {
  if (width == 0 || height == 0) refuse("its header claims {}x{} pixels: none", width, height);
  if (width > max_picture_side || height > max_picture_side || width * height > max_pixels) {
    refuse("its header claims {}x{} pixels, and the limit is {} a side and {} in all: crop it",
           width, height, max_picture_side, max_pixels);
  }
}

void to_luma(const unsigned char* pixels, std::size_t channels, std::size_t sample_bytes,
             std::span<double> row) {
  const auto sample = [&](std::size_t k) {
    return sample_bytes == 1 ? pixels[k] : pixels[2 * k] << 8 | pixels[2 * k + 1];
  };
  for (double& pixel : row) {
    pixel = channels < 3 ? sample(0) : luma(sample(0), sample(1), sample(2));
    pixels += channels * sample_bytes;
  }
}

std::string describe_picture(std::string_view format, std::uint64_t width, std::uint64_t height,
                             std::uint64_t frames) {
  if (frames == 1) return fmt::format("{}, {}x{}", format, width, height);
  return fmt::format("{}, {} frames of {}x{}", format, frames, width, height);
}

}  // namespace analyzer
