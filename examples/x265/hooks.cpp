// Puts our transforms into the static libx265, by the linker's --wrap: a call from one of x265's
// object files to a symbol in another comes here first. x265's objects are opaque pointers here.
// The hooks suit the settings of encode.cpp alone: one intra picture, luma, one QP and one thread.
#include <x265.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdio>
#include <cstring>
#include <map>
#include <utility>
#include <vector>

#include "choice.hpp"
#include "fail.hpp"
#include "wrap.hpp"

// Entropy::encodeBinsEP writes bits that cost one bit each. In a trial, it counts them.
void write_bits(void* entropy, uint32_t value, int count) asm("_ZN4x2657Entropy12encodeBinsEPEji");

namespace {

struct Block {
  int16_t log2_size, group, index, levels;  // `levels` counts those that are not zero
  int16_t index_bits;                       // 0 if the stream has no index for this block
};

// x265 codes a picture in units of 64x64 pixels, and numbers the 256 places of 4x4 in each. It
// tries every size at every place, and the last trial of each is the one that it may keep.
template <class T>
using BySizeAndPlace = std::array<std::array<T, 256>, 4>;
BySizeAndPlace<Block> tried;
BySizeAndPlace<std::array<int16_t, 32 * 32>> residuals;  // filled only for a dump
std::map<const void*, BySizeAndPlace<Block>> finished_units;

float step;
std::FILE* dump;

// The block on trial. x265 passes its place less `origin`, the place of its coding unit.
unsigned mode, place, origin;
std::span<const Transform> list;

// The transform that the next call of a kernel is to apply, or null for x265's own. The kernel
// clears it, which proves that it was called.
const Transform* pending;
const int16_t* ready_coefficients;  // its result, if the choice has computed that already

void check_kernel_ran() {
  if (pending == nullptr) return;
  fail("x265 took a transform kernel that is not wrapped, so nothing can be measured");
}

// The blocks whose levels the entropy coder has coded in its current call.
struct Coded {
  unsigned size, place;
};
std::vector<Coded> coded;

/// The indices follow the levels, because a decoder must count those to know which blocks have one.
void write_indices(void* entropy, const BySizeAndPlace<Block>& blocks) {
  for (const Coded& at : coded) {
    const Block& block = blocks[at.size][at.place];
    if (block.index_bits > 0) write_bits(entropy, block.index, block.index_bits);
  }
}

}  // namespace

// The number is that of x265 3.5, so the program does not link with another release.
WRAP("x265_encoder_open_199", x265_encoder*, open, x265_param* param) {
  if ((param->cpuid & X265_CPU_AVX2) == 0) {
    fail("this processor has no AVX2, and the hooks replace x265's AVX2 kernels alone");
  }
  step = std::exp2(float(param->rc.qp - 4) / 6);
  if (const char* path = std::getenv("XKLT_X265_DUMP")) {
    dump = std::fopen(path, "wb");
    if (dump == nullptr) fail(std::string("cannot write ") + path);
  }
  return real_open(param);
}

// Prediction comes just before each transform, and tells the block's place and mode.

WRAP("_ZNK4x2656CUData14getPUAboveLeftERjj", void*, neighbour, void* cu, void* out, unsigned of) {
  place = of;
  return real_neighbour(cu, out, of);
}

WRAP("_ZN4x2657Predict16predIntraLumaAngEjPhlj", void, predict, void* self, unsigned intra_mode,
     uint8_t* pixels, intptr_t stride, unsigned log2_size) {
  mode = intra_mode;
  list = candidates(log2_size, group_of(mode));
  real_predict(self, intra_mode, pixels, stride, log2_size);
}

// Quant::transformNxN transforms and quantizes, and returns the count of nonzero levels.
WRAP("_ZN4x2655Quant12transformNxNERKNS_6CUDataEPKhjPKsjPsjNS_8TextTypeEjb", int, quantize,
     void* self, void* cu, void* pixels, unsigned pixel_stride, const int16_t* residual,
     unsigned stride, int16_t* levels, unsigned log2_size, int plane, unsigned part, bool skip) {
  static Trials trials;

  // x265 ends a block's trials by repeating the best mode, whose choice would come out the same.
  static std::array<int, 35> index_of_mode;
  static std::array<bool, 35> mode_tried;
  const bool repeated = std::exchange(mode_tried[mode], true);
  if (repeated) mode_tried = {};
  const bool choosing = !repeated && list.size() > 1;
  int& index = index_of_mode[mode];
  if (!repeated) index = choosing ? choose(list, residual, stride, log2_size, step, trials) : 0;

  int count = 0;
  for (;;) {
    pending = list.empty() ? nullptr : &list[index];
    ready_coefficients = choosing ? trials.coefficients[index] : nullptr;
    count = real_quantize(self, cu, pixels, pixel_stride, residual, stride, levels, log2_size,
                          plane, part, skip);
    check_kernel_ran();
    if (index == 0 || count > most_levels_without_index) break;
    index = 0;  // The levels are too few to carry an index, so a decoder will take the first.
  }

  const bool has_index = !list.empty() && count > most_levels_without_index;
  origin = place - part;
  tried[log2_size - 2][place] = {int16_t(log2_size), int16_t(group_of(mode)), int16_t(index),
                                 int16_t(count),
                                 int16_t(has_index ? std::countr_zero(list.size()) : 0)};
  for (unsigned y = 0, n = 1 << log2_size; dump != nullptr && y < n; ++y) {
    std::copy_n(residual + y * stride, n, &residuals[log2_size - 2][place][y * n]);
  }
  return count;
}

