// The results, and their three forms: text, JSON and a page.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "measure/analysis.hpp"

namespace analyzer {

/// Names and notes are valid UTF-8.
struct SignalReport {
  std::string name;
  std::string description;
  std::vector<std::string> notes;
  std::vector<std::string> warnings;
  Analysis analysis;
  /// Where its own KLT clearly wins: save its covariance, unless this run does, and generate.
  std::vector<std::string> own_commands = {};
  std::vector<std::string> covariance_files = {};  ///< Those that this run writes.
};

struct FileReport {
  std::string name;
  std::optional<std::string> error;  ///< A refused file has no notes and no signals.
  std::vector<std::string> notes;
  std::vector<std::string> warnings;
  std::vector<SignalReport> signals;
};

std::string to_text(const FileReport& file);
std::string to_json(const std::vector<FileReport>& files, Blocks blocks);
std::string to_html(const std::vector<FileReport>& files, Blocks blocks);

}  // namespace analyzer
