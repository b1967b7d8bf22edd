// A plugin that runs one batch on two threads.
#include <vector>

#include "xklt/xklt.h"

/// Returns the first coefficient of the last signal, which is 8, or 0 after a failure.
extern "C" double transform_ones(bool destroy_plan) {
  constexpr std::size_t count = 8192;
  std::vector<double> x(64 * count, 1);
  const xklt_batch rows{count, 1, 64, 1, 64};
  xklt_options options = XKLT_OPTIONS_INIT;
  options.threads = 2;
  xklt_plan* plan = nullptr;
  xklt_status status = xklt_plan_create(&plan, 64, 1, XKLT_F64, &options);
  if (status == XKLT_OK) status = xklt_forward_f64(plan, x.data(), x.data(), &rows);
  if (destroy_plan) xklt_plan_destroy(plan);
  return status == XKLT_OK ? x[64 * (count - 1)] : 0;
}
