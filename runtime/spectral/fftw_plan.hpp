// Our whole use of FFTW.
#pragma once

#include <cstddef>

#include "xklt/xklt.h"

namespace xklt::detail::spectral {

/// out_q = Σ in_k e^{2πi qk/length}, on interleaved complex values.
template <class T>
class FftwPlan {
 public:
  /// Throws std::bad_alloc where FFTW would be likely to run out of memory, and so to abort.
  FftwPlan(std::ptrdiff_t length, xklt_effort effort);
  FftwPlan(const FftwPlan&) = delete;
  FftwPlan& operator=(const FftwPlan&) = delete;
  ~FftwPlan();

  /// The arrays are apart and start on cache lines, and `in` is lost. Threads may call it at once.
  void operator()(T* in, T* out) const noexcept;

 private:
  void* plan_;
};

}  // namespace xklt::detail::spectral
