// Every SIMD target in turn, and buffers whose edges fault.
#pragma once

#include <hwy/targets.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <xklt/xklt.hpp>
#include "support/catch.hpp"

/// Runs `body` on each target that the library promises and the machine has. A build that picks
/// no target at run time, or whose flags rule out the portable one, runs it once.
template <class Body>
void on_each_target(const Body& body) {
  if (!HWY_ARCH_X86_64 || HWY_TARGETS == HWY_STATIC_TARGET || HWY_STATIC_TARGET <= HWY_SSE4) {
    return body();
  }
  struct Restore {
    ~Restore() { hwy::SetSupportedTargetsForTest(0); }
  };
  const std::int64_t portable = HWY_EMU128 | HWY_SCALAR;
  const std::int64_t supported = hwy::SupportedTargets() | portable;
  for (const std::int64_t target :
       {std::int64_t{HWY_AVX3}, std::int64_t{HWY_AVX2}, std::int64_t{HWY_SSE4}, portable}) {
    if ((target & supported) == 0) continue;
    const Restore restore;
    hwy::SetSupportedTargetsForTest(target);
    const std::string_view name = xklt::Plan<float>(1, 0).instruction_set();
    CAPTURE(name);
    REQUIRE((target == portable
                 ? name == hwy::TargetName(HWY_EMU128) || name == hwy::TargetName(HWY_SCALAR)
                 : name == hwy::TargetName(target)));
    body();
  }
}

/// A buffer that ends, or begins, against a page that may not be touched.
template <class T>
class Guarded {
 public:
  Guarded(std::size_t size, bool at_end, T fill) {
    const auto page = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
    const std::size_t usable = (size * sizeof(T) / page + 1) * page;
    bytes_ = usable + 2 * page;
    base_ = mmap(nullptr, bytes_, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    char* first = static_cast<char*>(base_) + page;
    if (base_ == MAP_FAILED || mprotect(first, usable, PROT_READ | PROT_WRITE) != 0) {
      throw std::bad_alloc();
    }
    values = {reinterpret_cast<T*>(at_end ? first + usable - size * sizeof(T) : first), size};
    std::ranges::fill(values, fill);
  }
  ~Guarded() { munmap(base_, bytes_); }
  Guarded(const Guarded&) = delete;
  Guarded& operator=(const Guarded&) = delete;

  std::span<T> values;

 private:
  void* base_;
  std::size_t bytes_;
};
