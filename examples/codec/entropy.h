#ifndef XKLT_EXAMPLES_ENTROPY_H
#define XKLT_EXAMPLES_ENTROPY_H

#include <stddef.h>
#include <stdint.h>

/// The bits that an ideal coder spends on the values, if it knows how often each one occurs.
/// Overwrites them.
double entropy_bits(int32_t* values, size_t count);

#endif
