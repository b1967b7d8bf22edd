// A source that is given by its covariance, and the rows of its KLT.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "derive/number.hpp"
#include "derive/parity.hpp"
#include "derive/symmetric.hpp"

namespace xklt {

/// Variances that differ by at most 10⁻³⁰ of a covariance's unit are equal, and an entry of a row
/// that is at most 10⁻³⁰ is zero. This and the rule for equal variances are format version 1.
inline constexpr int resolved_digits = 30;

/// One output of the transform.
struct Mode {
  Real variance;
  std::vector<Real> row;  ///< Of unit length. Its first entry that is not zero is positive.
  Parity parity;
};

/// What a covariance was made from. One of the two is empty.
struct Origin {
  std::vector<Rational> coefficients;  ///< Of an autoregression.
  std::string checksum = {};           ///< Of a matrix from a file.
};

class Covariance {
 public:
  /// `entries` are symmetric. `unit` is a small variance of the source, and positive: that of the
  /// noise of an autoregression, or of the weakest sample.
  Covariance(MatrixOf<Rational> entries, const Rational& unit, Origin origin, Progress progress);

  [[nodiscard]] const MatrixOf<Rational>& entries() const { return entries_; }
  [[nodiscard]] const Origin& origin() const { return origin_; }

  /// Whether it is symmetric about its centre, as that of any stationary source is.
  [[nodiscard]] bool folds() const { return folds_; }

  /// The digits that arithmetic on the entries needs, for `digits` in the smallest variance.
  [[nodiscard]] int precision_for(int digits) const;

  /// Whether a variance, or a difference of two, counts as zero.
  [[nodiscard]] bool is_negligible(const Real& variance) const;

  /// By falling variance, to at least so many digits. They are worked out on the first call.
  ///
  /// Equal variances leave their rows open within an eigenspace. Those rows are chosen one at a
  /// time: of the unit vectors there that are orthogonal to the ones chosen, the nearest to any row
  /// of the DCT-II, and the first such row if several are as near. They come in the order of those
  /// rows. So white noise and a constant signal both get the DCT-II.
  [[nodiscard]] const std::vector<Mode>& modes(int digits = working_digits) const;

  /// The outputs whose rows have the parity, rising. Parity::none stands for all.
  [[nodiscard]] std::vector<int> outputs(Parity parity) const;

  /// The first and the last output of each run of equal variances.
  [[nodiscard]] const std::vector<std::pair<int, int>>& ties() const;

 private:
  MatrixOf<Rational> entries_;
  Rational unit_;
  Origin origin_;
  Progress progress_;
  bool folds_ = true;
  mutable std::vector<Mode> modes_;
  mutable std::vector<std::pair<int, int>> ties_;
  mutable int solved_digits_ = 0;
};

/// A parity block of B R Bᵀ, for a matrix R that folds, or else R. `root_two` is √2.
template <class T>
MatrixOf<T> parity_block(const MatrixOf<T>& r, Parity parity, const T& root_two) {
  if (parity == Parity::none) return r;
  const int n = static_cast<int>(r.size());
  MatrixOf<T> block(row_count(n, parity));
  for (int i = 0; i < std::ssize(block); ++i) {
    for (int j = 0; j < std::ssize(block); ++j) {
      const T& mirrored = r[i][n - 1 - j];
      T entry = parity == Parity::symmetric ? r[i][j] + mirrored : r[i][j] - mirrored;
      // The centre sample is its own mirror image, and has just been counted twice.
      for (const int k : {i, j}) {
        if (2 * k + 1 == n) entry = entry / root_two;
      }
      block[i].push_back(entry);
    }
  }
  return block;
}

}  // namespace xklt
