#include "cli/progress.hpp"

#include <unistd.h>

#include <chrono>

#include "console/encoding.hpp"

namespace analyzer {
namespace {

std::string stage(const Input& input) {
  const std::uint64_t position = input.position();
  const auto size = input.size();
  if (!size) return fmt::format("{} MB read", position / 1'000'000);
  return position < *size ? fmt::format("{}% read", 100 * position / *size) : "analyzing";
}

void show(const std::future<void>& done, const std::string& name, const Input& input) {
  using namespace std::chrono_literals;
  int ticks = 0;
  while (done.wait_for(500ms) == std::future_status::timeout) {
    std::fprintf(stderr, "\r%s: %s, %d s\033[K", name.c_str(), stage(input).c_str(), ++ticks / 2);
  }
  if (ticks > 0) std::fputs("\r\033[K", stderr);
}

}  // namespace

Progress::Progress(const std::string& name, const Input& input) {
  // A quoted name is short enough to keep the line from wrapping.
  if (isatty(STDERR_FILENO)) {
    thread_ = std::thread(show, done_.get_future(), quote(name), std::cref(input));
  }
}

Progress::~Progress() {
  if (!thread_.joinable()) return;
  done_.set_value();
  thread_.join();
}

}  // namespace analyzer
