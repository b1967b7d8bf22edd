// The variants of fixed-point blocks for each instruction set, and the table that picks among them.
#include <fmt/format.h>

#include <string>
#include <vector>

#include "support/catch.hpp"
#include "support/shell.hpp"

namespace {

std::vector<std::string> sets_of_this_machine() {
  std::vector<std::string> sets{"c"};
#ifdef __x86_64__
  sets.emplace_back("sse2");
  if (__builtin_cpu_supports("avx2")) sets.emplace_back("avx2");
  if (__builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vl") &&
      __builtin_cpu_supports("avx512vnni")) {
    sets.emplace_back("avx512");
  }
#elif defined(__aarch64__)
  sets.emplace_back("neon");
#endif
  return sets;
}

constexpr const char* generate_two_blocks =
    "xklt generate --arithmetic fixed --block 8x8,32x16 --rho 0.9 -o .";

}  // namespace

TEST_CASE("each variant that this machine runs gives the bytes of the one in C") {
  const shell::Folder folder;
  folder.check("from=" XKLT_SOURCE_DIR R"(/tests/integer/conformance
    bash $from/generate.sh
    cc -std=c99 -Wall -Wextra -pedantic -Werror -DVARIANTS -I $from -c kernels.c
    cc -std=c99 -O2 $from/variants.c kernels.o)");
  for (const std::string& set : sets_of_this_machine()) {
    CHECK(folder.check("./a.out " + set) == set + ": 34 blocks\n");
  }
}

TEST_CASE("the table holds the named variants, or those in C for a set that the build lacks") {
  const shell::Folder folder;
  folder.check(generate_two_blocks);
  folder.write("main.c", R"(
    #include "klt.h"
    #define HOLDS(size, set) \
      (dsp.blocks[klt_size##size].forward == klt_forward##size##_i16_##set && \
       dsp.blocks[klt_size##size].inverse == klt_inverse##size##_i16_##set && \
       dsp.blocks[klt_size##size].inverse_add_u8 == klt_inverse_add##size##_u8_##set && \
       dsp.blocks[klt_size##size].inverse_add_u16 == klt_inverse_add##size##_u16_##set)
    #define GIVES(asked, set) \
      (klt_dsp_init(&dsp, klt_isa_##asked) == klt_isa_##set && HOLDS(8x8, set) && HOLDS(32x16, set))
    int main(void) {
      klt_dsp dsp;
    #if defined(XKLT_NO_SIMD)
      const int right = GIVES(sse2, c) && GIVES(avx2, c) && GIVES(avx512, c) && GIVES(neon, c);
    #elif defined(__x86_64__)
      const int right = GIVES(sse2, sse2) && GIVES(avx2, avx2) && GIVES(avx512, avx512) && GIVES(neon, c);
    #elif defined(__aarch64__)
      const int right = GIVES(sse2, c) && GIVES(avx2, c) && GIVES(neon, neon);
    #else
      const int right = GIVES(neon, c);
    #endif
      return right && GIVES(c, c) && GIVES(count, c) && klt_size_count == 2 ? 0 : 1;
    }
)");
  CHECK_NOTHROW(folder.check("clang -std=c99 main.c && ./a.out"));
  CHECK_NOTHROW(folder.check("clang -std=c99 -DXKLT_NO_SIMD main.c && ./a.out"));
}

TEST_CASE("the bare name is the best variant that the flags allow, also under clang-cl") {
  const shell::Folder folder;
  folder.check(generate_two_blocks);
  folder.write("use.c", R"(
    #include "klt.h"
    #ifdef TABLE
    void fill(klt_dsp* dsp, klt_isa isa) { klt_dsp_init(dsp, isa); }
    #else
    void use(int16_t* x) { klt_forward8x8_i16(x, 8, x, 8); }
    #endif
)");
  // Freestanding, clang needs no headers of the target's system.
  const std::string gnu = "clang -ffreestanding -Wall -Wextra -Werror -c -o use.o --target=";
  const std::string cl =
      "clang --driver-mode=cl /clang:-ffreestanding /W4 /WX /c /Fouse.o --target=";
  const auto variants = [&](const std::string& compiler) {
    return folder.check(compiler + R"( use.c
      llvm-nm use.o | sed -n 's/.* klt_forward8x8_i16_\([a-z0-9]*\)$/\1/p' | sort | xargs)");
  };
  CHECK(variants(gnu + "x86_64-linux-gnu") == "sse2\n");
  CHECK(variants(gnu + "x86_64-linux-gnu -march=skylake-avx512") == "avx2\n");
  CHECK(variants(gnu + "x86_64-linux-gnu -march=icelake-server") == "avx512\n");
  CHECK(variants(gnu + "x86_64-linux-gnu -mavx2 -DXKLT_NO_SIMD") == "c\n");
  CHECK(variants(gnu + "aarch64-linux-gnu") == "neon\n");
  CHECK(variants(gnu + "armv7a-linux-gnueabihf -mfpu=neon -DTABLE") == "c neon\n");
  CHECK(variants(cl + "x86_64-pc-windows-msvc /arch:AVX2") == "avx2\n");
  CHECK(variants(cl + "x86_64-pc-windows-msvc /DTABLE") == "avx2 avx512 c sse2\n");
  CHECK(variants(cl + "aarch64-pc-windows-msvc /DTABLE") == "c neon\n");
}

TEST_CASE("a header with some variants holds those alone, and they give the bits of C") {
  const shell::Folder folder;
  folder.write("main.c", R"(
    #include <stdio.h>
    #include <string.h>
    #include "klt.h"
    int main(void) {
      int16_t x[32 * 16], wanted[32 * 16], got[32 * 16];
      klt_dsp dsp;
      for (int i = 0; i < 32 * 16; ++i) x[i] = (int16_t)(i * i % 501 - 250);
      klt_forward32x16_i16_c(x, 32, wanted, 8);
      klt_forward32x16_i16(x, 32, got, 8);
      for (int isa = 0; isa < klt_isa_count; ++isa) printf("%d", (int)klt_dsp_init(&dsp, (klt_isa)isa));
      return memcmp(wanted, got, sizeof got) != 0;
    }
)");
  const auto sets_taken = [&](const std::string& list) {
    return folder.check(
        fmt::format("{} --variants {} && clang -std=c99 -Wall -Wextra -Werror main.c && ./a.out",
                    generate_two_blocks, list));
  };
  CHECK(sets_taken("c") == "00000");
  CHECK(folder.check("grep -c '_mm_\\|arm_neon' klt.h || true") == "0\n");
#ifdef __x86_64__
  CHECK(sets_taken("sse2,neon") == "01000");
  CHECK(sets_taken("avx512") == "00030");
  CHECK(sets_taken("avx2") == "00200");
  CHECK(folder.check("grep -c '_sse2(\\|_mm512\\|arm_neon' klt.h || true") == "0\n");
#endif
  for (const char* flags : {"--arithmetic fixed --block 8x8 --variants avx",
                            "--arithmetic fixed --block 8x8 --variants avx2,",
                            "--arithmetic fixed -n 8 --variants c", "--block 8x8 --variants c"}) {
    CHECK(folder.check(fmt::format(
              "xklt generate --rho 0.9 -o . {} 2>error || echo $?; grep -c ^xklt:.--variants error",
              flags)) == "2\n1\n");
  }
}
