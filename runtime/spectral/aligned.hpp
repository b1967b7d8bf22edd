// Tables that start on a cache line.
#pragma once

#include <cstddef>
#include <new>
#include <vector>

namespace xklt::detail::spectral {

inline constexpr std::size_t line_bytes = 64;

/// The values on a cache line. No vector is longer.
template <class T>
inline constexpr std::ptrdiff_t line = line_bytes / sizeof(T);

inline constexpr std::ptrdiff_t round_up(std::ptrdiff_t value, std::ptrdiff_t power_of_two) {
  return (value + power_of_two - 1) & -power_of_two;
}

template <class T>
struct LineAllocator {
  using value_type = T;

  LineAllocator() = default;
  template <class U>
  explicit LineAllocator(const LineAllocator<U>& /*other*/) {}

  T* allocate(std::size_t count) {
    return static_cast<T*>(::operator new (count * sizeof(T), std::align_val_t{line_bytes}));
  }
  void deallocate(T* values, std::size_t /*count*/) {
    ::operator delete (values, std::align_val_t{line_bytes});
  }
  bool operator==(const LineAllocator&) const = default;
};

template <class T>
using Aligned = std::vector<T, LineAllocator<T>>;

}  // namespace xklt::detail::spectral
