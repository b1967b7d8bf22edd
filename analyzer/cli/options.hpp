// The command line.
#pragma once

#include <optional>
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
};

/// After help, the version or a wrong call, all that is left is the exit status.
std::variant<Options, int> parse_options(int argc, const char* const* argv);

}  // namespace analyzer
