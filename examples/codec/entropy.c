#include "entropy.h"

#include <math.h>
#include <stdlib.h>

static int ascending(const void* a, const void* b) {
  const int32_t x = *(const int32_t*)a, y = *(const int32_t*)b;
  return (x > y) - (x < y);
}

static double bits_of(size_t occurrences, size_t count) {
  return occurrences == 0 ? 0 : (double)occurrences * log2((double)count / (double)occurrences);
}

double entropy_bits(int32_t* values, size_t count) {
  // Nearly all values are small, and are counted. The rest move to the front, and are sorted.
  enum { REACH = 256 };
  size_t histogram[2 * REACH] = {0}, large = 0;
  for (size_t i = 0; i < count; ++i) {
    if (values[i] >= -REACH && values[i] < REACH) {
      ++histogram[values[i] + REACH];
    } else {
      values[large++] = values[i];
    }
  }
  double bits = 0;
  for (int k = 0; k < 2 * REACH; ++k) bits += bits_of(histogram[k], count);
  qsort(values, large, sizeof *values, ascending);
  for (size_t start = 0, end = 0; start < large; start = end) {
    while (end < large && values[end] == values[start]) ++end;
    bits += bits_of(end - start, count);
  }
  return bits;
}
