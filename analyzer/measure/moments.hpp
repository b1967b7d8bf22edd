// All that the analysis needs of a signal, gathered in one pass and in constant memory.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "measure/matrix.hpp"
#include "measure/wild.hpp"

namespace analyzer {

/// In the order of xklt_kind.
enum class Kind { stationary, residual, residual_reversed };
inline constexpr std::array kind_names{"stationary", "residual", "residual-reversed"};

enum class Shape { series, picture };

/// The longest blocks that `xklt generate` takes.
inline constexpr std::size_t max_length = 256;
inline constexpr std::size_t max_block_side = 64;

/// What the user asks for.
struct Blocks {
  std::size_t n = 8;
  Kind kind = Kind::stationary;
};

/// How one signal is cut.
struct Tiling {
  Shape shape = Shape::series;
  std::array<std::size_t, 2> sides{};  ///< Width and height. A series has a height of 1.
  Kind kind = Kind::stationary;
  bool dumped = false;  ///< Blocks come one by one, and lose neither a mean nor a prediction.

  [[nodiscard]] std::size_t directions() const { return shape == Shape::picture ? 2 : 1; }
  [[nodiscard]] bool predicted() const { return kind != Kind::stationary && !dumped; }
  /// A window is a block together with the boundary samples that predict it.
  [[nodiscard]] std::size_t window_side(std::size_t direction) const {
    return sides[direction] + (predicted() && direction < directions() ? 1 : 0);
  }
};

/// The blocks are dealt into two halves, so that a fit to one can be scored on the other.
struct Half {
  std::uint64_t blocks = 0;
  /// Of the windows, read row by row, about the signal's mean and in units of its variance.
  Matrix covariance;
};

struct Statistics {
  Tiling tiling;
  std::uint64_t samples = 0;
  std::uint64_t missing = 0;
  std::uint64_t blocks = 0;
  bool constant = false;
  /// The mean lag-1 product over the mean square: horizontal, then vertical in a picture.
  std::vector<std::optional<double>> rho;
  std::optional<Wild> wild;
  std::array<Half, 2> halves;
};

/// A sample that is not finite is missing. A series starts a new block after it, and a picture
/// loses the blocks that touch it.
class Moments {
 public:
  Moments(Blocks blocks, Shape shape);
  explicit Moments(const Tiling& tiling);

  /// The next samples of a series, or the next whole row of a picture.
  void add(std::span<const double> samples);
  /// What follows is another picture, or another stretch of the series.
  void end_frame();

  Statistics finish() &&;

 private:
  /// Over the pairs (a, b) of neighbours: their number, Σ (a + b) and Σ ab.
  struct Pairs {
    double count = 0;
    double sum = 0;
    double products = 0;
  };

  /// Over the windows of one half.
  struct Sums {
    std::vector<double> samples;
    Matrix products;
    std::vector<double> batch;  ///< Windows that wait for one matrix product.
  };

  [[nodiscard]] double centred(double x) const { return x * scale_ - pivot_; }
  [[nodiscard]] bool ends_window(std::size_t direction, std::uint64_t position) const;
  void fit_range(std::span<const double> samples);
  void add_pairs(Pairs& pairs, const double* a, const double* b, std::size_t count) const;
  void add_to_series(std::span<const double> samples);
  void add_to_picture(std::span<const double> row);
  void take_window(std::size_t end);
  static void flush(Sums& sums);

  Statistics statistics_;

  /// Sums are of centred samples, so that neither an offset nor a unit costs digits.
  double scale_ = 0x1p1000;
  double pivot_ = 0;
  Extremes extremes_;

  double sum_ = 0;
  double squares_ = 0;
  std::array<Pairs, 2> pairs_;
  std::array<Sums, 2> sums_;

  std::uint64_t position_ = 0;               ///< Samples since a gap, or rows since a frame began.
  std::vector<std::vector<double>> recent_;  ///< As many rows as a window has, the newest last.
  std::uint64_t dealt_ = 0;                  ///< Numbers the windows, to pick the half of each.
};

}  // namespace analyzer
