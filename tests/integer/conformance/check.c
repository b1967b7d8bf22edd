// Holds each fixed-point kernel to a plain 64-bit matrix product, and each lifting kernel to its
// round trip. Prints a checksum of each kernel's outputs, or exits with 1 at the first difference.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "kernels.h"

enum { MOST = 64 * 64, GAP = 0x5A5A };

static uint32_t state, checksum;

static uint32_t next_random(void) { return (state = state * 1664525U + 1013904223U) >> 7; }

/// From -2^bits to 2^bits - 1.
static int32_t random_value(int bits) {
  return (int32_t)(next_random() >> (24 - bits)) - (1 << bits);
}

static void absorb(int32_t value) { checksum = (checksum ^ (uint32_t)value) * 16777619U; }

static void expect(int holds, const char* name, const char* what) {
  if (holds) return;
  fprintf(stderr, "%s: %s\n", name, what);
  exit(1);
}

/// One stage of the standard on `count` signals, `apart` elements apart, with the first `kept`
/// rows of the n x n table.
static void reference(const int16_t* table, int n, int kept, int inverse, int shift,
                      const int16_t* in, int16_t* out, int step, int count, int apart) {
  const int terms = inverse && kept < n ? kept : n;
  for (int s = 0; s < count; ++s) {
    for (int i = 0; i < n; ++i) {
      int64_t sum = (int64_t)1 << (shift - 1);
      for (int k = 0; k < terms && (inverse || i < kept); ++k) {
        sum += (int64_t)table[inverse ? k * n + i : i * n + k] * in[s * apart + k * step];
      }
      // The offset makes the shift one of a positive number.
      sum = ((sum + ((int64_t)1 << 40)) >> shift) - ((int64_t)1 << (40 - shift));
      out[s * apart + i * step] = (int16_t)(sum < -32768 ? -32768 : sum > 32767 ? 32767 : sum);
    }
  }
}

static int log2_of(int n) { return n == 1 ? 0 : 1 + log2_of(n / 2); }

static void reference_block(const fixed_block* b, int inverse, int depth, const int16_t* in,
                            int16_t* out) {
  const int w = b->width, h = b->height, bits = b->extra_bits;
  static int16_t t[MOST];
  if (inverse) {
    reference(b->vertical, h, b->outputs, 1, 7 + bits, in, t, w, w, 1);
    reference(b->horizontal, w, b->outputs, 1, 20 - depth + bits, t, out, 1, h, w);
  } else {
    reference(b->horizontal, w, b->outputs, 0, log2_of(w) + depth - 9 + bits, in, t, 1, h, w);
    reference(b->vertical, h, b->outputs, 0, log2_of(h) + 6 + bits, t, out, w, w, 1);
  }
}

/// Rows in an allocation that ends with them, at an odd address in elements, with marked gaps.
typedef struct plane {
  int16_t *memory, *first;
  ptrdiff_t stride;
  int size;
} plane;

static plane make_plane(const int16_t* values, int w, int h, int stride) {
  plane p = {NULL, NULL, stride, 1 + (h - 1) * abs(stride) + w};
  p.memory = malloc((size_t)p.size * sizeof *p.memory);
  expect(p.memory != NULL, "check", "out of memory");
  p.first = p.memory + 1 + (stride < 0 ? (h - 1) * -stride : 0);
  for (int i = 0; i < p.size; ++i) p.memory[i] = GAP;
  for (int i = 0; values != NULL && i < h; ++i) {
    memcpy(p.first + i * stride, values + i * w, (size_t)w * sizeof *values);
  }
  return p;
}

static void compare(const fixed_block* b, plane got, const int16_t* values, int w, int h,
                    const char* what) {
  const plane wanted = make_plane(values, w, h, (int)got.stride);
  expect(memcmp(got.memory, wanted.memory, (size_t)got.size * sizeof *values) == 0, b->name, what);
  for (int i = 0; i < w * h; ++i) absorb(values[i]);
  free(wanted.memory);
  free(got.memory);
}

/// The layout is random: in place, or with a stride that is tight, loose or negative.
static void check_block(const fixed_block* b, int inverse, int bit_depth, const int16_t* in) {
  const int w = b->width, h = b->height, layout = (int)(next_random() >> 23);
  const int stride = layout < 2 ? w : layout == 2 ? w + 3 : -w - 8;
  static int16_t wanted[MOST];
  reference_block(b, inverse, bit_depth < 8 ? 8 : bit_depth > 12 ? 12 : bit_depth, in, wanted);
  const plane from = make_plane(in, w, h, inverse ? w : stride);
  const plane to = layout == 0 ? from : make_plane(NULL, w, h, inverse ? stride : w);
  if (inverse) {
    b->inverse(from.first, to.first, stride, bit_depth);
  } else {
    b->forward(from.first, stride, to.first, bit_depth);
  }
  compare(b, to, wanted, w, h, inverse ? "the inverse differs" : "the forward differs");
  if (layout != 0) free(from.memory);
}

