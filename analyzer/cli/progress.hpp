// A line on the terminal that shows how far long work has come.
#pragma once

#include <future>
#include <string>
#include <thread>

#include "read/input.hpp"

namespace analyzer {

/// Draws on standard error, if that is a terminal, from half a second on. Erases its line at the
/// end.
class Progress {
 public:
  Progress(const std::string& name, const Input& input);
  ~Progress();

 private:
  std::promise<void> done_;
  std::thread thread_;
};

}  // namespace analyzer
