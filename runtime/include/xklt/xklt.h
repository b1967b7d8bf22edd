/* xklt: the exact Karhunen-Loeve transform of AR(1) sources.
 *
 * y = W x is orthonormal, the inverse is the transpose, outputs are sorted by decreasing variance,
 * and the first entry of every row of W is positive. rho = 1 is the DCT-II and rho = 0 the DST-I.
 *
 * Two ends, each in [-1, 1], may take the place of rho and the kind. The rows of W are then the
 * eigenvectors, by increasing frequency, of the matrix with ones beside its diagonal and the ends
 * in its first and last corner. For rho >= 0 the kinds are (rho, rho), (0, rho) and (rho, 0).
 *
 * SPDX-License-Identifier: MIT */
#ifndef XKLT_XKLT_H
#define XKLT_XKLT_H

#include <stddef.h>

#if defined(__GNUC__)
#define XKLT_API __attribute__((visibility("default")))
#else
#define XKLT_API
#endif

/* clang-format off */

/* A C caller can pass any int for an enumeration, and C++ must be able to hold it to refuse it. */
#if defined(__cplusplus) && __cplusplus >= 201103L
#define XKLT_ENUM(name) enum name : int
#else
#define XKLT_ENUM(name) enum name
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* The longest transform: 2^26. */
#define XKLT_MAX_LENGTH ((size_t)1 << 26)

typedef XKLT_ENUM(xklt_status) {
  XKLT_OK = 0,
  XKLT_ERROR_NULL_POINTER = 1,
  XKLT_ERROR_LENGTH = 2,             /* n is 0 or past XKLT_MAX_LENGTH */
  XKLT_ERROR_RHO = 3,                /* rho is outside [-1, 1], or NaN */
  XKLT_ERROR_KIND = 4,               /* no such kind, or a kind beside ends */
  XKLT_ERROR_TYPE = 5,               /* no such type, or a call of the other type than the plan's */
  XKLT_ERROR_OPTIONS = 6,            /* a bad size, engine, tolerance, threads or effort */
  XKLT_ERROR_ENGINE_NOT_BUILT = 7,   /* this build of the library lacks the engine */
  XKLT_ERROR_ENGINE_LENGTH = 8,      /* the engine does not serve this length and source */
  XKLT_ERROR_LAYOUT = 9,             /* strides that overflow, or samples that overlap */
  XKLT_ERROR_ROW = 10,               /* a row index of n or more */
  XKLT_ERROR_OUT_OF_MEMORY = 11,
  XKLT_ERROR_ENDS = 12               /* an end is outside [-1, 1], or NaN */
} xklt_status;

typedef XKLT_ENUM(xklt_type) { XKLT_F32 = 0, XKLT_F64 = 1 } xklt_type;

typedef XKLT_ENUM(xklt_kind) {
  XKLT_STATIONARY = 0,       /* a block of the source itself */
  XKLT_RESIDUAL = 1,         /* the block, less its prediction from the sample before it */
  XKLT_RESIDUAL_REVERSED = 2 /* the block, less its prediction from the sample after it */
} xklt_kind;

typedef XKLT_ENUM(xklt_engine) {
  XKLT_ENGINE_AUTO = 0,      /* picks by length and batch */
  XKLT_ENGINE_KERNEL = 1,    /* generated straight-line code, one signal in each lane */
  XKLT_ENGINE_FOLDED = 2,    /* a butterfly and two dense halves */
  XKLT_ENGINE_RECURSIVE = 3, /* the recursion, its Cauchy stages by the fast multipole method */
  XKLT_ENGINE_SPECTRAL = 4   /* one FFT and a banded interpolation */
} xklt_engine;

/* Both efforts give the same plan. */
typedef XKLT_ENUM(xklt_effort) { XKLT_EFFORT_ESTIMATE = 0, XKLT_EFFORT_MEASURE = 1 } xklt_effort;

/* clang-format on */

/* Start from XKLT_OPTIONS_INIT. Later releases may add fields; `size` says which are there. */
typedef struct xklt_options {
  size_t size;
  xklt_kind kind;
  xklt_engine engine;
  double tolerance; /* relative 2-norm error that the long engines may make; 0 for full accuracy */
  int threads;      /* at most this many share a call; 0 for one on each core */
  xklt_effort effort;
} xklt_options;