/// The 1-D kernel on the block's first row.
static void check_row(const fixed_block* b, int inverse, const int16_t* in) {
  const int n = b->width, shift = 1 + (int)(next_random() % (12U + (unsigned)b->extra_bits));
  int16_t wanted[64];
  reference(b->horizontal, n, b->outputs, inverse, shift, in, wanted, 1, 1, 0);
  const plane from = make_plane(in, 1, n, 2), to = make_plane(NULL, 1, n, -3);
  (inverse ? b->inverse_row : b->forward_row)(from.first, 2, to.first, -3, shift);
  compare(b, to, wanted, 1, n, "a 1-D kernel differs");
  free(from.memory);
}

static void check(const fixed_block* b, int inverse, int bit_depth, const int16_t* in) {
  check_block(b, inverse, bit_depth, in);
  check_row(b, inverse, in);
}

/// The inputs that drive output (v, u) furthest: the signs of its weights, and their opposites.
static void check_signs(const fixed_block* b, int inverse, int v, int u) {
  const int w = b->width, h = b->height;
  static int16_t in[MOST];
  for (int sign = -1; sign <= 1; sign += 2) {
    for (int i = 0; i < h; ++i) {
      for (int j = 0; j < w; ++j) {
        const int weight = b->vertical[inverse ? i * h + v : v * h + i] *
                           b->horizontal[inverse ? j * w + u : u * w + j];
        in[i * w + j] = sign * weight < 0 ? -32768 : 32767;
      }
    }
    check(b, inverse, 8 + (u + v) % 5, in);
  }
}

static void check_fixed(const fixed_block* b, int inverse) {
  const int w = b->width, h = b->height;
  static int16_t in[MOST];
  for (int depth = 8; depth <= 12; ++depth) {
    const int levels[] = {-32768, 1 - (1 << depth), (1 << depth) - 1, 32767};
    const int widths[] = {3, depth, 13, 15};
    for (int k = 0; k < 4; ++k) {
      for (int i = 0; i < w * h; ++i) in[i] = (int16_t)levels[k];
      check(b, inverse, depth, in);
      for (int i = 0; i < w * h; ++i) in[i] = (int16_t)random_value(widths[k]);
      check(b, inverse, depth, in);
    }
  }
  check(b, inverse, -40, in);
  check(b, inverse, 40, in);
  // A large block takes each basis function of each direction once, and a small one every pair.
  for (int v = 0; v < h; ++v) {
    for (int u = 0; u < w; ++u) {
      if (w * h <= 256 || u % h == v % w) check_signs(b, inverse, v, u);
    }
  }
}

static void check_lifting(const lifting_block* b) {
  const int size = b->width * b->height;
  static int32_t x[MOST], y[MOST];
  for (int trial = 0; trial < 300; ++trial) {
    for (int i = 0; i < size; ++i) {
      const int32_t value = random_value(trial % 3 == 0 ? 24 : 15);
      x[i] = trial % 3 < 2 ? value : value < 0 || trial == 2 ? -32768 : 32767;
    }
    b->forward(x, b->width, y, b->width);
    for (int i = 0; i < size; ++i) absorb(y[i]);
    b->inverse(y, b->width, y, b->width);
    expect(memcmp(x, y, (size_t)size * sizeof *x) == 0, b->name, "the round trip differs");

    // A corrupt stream.
    for (int i = 0; i < size; ++i) y[i] = next_random() >> 24 ? INT32_MAX : INT32_MIN;
    b->inverse(y, b->width, x, b->width);
    for (int i = 0; i < size; ++i) absorb(x[i]);
  }
}

int main(void) {
  for (size_t i = 0; i < fixed_block_count; ++i) {
    state = checksum = 1;
    check_fixed(&fixed_blocks[i], 0);
    check_fixed(&fixed_blocks[i], 1);
    printf("%s %08lx\n", fixed_blocks[i].name, (unsigned long)checksum);
  }
  for (size_t i = 0; i < lifting_block_count; ++i) {
    state = checksum = 1;
    check_lifting(&lifting_blocks[i]);
    printf("%s %08lx\n", lifting_blocks[i].name, (unsigned long)checksum);
  }
  return 0;
}
