// Encodes one grey picture with libx265, and prints the bytes, the PSNR and the CPU seconds.
// This is an ordinary user of x265.h: it knows nothing of the transforms that hooks.cpp puts in.
#include <x265.h>

#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <fstream>
#include <string>

#include "fail.hpp"
#include "pgm.h"

namespace {

struct Plane {
  int width, height;
  std::string pixels;
};

Plane read_plane(const std::string& path) {
  pgm_picture p;
  if (const char* error = pgm_read(path.c_str(), &p)) fail(path + ": " + error);
  const auto size = path + ": it is " + std::to_string(p.width) + "x" + std::to_string(p.height);
  if (p.width < 64 || p.height < 64) fail(size + ", and x265 needs 64x64; take a larger picture");
  if (p.width > 8192 || p.height > 4320) fail(size + ", and the limit is 8192x4320; crop it");
  if (p.white != 255) {
    fail(path + ": its white is " + std::to_string(p.white) + ", not 255; use pamdepth 255");
  }
  Plane plane{int(p.width), int(p.height), {p.pixels, p.pixels + p.width * p.height}};
  pgm_free(&p);
  return plane;
}

void save(const std::string& path, const std::string& bytes) {
  if (!(std::ofstream(path, std::ios::binary) << bytes << std::flush)) fail("cannot write " + path);
}

/// Luma alone, one intra picture at a constant QP, preset slow, tuned for PSNR, on one thread.
x265_param settings(const Plane& plane, int qp) {
  x265_param p;
  x265_param_default_preset(&p, "slow", "psnr");
  p.sourceWidth = plane.width;
  p.sourceHeight = plane.height;
  p.internalCsp = X265_CSP_I400;
  p.fpsNum = p.fpsDenom = p.totalFrames = p.keyframeMax = 1;
  p.rc.rateControlMode = X265_RC_CQP;
  p.rc.qp = qp;
  p.rc.ipFactor = 1;  // An intra picture would otherwise get a lower QP.
  p.bRepeatHeaders = 1;
  p.bEmitInfoSEI = 0;  // 2 KB of text
  p.frameNumThreads = 1;
  p.bEnableWavefront = 0;
  p.numaPools = "none";
  p.cpuid &= ~X265_CPU_AVX512;
  p.logLevel = X265_LOG_ERROR;
  return p;
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 2 && argc != 3 && argc != 5) {
    fail(std::string("usage: ") + argv[0] + " PICTURE.pgm [QP [STREAM RECONSTRUCTION]]");
  }
  Plane source = read_plane(argv[1]);
  if (argc == 2) return 0;  // The picture is fit to encode.
  char* rest = nullptr;
  const long qp = std::strtol(argv[2], &rest, 10);
  if (rest == argv[2] || *rest != 0 || qp < 22 || qp > 51) {
    fail(std::string("the QP '") + argv[2] + "' is not a whole number from 22 to 51");
  }

  x265_param param = settings(source, int(qp));
  x265_encoder* encoder = x265_encoder_open(&param);
  if (encoder == nullptr) fail("x265 refuses its settings");
  x265_picture in, out;
  x265_picture_init(&param, &in);
  x265_picture_init(&param, &out);
  in.planes[0] = source.pixels.data();
  in.stride[0] = source.width;

  x265_nal* units = nullptr;
  uint32_t count = 0;
  const std::clock_t start = std::clock();
  int pictures = x265_encoder_encode(encoder, &units, &count, &in, &out);
  if (pictures == 0) pictures = x265_encoder_encode(encoder, &units, &count, nullptr, &out);
  const double seconds = double(std::clock() - start) / CLOCKS_PER_SEC;
  if (pictures != 1) fail(std::string(argv[1]) + ": x265 failed to encode it");

  std::string stream, reconstruction;
  for (uint32_t i = 0; i < count; ++i) {
    stream.append(units[i].payload, units[i].payload + units[i].sizeBytes);
  }
  for (int y = 0; y < source.height; ++y) {
    reconstruction.append(static_cast<char*>(out.planes[0]) + y * out.stride[0], source.width);
  }
  x265_encoder_close(encoder);

  double error = 0;
  for (size_t i = 0; i < reconstruction.size(); ++i) {
    error += std::pow(uint8_t(reconstruction[i]) - uint8_t(source.pixels[i]), 2);
  }
  if (argc == 5) {
    save(argv[3], stream);
    save(argv[4], reconstruction);
  }
  const double psnr = 10 * std::log10(255.0 * 255.0 * double(reconstruction.size()) / error);
  std::printf("%zu %.6f %.6f\n", stream.size(), psnr, seconds);
}
