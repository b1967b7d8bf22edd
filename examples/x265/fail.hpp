#pragma once

#include <cstdio>
#include <cstdlib>
#include <string>

/// Ends the program with one line. x265's threads may be running, so no destructor is called.
[[noreturn]] inline void fail(const std::string& message) {
  std::fprintf(stderr, "%s\n", message.c_str());
  std::_Exit(1);
}
