// The processor's limit: independent multiply-adds on registers, with no load or store.
#include "peak.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "peak.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace bench::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

float multiply_adds(std::size_t operations, float factor) {
  const hn::ScalableTag<float> d;
  constexpr int chains = 12;  // More than two units with a latency of four can have in flight.
  const auto f = hn::Set(d, factor);
  hn::Vec<decltype(d)> sum[chains];
  HWY_UNROLL(12)
  for (int i = 0; i < chains; ++i) sum[i] = hn::Set(d, static_cast<float>(i));
  for (std::size_t turns = operations / (chains * hn::Lanes(d)); turns > 0; --turns) {
    HWY_UNROLL(12)
    for (int i = 0; i < chains; ++i) sum[i] = hn::MulAdd(sum[i], f, f);
  }
  HWY_UNROLL(12)
  for (int i = 1; i < chains; ++i) sum[0] = hn::Add(sum[0], sum[i]);
  return hn::GetLane(sum[0]);
}

}  // namespace bench::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bench {

HWY_EXPORT(multiply_adds);

Contender arithmetic_limit(std::size_t operations) {
  return {"FMA limit", [operations](std::size_t times) {
            [[maybe_unused]] const volatile float sum =
                HWY_DYNAMIC_DISPATCH(multiply_adds)(operations * times, 0.5F);
          }};
}

}  // namespace bench
#endif
