// The emitted 8x8 block that floats.cpp times, in C or C++. BUILD names the compiler and its flags.
// As in IPP's 8x8 DCT, the rows lie without gaps.
#ifdef __cplusplus
#include "klt.hpp"
#define LINKAGE extern "C"
#define BLOCK(direction) klt::direction##8x8
#else
#include "klt.h"
#define LINKAGE
#define BLOCK(direction) klt_##direction##8x8_f32
#endif

#define JOIN(direction, build) direction##_##build
#define DEFINE(direction, build) \
  LINKAGE void JOIN(direction, build)(const float* in, float* out) { BLOCK(direction)(in, 8, out, 8); }

DEFINE(forward, BUILD)
DEFINE(inverse, BUILD)