// Quant::invtransformNxN reconstructs. Its shortcut for a lone DC level assumes the DCT's flat
// first row, and a count of 2 avoids it.
WRAP("_ZN4x2655Quant15invtransformNxNERKNS_6CUDataEPsjPKsjNS_8TextTypeEbbj", void, reconstruct,
     void* self, void* cu, int16_t* residual, unsigned stride, const int16_t* levels,
     unsigned log2_size, int plane, bool intra, bool skip, unsigned count) {
  if (!list.empty()) {
    pending = &list[tried[log2_size - 2][place].index];
    count = std::max(count, 2U);
  }
  real_reconstruct(self, cu, residual, stride, levels, log2_size, plane, intra, skip, count);
  check_kernel_ran();
}

// The kernels that those two call.

#define WRAP_FORWARD(symbol, n)                                                       \
  WRAP(symbol, void, forward##n, const int16_t* in, int16_t* out, intptr_t stride) {  \
    const Transform* transform = std::exchange(pending, nullptr);                     \
    if (transform == nullptr) return real_forward##n(in, out, stride);                \
    if (ready_coefficients == nullptr) return transform->forward(in, stride, out, 8); \
    std::memcpy(out, ready_coefficients, sizeof(int16_t[n][n]));                      \
  }
#define WRAP_INVERSE(symbol, n)                                                      \
  WRAP(symbol, void, inverse##n, const int16_t* in, int16_t* out, intptr_t stride) { \
    if (pending == nullptr) return real_inverse##n(in, out, stride);                 \
    std::exchange(pending, nullptr)->inverse(in, out, stride, 8);                    \
  }
WRAP_FORWARD("x265_dst4_avx2", 4)
WRAP_FORWARD("x265_dct8_avx2", 8)
WRAP_FORWARD("x265_dct16_avx2", 16)
WRAP_FORWARD("x265_dct32_avx2", 32)
WRAP_INVERSE("x265_idst4_avx2", 4)
WRAP_INVERSE("x265_idct8_avx2", 8)
WRAP_INVERSE("x265_idct16_avx2", 16)
WRAP_INVERSE("x265_idct32_avx2", 32)

// The entropy coder asks for the scan order of each block whose levels it codes.
WRAP("_ZNK4x2656CUData28getTUEntropyCodingParametersERNS_25TUEntropyCodingParametersEjjb", void,
     scan_order, void* cu, void* out, unsigned part, unsigned log2_size, bool luma) {
  coded.push_back({log2_size - 2, origin + part});
  real_scan_order(cu, out, part, log2_size, luma);
}

// Entropy::codeCoeffNxN and codeCoeff price a block and a coding unit, so x265's decisions see the
// cost of the indices.

WRAP("_ZN4x2657Entropy12codeCoeffNxNERKNS_6CUDataEPKsjjNS_8TextTypeE", void, price_block,
     void* entropy, void* cu, const int16_t* levels, unsigned part, unsigned log2_size, int plane) {
  coded.clear();
  real_price_block(entropy, cu, levels, part, log2_size, plane);
  write_indices(entropy, tried);
}

WRAP("_ZN4x2657Entropy9codeCoeffERKNS_6CUDataEjRbPKj", void, price_coding_unit, void* entropy,
     void* cu, unsigned part, void* code_qp, void* depths) {
  coded.clear();
  real_price_coding_unit(entropy, cu, part, code_qp, depths);
  write_indices(entropy, tried);
}

// Entropy::encodeCTU codes each 64x64 unit twice: after its trials, and into the stream once the
// whole picture is decided.
WRAP("_ZN4x2657Entropy9encodeCTUERKNS_6CUDataERKNS_6CUGeomE", void, write_unit, void* entropy,
     void* unit, void* geometry) {
  const auto [blocks, first_time] = finished_units.try_emplace(unit, tried);
  origin = 0;
  coded.clear();
  real_write_unit(entropy, unit, geometry);
  write_indices(entropy, blocks->second);

  if (!first_time || dump == nullptr) return;
  for (const Coded& at : coded) {
    std::fwrite(&tried[at.size][at.place], sizeof(Block), 1, dump);
    std::fwrite(&residuals[at.size][at.place], sizeof(int16_t), 16 << 2 * at.size, dump);
  }
  if (std::fflush(dump) != 0 || std::ferror(dump) != 0) fail("cannot write the dump in full");
}
