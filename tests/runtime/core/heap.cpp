#include "runtime/core/heap.hpp"

#include <dlfcn.h>
#include <pthread.h>

#include <atomic>
#include <cerrno>
#include <cstddef>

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

bool must_fail() { return countdown >= 0 && countdown-- == 0; }

void* allocate(std::size_t alignment, std::size_t bytes) {
  return must_fail() ? nullptr : counted(__libc_memalign(alignment, bytes));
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
  return heap::allocate(alignof(std::max_align_t), bytes);
}

void* memalign(std::size_t alignment, std::size_t bytes) noexcept {
  return heap::allocate(alignment, bytes);
}

void* aligned_alloc(std::size_t alignment, std::size_t bytes) noexcept {
  return heap::allocate(alignment, bytes);
}

int posix_memalign(void** block, std::size_t alignment, std::size_t bytes) noexcept {
  *block = heap::allocate(alignment, bytes);
  return *block == nullptr ? ENOMEM : 0;
}

void* calloc(std::size_t count, std::size_t bytes) noexcept {
  return heap::must_fail() ? nullptr : heap::counted(__libc_calloc(count, bytes));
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
