// The emitted kernels under test, as generate.sh lists them.
#ifndef XKLT_TESTS_KERNELS_H
#define XKLT_TESTS_KERNELS_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef void fixed_stage(const int16_t*, ptrdiff_t, int16_t*, ptrdiff_t, int);
typedef void lifting_kernel(const int32_t*, ptrdiff_t, int32_t*, ptrdiff_t);

typedef struct fixed_block {
  const char* name;
  int width, height, outputs, extra_bits;
  const int16_t *horizontal, *vertical;
  void (*forward)(const int16_t*, ptrdiff_t, int16_t*, int);
  void (*inverse)(const int16_t*, int16_t*, ptrdiff_t, int);
  fixed_stage *forward_row, *inverse_row;
} fixed_block;

typedef struct lifting_block {
  const char* name;
  int width, height;
  lifting_kernel *forward, *inverse;
} lifting_block;

extern const fixed_block fixed_blocks[];
extern const size_t fixed_block_count;
extern const lifting_block lifting_blocks[];
extern const size_t lifting_block_count;

#ifdef __cplusplus
}
#endif

#endif
