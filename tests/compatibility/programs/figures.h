/* Test signals, and lines of the form "name: figure figure ...". */
#ifndef FIGURES_H
#define FIGURES_H

#include <stddef.h>
#include <stdio.h>

/* Irregular, within [-1, 1), and exact in a float. */
static inline float sample(size_t k) { return (float)((k * k * 37 + k * 101 + 7) % 251) / 128 - 1; }

#define FILL(array, count) \
  for (size_t at = 0; at < (count); ++at) (array)[at] = sample(at)

static inline void begin_line(const char* name) { printf("\n%s:", name); }

static inline void put(double figure) { printf(" %.17g", figure); }

#define PUT_ALL(array, count) \
  for (size_t at = 0; at < (count); ++at) put((array)[at])

/* One figure that a change of order, sign or scale in any value would move. */
#define PUT_SUM(array, count)                                                                  \
  do {                                                                                         \
    double sum = 0;                                                                            \
    for (size_t at = 0; at < (count); ++at) sum += (array)[at] * (sample(at + 5) + 1.0 / 256); \
    put(sum);                                                                                  \
  } while (0)

#endif
