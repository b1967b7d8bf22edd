#include "codec.h"

#include <stdlib.h>

#include "entropy.h"

static int32_t clamp(int64_t value, int32_t low, int32_t high) {
  return value < low ? low : value > high ? high : (int32_t)value;
}

int codec_open(codec* c, const pgm_picture* source) {
  c->source = source;
  c->depth = 8;
  while (source->white >> c->depth != 0) ++c->depth;
  c->width = (source->width + SIDE - 1) / SIDE * SIDE;
  c->height = (source->height + SIDE - 1) / SIDE * SIDE;
  c->decoded = calloc(c->width * c->height, sizeof *c->decoded);
  c->levels = calloc(c->width * c->height, sizeof *c->levels);
  return c->decoded != NULL && c->levels != NULL;
}

void codec_close(codec* c) {
  free(c->decoded);
  free(c->levels);
}

/// Past an edge, the last pixel repeats.
static int32_t source_pixel(const pgm_picture* p, size_t x, size_t y) {
  if (x >= p->width) x = p->width - 1;
  if (y >= p->height) y = p->height - 1;
  return p->pixels[y * p->width + x];
}

/// The mean of the decoded pixels just above the block and just left of it.
static int32_t predict(const codec* c, size_t x, size_t y) {
  const int32_t count = SIDE * ((x > 0) + (y > 0));
  if (count == 0) return (int32_t)(c->source->white + 1) / 2;
  int32_t sum = count / 2;
  for (size_t k = 0; k < SIDE; ++k) {
    if (y > 0) sum += c->decoded[(y - 1) * c->width + x + k];
    if (x > 0) sum += c->decoded[(y + k) * c->width + x - 1];
  }
  return sum / count;
}

static void encode(const transform* t, int32_t step, int depth, const int32_t* residual,
                   int32_t* levels) {
  if (step == LOSSLESS) {
    t->lift(residual, SIDE, levels, SIDE);
    return;
  }
  int16_t block[BANDS];
  for (int k = 0; k < BANDS; ++k) block[k] = (int16_t)residual[k];
  t->forward(block, SIDE, block, depth);
  for (int k = 0; k < BANDS; ++k) {
    // Rounding up only from two thirds widens the zero bin, which saves more bits than it costs.
    const int32_t magnitude = (256 * abs(block[k]) + step / 3) / step;
    levels[k] = block[k] < 0 ? -magnitude : magnitude;
  }
}

static void decode(const transform* t, int32_t step, int depth, const int32_t* levels,
                   int32_t* residual) {
  if (step == LOSSLESS) {
    t->unlift(levels, SIDE, residual, SIDE);
    return;
  }
  int16_t block[BANDS];
  for (int k = 0; k < BANDS; ++k) {
    const int64_t scaled = (int64_t)levels[k] * step;
    block[k] = (int16_t)clamp((scaled + (scaled < 0 ? -128 : 128)) / 256, INT16_MIN, INT16_MAX);
  }
  t->inverse(block, block, SIDE, depth);
  for (int k = 0; k < BANDS; ++k) residual[k] = block[k];
}

static double mean_squared_error(const codec* c) {
  const pgm_picture* p = c->source;
  double sum = 0;
  for (size_t y = 0; y < p->height; ++y) {
    for (size_t x = 0; x < p->width; ++x) {
      const double error = source_pixel(p, x, y) - c->decoded[y * c->width + x];
      sum += error * error;
    }
  }
  return sum / (double)(p->width * p->height);
}

outcome code_picture(codec* c, const transform* t, int32_t step) {
  const size_t across = c->width / SIDE, blocks = across * (c->height / SIDE);
  for (size_t b = 0; b < blocks; ++b) {
    const size_t x = b % across * SIDE, y = b / across * SIDE;
    const int32_t prediction = predict(c, x, y);
    int32_t residual[BANDS], levels[BANDS];
    for (size_t k = 0; k < BANDS; ++k) {
      residual[k] = source_pixel(c->source, x + k % SIDE, y + k / SIDE) - prediction;
    }
    encode(t, step, c->depth, residual, levels);
    int32_t decoded[BANDS];
    decode(t, step, c->depth, levels, decoded);
    for (size_t k = 0; k < BANDS; ++k) {
      c->levels[k * blocks + b] = levels[k];
      c->decoded[(y + k / SIDE) * c->width + x + k % SIDE] =
          (uint16_t)clamp(prediction + decoded[k], 0, (int32_t)c->source->white);
    }
  }
  double bits = 0;
  for (size_t k = 0; k < BANDS; ++k) bits += entropy_bits(c->levels + k * blocks, blocks);
  return (outcome){bits / (double)(c->source->width * c->source->height), mean_squared_error(c)};
}

outcome code_at_rate(codec* c, const transform* t, double rate) {
  int32_t too_fine = FINEST_STEP - 1, enough = COARSEST_STEP;
  while (enough - too_fine > 1) {
    const int32_t step = too_fine + (enough - too_fine) / 2;
    *(code_picture(c, t, step).rate > rate ? &too_fine : &enough) = step;
  }
  const outcome coarse = code_picture(c, t, enough);
  if (too_fine < FINEST_STEP) return coarse;
  // Coefficients are whole numbers, so the rate moves in jumps, by as much as the transforms
  // differ.
  const outcome fine = code_picture(c, t, too_fine);
  const double share = (rate - coarse.rate) / (fine.rate - coarse.rate);
  return (outcome){rate, share * fine.mean_squared_error + (1 - share) * coarse.mean_squared_error};
}
