#include "cli/progress.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <chrono>
#include <iostream>
#include <optional>

namespace xklt {

Progress terminal_progress(const std::string& task) {
  using Clock = std::chrono::steady_clock;
  if (isatty(STDERR_FILENO) == 0) return [](double) {};
  return [task, start = std::optional<Clock::time_point>(), shown = -1](double share) mutable {
    const auto line = [&](int percent) { return fmt::format("xklt: {}, {}%", task, percent); };
    const int percent = static_cast<int>(100 * share);
    if (!start) start = Clock::now();
    if (percent >= 100) {
      if (shown >= 0) std::cerr << '\r' << std::string(line(shown).size(), ' ') << '\r';
      start.reset();
      shown = -1;
    } else if (percent > shown && Clock::now() - *start > std::chrono::milliseconds(500)) {
      std::cerr << '\r' << line(shown = percent);
    }
  };
}

}  // namespace xklt
