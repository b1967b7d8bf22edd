// Takes a photograph through the KLT in 8×8 blocks and back: xklt-photograph PICTURE.pgm
#include <xklt/xklt.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <numeric>
#include <stdexcept>
#include <string_view>
#include <vector>

#include "pgm.h"

namespace {

constexpr std::size_t kBlock = 8;

struct Picture {
  std::size_t width;
  std::size_t height;
  std::vector<float> pixels;

  [[nodiscard]] xklt::Plane plane() const {
    const auto stride = static_cast<std::ptrdiff_t>(width);
    return {width, height, stride, stride};
  }
};

/// The whole blocks of a file, less their mean.
Picture read(const char* path) {
  pgm_picture file;
  if (const char* error = pgm_read(path, &file)) throw std::runtime_error(error);
  Picture picture{file.width / kBlock * kBlock, file.height / kBlock * kBlock, {}};
  for (std::size_t y = 0; y < picture.height; ++y) {
    const std::uint16_t* row = file.pixels + y * file.width;
    picture.pixels.insert(picture.pixels.end(), row, row + picture.width);
  }
  pgm_free(&file);
  if (picture.pixels.empty()) throw std::runtime_error("the picture must be at least 8x8");

  auto& pixels = picture.pixels;
  const auto [darkest, lightest] = std::ranges::minmax(pixels);
  if (darkest == lightest)
    throw std::runtime_error("the picture is flat, so it has no correlation");
  const double mean = std::accumulate(pixels.begin(), pixels.end(), 0.0) / double(pixels.size());
  for (float& pixel : pixels) pixel = static_cast<float>(pixel - mean);
  return picture;
}

/// The mean product of pixels that lie (dx, dy) apart.
double mean_product(const Picture& picture, std::size_t dx, std::size_t dy) {
  double sum = 0;
  for (std::size_t y = 0; y + dy < picture.height; ++y) {
    const float* row = &picture.pixels[y * picture.width];
    for (std::size_t x = 0; x + dx < picture.width; ++x) {
      sum += double{row[x]} * row[x + dy * picture.width + dx];
    }
  }
  return sum / double((picture.width - dx) * (picture.height - dy));
}

double correlation(const Picture& picture, std::size_t dx, std::size_t dy) {
  return std::clamp(mean_product(picture, dx, dy) / mean_product(picture, 0, 0), -1.0, 1.0);
}

/// The arithmetic over the geometric mean of the coefficients' mean squares, in dB.
double coding_gain(const std::vector<float>& coefficients, std::size_t width) {
  std::array<double, kBlock * kBlock> energy{};
  for (std::size_t i = 0; i < coefficients.size(); ++i) {
    energy[i / width % kBlock * kBlock + i % kBlock] += double{coefficients[i]} * coefficients[i];
  }
  double mean = 0, mean_log = 0;
  for (const double e : energy) {
    mean += e / energy.size();
    mean_log += std::log10(e) / energy.size();
  }
  return 10 * (std::log10(mean) - mean_log);
}

void report(const Picture& picture) {
  const double rho_h = correlation(picture, 1, 0), rho_v = correlation(picture, 0, 1);
  const xklt::Plan<float> horizontal(kBlock, rho_h), vertical(kBlock, rho_v), dct(kBlock, 1);
  std::vector<float> work(picture.pixels.size());

  xklt::forward_plane(dct, dct, picture.pixels, work, picture.plane());
  const double dct_gain = coding_gain(work, picture.width);

  xklt::forward_plane(horizontal, vertical, picture.pixels, work, picture.plane());
  const double klt_gain = coding_gain(work, picture.width);

  xklt::inverse_plane(horizontal, vertical, work, work, picture.plane());
  float error = 0;
  for (std::size_t i = 0; i < work.size(); ++i) {
    error = std::max(error, std::fabs(work[i] - picture.pixels[i]));
  }

  std::printf("picture           %zux%zu in whole blocks of 8x8\n", picture.width, picture.height);
  std::printf("instruction set   %s\n", horizontal.instruction_set());
  std::printf("rho               %.4f horizontal, %.4f vertical\n", rho_h, rho_v);
  std::printf("coding gain       %.4f dB (DCT-II: %.4f dB)\n", klt_gain, dct_gain);
  std::printf("round-trip error  %.1e grey levels at most\n", error);
}

}  // namespace

int main(int argc, char** argv) {
  const bool help = argc == 2 && std::string_view(argv[1]) == "--help";
  if (argc != 2 || help) {
    std::fputs("usage: xklt-photograph PICTURE.pgm\n", help ? stdout : stderr);
    return help ? 0 : 2;
  }
  try {
    report(read(argv[1]));
  } catch (const std::exception& error) {
    std::fprintf(stderr, "xklt-photograph: %s: %s\n", argv[1], error.what());
    return 1;
  }
}
