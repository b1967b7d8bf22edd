#include "core/crew.hpp"

#include <hwy/cache_control.h>
#include <signal.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cfenv>
#include <chrono>
#include <condition_variable>
#include <cstdint>
#include <mutex>
#include <new>
#include <thread>

namespace xklt::detail {
namespace {

/// Waking a thread takes some tens of microseconds, and in a virtual machine it can take a
/// millisecond. So a thread stays awake for a while before it sleeps, and calls that follow one
/// another find it ready. It spins at first, and then offers its core to any other thread.
constexpr std::chrono::microseconds spin_time{50};
constexpr std::chrono::microseconds awake_time{2000};

/// Holds off pthread_cancel, which would unwind a waiting caller while threads use its stack.
class Uncancellable {
 public:
  Uncancellable() { pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &before_); }
  Uncancellable(const Uncancellable&) = delete;
  Uncancellable& operator=(const Uncancellable&) = delete;
  ~Uncancellable() { pthread_setcancelstate(before_, nullptr); }

 private:
  int before_ = 0;
};

/// Lets threads wait for a condition on sequentially consistent atomics.
class Bell {
 public:
  template <class Condition>
  void wait(const Condition& holds) {
    while (!holds()) {
      const auto start = std::chrono::steady_clock::now();
      for (auto now = start; now - start < awake_time; now = std::chrono::steady_clock::now()) {
        if (holds()) return;
        now - start < spin_time ? hwy::Pause() : std::this_thread::yield();
      }
      const Uncancellable guard;
      std::unique_lock lock(mutex_);
      ++sleepers_;
      if (!holds()) rung_.wait(lock);
      --sleepers_;
    }
  }

  /// Call it after making the condition true. A thread that `sleepers_` does not count yet will
  /// still test the condition, and one that it counts holds the lock until it sleeps.
  void ring() {
    if (sleepers_ == 0) return;
    { const std::lock_guard lock(mutex_); }
    rung_.notify_all();
  }

 private:
  std::atomic<int> sleepers_ = 0;
  std::mutex mutex_;
  std::condition_variable rung_;
};

/// The tasks of one `run`, on its caller's stack.
struct Job {
  Crew::Task task;
  const void* context;
  std::size_t count;
  std::fenv_t environment{};  ///< The caller's rounding, and its treatment of subnormal numbers.
  std::atomic<std::size_t> next = 0;
  std::atomic<int> raised = 0;  ///< The floating-point flags of the helpers.

  void drain(std::size_t worker) {
    for (std::size_t i = next++; i < count; i = next++) task(context, i, worker);
  }
};

}  // namespace

/// A caller posts a job and opens seats at it. A thread takes a seat, whose number makes it that
/// worker, and counts itself in `finished` once no task is left. The caller closes the seats when
/// it finds no task itself, and so never waits for a thread that has not begun.
struct Crew::Shared {
  Job* job = nullptr;
  std::atomic<std::size_t> seats = 0;
  std::atomic<std::size_t> finished = 0;
  std::atomic<bool> stopping = false;
  Bell posted;
  Bell done;

  void serve() {
    for (;;) {
      posted.wait([&] { return seats > 0 || stopping; });
      if (stopping) return;
      std::size_t seat = seats;
      if (seat == 0 || !seats.compare_exchange_strong(seat, seat - 1)) continue;
      std::fesetenv(&job->environment);
      job->drain(seat);
      job->raised |= std::fetestexcept(FE_ALL_EXCEPT);
      ++finished;
      done.ring();
    }
  }
};

/// Memory that a forked child finds zeroed, where the system can do that. A process id alone does
/// not always show a fork: ids are used again, and each namespace has its own.
struct Crew::Page {
  std::atomic<std::int64_t> owner = 0;  ///< A process id, negated while a call has the crew.
  Shared shared;                        ///< A new owner builds it again, over whatever is there.

  static Page* map() {
    void* memory =
        mmap(nullptr, sizeof(Page), PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (memory == MAP_FAILED) throw std::bad_alloc();
#ifdef MADV_WIPEONFORK
    madvise(memory, sizeof(Page), MADV_WIPEONFORK);
#endif
    return new (memory) Page;
  }
};

Crew::Crew(std::size_t most_threads)
    : threads_(std::make_unique<pthread_t[]>(most_threads)),
      page_(Page::map()),
      most_threads_(most_threads) {}

Crew::~Crew() {
  if (page_->owner == getpid()) {
    const Uncancellable guard;
    page_->shared.stopping = true;
    page_->shared.posted.ring();
    for (std::size_t i = 0; i < started_; ++i) pthread_join(threads_[i], nullptr);
    std::destroy_at(page_);
  }
  munmap(page_, sizeof(Page));
}

/// The thread inherits a mask that blocks every signal but those of its own faults, so the host's
/// signals go to the host's threads.
bool Crew::start_thread() noexcept {
  sigset_t blocked, before;
  sigfillset(&blocked);
  for (const int fault : {SIGBUS, SIGFPE, SIGILL, SIGSEGV, SIGSYS, SIGTRAP}) {
    sigdelset(&blocked, fault);
  }
  const auto serve = [](void* shared) -> void* {
    static_cast<Shared*>(shared)->serve();
    return nullptr;
  };
  pthread_sigmask(SIG_SETMASK, &blocked, &before);
  const bool started = pthread_create(&threads_[started_], nullptr, serve, &page_->shared) == 0;
  pthread_sigmask(SIG_SETMASK, &before, nullptr);
  return started;
}

std::size_t Crew::acquire(std::size_t wanted) noexcept {
  const std::int64_t process = getpid();
  const std::int64_t before = page_->owner.exchange(-process);
  if (before == -process) return 0;
  if (before != process) {
    std::construct_at(&page_->shared);
    started_ = 0;
  }
  wanted = std::min(wanted, most_threads_);
  while (started_ < wanted && start_thread()) ++started_;
  const std::size_t granted = std::min(wanted, started_);
  if (granted == 0) release();
  return granted;
}

void Crew::release() noexcept { page_->owner = -page_->owner; }

void Crew::run(std::size_t count, std::size_t helpers, Task task, const void* context) noexcept {
  Shared& shared = page_->shared;
  Job job{task, context, count};
  std::fegetenv(&job.environment);
  shared.job = &job;
  shared.finished = 0;
  shared.seats = helpers;
  shared.posted.ring();
  job.drain(0);
  const std::size_t seated = helpers - shared.seats.exchange(0);
  shared.done.wait([&] { return shared.finished == seated; });
  shared.job = nullptr;
  if (const int flags = job.raised & ~std::fetestexcept(FE_ALL_EXCEPT)) std::feraiseexcept(flags);
}

}  // namespace xklt::detail
