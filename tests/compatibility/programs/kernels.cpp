// The documented names of emitted C++ headers.
#include "after.hpp"
#include "cheap.hpp"
#include "figures.h"
#include "intra.hpp"
#include "klt.hpp"
#include "paper.hpp"
#include "tuned.hpp"

// Runs a kernel and its inverse, each on x, and prints the first `count` values of each.
#define BOTH(name, tag, count, ...) \
  name::forward##tag(__VA_ARGS__);  \
  PUT_SUM(y, count);                \
  name::inverse##tag(__VA_ARGS__);  \
  PUT_SUM(y, count)

namespace {

template <class T>
void kernels(const char* name) {
  T x[40];
  T y[40];
  FILL(x, 40);
  begin_line(name);
  BOTH(klt, 4, 4, x, 1, y, 1);
  BOTH(klt, 5, 5, x, 2, y + 4, -1);
  BOTH(klt, 8, 8, x, 1, y, 1);
  BOTH(after, 8, 8, x, 1, y, 1);
  BOTH(intra, 8_h, 8, x, 1, y, 1);
  BOTH(intra, 4_v, 4, x, 1, y, 1);
  BOTH(intra, 8x4, 32, x, 10, y, 8);
  BOTH(tuned, 9, 9, tuned::constants9<T>(-0.3), x, 1, y, 1);
  BOTH(tuned, 4x3, 12, tuned::constants4<T>(1), tuned::constants3<T>(0), x, 5, y, 4);
  BOTH(paper, 6, 6, paper::constants6<T>(0.8), x, 1, y, 1);
  cheap::forward8(x, 1, y, 1);
  for (int m = 0; m < 3; ++m) {
    put(y[m] * cheap::scales8<T>[m]);
    x[m] *= cheap::scales8<T>[m];
  }
  cheap::inverse8(x, 1, y, 1);
  PUT_SUM(y, 8);
}

void lanes() {
  using Four = float __attribute__((vector_size(16)));
  Four columns[9];
  for (size_t k = 0; k < 36; ++k) columns[k / 4][k % 4] = sample(k);
  klt::forward8(columns, 1, columns, 1);
  tuned::inverse9(tuned::constants9<float>(0.5), columns, 1, columns, 1);
  begin_line("lanes f32");
  for (size_t k = 0; k < 9; ++k) put(columns[k][k % 4]);
}

}  // namespace

int main() {
  kernels<float>("kernels f32");
  kernels<double>("kernels f64");
  lanes();
}
