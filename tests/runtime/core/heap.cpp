#include "runtime/core/heap.hpp"

#include <dlfcn.h>
#include <link.h>
#include <pthread.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <cstddef>
#include <cstdint>
#include <cstring>

extern "C" {
void* __libc_memalign(std::size_t alignment, std::size_t bytes);
void* __libc_calloc(std::size_t count, std::size_t bytes);
void* __libc_realloc(void* block, std::size_t bytes);
void __libc_free(void* block);
}

namespace heap {
namespace {

std::atomic<long> made = 0;
std::atomic<long> live = 0;
std::atomic<long> countdown = -1;
std::atomic<bool> refusing_threads = false;
std::atomic<long> refused_threads = 0;

void* counted(void* block) {
  ++made;
  if (block != nullptr) ++live;
  return block;
}

int holds_fftw_code(dl_phdr_info* library, std::size_t /*size*/, void* address) {
  if (std::strstr(library->dlpi_name, "libfftw") == nullptr) return 0;
  const auto offset = reinterpret_cast<std::uintptr_t>(address) - library->dlpi_addr;
  return std::any_of(
      library->dlpi_phdr, library->dlpi_phdr + library->dlpi_phnum,
      [&](const auto& segment) { return offset - segment.p_vaddr < segment.p_memsz; });
}

bool must_fail(void* caller) {
  return countdown >= 0 && dl_iterate_phdr(holds_fftw_code, caller) == 0 && countdown-- == 0;
}

void* allocate(std::size_t alignment, std::size_t bytes, void* caller) {
  return must_fail(caller) ? nullptr : counted(__libc_memalign(alignment, bytes));
}

}  // namespace

long allocations() { return made; }
long live_blocks() { return live; }
void fail_after(long successes) { countdown = successes; }
bool has_failed() { return countdown.exchange(-1) < 0; }

long refuse_threads(bool refuse) {
  refusing_threads = refuse;
  return refused_threads.exchange(0);
}

}  // namespace heap

extern "C" {

void* malloc(std::size_t bytes) noexcept {
  return heap::allocate(alignof(std::max_align_t), bytes, __builtin_return_address(0));
}

void* memalign(std::size_t alignment, std::size_t bytes) noexcept {
  return heap::allocate(alignment, bytes, __builtin_return_address(0));
}

void* aligned_alloc(std::size_t alignment, std::size_t bytes) noexcept {
  return heap::allocate(alignment, bytes, __builtin_return_address(0));
}

int posix_memalign(void** block, std::size_t alignment, std::size_t bytes) noexcept {
  *block = heap::allocate(alignment, bytes, __builtin_return_address(0));
  return *block == nullptr ? ENOMEM : 0;
}

void* calloc(std::size_t count, std::size_t bytes) noexcept {
  return heap::counted(__libc_calloc(count, bytes));
}

void* realloc(void* block, std::size_t bytes) noexcept {
  if (block != nullptr) --heap::live;
  return heap::counted(__libc_realloc(block, bytes));
}

int pthread_create(pthread_t* thread, const pthread_attr_t* attributes, void* (*start)(void*),
                   void* argument) noexcept {
  if (heap::refusing_threads) {
    ++heap::refused_threads;
    return EAGAIN;
  }
  const auto next = reinterpret_cast<decltype(&pthread_create)>(dlsym(RTLD_NEXT, "pthread_create"));
  return next(thread, attributes, start, argument);
}

void free(void* block) noexcept {
  if (block != nullptr) --heap::live;
  __libc_free(block);
}
}
