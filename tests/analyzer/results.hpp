// Runs xklt-analyze, and holds its JSON against the direct computation.
#pragma once

#include <map>
#include <string>

#include "direct.hpp"
#include "support/shell.hpp"

struct Results : shell::Result {
  /// By JSON pointer. A string stands without its quotes, and all else as it is written.
  std::map<std::string, std::string> values;

  [[nodiscard]] std::size_t signals() const;
  /// `pointer` starts within the signal, as in "gain_db/dct".
  [[nodiscard]] std::string text(const std::string& pointer, std::size_t signal = 0) const;
  [[nodiscard]] double number(const std::string& pointer, std::size_t signal = 0) const;
};

/// The command must print JSON.
Results run_json(const shell::Folder& folder, const std::string& command);

/// On one file.
Results analyze(const std::string& bytes, const std::string& flags = "",
                const std::string& name = "data");

/// Checks the signal's ρ, its blocks of 8, and the gains of the DCT and the KLT on them.
/// A video has several `copies` of the picture.
void expect_signal(const Results& results, const direct::Picture& expected, std::size_t signal = 0,
                   double tolerance = 1e-9, std::size_t copies = 1);

/// Checks that standard error and the JSON both have the warning, and then clears standard error.
Results warned(Results results, const std::string& words);

void expect_refusal(const std::string& bytes, const std::string& cause,
                    const std::string& flags = "");

/// Every `from` becomes `to`.
std::string replaced(std::string text, const std::string& from, const std::string& to);
