/* Every function, constant and field of xklt.h. */
#include <stdlib.h>
#include <string.h>
#include <xklt/xklt.h>

#include "figures.h"

enum { room = 10007 };
static float x32[room], y32[room];
static double x64[room], y64[room];

static void must(xklt_status status) {
  if (status == XKLT_OK) return;
  fprintf(stderr, "%s\n", xklt_status_message(status));
  exit(1);
}

static xklt_plan* planned(size_t n, double rho, xklt_type type, const xklt_options* options) {
  xklt_plan* plan = NULL;
  must(xklt_plan_create(&plan, n, rho, type, options));
  return plan;
}

static void put_transforms(size_t n, double rho, xklt_type type, const xklt_options* options,
                           const xklt_batch* batch) {
  const size_t count = batch ? n * batch->count : n;
  xklt_plan* plan = planned(n, rho, type, options);
  xklt_engine engine = XKLT_ENGINE_AUTO;
  must(xklt_plan_engine(plan, batch, &engine));
  if (options && options->engine != XKLT_ENGINE_AUTO && engine != options->engine) exit(1);
  for (int inverse = 0; inverse < 2; ++inverse) {
    if (type == XKLT_F32) {
      must((inverse ? xklt_inverse_f32 : xklt_forward_f32)(plan, x32, y32, batch));
      PUT_SUM(y32, count);
    } else {
      must((inverse ? xklt_inverse_f64 : xklt_forward_f64)(plan, x64, y64, batch));
      PUT_SUM(y64, count);
    }
  }
  xklt_plan_destroy(plan);
}

static const double rhos[] = {-1, -0.6, 0, 0.95, 1};

static void engines(xklt_type type) {
  static const struct {
    xklt_engine engine;
    size_t lengths[7];
  } served[] = {{XKLT_ENGINE_AUTO, {1, 8, 17, 100, 1024, room}},
                {XKLT_ENGINE_KERNEL, {2, 7, 16, 32}},
                {XKLT_ENGINE_FOLDED, {1, 9, 256}},
                {XKLT_ENGINE_RECURSIVE, {1, 6, 301}},
                {XKLT_ENGINE_SPECTRAL, {1, 6, 301, 4096}}};
  for (size_t row = 0; row < sizeof served / sizeof *served; ++row) {
    xklt_options options = XKLT_OPTIONS_INIT;
    options.engine = served[row].engine;
    const int kinds = options.engine == XKLT_ENGINE_KERNEL ? 1 : 3;
    for (const size_t* n = served[row].lengths; *n != 0; ++n) {
      printf("\n%s %zu %s:", xklt_engine_name(options.engine), *n,
             type == XKLT_F32 ? "f32" : "f64");
      for (int trial = 0; trial < 5 * kinds; ++trial) {
        options.kind = (xklt_kind)(trial / 5);
        put_transforms(*n, rhos[trial % 5], type, &options, NULL);
      }
    }
  }
}

static void batches(void) {
  const xklt_options every_field = {.size = sizeof every_field,
                                    .kind = XKLT_RESIDUAL,
                                    .engine = XKLT_ENGINE_AUTO,
                                    .tolerance = 1e-9,
                                    .threads = 0,
                                    .effort = XKLT_EFFORT_MEASURE};
  const xklt_batch turned = {
      .count = 19, .in_stride = 1, .in_distance = 13, .out_stride = 19, .out_distance = 1};
  begin_line("batch f32");
  put_transforms(12, 0.9, XKLT_F32, NULL, &turned);
  put_transforms(300, 0.9, XKLT_F32, &every_field, NULL);
  begin_line("batch f64");
  put_transforms(12, 0.9, XKLT_F64, NULL, &turned);

  const xklt_batch backwards = {2, -1, -4, 1, 4};
  xklt_plan* plan = planned(4, 0.5, XKLT_F64, NULL);
  must(xklt_forward_f64(plan, x64 + 7, y64, &backwards));
  PUT_ALL(y64, 8);
  must(xklt_inverse_f64(plan, y64, y64, NULL));
  PUT_ALL(y64, 4);
  put(strlen(xklt_plan_instruction_set(plan)) > 0);
  xklt_plan_destroy(plan);
}

