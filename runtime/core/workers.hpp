// The threads of one call, as an engine sees them.
#pragma once

#include <cstddef>

namespace xklt::detail {

class Crew;

/// The calling thread, and the threads of a crew that are its own until the call returns.
class Workers {
 public:
  /// The calling thread alone.
  Workers() = default;
  Workers(Crew& crew, std::size_t size) : crew_(&crew), size_(size) {}

  [[nodiscard]] std::size_t size() const noexcept { return size_; }

  /// Calls `task(i, worker)` once for each i < count, in any order, and returns when all are done.
  /// Tasks that run at once have different `worker`s, each less than `size()`. A task must not call
  /// `run`. This allocates nothing and cannot fail.
  template <class Task>
  void run(std::size_t count, const Task& task) const noexcept {
    for (std::size_t i = 0; i < count; ++i) task(i, std::size_t{0});
  }

 private:
  Crew* crew_ = nullptr;
  std::size_t size_ = 1;
};

}  // namespace xklt::detail
