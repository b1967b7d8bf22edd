// Holds each vector variant of each block to the one in C, and that one's inverse-add to its
// inverse. Every buffer touches a page that cannot be read, at one end or the other. The arguments
// name the instruction sets to run. Exits with 1 at the first difference.
#define _DEFAULT_SOURCE  // For MAP_ANONYMOUS.

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#include "kernels.h"

enum { MOST = 64 * 64, ROOM = 1 << 16, ROUNDS = 60 };

typedef enum function { FORWARD, INVERSE, ADD_U8, ADD_U16 } function;

static uint32_t state = 1;

static int below(int end) {
  state = state * 1664525U + 1013904223U;
  return (int)((state >> 8) % (uint32_t)end);
}

static void fail(const char* what) {
  fprintf(stderr, "%s\n", what);
  exit(1);
}

/// ROOM bytes between two such spans that fault.
static unsigned char* guarded_room(void) {
  unsigned char* const all =
      mmap(NULL, (size_t)3 * ROOM, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (all == MAP_FAILED || mprotect(all + ROOM, ROOM, PROT_READ | PROT_WRITE) != 0) {
    fail("no memory with guards");
  }
  return all + ROOM;
}

/// Rows at one end of a room, with noise between them and on their open side.
typedef struct rows {
  size_t begin, size;  ///< In bytes, of all that is compared.
  size_t first;        ///< The byte at which row 0 starts.
} rows;

static rows lay_out(int width, int height, int stride, size_t element, int at_end) {
  const size_t margin = 128, last = (size_t)((height - 1) * abs(stride)) * element;
  const size_t size = last + (size_t)width * element;
  const rows r = {at_end ? ROOM - size - margin : 0, size + margin,
                  (at_end ? ROOM - size : 0) + (stride < 0 ? last : 0)};
  return r;
}

static void fill_noise(unsigned char* room, rows r) {
  for (size_t i = 0; i < r.size; ++i) room[r.begin + i] = (unsigned char)below(256);
}

/// Noise of some size, extremes, or the signs that drive one output furthest. Some extremes are the
/// last that a butterfly in 16 bits takes, and a mirrored pair may go a step further, up or down.
static void make_input(const fixed_block* b, int inverse, int round, int16_t* in) {
  const int w = b->width, h = b->height, u = below(w), v = below(h), bits = 2 + below(14);
  const int limit = round / 6 % 2 == 0 ? 32768 : 16384;
  for (int i = 0; i < h; ++i) {
    for (int j = 0; j < w; ++j) {
      const int weight = b->vertical[inverse ? i * h + v : v * h + i] *
                         b->horizontal[inverse ? j * w + u : u * w + j];
      const int sign = round % 6 == 0 ? weight : round % 6 == 1 ? -weight : below(2) - 1;
      const int extreme = sign < 0 ? -limit : limit - 1;
      in[i * w + j] = (int16_t)(round % 6 < 3 ? extreme : below(2 << bits) - (1 << bits));
    }
  }
  if (limit == 16384 && round % 6 == 2) {
    const int is_high = round / 12 % 2 == 1;
    in[v * w + u] = is_high ? 16384 : -16385;
    in[v * w + w - 1 - u] = is_high ? 16384 : -16384;
  }
}

static void call(const fixed_functions* f, function which, void* in, void* out, int stride,
                 int depth) {
  if (which == FORWARD) f->forward(in, stride, out, depth);
  if (which == INVERSE) f->inverse(in, out, stride, depth);
  if (which == ADD_U8) f->inverse_add_u8(in, out, stride);
  if (which == ADD_U16) f->inverse_add_u16(in, out, stride, depth);
}

/// Inverse-add by its definition. check.c holds the inverse itself to a product in 64 bits.
static void add_by_hand(const fixed_block* b, const fixed_functions* c, function which,
                        const int16_t* in, void* out, ptrdiff_t stride, int depth) {
  static int16_t residual[MOST];
  const int bits = which == ADD_U8 || depth < 8 ? 8 : depth > 12 ? 12 : depth;
  const int most = (1 << bits) - 1;
  c->inverse(in, residual, b->width, bits);
  for (int k = 0; k < b->width * b->height; ++k) {
    const ptrdiff_t at = k / b->width * stride + k % b->width;
    int sum = residual[k] + (which == ADD_U8 ? ((uint8_t*)out)[at] : ((uint16_t*)out)[at]);
    sum = sum < 0 ? 0 : sum > most ? most : sum;
    if (which == ADD_U8) ((uint8_t*)out)[at] = (uint8_t)sum;
    if (which == ADD_U16) ((uint16_t*)out)[at] = (uint16_t)sum;
  }
}

static unsigned char *input_room, *wanted_room, *got_room;

/// Whether `tested` leaves the bytes that `c` does, in one random layout.
static int agrees(const fixed_block* b, const fixed_functions* c, const fixed_functions* tested,
                  function which, int round) {
  static int16_t values[MOST];
  const int w = b->width, h = b->height, inverse = which != FORWARD;
  const int in_place = which <= INVERSE && round % 5 == 0;
  const int stride = in_place ? w : (w + below(8)) * (below(3) == 0 ? -1 : 1);
  const int depth = round % 7 == 0 ? below(200) - 100 : 8 + below(5);
  // An inverse gets only the coefficients that it may read.
  const int read_w = inverse && !in_place && b->outputs < w ? b->outputs : w;
  const int read_h = inverse && !in_place && b->outputs < h ? b->outputs : h;
  const rows from = lay_out(read_w, read_h, inverse ? w : stride, 2, below(2));
  const rows to =
      in_place ? from : lay_out(w, h, inverse ? stride : w, which == ADD_U8 ? 1 : 2, below(2));

  make_input(b, inverse, round, values);
  fill_noise(input_room, from);
  for (ptrdiff_t i = 0; i < read_h; ++i) {
    memcpy(input_room + from.first + 2 * i * (inverse ? w : stride), values + i * w,
           (size_t)read_w * 2);
  }
  fill_noise(wanted_room, to);
  // Most 16-bit pixels are in range, so that not every sum is clipped.
  for (size_t i = 1; which == ADD_U16 && round % 4 != 0 && i < to.size; i += 2) {
    wanted_room[to.begin + i] &= 3;
  }
  if (in_place) memcpy(wanted_room + to.begin, input_room + to.begin, to.size);
  memcpy(got_room + to.begin, wanted_room + to.begin, to.size);

  void* const in = input_room + from.first;
  if (which >= ADD_U8) {
    add_by_hand(b, c, which, in, wanted_room + to.first, stride, depth);
  } else {
    call(c, which, in, wanted_room + to.first, stride, depth);
  }
  call(tested, which, in_place ? got_room + to.first : in, got_room + to.first, stride, depth);
  return memcmp(got_room + to.begin, wanted_room + to.begin, to.size) == 0;
}

int main(int argc, char** argv) {
  static const char* const names[] = {"forward", "inverse", "inverse_add_u8", "inverse_add_u16"};
  input_room = guarded_room();
  wanted_room = guarded_room();
  got_room = guarded_room();
  for (int a = 1; a < argc; ++a) {
    for (const fixed_block* b = fixed_blocks; b < fixed_blocks + fixed_block_count; ++b) {
      fixed_functions c, tested;
      if (!b->variant("c", &c) || !b->variant(argv[a], &tested)) fail("this build lacks the set");
      const int rounds = b->width * b->height > 512 ? ROUNDS * 2 / 5 : ROUNDS;
      for (int round = 0; round < 4 * rounds; ++round) {
        if (agrees(b, &c, &tested, (function)(round % 4), round / 4)) continue;
        fprintf(stderr, "%s: %s_%s differs\n", b->name, names[round % 4], argv[a]);
        return 1;
      }
    }
    printf("%s: %zu blocks\n", argv[a], fixed_block_count);
  }
  return 0;
}
