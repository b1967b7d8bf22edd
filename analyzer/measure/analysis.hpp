// Which ρ a signal wants, and what each transform gains on it.
#pragma once

#include <optional>
#include <vector>

#include "measure/moments.hpp"
#include "measure/search.hpp"

namespace analyzer {

struct Score {
  Rho rho;                 ///< Empty unless the transform is an AR(1) KLT.
  std::vector<Ends> ends;  ///< Empty unless it has free ends.
  double gain;  ///< 10 log₁₀ of the arithmetic over the geometric mean of the variances.
  std::vector<double> variances;  ///< Falling, with a mean of 1.
  /// The gain of a fitted transform on blocks that it was not fitted to, if there are enough.
  std::optional<double> held_out;

  /// What to expect of it on new data.
  [[nodiscard]] double expected() const { return held_out.value_or(gain); }
};

/// Why a signal has no gains.
enum class Obstacle { none, no_samples, constant, no_block, zero_variance };

/// With fewer blocks, some ρ brings a variance near zero by chance.
inline constexpr std::uint64_t min_blocks_to_search = 8;
/// In each half.
inline constexpr std::uint64_t min_blocks_to_hold_out = 16;

/// A score is absent where it was not asked for, or a coefficient has zero variance.
struct Analysis {
  Statistics statistics;  ///< Without the covariances.
  Obstacle obstacle = Obstacle::none;
  std::optional<Score> dct;
  std::optional<Score> dst7;  ///< The residual KLT at ρ = 1.
  std::optional<Score> lag1;
  std::optional<Score> given;
  std::optional<Score> best;
  std::optional<Score> ends;  ///< The KLT at the best ends.
  std::optional<Score> own;   ///< The separable KLT of the data.
  /// By direction: the gain against ρ, with the other direction at its best.
  std::vector<std::vector<Point>> gain_curves;
  /// By direction: the correlation within the blocks, at lags 0 to n − 1.
  std::vector<std::vector<double>> correlations;
  /// By direction: the covariance whose eigenvectors are the data's own KLT, if that has a score.
  std::vector<Matrix> covariances;
};

/// A residual kind predicts with the given ρ, or else with the lag-1 estimate. All transforms then
/// meet that one residual: a gain is a ratio of its variances, which a worse predictor would raise.
Analysis analyze(Statistics statistics, std::optional<double> given_rho);

/// The kind whose KLT at ρ = 1 is the DCT's rival on residuals. Other signals have none.
std::optional<Kind> dst7_kind(const Tiling& tiling);

}  // namespace analyzer
