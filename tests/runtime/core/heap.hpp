// Counts the allocations of the whole process, and fails one on request. It needs glibc.
#pragma once

namespace heap {

long allocations();
long live_blocks();

/// Lets `successes` allocations pass and fails the next.
void fail_after(long successes);

/// Calls that off, and tells whether the failure came.
bool has_failed();

/// Makes pthread_create fail, or work again. Returns how often it has failed since the last call.
long refuse_threads(bool refuse);

}  // namespace heap
