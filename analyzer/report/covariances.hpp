// The files of --save-covariance, and the commands that lead from a signal to its own KLT.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "report/report.hpp"

namespace analyzer {

/// Every such file starts so.
inline constexpr std::string_view covariance_mark = "# Covariance";

/// One for each direction. Of several signals each has its number, from 1, before the suffix of
/// `path`, and a picture has -h and -v: "c.txt", "c-2.txt", "c-h.txt" or "c-2-h.txt".
std::vector<std::string> covariance_paths(const std::string& path, const FileReport& file,
                                          std::size_t signal);

/// Comments, and then the rows, with the 17 digits that a double needs.
std::string covariance_text(const SignalReport& signal, std::size_t direction);

/// Takes the covariances from these paths.
std::string own_klt_command(const Tiling& tiling, std::vector<std::string> paths);

}  // namespace analyzer
