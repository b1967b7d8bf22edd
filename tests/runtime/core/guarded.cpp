#include "runtime/core/guarded.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cstring>
#include <stdexcept>

namespace trial {
namespace {

/// Bytes of all ones are a NaN in either type, and not one that arithmetic makes from numbers.
constexpr std::byte mark{0xff};

void protect(std::byte* first, std::size_t bytes, int access) {
  if (mprotect(first, bytes, access) != 0) throw std::runtime_error("mprotect failed");
}

}  // namespace

Guarded::Guarded(const Request& request, std::size_t count, const Placement& placement)
    : element_(request.type == XKLT_F32 ? sizeof(float) : sizeof(double)),
      page_(static_cast<std::size_t>(sysconf(_SC_PAGESIZE))) {
  std::vector<std::ptrdiff_t> places;
  for (std::size_t i = 0; i < count * request.n; ++i) {
    places.push_back(static_cast<std::ptrdiff_t>(i / request.n) * placement.distance +
                     static_cast<std::ptrdiff_t>(i % request.n) * placement.stride);
  }
  const auto [lowest, highest] = std::ranges::minmax(places);
  const std::size_t used = (highest - lowest + 1 + placement.margin) * element_;
  bytes_ = (used + page_ - 1) / page_ * page_;
  const std::size_t start = placement.at_end ? bytes_ - used : placement.margin * element_;
  for (const std::ptrdiff_t place : places) offsets_.push_back(start + (place - lowest) * element_);

  void* memory = mmap(nullptr, bytes_ + 2 * page_, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) throw std::runtime_error("mmap failed");
  body_ = static_cast<std::byte*>(memory) + page_;
  protect(body_, bytes_, PROT_READ | PROT_WRITE);
  std::fill_n(body_, bytes_, mark);
}

Guarded::~Guarded() { munmap(body_ - page_, bytes_ + 2 * page_); }

void Guarded::write(const Signal& values) {
  for (std::size_t i = 0; i < offsets_.size(); ++i) {
    const auto narrow = static_cast<float>(values[i]);
    const void* value = element_ == sizeof narrow ? static_cast<const void*>(&narrow) : &values[i];
    std::memcpy(body_ + offsets_[i], value, element_);
  }
}

Signal Guarded::read() const {
  Signal values;
  for (const std::size_t offset : offsets_) {
    const void* at = body_ + offset;
    values.push_back(element_ == sizeof(float) ? *static_cast<const float*>(at)
                                               : *static_cast<const double*>(at));
  }
  return values;
}

void Guarded::forbid_writing() { protect(body_, bytes_, PROT_READ); }

bool Guarded::has_untouched_gaps() const {
  std::vector<std::byte> copy(body_, body_ + bytes_);
  for (const std::size_t offset : offsets_) std::fill_n(&copy[offset], element_, mark);
  return copy == std::vector(bytes_, mark);
}

}  // namespace trial
