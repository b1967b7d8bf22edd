// The limits on a source.
#pragma once

#include "core/modes.hpp"
#include "xklt/xklt.h"

namespace xklt::detail {

inline xklt_status check(const Source& source) {
  if (source.n == 0 || source.n > XKLT_MAX_LENGTH) return XKLT_ERROR_LENGTH;
  if (!(source.rho >= -1 && source.rho <= 1)) return XKLT_ERROR_RHO;
  if (source.kind < XKLT_STATIONARY || source.kind > XKLT_RESIDUAL_REVERSED) return XKLT_ERROR_KIND;
  return XKLT_OK;
}

}  // namespace xklt::detail
