#include "spectral/fftw_plan.hpp"

#include <fftw3.h>

#include <memory>
#include <mutex>
#include <new>

#include "spectral/aligned.hpp"

namespace xklt::detail::spectral {
namespace {

template <class T>
struct Fftw;

template <>
struct Fftw<float> {
  using Complex = fftwf_complex;
  using Plan = fftwf_plan;
  static constexpr auto lock_planner = fftwf_make_planner_thread_safe;
  static constexpr auto plan = fftwf_plan_dft_1d;
  static constexpr auto execute = fftwf_execute_dft;
  static constexpr auto destroy = fftwf_destroy_plan;
};

template <>
struct Fftw<double> {
  using Complex = fftw_complex;
  using Plan = fftw_plan;
  static constexpr auto lock_planner = fftw_make_planner_thread_safe;
  static constexpr auto plan = fftw_plan_dft_1d;
  static constexpr auto execute = fftw_execute_dft;
  static constexpr auto destroy = fftw_destroy_plan;
};

struct Release {
  void operator()(std::byte* bytes) const { LineAllocator<std::byte>().deallocate(bytes, 0); }
};

/// Unwritten, so that its pages cost nothing unless FFTW measures.
std::unique_ptr<std::byte, Release> reserve(std::size_t bytes) {
  return std::unique_ptr<std::byte, Release>(LineAllocator<std::byte>().allocate(bytes));
}

}  // namespace

template <class T>
FftwPlan<T>::FftwPlan(std::ptrdiff_t length, xklt_effort effort) {
  using Complex = typename Fftw<T>::Complex;
  const std::size_t bytes = length * sizeof(Complex);
  const auto in = reserve(bytes);
  const auto out = reserve(bytes);
  // FFTW aborts where its own allocation fails, so see first that there is room for its twiddles.
  reserve(2 * bytes + (1 << 20)).reset();

  static std::once_flag locked;
  std::call_once(locked, Fftw<T>::lock_planner);
  // Without FFTW_NO_BUFFERING, some plans allocate each time they run.
  const unsigned flags = (effort == XKLT_EFFORT_MEASURE ? FFTW_MEASURE : FFTW_ESTIMATE) |
                         FFTW_DESTROY_INPUT | FFTW_NO_BUFFERING;
  plan_ = Fftw<T>::plan(static_cast<int>(length), reinterpret_cast<Complex*>(in.get()),
                        reinterpret_cast<Complex*>(out.get()), FFTW_BACKWARD, flags);
  if (plan_ == nullptr) throw std::bad_alloc();
}

template <class T>
FftwPlan<T>::~FftwPlan() {
  Fftw<T>::destroy(static_cast<typename Fftw<T>::Plan>(plan_));
}

template <class T>
void FftwPlan<T>::operator()(T* in, T* out) const noexcept {
  using Complex = typename Fftw<T>::Complex;
  Fftw<T>::execute(static_cast<typename Fftw<T>::Plan>(plan_), reinterpret_cast<Complex*>(in),
                   reinterpret_cast<Complex*>(out));
}

template class FftwPlan<float>;
template class FftwPlan<double>;

}  // namespace xklt::detail::spectral
