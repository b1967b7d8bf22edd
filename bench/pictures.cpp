// Every block of a plane of floats in one call.
#include <fftw3.h>
#include <fmt/format.h>

#include <algorithm>
#include <cstring>

#include "ipp.hpp"
#include "operands.hpp"
#include "race.hpp"

namespace bench {
namespace {

std::vector<Contender> blocks(int n, int width, int height, bool inverse) {
  const std::size_t size = static_cast<std::size_t>(width) * height;
  const auto in = noise<float>(size), out = noise<float>(size);

  const fftwf_iodim block[] = {{n, width, width}, {n, 1, 1}};
  const fftwf_iodim grid[] = {{height / n, n * width, n * width}, {width / n, n, n}};
  const fftw_r2r_kind kind = inverse ? FFTW_REDFT01 : FFTW_REDFT10, kinds[] = {kind, kind};
  const std::shared_ptr<fftwf_plan_s> dct(
      fftwf_plan_guru_r2r(2, block, 2, grid, in.get(), out.get(), kinds, FFTW_MEASURE),
      fftwf_destroy_plan);
  if (!dct) throw std::runtime_error("FFTW has no plan for this plane");
  std::copy_n(noise<float>(size).get(), size, in.get());

  const auto klt = plan<float>(n);
  const xklt_plane plane{static_cast<std::size_t>(width), static_cast<std::size_t>(height), width,
                         width};
  const auto run = inverse ? xklt_inverse_plane_f32 : xklt_forward_plane_f32;
  check(run(klt.get(), klt.get(), in.get(), out.get(), &plane));
  std::vector all{timed("xklt", [=] { run(klt.get(), klt.get(), in.get(), out.get(), &plane); })};
  if (n == 8) add_ipp_blocks(all, {64, width * height / 64, false, 64, in, out}, inverse);
  all.push_back(timed("FFTW", [dct] { fftwf_execute(dct.get()); }));
  all.push_back(timed("memcpy", [=] { std::memcpy(out.get(), in.get(), size * sizeof(float)); }));
  return all;
}

}  // namespace

void add_picture_cases(std::vector<Case>& cases) {
  const auto add = [&](int n, int width, int height) {
    for (const bool inverse : {false, true}) {
      cases.push_back(
          {"plane",
           fmt::format("{0}x{0} of {1}x{2} {3}", n, width, height, direction_name(inverse)),
           static_cast<std::size_t>(n), n == 8 ? Set::headline : Set::full,
           [=] { return blocks(n, width, height, inverse); }});
    }
  };
  for (const int n : {4, 8, 16, 32}) {
    add(n, 64, 64);
    add(n, 1920, (1080 + n - 1) / n * n);
  }
}

}  // namespace bench
