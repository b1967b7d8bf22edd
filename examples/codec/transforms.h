// The 8x8 transforms that the codec can use.
#ifndef XKLT_EXAMPLES_TRANSFORMS_H
#define XKLT_EXAMPLES_TRANSFORMS_H

#include <stddef.h>
#include <stdint.h>

enum { SIDE = 8, BANDS = SIDE * SIDE, TRANSFORM_COUNT = 3 };

typedef struct transform {
  const char* name;
  void (*forward)(const int16_t* residual, ptrdiff_t stride, int16_t* coefficients, int depth);
  void (*inverse)(const int16_t* coefficients, int16_t* residual, ptrdiff_t stride, int depth);
  void (*lift)(const int32_t* x, ptrdiff_t x_stride, int32_t* y, ptrdiff_t y_stride);
  void (*unlift)(const int32_t* y, ptrdiff_t y_stride, int32_t* x, ptrdiff_t x_stride);
} transform;

/// The DCT comes first.
extern const transform transforms[TRANSFORM_COUNT];

#endif
