#include <cstdio>

#include "klt.hpp"

int main() {
  double x[8] = {1};
  klt::forward8(x, 1, x, 1);
  std::printf("%.8f\n", x[0]);
}
