// All that the analysis needs of a signal, gathered in one pass and in constant memory.
#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <vector>

#include "measure/matrix.hpp"

namespace analyzer {

/// In the order of xklt_kind.
enum class Kind { stationary, residual, residual_reversed };
inline constexpr std::array kind_names{"stationary", "residual", "residual-reversed"};

enum class Shape { series, picture };

/// The longest blocks that `xklt generate` takes.
inline constexpr std::size_t max_length = 256;
inline constexpr std::size_t max_block_side = 64;

struct Blocks {
  std::size_t n = 8;
  Kind kind = Kind::stationary;
};

/// A window is a block together with the boundary samples that predict it.
constexpr std::size_t window_side(Blocks blocks) {
  return blocks.n + (blocks.kind == Kind::stationary ? 0 : 1);
}

struct Statistics {
  Shape shape = Shape::series;
  std::uint64_t samples = 0;
  std::uint64_t missing = 0;
  std::uint64_t blocks = 0;
  bool constant = false;
  /// The mean lag-1 product over the mean square: horizontal, then vertical in a picture.
  std::vector<std::optional<double>> rho;
  /// Of the windows, read row by row, about the signal's mean and in units of its variance.
  Matrix covariance;
};

/// A sample that is not finite is missing. A series starts a new block after it, and a picture
/// loses the blocks that touch it.
class Moments {
 public:
  Moments(Blocks blocks, Shape shape);

  /// The next samples of a series, or the next whole row of a picture.
  void add(std::span<const double> samples);
  /// The next row starts another picture.
  void end_frame() { position_ = 0; }

  Statistics finish() &&;

 private:
  /// Over the pairs (a, b) of neighbours: their number, Σ (a + b) and Σ ab.
  struct Pairs {
    double count = 0;
    double sum = 0;
    double products = 0;
  };

  [[nodiscard]] double centred(double x) const { return x * scale_ - pivot_; }
  [[nodiscard]] bool ends_window(std::uint64_t position) const;
  void fit_range(std::span<const double> samples);
  void add_pairs(Pairs& pairs, const double* a, const double* b, std::size_t count) const;
  void add_to_series(std::span<const double> samples);
  void add_to_picture(std::span<const double> row);
  void take_window(std::size_t end);
  void flush();

  Blocks blocks_;
  Statistics statistics_;

  /// Sums are of centred samples, so that neither an offset nor a unit costs digits.
  double scale_ = 0x1p1000;
  double pivot_ = 0;
  double lowest_ = std::numeric_limits<double>::infinity();
  double highest_ = -std::numeric_limits<double>::infinity();

  double sum_ = 0;
  double squares_ = 0;
  std::array<Pairs, 2> pairs_;
  std::vector<double> window_sum_;
  Matrix window_products_;

  std::uint64_t position_ = 0;               ///< Samples since a gap, or rows since a frame began.
  std::vector<std::vector<double>> recent_;  ///< As many rows as a window has, the newest last.
  std::vector<double> batch_;                ///< Windows that wait for one matrix product.
};

}  // namespace analyzer
