// The integers of format version 1 may never change. A file of pins holds a checksum on each
// line, and then the flags of `xklt generate` that it belongs to.
#pragma once

#include <cstdint>
#include <sstream>
#include <string>
#include <vector>

#include "support/oracle.hpp"
#include "support/shell.hpp"

namespace pinned {

struct Pin {
  std::uint64_t checksum;
  std::string flags;
};

inline std::vector<Pin> read(const std::string& name) {
  std::istringstream lines(shell::read_file(XKLT_SOURCE_DIR "/tests/integer/" + name));
  std::vector<Pin> pins;
  for (Pin pin; std::getline(lines >> pin.checksum >> std::ws, pin.flags);) pins.push_back(pin);
  return pins;
}

/// A line of a script, after which the covariances that pins name are at hand.
inline const std::string copy_covariances =
    "cp " XKLT_SOURCE_DIR "/tests/integer/conformance/*.cov .\n";

/// The transform of one of those, which have a line of comment and then 8 rows.
inline oracle::Basis oracle_of(const std::string& name) {
  std::istringstream text(shell::read_file(XKLT_SOURCE_DIR "/tests/integer/conformance/" + name));
  text.ignore(200, '\n');
  std::vector covariance(8, std::vector<double>(8));
  for (int k = 0; k < 64; ++k) text >> covariance[k / 8][k % 8];
  return oracle::of_covariance(covariance);
}

/// FNV-1a, a number at a time.
inline std::uint64_t absorb(std::uint64_t checksum, std::int32_t value) {
  return (checksum ^ static_cast<std::uint32_t>(value)) * 1099511628211U;
}

inline constexpr const char* kinds[] = {"stationary", "residual", "residual-reversed"};

}  // namespace pinned
