// The emitted 8x8 block of floats beside IPP's 8x8 DCT, each on 32 blocks in the first cache.
#include <fmt/format.h>
#include <hwy/targets.h>

#include "operands.hpp"
#include "race.hpp"

#if defined(__x86_64__) && defined(XKLT_HAS_IPP)

#include <ipp.h>

// emitted.cmake builds these from floats_blocks.inc.
using FloatBlock = void(const float* in, float* out);
extern "C" FloatBlock forward_gcc_c_native, inverse_gcc_c_native, forward_gcc_c_haswell,
    inverse_gcc_c_haswell, forward_gcc_cpp_native, inverse_gcc_cpp_native, forward_gcc_cpp_haswell,
    inverse_gcc_cpp_haswell, forward_clang_c_native, inverse_clang_c_native,
    forward_clang_c_haswell, inverse_clang_c_haswell, forward_clang_cpp_native,
    inverse_clang_cpp_native, forward_clang_cpp_haswell, inverse_clang_cpp_haswell;

namespace bench {
namespace {

struct FloatBuild {
  const char* name;
  FloatBlock *native[2], *haswell[2];  ///< Forward and inverse.
};

constexpr FloatBuild kFloatBuilds[] = {{"gcc C",
                                        {forward_gcc_c_native, inverse_gcc_c_native},
                                        {forward_gcc_c_haswell, inverse_gcc_c_haswell}},
                                       {"gcc C++",
                                        {forward_gcc_cpp_native, inverse_gcc_cpp_native},
                                        {forward_gcc_cpp_haswell, inverse_gcc_cpp_haswell}},
                                       {"clang C",
                                        {forward_clang_c_native, inverse_clang_c_native},
                                        {forward_clang_c_haswell, inverse_clang_c_haswell}},
                                       {"clang C++",
                                        {forward_clang_cpp_native, inverse_clang_cpp_native},
                                        {forward_clang_cpp_haswell, inverse_clang_cpp_haswell}}};

template <class Block>
Contender each_float_block(const char* name, Block block) {
  constexpr std::size_t size = std::size_t{32} * 64;
  const auto work = [block, in = noise<float>(size), out = noise<float>(size)] {
    for (std::size_t at = 0; at < size; at += 64) block(&in[at], &out[at]);
  };
  return timed(name, work);
}

}  // namespace

void add_float_cases(std::vector<Case>& cases) {
  if ((hwy::SupportedTargets() & HWY_AVX2) == 0) return;
  // Without AVX-512, as under --avx2, the blocks are those built for AVX2.
  const bool is_native = (hwy::SupportedTargets() & HWY_AVX3) != 0;
  for (const FloatBuild& build : kFloatBuilds) {
    for (const bool inverse : {false, true}) {
      FloatBlock* const ours = (is_native ? build.native : build.haswell)[inverse ? 1 : 0];
      const auto theirs = inverse ? ippiDCT8x8Inv_32f_C1 : ippiDCT8x8Fwd_32f_C1;
      cases.push_back(
          {"emitted", fmt::format("8x8 {} {}", build.name, direction_name(inverse)), 8,
           Set::headline, [=] {
             return std::vector{each_float_block("xklt", ours), each_float_block("IPP", theirs)};
           }});
    }
  }
}

}  // namespace bench

#else

void bench::add_float_cases(std::vector<Case>&) {}

#endif
