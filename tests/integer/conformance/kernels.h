// The emitted kernels under test, as generate.sh lists them.
#ifndef XKLT_TESTS_KERNELS_H
#define XKLT_TESTS_KERNELS_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef void fixed_stage(const int16_t*, ptrdiff_t, int16_t*, ptrdiff_t, int);
typedef void lifting_kernel(const int32_t*, ptrdiff_t, int32_t*, ptrdiff_t);

typedef struct fixed_functions {
  void (*forward)(const int16_t*, ptrdiff_t, int16_t*, int);
  void (*inverse)(const int16_t*, int16_t*, ptrdiff_t, int);
  void (*inverse_add_u8)(const int16_t*, uint8_t*, ptrdiff_t);
  void (*inverse_add_u16)(const int16_t*, uint16_t*, ptrdiff_t, int);
} fixed_functions;

typedef struct fixed_block {
  const char* name;
  int width, height, outputs, extra_bits;
  const int16_t *horizontal, *vertical;
  void (*forward)(const int16_t*, ptrdiff_t, int16_t*, int);
  void (*inverse)(const int16_t*, int16_t*, ptrdiff_t, int);
  fixed_stage *forward_row, *inverse_row;
  /// Takes a variant from the header's table. Returns 0 if this build has none for the set.
  int (*variant)(const char* set, fixed_functions* functions);
} fixed_block;

// Defines `variant` for one block. Only variants.c wants them, and they are slow to optimize.
#ifdef VARIANTS
#define DEFINE_VARIANT(name, size)                                               \
  static int name##_variant##size(const char* set, fixed_functions* functions) { \
    const name##_isa isa = strcmp(set, "sse2") == 0     ? name##_isa_sse2        \
                           : strcmp(set, "avx2") == 0   ? name##_isa_avx2        \
                           : strcmp(set, "avx512") == 0 ? name##_isa_avx512      \
                           : strcmp(set, "neon") == 0   ? name##_isa_neon        \
                           : strcmp(set, "c") == 0      ? name##_isa_c           \
                                                        : name##_isa_count;           \
    name##_dsp dsp;                                                              \
    if (name##_dsp_init(&dsp, isa) != isa) return 0;                             \
    memcpy(functions, &dsp.blocks[name##_size##size], sizeof *functions);        \
    return 1;                                                                    \
  }
#define VARIANT(name, size) name##_variant##size
#else
#define DEFINE_VARIANT(name, size)
#define VARIANT(name, size) NULL
#endif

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
