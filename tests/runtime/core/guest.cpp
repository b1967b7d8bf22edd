// What the library does to the process around it, and what it survives there.
#include <pthread.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <climits>
#include <filesystem>
#include <fstream>
#include <optional>
#include <set>
#include <string>
#include <thread>

#include "runtime/core/trial.hpp"
#include "support/catch.hpp"

using namespace trial;

namespace {

using Tasks = std::set<std::filesystem::path>;

/// The threads of this process, but for those given.
Tasks tasks_beside(const Tasks& known) {
  Tasks tasks;
  for (const auto& task : std::filesystem::directory_iterator("/proc/self/task")) {
    if (!known.contains(task.path())) tasks.insert(task.path());
  }
  return tasks;
}

/// The kernel shows a thread's state a moment after the thread has changed it.
template <class Condition>
bool comes_true(const Condition& holds) {
  for (int i = 0; i < 10000 && !holds(); ++i) {
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
  return holds();
}

std::string status_field(const std::filesystem::path& task, const std::string& name) {
  std::ifstream status(task / "status");
  std::string word;
  while (status >> word && word != name + ":") {
  }
  REQUIRE(status >> word);
  return word;
}

/// The exit status of a child that does this. One that hangs ends by SIGALRM.
template <class Body>
int status_of_child(const Body& succeeds) {
  const pid_t child = fork();
  if (child == 0) {
    alarm(60);
    _exit(succeeds() ? 0 : 1);
  }
  int status = -1;
  return child > 0 && waitpid(child, &status, 0) == child ? status : -1;
}

}  // namespace

TEST_CASE("threads start for a large batch alone, sleep after it, and end with their plan",
          "[process]") {
  const Tasks before = tasks_beside({});
  std::optional<Transform> transform(Request{.n = 8, .threads = INT_MAX});
  (*transform)(Way::forward, noise(8 * 100));
  CHECK(tasks_beside(before).empty());
  // This batch repays two threads.
  (*transform)(Way::forward, noise(8 * large_count(8)));
  const Tasks ours = tasks_beside(before);
  CHECK(std::ssize(ours) == std::min(usable_cores(), 2) - 1);
  for (const auto& task : ours) {
    CHECK(comes_true([&] { return status_field(task, "State") == "S"; }));
  }
  transform.reset();
  CHECK(comes_true([&] { return tasks_beside(before).empty(); }));
}

TEST_CASE("a plan starts no more threads than its maker has cores", "[process]") {
  CHECK(status_of_child([] {
          cpu_set_t one;
          CPU_ZERO(&one);
          CPU_SET(sched_getcpu(), &one);
          if (sched_setaffinity(0, sizeof one, &one) != 0) return false;
          const Tasks before = tasks_beside({});
          const Transform transform({.n = 8, .threads = INT_MAX});
          transform(Way::forward, noise(8 * large_count(8)));
          return tasks_beside(before).empty() && usable_cores() == 1;
        }) == 0);
}

TEST_CASE("a signal that the host's threads block waits for the host", "[process]") {
  CHECK(status_of_child([] {
          const Transform transform({.n = 8, .threads = 2});
          const Signal x = noise(8 * large_count(8));
          transform(Way::forward, x);
          sigset_t wanted, before;
          sigemptyset(&wanted);
          sigaddset(&wanted, SIGUSR1);
          pthread_sigmask(SIG_BLOCK, &wanted, &before);
          kill(getpid(), SIGUSR1);  // On a thread that took it, this would end the process.
          transform(Way::forward, x);
          int found = 0;
          return sigismember(&before, SIGUSR1) == 0 && sigwait(&wanted, &found) == 0;
        }) == 0);
}

// In LLVM 14 a fork can leave the locks of AddressSanitizer's own malloc held, so its build
// leaves out this tag.
TEST_CASE("a child that is forked in the middle of calls and plans can use and destroy them",
          "[process][fork-in-malloc]") {
  std::optional<Transform> transform(Request{.n = 50, .threads = 2});
  const Signal x = noise(50 * large_count(50));
  const Signal expected = (*transform)(Way::forward, x);
  std::atomic<bool> forking = true;
  std::atomic<bool> exact = true;
  std::thread caller([&] {
    while (forking) {
      if ((*transform)(Way::forward, x) != expected) exact = false;
      if (Transform({.n = 50, .threads = 2})(Way::forward, x) != expected) exact = false;
    }
  });
  for (int i = 0; i < 30; ++i) {
    CHECK(status_of_child([&] {
            const bool same = i % 3 == 0 || (*transform)(Way::forward, x) == expected;
            transform.reset();
            return same && Transform({.n = 50, .threads = 2})(Way::forward, x) == expected;
          }) == 0);
  }
  forking = false;
  caller.join();
  CHECK(exact);
}

TEST_CASE("a forked child gets threads of its own", "[process]") {
  const Transform transform({.n = 8, .threads = 2});
  const Signal x = noise(8 * large_count(8));
  const Signal expected = transform(Way::forward, x);
  CHECK(status_of_child([&] {
          const Tasks before = tasks_beside({});
          return transform(Way::forward, x) == expected &&
                 std::ssize(tasks_beside(before)) == std::min(usable_cores(), 2) - 1;
        }) == 0);
}
