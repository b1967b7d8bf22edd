// What the cases are made of: buffers of noise and plans, shared by the closures that use them.
#pragma once

#include <xklt/xklt.h>

#include <cstdlib>
#include <memory>
#include <new>
#include <random>
#include <stdexcept>
#include <type_traits>

namespace bench {

constexpr double kRho = 0.95;

/// Values in [−1, 1), starting `offset` elements past the edge of a page.
template <class T>
std::shared_ptr<T[]> noise(std::size_t size, std::size_t offset = 0) {
  constexpr std::size_t page = 4096;
  void* memory = std::aligned_alloc(page, ((size + offset) * sizeof(T) / page + 1) * page);
  if (memory == nullptr) throw std::bad_alloc();
  const std::shared_ptr<void> owner(memory, std::free);
  T* values = static_cast<T*>(memory) + offset;
  std::minstd_rand random(1);
  std::uniform_real_distribution<T> uniform(-1, 1);
  for (std::size_t i = 0; i < size; ++i) values[i] = uniform(random);
  return {owner, values};
}

inline void check(xklt_status status) {
  if (status != XKLT_OK) throw std::runtime_error(xklt_status_message(status));
}

template <class T>
std::shared_ptr<xklt_plan> plan(std::size_t n, const xklt_options& options = XKLT_OPTIONS_INIT) {
  xklt_plan* made = nullptr;
  check(xklt_plan_create(&made, n, kRho, std::is_same_v<T, float> ? XKLT_F32 : XKLT_F64, &options));
  return {made, xklt_plan_destroy};
}

/// Whether this build has the engine that the options name, for this length.
inline bool is_served(std::size_t n, const xklt_options& options) {
  xklt_plan* made = nullptr;
  const xklt_status status = xklt_plan_create(&made, n, kRho, XKLT_F32, &options);
  xklt_plan_destroy(made);
  return status != XKLT_ERROR_ENGINE_LENGTH && status != XKLT_ERROR_ENGINE_NOT_BUILT;
}

/// The library's function for this type and direction.
template <class T>
auto transform(bool inverse) {
  if constexpr (std::is_same_v<T, float>) {
    return inverse ? xklt_inverse_f32 : xklt_forward_f32;
  } else {
    return inverse ? xklt_inverse_f64 : xklt_forward_f64;
  }
}

inline const char* direction_name(bool inverse) { return inverse ? "inverse" : "forward"; }

}  // namespace bench
