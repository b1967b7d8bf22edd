// The words and figures that all three forms of the report share.
#pragma once

#include <string>
#include <vector>

#include "report/report.hpp"
#include "report/verdict.hpp"

namespace analyzer {

/// One transform, as a row of the table. A figure that is undefined reads "undefined".
struct Line {
  std::string transform;
  std::string rho;
  std::string gain;
  std::string decibels_over_dct;
  std::string bits_over_dct;
  std::string held_out_over_dct;  ///< In dB.
};

std::vector<Line> table_lines(const Analysis& analysis);

/// Such as "PNG, 512x512; 4096 blocks of 8x8".
std::string subtitle(const SignalReport& signal);

/// What the reader must know beside the figures, or why there are none.
std::vector<std::string> remarks(const SignalReport& signal);

/// The warnings, marked as such, and then the notes.
std::vector<std::string> warnings_first(const std::vector<std::string>& warnings,
                                        const std::vector<std::string>& notes);

std::string describe_fit(const Fit& fit);
/// Empty where no ends were fitted.
std::string describe_ends(const Analysis& analysis, const Verdict& verdict);
std::string describe_worth(const Analysis& analysis, const Verdict& verdict);
/// Leads to the signal's `own_commands`. Empty where there are none.
std::string describe_own(const SignalReport& signal, const Verdict& verdict);

std::string format_rhos(const Rho& rho);
/// With its sign and four decimals.
std::string signed_figure(double value);

}  // namespace analyzer
