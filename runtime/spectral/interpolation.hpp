// The real matrix that takes a sampled spectrum to the coefficients.
//
// With t = k − (n − 1)/2 and X(ω) = Σ x_k e^{iωt}, coefficient m of every kind is
// a_m Re(i^m e^{iθ_m} X(ω_m)), and θ = 0 for a stationary source. Bin j lies at ω = π(j + ½)/bins,
// and its two channels are the parts of H_j = i^j X. The factors i^m and i^j then leave one
// constant i^(m − j) on each diagonal, which makes the diagonals smooth.
#pragma once

#include <complex>
#include <cstddef>
#include <vector>

#include "core/modes.hpp"
#include "spectral/band.hpp"
#include "spectral/window.hpp"

namespace xklt::detail::spectral {

class Interpolation final : public BandedMatrix {
 public:
  /// `bins` is at least n, and more than half the window's taps.
  Interpolation(const Source& source, std::ptrdiff_t bins, Window window);

  [[nodiscard]] Shape rows() const override { return {std::ssize(rows_), 1}; }
  [[nodiscard]] Shape columns() const override { return {bins_, 2}; }
  [[nodiscard]] Range shifts(Range rows) const override { return shifts(rows, {0, bins_}); }
  [[nodiscard]] bool vanishes(const Diagonal& diagonal) const override;
  [[nodiscard]] double entry(const Diagonal& diagonal, std::ptrdiff_t row) const override;

  /// The shifts at which these rows meet these bins.
  [[nodiscard]] Range shifts(Range rows, Range bins) const;
  /// The rows that may read these bins.
  [[nodiscard]] Range readers(Range bins) const;

 private:
  /// ω_m lies at bin `whole + fraction`.
  struct Row {
    std::ptrdiff_t whole;
    double fraction;
    std::complex<double> gain;  ///< a e^{iθ}
  };

  std::vector<Row> rows_;
  std::ptrdiff_t bins_;
  Window window_;
  bool stationary_;
};

class Transposed final : public BandedMatrix {
 public:
  explicit Transposed(const Interpolation& matrix) : matrix_(matrix) {}

  [[nodiscard]] Shape rows() const override { return matrix_.columns(); }
  [[nodiscard]] Shape columns() const override { return matrix_.rows(); }
  [[nodiscard]] Range shifts(Range rows) const override {
    const Range shifts = matrix_.shifts(matrix_.readers(rows), rows);
    return {1 - shifts.end, 1 - shifts.begin};
  }
  [[nodiscard]] bool vanishes(const Diagonal& diagonal) const override {
    return matrix_.vanishes(mirror(diagonal));
  }
  [[nodiscard]] double entry(const Diagonal& diagonal, std::ptrdiff_t row) const override {
    return matrix_.entry(mirror(diagonal), row + diagonal.shift);
  }

 private:
  static Diagonal mirror(const Diagonal& d) { return {d.column_channel, d.row_channel, -d.shift}; }

  const Interpolation& matrix_;
};

}  // namespace xklt::detail::spectral
