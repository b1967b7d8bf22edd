/* The documented names of emitted C headers, in floating point. */
#include "after.h"
#include "cheap.h"
#include "figures.h"
#include "intra.h"
#include "klt.h"
#include "paper.h"
#include "tuned.h"

/* Runs a kernel and its inverse, each on x, and prints the first `count` values of each. */
#define BOTH(name, tag, count, ...) \
  name##_forward##tag(__VA_ARGS__); \
  PUT_SUM(y, count);                \
  name##_inverse##tag(__VA_ARGS__); \
  PUT_SUM(y, count)

#define KERNELS(Real, type)                                  \
  static void kernels_##type(void) {                         \
    Real x[40];                                              \
    Real y[40];                                              \
    FILL(x, 40);                                             \
    begin_line("literal " #type);                            \
    BOTH(klt, 4_##type, 4, x, 1, y, 1);                      \
    BOTH(klt, 5_##type, 5, x, 2, y + 4, -1);                 \
    BOTH(klt, 8_##type, 8, x, 1, y, 1);                      \
    BOTH(after, 8_##type, 8, x, 1, y, 1);                    \
    begin_line("directions " #type);                         \
    BOTH(intra, 8_h_##type, 8, x, 1, y, 1);                  \
    BOTH(intra, 4_v_##type, 4, x, 1, y, 1);                  \
    BOTH(intra, 8x4_##type, 32, x, 10, y, 8);                \
    begin_line("parameter " #type);                          \
    tuned_constants9_##type nine;                            \
    tuned_constants4_##type across;                          \
    tuned_constants3_##type down;                            \
    paper_constants6_##type six;                             \
    tuned_init9_##type(&nine, -0.3);                         \
    tuned_init4_##type(&across, 1);                          \
    tuned_init3_##type(&down, 0);                            \
    paper_init6_##type(&six, 0.8);                           \
    BOTH(tuned, 9_##type, 9, &nine, x, 1, y, 1);             \
    BOTH(tuned, 4x3_##type, 12, &across, &down, x, 5, y, 4); \
    BOTH(paper, 6_##type, 6, &six, x, 1, y, 1);              \
    begin_line("scaled " #type);                             \
    cheap_forward8_##type(x, 1, y, 1);                       \
    for (int m = 0; m < 3; ++m) {                            \
      put(y[m] * cheap_scales8_##type[m]);                   \
      x[m] *= cheap_scales8_##type[m];                       \
    }                                                        \
    cheap_inverse8_##type(x, 1, y, 1);                       \
    PUT_SUM(y, 8);                                           \
  }

KERNELS(float, f32)
KERNELS(double, f64)

int main(void) {
  kernels_f32();
  kernels_f64();
  return 0;
}
