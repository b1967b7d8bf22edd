// Test signals, and their gains by the definition: transform every block, and average the squares.
#pragma once

#include <cstddef>
#include <vector>

#include "support/oracle.hpp"

namespace direct {

/// A series is a picture of one row. NaN is a missing sample.
struct Picture {
  std::size_t width;
  std::size_t height;
  std::vector<double> samples;

  double operator()(std::size_t y, std::size_t x) const { return samples[y * width + x]; }
};

/// A separable AR(1) field, rounded to whole numbers from 0 to 255.
Picture field(std::size_t width, std::size_t height, double rho_h, double rho_v, unsigned seed = 1);
Picture series(std::size_t length, double rho, unsigned seed = 1);

/// Horizontal, then vertical unless it is a series.
std::vector<double> lag1(const Picture& picture);

using Rows = std::vector<std::vector<double>>;

Rows dct2(std::size_t n);
Rows dst7(std::size_t n);
Rows dct8(std::size_t n);
Rows klt(std::size_t n, double rho, oracle::Kind kind = oracle::Kind::stationary);
Rows klt(std::size_t n, oracle::Ends ends);

/// Residual blocks with a mean of zero, whose KLT in each direction has these ends.
std::vector<Picture> draw_blocks(std::size_t count, std::size_t width, std::size_t height,
                                 oracle::Ends horizontal, oracle::Ends vertical);

/// Less the picture's mean, and for a residual kind less their prediction with `rho`.
std::vector<Picture> blocks(const Picture& picture, std::size_t n,
                            oracle::Kind kind = oracle::Kind::stationary,
                            const std::vector<double>& rho = {});

/// In dB. A series leaves `vertical` unused.
double gain(const std::vector<Picture>& blocks, const Rows& horizontal, const Rows& vertical);

/// With the eigenvectors of the rows and of the columns of the `fitted` blocks.
double own_gain(const std::vector<Picture>& blocks, const std::vector<Picture>& fitted);

}  // namespace direct
