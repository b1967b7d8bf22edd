// How the coefficients follow from a sampled spectrum, whichever way the lanes are used.
//
// With c = (n − 1)/2 and X(ω) = Σ x_k e^{iω(k − c)}, coefficient m is a_m Re(i^m e^{iδ_m} X(ω_m)),
// where δ is half the difference of the angles at the two ends. Bin j lies at ω_j = π(j + ½)/bins,
// and holds p_j + i q_j = i^(j+1) X(ω_j) for the signal times its gains. Then
//
//     y_m = U_m + tilt_m V_m,    U_m + i V_m = Σ_j weight(m, j) · (p_j + i q_j) · (1 or −i),
//
// with 1 where j − m is odd, and −i where it is even. With equal ends the tilt is 0, so an output
// reads one part of each bin. The powers of i make the weights smooth along each diagonal.
//
// The bins past either end are images. Bin −1 − j is bin j with its parts swapped, and bin
// j + 2·bins is bin j. The latter leaves out a sign (−1)^(n−1), which the weights have.
#pragma once

#include <complex>
#include <cstddef>
#include <vector>

#include "core/modes.hpp"
#include "spectral/polynomial.hpp"
#include "spectral/signal.hpp"
#include "spectral/window.hpp"

namespace xklt::detail::spectral {

enum class Weights {
  smooth,  ///< The window's own values, which are negligible outside a row's reach.
  fewest,  ///< Those of least_squares.hpp, which are 0 there.
};

class Interpolation {
 public:
  /// `bins` is even, at least n, and at least the window's taps. The accuracy is that of the
  /// window.
  Interpolation(const Source& source, std::ptrdiff_t bins, Window window, Weights weights);

  [[nodiscard]] std::ptrdiff_t n() const { return std::ssize(rows_); }
  [[nodiscard]] std::ptrdiff_t bins() const { return bins_; }
  [[nodiscard]] int taps() const { return window_.taps; }
  [[nodiscard]] bool is_tilted() const { return !source_.folds(); }

  /// A factor for each sample, and zeros up to the number of bins. They undo the window ahead of
  /// time, and alternate where the source does.
  [[nodiscard]] std::vector<double> gains() const;

  /// The FFT comes in pieces. Piece s of P gives the bins s + 2Pq, from values that carry this
  /// twiddle: i^(s+1) e^{iω_s (k − c)}, for the place k within the piece.
  [[nodiscard]] std::complex<double> twiddle(std::ptrdiff_t piece, std::ptrdiff_t k) const;

  /// The bins that output m needs.
  [[nodiscard]] Range reach(std::ptrdiff_t m) const {
    return {rows_[m].first_bin, rows_[m].first_bin + window_.taps};
  }

  /// The outputs that need any of these bins.
  [[nodiscard]] Range readers(Range bins) const;

  [[nodiscard]] double weight(std::ptrdiff_t m, std::ptrdiff_t j) const;
  [[nodiscard]] double tilt(std::ptrdiff_t m) const { return rows_[m].tilt; }

 private:
  struct Row {
    std::ptrdiff_t first_bin;
    std::ptrdiff_t whole;  ///< ω_m lies at bin `whole + fraction`.
    double fraction;
    double scale;  ///< a cos δ
    double tilt;   ///< −tan δ
  };

  Source source_;
  std::ptrdiff_t bins_;
  Window window_;
  std::vector<Polynomial> fewest_;  ///< Empty for smooth weights.
  std::vector<Row> rows_;
};

}  // namespace xklt::detail::spectral
