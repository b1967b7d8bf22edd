// What an analysis means, in the words and figures that all three forms of the report share.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "report/report.hpp"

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
  Score chosen;      ///< At --rho, or else the best ρ, or else the lag-1 estimate.
  double advantage;  ///< Over the better of the DCT-II and the DST-VII, in dB.
  std::string rival;
  bool negligible;
  Fit fit;
  std::string command;
};

/// None where there is an obstacle.
std::optional<Verdict> judge(const Analysis& analysis, Blocks blocks);

/// One transform, as a row of the table. A figure that is undefined reads "undefined".
struct Line {
  std::string transform;
  std::string rho;
  std::string gain;
  std::string decibels_over_dct;
  std::string bits_over_dct;
};

std::vector<Line> table_lines(const Analysis& analysis, Blocks blocks);

/// Such as "PNG, 512x512; 4096 blocks of 8x8".
std::string subtitle(const SignalReport& signal, Blocks blocks);

/// What the reader must know beside the figures, or why there are none.
std::vector<std::string> remarks(const SignalReport& signal, Blocks blocks);

std::string describe_fit(const Fit& fit);
std::string describe_worth(const Verdict& verdict);

/// With four decimals, and more where 1 − |ρ| needs them.
std::string format_rho(double rho);
const char* dst7_name(Kind kind);

}  // namespace analyzer
