#include <stddef.h>
#include <xklt/xklt.h>

/* The first entry of the 8-point transform at rho = 0.95 is 0.33834169. */
int main(void) {
  xklt_plan* plan = NULL;
  float x[8] = {1};
  if (xklt_plan_create(&plan, 8, 0.95, XKLT_F32, NULL) != XKLT_OK) return 1;
  if (xklt_forward_f32(plan, x, x, NULL) != XKLT_OK) return 1;
  xklt_plan_destroy(plan);
  return x[0] > 0.33834 && x[0] < 0.33835 ? 0 : 1;
}
