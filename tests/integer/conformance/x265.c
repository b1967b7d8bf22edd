// At rho = 1 the 4x4 and 8x8 kernels are HEVC's, so x265 checks their shifts, order and rounding.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "dct.h"
#include "dst.h"

typedef void peer(const int16_t* in, int16_t* out, intptr_t residual_stride);
peer x265_dct4_sse2, x265_idct4_sse2, x265_dst4_sse2, x265_idst4_sse2, x265_dct8_sse2,
    x265_idct8_sse2, x265_10bit_dct4_sse2, x265_10bit_idct4_sse2, x265_10bit_dct8_sse2,
    x265_10bit_idct8_sse2, x265_12bit_dst4_sse2, x265_12bit_idst4_sse2;

static const struct {
  int n, depth;
  void (*forward)(const int16_t*, ptrdiff_t, int16_t*, int);
  void (*inverse)(const int16_t*, int16_t*, ptrdiff_t, int);
  peer *their_forward, *their_inverse;
} pairs[] = {
    {4, 8, dct_forward4x4_i16, dct_inverse4x4_i16, x265_dct4_sse2, x265_idct4_sse2},
    {4, 8, dst_forward4x4_i16, dst_inverse4x4_i16, x265_dst4_sse2, x265_idst4_sse2},
    {8, 8, dct_forward8x8_i16, dct_inverse8x8_i16, x265_dct8_sse2, x265_idct8_sse2},
    {4, 10, dct_forward4x4_i16, dct_inverse4x4_i16, x265_10bit_dct4_sse2, x265_10bit_idct4_sse2},
    {8, 10, dct_forward8x8_i16, dct_inverse8x8_i16, x265_10bit_dct8_sse2, x265_10bit_idct8_sse2},
    {4, 12, dst_forward4x4_i16, dst_inverse4x4_i16, x265_12bit_dst4_sse2, x265_12bit_idst4_sse2}};

static int16_t in[64] __attribute__((aligned(64))), theirs[64] __attribute__((aligned(64))),
    ours[64];

static void fill(int most) {
  for (int k = 0; k < 64; ++k) in[k] = (int16_t)(rand() % (2 * most + 1) - most);
}

int main(void) {
  for (size_t i = 0; i < sizeof pairs / sizeof *pairs; ++i) {
    const int n = pairs[i].n, depth = pairs[i].depth;
    for (int trial = 0; trial < 10000; ++trial) {
      fill((1 << depth) - 1);
      pairs[i].forward(in, n, ours, depth);
      pairs[i].their_forward(in, theirs, n);
      int differs = memcmp(ours, theirs, sizeof ours) != 0;
      fill(32767 >> trial % 8);
      pairs[i].inverse(in, ours, n, depth);
      pairs[i].their_inverse(in, theirs, n);
      differs |= memcmp(ours, theirs, sizeof ours) != 0;
      if (differs) {
        fprintf(stderr, "pair %zu, %dx%d at depth %d, differs from x265\n", i, n, n, depth);
        return 1;
      }
    }
  }
  return 0;
}