static void planes(xklt_type type) {
  const xklt_plane plane = {.width = 16, .height = 15, .in_stride = 20, .out_stride = 16};
  xklt_plan* across = planned(8, 0.95, type, NULL);
  xklt_plan* down = planned(5, -0.3, type, NULL);
  begin_line(type == XKLT_F32 ? "plane f32" : "plane f64");
  for (int inverse = 0; inverse < 2; ++inverse) {
    if (type == XKLT_F32) {
      must((inverse ? xklt_inverse_plane_f32 : xklt_forward_plane_f32)(across, down, x32, y32,
                                                                       &plane));
      PUT_SUM(y32, plane.width * plane.height);
    } else {
      must((inverse ? xklt_inverse_plane_f64 : xklt_forward_plane_f64)(across, down, x64, y64,
                                                                       &plane));
      PUT_SUM(y64, plane.width * plane.height);
    }
  }
  xklt_plan_destroy(across);
  xklt_plan_destroy(down);
}

static void spectra(void) {
  for (int trial = 0; trial < 15; ++trial) {
    const xklt_kind kind = (xklt_kind)(trial / 5);
    const double rho = rhos[trial % 5];
    printf("\nspectrum of kind %d at %g:", trial / 5, rho);
    must(xklt_variances(4, rho, kind, y64));
    must(xklt_frequencies(4, rho, kind, y64 + 4));
    must(xklt_basis_row(4, rho, kind, 1, y64 + 8));
    PUT_ALL(y64, 12);
  }
}

static void refusals(void) {
  const xklt_options no_size = {0};
  const xklt_batch overlapping = {2, 1, 4, 1, 0};
  xklt_plan* plan = NULL;
  begin_line("refusals");
  put(xklt_plan_create(NULL, 4, 0.5, XKLT_F64, NULL));
  put(xklt_plan_create(&plan, 0, 0.5, XKLT_F64, NULL));
  put(xklt_plan_create(&plan, 4, 1.5, XKLT_F64, NULL));
  put(xklt_plan_create(&plan, 4, 0.5, XKLT_F64, &no_size));
  put(xklt_variances(4, 0.5, (xklt_kind)-1, y64));
  put(xklt_basis_row(4, 0.5, XKLT_STATIONARY, 4, y64));
  plan = planned(4, 0.5, XKLT_F64, NULL);
  put(xklt_forward_f32(plan, x32, y32, NULL));
  put(xklt_forward_f64(plan, x64, y64, &overlapping));
  xklt_plan_destroy(plan);
}

static void constants(void) {
  static const int values[] = {XKLT_OK,
                               XKLT_ERROR_NULL_POINTER,
                               XKLT_ERROR_LENGTH,
                               XKLT_ERROR_RHO,
                               XKLT_ERROR_KIND,
                               XKLT_ERROR_TYPE,
                               XKLT_ERROR_OPTIONS,
                               XKLT_ERROR_ENGINE_NOT_BUILT,
                               XKLT_ERROR_ENGINE_LENGTH,
                               XKLT_ERROR_LAYOUT,
                               XKLT_ERROR_ROW,
                               XKLT_ERROR_OUT_OF_MEMORY,
                               XKLT_F32,
                               XKLT_F64,
                               XKLT_STATIONARY,
                               XKLT_RESIDUAL,
                               XKLT_RESIDUAL_REVERSED,
                               XKLT_ENGINE_AUTO,
                               XKLT_ENGINE_KERNEL,
                               XKLT_ENGINE_FOLDED,
                               XKLT_ENGINE_RECURSIVE,
                               XKLT_ENGINE_SPECTRAL,
                               XKLT_EFFORT_ESTIMATE,
                               XKLT_EFFORT_MEASURE};
  begin_line("constants");
  PUT_ALL(values, sizeof values / sizeof *values);
  put(XKLT_MAX_LENGTH >= 1 << 26);
  put(strncmp(xklt_version(), "1.", 2) == 0);
}

int main(void) {
  FILL(x32, room);
  FILL(x64, room);
  engines(XKLT_F32);
  engines(XKLT_F64);
  batches();
  planes(XKLT_F32);
  planes(XKLT_F64);
  spectra();
  refusals();
  constants();
  return 0;
}
