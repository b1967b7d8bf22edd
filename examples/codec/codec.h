// A block codec without the bitstream: it predicts, transforms, quantizes and decodes again.
#ifndef XKLT_EXAMPLES_CODEC_H
#define XKLT_EXAMPLES_CODEC_H

#include "pgm.h"
#include "transforms.h"

/// A step counts 256ths of a fixed-point coefficient's unit. The coarsest leaves only zeros.
enum { LOSSLESS = 0, FINEST_STEP = 256, COARSEST_STEP = 1 << 24 };

/// The fixed-point kernels take up to 12 bits. Lossless coding takes all 16.
enum { DEEPEST_LOSSY = 12 };

typedef struct codec {
  const pgm_picture* source;
  int depth;             ///< Bits of a pixel, and at least 8.
  size_t width, height;  ///< Rounded up to whole blocks.
  uint16_t* decoded;
  int32_t*
      levels;  ///< What a bitstream would hold: the first coefficient of each block, and so on.
} codec;

typedef struct outcome {
  double rate;  ///< Bits for each pixel, by the entropy of each coefficient's levels.
  double mean_squared_error;
} outcome;

/// Returns 0 if memory runs out. Call codec_close in either case.
int codec_open(codec* c, const pgm_picture* source);
void codec_close(codec* c);

outcome code_picture(codec* c, const transform* t, int32_t step);

/// Bisects for the two steps on either side of `rate`, and mixes their outcomes to meet it. The
/// rate is lower where even the finest step needs less.
outcome code_at_rate(codec* c, const transform* t, double rate);

#endif
