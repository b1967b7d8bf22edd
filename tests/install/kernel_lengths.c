/* Prints the lengths that the kernel engine serves, and fails if one of them is wrong. */
#include <stdio.h>
#include <xklt/xklt.h>

enum { LONGEST = 40 };

/* The columns of an identity matrix are transformed into the matrix itself. */
static int gives_the_basis(const xklt_plan* plan, size_t n) {
  static double matrix[LONGEST][LONGEST];
  double row[LONGEST];
  const xklt_batch columns = {n, LONGEST, 1, LONGEST, 1};
  for (size_t i = 0; i < n * n; ++i) matrix[i / n][i % n] = i / n == i % n;
  if (xklt_forward_f64(plan, *matrix, *matrix, &columns) != XKLT_OK) return 0;
  for (size_t m = 0; m < n; ++m) {
    if (xklt_basis_row(n, 0.95, XKLT_STATIONARY, m, row) != XKLT_OK) return 0;
    for (size_t k = 0; k < n; ++k) {
      const double error = matrix[m][k] - row[k];
      if (!(error > -4e-15 && error < 4e-15)) return 0;
    }
  }
  return 1;
}

int main(void) {
  const char* separator = "";
  xklt_options options = XKLT_OPTIONS_INIT;
  options.engine = XKLT_ENGINE_KERNEL;
  for (size_t n = 1; n <= LONGEST; ++n) {
    xklt_plan* plan;
    if (xklt_plan_create(&plan, n, 0.95, XKLT_F64, &options) != XKLT_OK) continue;
    const int right = gives_the_basis(plan, n);
    xklt_plan_destroy(plan);
    if (!right) return 1;
    printf("%s%zu", separator, n);
    separator = " ";
  }
  return puts("") < 0;
}
