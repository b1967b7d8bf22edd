// hwy::SupportedTargets runs CPUID on every call, which takes many microseconds in a virtual
// machine. The dispatch remembers its answer, and it is the answer that the engines get.
#include "core/instruction_set.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/instruction_set.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

namespace xklt::detail::HWY_NAMESPACE {

const char* target_name() { return hwy::TargetName(HWY_TARGET); }

}  // namespace xklt::detail::HWY_NAMESPACE

#if HWY_ONCE
namespace xklt::detail {

HWY_EXPORT(target_name);

const char* instruction_set() { return HWY_DYNAMIC_DISPATCH(target_name)(); }

}  // namespace xklt::detail
#endif
