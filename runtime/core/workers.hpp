// The threads of one call.
#pragma once

#include <algorithm>
#include <cstddef>

#include "core/crew.hpp"

namespace xklt::detail {

/// The calling thread, and the threads of a crew that are its own while this lives.
class Workers {
 public:
  /// The calling thread alone.
  Workers() = default;

  /// Up to `wanted` workers: fewer if the crew is null or in use, or if a thread cannot start.
  Workers(Crew* crew, std::size_t wanted) noexcept
      : crew_(crew), helpers_(crew != nullptr && wanted > 1 ? crew->acquire(wanted - 1) : 0) {}

  Workers(const Workers&) = delete;
  Workers& operator=(const Workers&) = delete;
  ~Workers() {
    if (helpers_ > 0) crew_->release();
  }

  [[nodiscard]] std::size_t size() const noexcept { return helpers_ + 1; }

  /// Calls `task(i, worker)` once for each i < count, in any order, and returns when all are done.
  /// Tasks that run at once have different `worker`s, each less than `size()`. A task must not call
  /// `run`. This allocates nothing and cannot fail.
  template <class Task>
  void run(std::size_t count, const Task& task) const noexcept {
    const Crew::Task call = [](const void* context, std::size_t i, std::size_t worker) {
      (*static_cast<const Task*>(context))(i, worker);
    };
    if (helpers_ > 0 && count > 1)
      return crew_->run(count, std::min(helpers_, count - 1), call, &task);
    for (std::size_t i = 0; i < count; ++i) call(&task, i, 0);
  }

 private:
  Crew* crew_ = nullptr;
  std::size_t helpers_ = 0;
};

}  // namespace xklt::detail
