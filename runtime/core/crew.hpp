// The threads of a plan.
#pragma once

#include <pthread.h>

#include <cstddef>
#include <memory>

namespace xklt::detail {

/// Threads that start when a call first needs them, sleep between calls, and end with the plan. One
/// call at a time has them, and any other works alone meanwhile.
///
/// A forked child has none of its parent's threads, and their locks may be in any state. So a crew
/// knows the process that it belongs to, and in any other it starts afresh.
class Crew {
 public:
  using Task = void (*)(const void* context, std::size_t i, std::size_t worker);

  /// Room for so many threads beside the caller's. None starts yet.
  explicit Crew(std::size_t most_threads);
  Crew(const Crew&) = delete;
  Crew& operator=(const Crew&) = delete;
  ~Crew();

  /// Takes the crew for one call, and returns how many threads it has for that, at most `wanted`.
  /// Unless that is 0, the call must `release` it.
  [[nodiscard]] std::size_t acquire(std::size_t wanted) noexcept;
  void release() noexcept;

  /// Runs the tasks on the calling thread, as worker 0, and on up to `helpers` acquired threads.
  void run(std::size_t count, std::size_t helpers, Task task, const void* context) noexcept;

 private:
  struct Shared;
  struct Page;

  bool start_thread() noexcept;

  std::unique_ptr<pthread_t[]> threads_;
  Page* page_;
  std::size_t most_threads_;
  std::size_t started_ = 0;
};

}  // namespace xklt::detail
