#include "edge.h"

/* The 4-point residual transform at rho = 1 is the DST-VII, whose first row is 29 55 74 84 / 128.
 */
int main(void) {
  double x[4] = {1};
  edge_inverse4_f64(x, 1, x, 1);
  return (int)(128 * x[0] + 0.5) == 29 && (int)(128 * x[3] + 0.5) == 84 ? 0 : 1;
}
