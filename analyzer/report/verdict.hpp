// What an analysis means: which transform to take, and whether it is worth it.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "measure/analysis.hpp"

namespace analyzer {

/// At high rate, a bit a sample is 20 log₁₀ 2 dB.
constexpr double to_bits(double decibels) { return decibels / 6.020599913279624; }

/// How far the data is from AR(1).
struct Fit {
  double correlation_error;  ///< The largest |measured − ρ^lag|, with the lag-1 estimate.
  std::size_t lag;
  std::optional<double> own_advantage;  ///< Of the data's own KLT over the best AR(1) KLT, in dB.
  std::string grade;                    ///< good, rough, poor, or uncertain.
};

struct Verdict {
  /// At --rho, or else the best ends if they gain, the best ρ, or the lag-1 estimate.
  Score chosen;
  /// Over the better of the DCT-II and the DST-VII, in dB, on held-out blocks where there are any.
  double advantage;
  std::string rival;
  bool negligible;
  Fit fit;
  std::string command;
  std::optional<std::string> ends_command;  ///< Where the best ends gain over the best ρ.
  /// Of the data's own KLT over all others, in dB on held-out blocks, where it clearly wins.
  std::optional<double> own_lead;
};

/// None where there is an obstacle.
std::optional<Verdict> judge(const Analysis& analysis);

/// `values` are those of the flag, for each direction.
std::string generate_command(const Tiling& tiling, std::string_view flag,
                             const std::vector<std::string>& values);

bool has_few_blocks(const Statistics& statistics);

/// With four decimals, and more where 1 − |ρ| needs them.
std::string format_rho(double rho);
/// Such as 8, or 8x4 with the width first.
std::string block_size(const Tiling& tiling);
const char* dst7_name(const Tiling& tiling);

}  // namespace analyzer
