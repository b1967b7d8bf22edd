#include "cli/progress.hpp"

#include <unistd.h>

#include <chrono>
#include <condition_variable>
#include <mutex>

#include "read/encoding.hpp"

namespace analyzer {
namespace {

std::string stage(const Input& input) {
  const std::uint64_t position = input.position();
  const auto size = input.size();
  if (!size) return fmt::format("{} MB read", position / 1'000'000);
  return position < *size ? fmt::format("{}% read", 100 * position / *size) : "analyzing";
}

void show(const std::stop_token& stop, const std::string& name, const Input& input) {
  using namespace std::chrono_literals;
  std::mutex mutex;
  std::unique_lock lock(mutex);
  std::condition_variable_any sleeper;
  int ticks = 0;
  while (!sleeper.wait_for(lock, stop, 500ms, [&] { return stop.stop_requested(); })) {
    std::fprintf(stderr, "\r%s: %s, %d s\033[K", name.c_str(), stage(input).c_str(), ++ticks / 2);
  }
  if (ticks > 0) std::fputs("\r\033[K", stderr);
}

}  // namespace

Progress::Progress(const std::string& name, const Input& input) {
  // A quoted name is short enough to keep the line from wrapping.
  if (isatty(STDERR_FILENO)) thread_ = std::jthread(show, quote(name), std::cref(input));
}

}  // namespace analyzer
