// The emitted blocks that fixed.cpp times. fixed_blocks.c is compiled once for each list.
#ifndef XKLT_BENCH_FIXED_BLOCKS_H
#define XKLT_BENCH_FIXED_BLOCKS_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct fixed_block {
  int n;
  void (*forward)(const int16_t* residual, ptrdiff_t stride, int16_t* coefficients, int depth);
  void (*inverse)(const int16_t* coefficients, int16_t* residual, ptrdiff_t stride, int depth);
} fixed_block;

enum { FIXED_BLOCKS = 4 };

extern const fixed_block portable_blocks[FIXED_BLOCKS], avx2_blocks[FIXED_BLOCKS];

#ifdef __cplusplus
}
#endif

#endif
