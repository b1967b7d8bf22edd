// The command line.
#pragma once

#include <optional>
#include <stdexcept>
#include <string>
#include <variant>
#include <vector>

#include "read/readers.hpp"

namespace analyzer {

struct Options {
  std::vector<std::string> files;
  ReadOptions read;
  std::optional<double> rho;
  bool json = false;
  std::optional<std::string> html;
  std::optional<std::string> covariance;
  std::string measuring_flags;  ///< As words of a command: all that a covariance depends on.
};

struct UsageError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// For --help and --version, gives the text to print.
std::variant<Options, std::string> parse_options(int argc, const char* const* argv);

}  // namespace analyzer