#define XKLT_OPTIONS_INIT \
  { sizeof(xklt_options), XKLT_STATIONARY, XKLT_ENGINE_AUTO, 0.0, 1, XKLT_EFFORT_ESTIMATE }

/* Sample k of signal j is at j * distance + k * stride, in elements. Either may be negative. */
typedef struct xklt_batch {
  size_t count;
  ptrdiff_t in_stride;
  ptrdiff_t in_distance;
  ptrdiff_t out_stride;
  ptrdiff_t out_distance;
} xklt_batch;

/* A picture of whole blocks. Strides go from one row to the next, in elements. */
typedef struct xklt_plane {
  size_t width;
  size_t height;
  ptrdiff_t in_stride;
  ptrdiff_t out_stride;
} xklt_plane;

/* A plan never changes, and any number of threads may use it at once. */
typedef struct xklt_plan xklt_plan;

/* `options` may be NULL. On failure *plan is NULL. */
XKLT_API xklt_status xklt_plan_create(xklt_plan** plan, size_t n, double rho, xklt_type type,
                                      const xklt_options* options);
XKLT_API xklt_status xklt_plan_create_ends(xklt_plan** plan, size_t n, double first, double last,
                                           xklt_type type, const xklt_options* options);
/* This also ends the plan's threads. */
XKLT_API void xklt_plan_destroy(xklt_plan* plan);

/* The engine that serves this batch (NULL: one signal), and the SIMD target, such as "AVX2". */
XKLT_API xklt_status xklt_plan_engine(const xklt_plan* plan, const xklt_batch* batch,
                                      xklt_engine* engine);
XKLT_API const char* xklt_plan_instruction_set(const xklt_plan* plan);

/* A NULL batch is one contiguous signal. `in` and `out` are apart, or equal with equal layouts.
 * A call that fails has written nothing. */
XKLT_API xklt_status xklt_forward_f32(const xklt_plan* plan, const float* in, float* out,
                                      const xklt_batch* batch);
XKLT_API xklt_status xklt_inverse_f32(const xklt_plan* plan, const float* in, float* out,
                                      const xklt_batch* batch);
XKLT_API xklt_status xklt_forward_f64(const xklt_plan* plan, const double* in, double* out,
                                      const xklt_batch* batch);
XKLT_API xklt_status xklt_inverse_f64(const xklt_plan* plan, const double* in, double* out,
                                      const xklt_batch* batch);

/* Every block of a plane. A block is as wide as `horizontal` is long and as high as `vertical`,
 * and its coefficients take its place. */
XKLT_API xklt_status xklt_forward_plane_f32(const xklt_plan* horizontal, const xklt_plan* vertical,
                                            const float* in, float* out, const xklt_plane* plane);
XKLT_API xklt_status xklt_inverse_plane_f32(const xklt_plan* horizontal, const xklt_plan* vertical,
                                            const float* in, float* out, const xklt_plane* plane);
XKLT_API xklt_status xklt_forward_plane_f64(const xklt_plan* horizontal, const xklt_plan* vertical,
                                            const double* in, double* out, const xklt_plane* plane);
XKLT_API xklt_status xklt_inverse_plane_f64(const xklt_plan* horizontal, const xklt_plan* vertical,
                                            const double* in, double* out, const xklt_plane* plane);

/* n values each, in O(n) and without a plan. The source has unit variance, and frequencies are in
 * radians per sample. */
XKLT_API xklt_status xklt_variances(size_t n, double rho, xklt_kind kind, double* variances);
XKLT_API xklt_status xklt_frequencies(size_t n, double rho, xklt_kind kind, double* frequencies);
XKLT_API xklt_status xklt_basis_row(size_t n, double rho, xklt_kind kind, size_t m, double* row);

/* The same for two ends. They fix the rows but not their variances, so there is no call for those.
 */
XKLT_API xklt_status xklt_ends_frequencies(size_t n, double first, double last,
                                           double* frequencies);
XKLT_API xklt_status xklt_ends_basis_row(size_t n, double first, double last, size_t m,
                                         double* row);

/* Static strings. */
XKLT_API const char* xklt_status_message(xklt_status status);
XKLT_API const char* xklt_engine_name(xklt_engine engine);
XKLT_API const char* xklt_version(void);

#ifdef __cplusplus
}
#endif

#undef XKLT_ENUM

#endif
