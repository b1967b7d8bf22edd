#include <sndfile.h>
#include "support/catch.hpp"

#include <cmath>

#include "files.hpp"
#include "results.hpp"

namespace {

using namespace std::string_literals;
using direct::Picture;

template <typename Change>
Picture mapped(Picture picture, Change change) {
  for (double& x : picture.samples) x = change(x);
  return picture;
}

Picture luma(const Picture& r, const Picture& g, const Picture& b) {
  Picture y = r;
  for (std::size_t k = 0; k < y.samples.size(); ++k) {
    y.samples[k] = 0.299 * r.samples[k] + 0.587 * g.samples[k] + 0.114 * b.samples[k];
  }
  return y;
}

/// Odd sides leave partial blocks, partial bytes and partial chroma samples.
struct Pictures {
  Picture grey = direct::field(43, 35, 0.9, 0.6);
  Picture green = direct::field(43, 35, 0.5, 0.8, 2);
  Picture blue = direct::field(43, 35, 0.2, 0.1, 3);
  Picture colour = luma(grey, green, blue);
  /// Both of its bytes matter.
  Picture deep = mapped(grey, [](double x) { return 200 * x + std::fmod(x * x, 199); });
  Picture left = direct::series(9000, 0.9);
  Picture right = direct::series(9000, -0.3, 2);
};

std::string video(const Picture& p, const std::string& tags, int bytes, std::size_t chroma) {
  const std::string frame = files::pack(p.samples, bytes, false) + std::string(chroma * bytes, 'c');
  return "YUV4MPEG2 W43 H35 F25:1" + tags + "\nFRAME\n" + frame + "FRAME Ip\n" + frame;
}

std::string flipped(std::string bytes, std::size_t at) {
  bytes[at] = char(~bytes[at]);
  return bytes;
}

}  // namespace

TEST_CASE_METHOD(Pictures, "PGM and PPM are read plain and raw, in 8 and 16 bits") {
  for (const char* magic : {"P2", "P5"}) {
    expect_signal(analyze(files::pnm(magic, {grey})), grey);
    expect_signal(analyze(files::pnm(magic, {deep}, 65535)), deep);
  }
  for (const char* magic : {"P3", "P6"}) {
    expect_signal(analyze(files::pnm(magic, {grey, green, blue})), colour);
  }
  expect_signal(analyze("\xef\xbb\xbf" + replaced(files::pnm("P2", {grey}), "\n", "\r\n")), grey);
}

TEST_CASE_METHOD(Pictures, "PNG is read as luma in every colour type and depth") {
  const bool interlaced = GENERATE(false, true);
  const auto read = [&](const std::vector<Picture>& planes, int depth, bool palette = false) {
    return analyze(files::png(planes, {depth, interlaced, palette}));
  };
  expect_signal(read({grey}, 8), grey);
  expect_signal(read({grey, blue}, 8), grey);
  expect_signal(read({grey, green, blue}, 8), colour);
  expect_signal(read({deep}, 16), deep);
  expect_signal(read({green, deep, blue, grey}, 16), luma(green, deep, blue));
  const Picture coarse = mapped(grey, [](double x) { return int(x) / 64; });
  expect_signal(read({coarse}, 2), coarse);
  expect_signal(read({grey}, 8, true),
                luma(grey, mapped(grey, [](double k) { return 255 - k; }),
                     mapped(grey, [](double k) { return std::fmod(7 * k, 256); })));
}

TEST_CASE_METHOD(Pictures, "a PNG may hold a comment past libpng's limit on a chunk") {
  expect_signal(analyze(files::png({grey}, {.comment_bytes = 8'100'000})), grey);
}

TEST_CASE_METHOD(Pictures, "JPEG is read as luma, to within its rounding") {
  const Picture no_ink = mapped(grey, [](double) { return 255; });
  const bool progressive = GENERATE(false, true);
  expect_signal(analyze(files::jpeg({grey}, progressive)), grey, 0, 0.05);
  expect_signal(analyze(files::jpeg({grey, green, blue}, progressive)), colour, 0, 0.05);
  expect_signal(analyze(files::jpeg({grey, green, blue, no_ink}, progressive)), colour, 0, 0.05);
}

TEST_CASE_METHOD(Pictures, "Y4M is read in each sampling, and nothing spans two frames") {
  const auto [tags, bytes, chroma] = GENERATE(table<std::string, int, int>({
      {"", 1, 2 * 22 * 18},
      {" C420mpeg2 XYSCSS=420MPEG2", 1, 2 * 22 * 18},
      {" C422", 1, 2 * 22 * 35},
      {" C411", 1, 2 * 11 * 35},
      {" C444alpha", 1, 3 * 43 * 35},
      {" C444p16", 2, 2 * 43 * 35},
      {" Cmono16", 2, 0},
  }));
  CAPTURE(tags);
  const Picture& frame = bytes == 1 ? grey : deep;
  expect_signal(analyze(video(frame, tags, bytes, chroma)), frame, 0, 1e-9, 2);
}

TEST_CASE_METHOD(Pictures, "NPY is read in each type, byte order and version") {
  const std::string order = GENERATE("<", ">");
  const Picture signs = mapped(grey, [](double x) { return x - 128; });
  int count = 0;
  for (const std::string type : {"u1", "u2", "u4", "u8", "i1", "i2", "i4", "i8", "f4", "f8"}) {
    CAPTURE(order, type);
    const Picture& p = type[0] == 'u' ? grey : signs;
    const std::string data = files::pack(p.samples, type[1] - '0', order == ">", type[0] == 'f');
    expect_signal(analyze(files::npy(order + type, "(35, 43)", data, false, 1 + count++ % 3)), p);
  }
  const Picture halves = mapped(signs, [](double x) {
    const int exponent = x == 0 ? 0 : std::ilogb(x);
    const double bits = (exponent + 14) * 1024 + std::ldexp(std::abs(x), 10 - exponent);
    return x == 0 ? 0 : bits + (x < 0 ? 32768 : 0);
  });
  const std::string data = files::pack(halves.samples, 2, order == ">");
  expect_signal(analyze(files::npy(order + "f2", "(35, 43)", data)), signs);
}

TEST_CASE_METHOD(Pictures, "NPY holds series or pictures, in either order") {
  std::vector<double> by_columns;
  for (std::size_t k = 0; k < 43 * 35; ++k) by_columns.push_back(grey(k % 35, k / 35));
  const auto bytes = [](const std::vector<double>& samples) {
    return files::pack(samples, 1, false);
  };
  expect_signal(analyze(files::npy("|u1", "(35, 43)", bytes(by_columns), true)), grey);
  const std::string pixels = bytes(files::interleave({grey, green, blue}));
  expect_signal(analyze(files::npy("|u1", "(35, 43, 3)", pixels)), colour);
  expect_signal(analyze(files::npy("|u1", "(9000,)", bytes(left.samples))), left);
  const std::string pairs = bytes(files::interleave({left, right}));
  expect_signal(analyze(files::npy("|u1", "(9000, 2)", pairs), "--array columns"), right, 1);
  expect_signal(analyze(files::npy("|u1", "(2, 9000)", pairs, true), "--array rows"), right, 1);
  warned(analyze(files::npy("|u1", "(9000, 2)", pairs)), "--array columns");
  expect_signal(analyze(files::npy("|u1", "(900, 10)", bytes(left.samples)), "--array across"),
                left);
}

TEST_CASE_METHOD(Pictures, "audio has a series in each channel") {
  const int format = GENERATE(SF_FORMAT_WAV | SF_FORMAT_PCM_16, SF_FORMAT_WAVEX | SF_FORMAT_FLOAT,
                              SF_FORMAT_AIFF | SF_FORMAT_PCM_24, SF_FORMAT_FLAC | SF_FORMAT_PCM_16);
  const Results results = analyze(files::audio({left, right}, format));
  expect_signal(results, left, 0);
  expect_signal(results, right, 1);
  CHECK(results.text("name", 1) == "data: channel 2");
}

TEST_CASE_METHOD(Pictures,
                 "each format gives the same from a pipe, and is refused when cut short") {
  std::vector<std::string> all{files::pnm("P5", {grey}),
                               files::pnm("P2", {grey}),
                               files::png({grey}),
                               files::jpeg({grey}),
                               files::jpeg({grey}, true),
                               video(grey, " Cmono", 1, 0),
                               files::npy("|u1", "(9000,)", files::pack(left.samples, 1, false))};
  for (const int container : {SF_FORMAT_WAV, SF_FORMAT_AIFF, SF_FORMAT_AU, SF_FORMAT_W64,
                              SF_FORMAT_RF64, SF_FORMAT_CAF, SF_FORMAT_NIST, SF_FORMAT_FLAC}) {
    all.push_back(files::audio({left}, container | SF_FORMAT_PCM_16));
  }
  all.push_back(files::audio({left}, SF_FORMAT_OGG | SF_FORMAT_VORBIS));
  for (const std::string& bytes : all) {
    CAPTURE(bytes.substr(0, 4));
    const shell::Folder folder;
    folder.write("wrong.CSV", bytes);
    const std::string piped = folder.check("cat wrong.CSV | xklt-analyze -");
    CHECK(folder.check("xklt-analyze wrong.CSV") == replaced(piped, "standard input", "wrong.CSV"));
    CHECK(folder.run("head -c -20 wrong.CSV | xklt-analyze -").status == 1);
    for (const std::size_t size : {std::size_t{30}, bytes.size() / 3, bytes.size() - 20}) {
      CAPTURE(size);
      expect_refusal(bytes.substr(0, size), "truncated");
    }
  }
}

TEST_CASE_METHOD(Pictures, "a cut that libsndfile hides is refused, or a note warns of it") {
  const std::string dump = files::audio({left}, SF_FORMAT_SDS | SF_FORMAT_PCM_16);
  expect_signal(analyze(dump), left);
  expect_refusal(dump.substr(0, 9000), "truncated");
  CHECK_THAT(analyze(files::audio({left}, SF_FORMAT_IRCAM | SF_FORMAT_PCM_16)).out,
             Catch::Contains("no check that it is whole"));
}

TEST_CASE_METHOD(Pictures, "a corrupt or foreign file is refused with its cause") {
  const std::string png = files::png({grey});
  expect_refusal(flipped(png, png.size() / 2), "the PNG is corrupt");
  expect_refusal(files::jpeg({grey}).replace(700, 2, "\xff\xd3"), "the JPEG is corrupt");
  expect_refusal(flipped(files::audio({left}, SF_FORMAT_FLAC | SF_FORMAT_PCM_16), 3000), "corrupt");
  expect_refusal(files::pnm("P5", {grey}, 100), "its header allows 100");
  expect_refusal(video(grey, " Cmono", 1, 5), "frame 2 does not start with FRAME");
  expect_refusal(video(grey, " C421", 1, 0), "colour space \"421\" is unknown");
  expect_refusal(files::npy("<c16", "(2,)", ""), "type \"<c16\"");
  expect_refusal(files::npy("<f8", "(-1,)", ""), "its shape");
  expect_refusal("", "it is empty");
  expect_refusal("PK\3\4\0\0"s, "save the data as CSV");
  expect_refusal(std::string(100, '\1'), "its format is unknown");
}

TEST_CASE_METHOD(Pictures, "a picture whose pixels are whole is read, whatever follows them") {
  const std::string jpeg = files::jpeg({grey});
  const std::string scan = jpeg.substr(0, jpeg.size() - 2);
  const std::string gain = analyze(jpeg).text("gain_db/dct");
  for (const std::string& bytes : {scan, scan + std::string(40, '\0') + "\xff\xd9"}) {
    const Results results = analyze(bytes);
    CHECK(results.err == "");
    CHECK(results.text("gain_db/dct") == gain);
  }
  CHECK(
      warned(analyze(scan + std::string(40, 'j') + "\xff\xd9"), "left over").text("gain_db/dct") ==
      gain);

  const std::string png = files::png({grey});
  expect_signal(analyze(png.substr(0, png.size() - 12)), grey);
  expect_signal(analyze(files::with_spare_bytes(png)), grey);
  expect_signal(analyze(files::pnm("P5", {grey}) + std::string(9, '\0')), grey);
}

TEST_CASE_METHOD(Pictures, "raw video is read in each pixel format, from a file or a pipe") {
  const auto [format, bytes, others] = GENERATE(table<std::string, int, int>({
      {"yuv420p", 1, 2 * 22 * 18},
      {"nv12", 1, 2 * 22 * 18},
      {"yuvj422p", 1, 2 * 22 * 35},
      {"yuva420p", 1, 2 * 22 * 18 + 43 * 35},
      {"gray", 1, 0},
      {"yuv444p16le", 2, 2 * 43 * 35},
      {"gray16be", 2, 0},
  }));
  CAPTURE(format);
  const Picture& p = bytes == 1 ? grey : deep;
  const std::string frame =
      files::pack(p.samples, bytes, format.ends_with("be")) + std::string(others * bytes, 'c');
  const shell::Folder folder;
  const std::string name = "clip_43x35_" + format + (format == "gray" ? ".gray" : ".yuv");
  folder.write(name, frame + frame);
  const std::string piped = " | xklt-analyze - --json --size 43x35 --pixel-format " + format;
  expect_signal(run_json(folder, "xklt-analyze --json " + name), p, 0, 1e-9, 2);
  expect_signal(run_json(folder, "cat " + name + piped), p, 0, 1e-9, 2);
  CHECK_THAT(folder.run("head -c -1 " + name + piped).err,
             Catch::Contains("no whole number of frames"));
}

TEST_CASE("raw video that does not fit its size or its depth is refused, with the flag") {
  Picture p = direct::field(32, 32, 0.9, 0.9);
  for (double& x : p.samples) x = 4 * x + std::fmod(x * x, 3);
  const std::string frame = files::pack(p.samples, 2, false) + std::string(1024, '\1');
  expect_signal(analyze(frame, "", "clip_32x32_50fps_10bit_420.yuv"), p);
  CHECK_THAT(analyze(frame, "", "clip.yuv").err, Catch::Contains("give --size"));
  expect_refusal(frame, "such as yuv420p10le", "--size 32x32");
  expect_refusal(frame, "passes the 9 bits", "--size 32x32 --pixel-format yuv420p9le");
  expect_refusal(frame + frame + "cut", "2 and 3 bytes over",
                 "--size 32x32 --pixel-format yuv420p10le");
}

TEST_CASE("a raw file is read by its name only where that leaves no doubt") {
  const Picture p = direct::field(32, 32, 0.9, 0.9);
  const std::string luma = files::pack(p.samples, 1, false);
  const std::string frame = luma + std::string(512, '\1');
  for (const char* name : {"a_32x32.rgb", "a_32x32_rgb24.raw", "a_32x32_f32.bin", "a_32x32.raw",
                           "a_32x32_16bit.bin", "a_32x32_uyvy.yuv"}) {
    CAPTURE(name);
    const Results results = analyze(frame + frame, "", name);
    CHECK(results.status == 1);
    CHECK_THAT(results.err, Catch::Contains("give --pixel-format"));
    expect_signal(analyze(frame, "--pixel-format yuv420p", name), p);
  }
  expect_signal(analyze(frame + frame, "", "a_32x32_400_frames.yuv"), p, 0, 1e-9, 2);
  expect_signal(analyze(luma, "", "a_32x32_8bit_400.yuv"), p);
  expect_signal(analyze(luma, "", "a_32x32_gray.raw"), p);
  expect_signal(warned(analyze(luma, "", "a_32x32_400.yuv"), "\"400\" in its name"), p);
  expect_signal(warned(analyze(frame, "", "gray_32x32.yuv"), "\"gray\" in its name"), p);
}

TEST_CASE_METHOD(Pictures, "an array whose shape is ambiguous says so, and a flag settles it") {
  const std::string planes = files::array({grey, green, blue});
  CHECK(warned(analyze(planes), "--array rgb").number("blocks") == 3 * 20);
  expect_signal(analyze(planes, "--array rgb"), colour);
  const Picture tile = direct::field(4, 4, 0.5, 0.5);
  const std::string tiles = files::array(std::vector(64, tile));
  CHECK(warned(analyze(tiles, "-n 4"), "--array blocks").number("rho/1") ==
        Approx(direct::lag1(tile)[1]));
  CHECK(analyze(tiles, "-n 4 --array frames").err == "");
  CHECK(analyze(tiles, "-n 4 --array picture").number("samples") == 64 * 4);
}

TEST_CASE_METHOD(Pictures, "a flag that does not apply to a file draws a warning") {
  for (const std::string flag : {"--array rows", "--column a", "--by a", "--missing 0", "--header",
                                 "--delimiter tab", "--size 8x8", "--pixel-format gray"}) {
    const std::string name = flag.substr(0, flag.find(' '));
    expect_signal(warned(analyze(files::png({grey}), flag), name + " does not apply to a PNG"),
                  grey);
  }
  warned(analyze("1\n5\n2\n", "--size 1x2"), "--size does not apply to a table");
  warned(analyze(files::array({left}), "--array picture"), "does not apply to one series");
  warned(analyze(files::array({grey, green}), "--array blocks -n 4"), "-n does not apply");
}

TEST_CASE("a well-known format that is not read is named") {
  const std::string zeros(200, '\0');
  expect_refusal("MATLAB 5.0 MAT-file, Platform: posix" + zeros, "a MATLAB MAT-file");
  expect_refusal("BM" + zeros.substr(0, 12) + '(' + zeros, "a BMP picture");
  expect_refusal("P7\nWIDTH 2\nHEIGHT 1\nDEPTH 1\nMAXVAL 255\nENDHDR\nab", "a PAM picture");
  expect_refusal("\x1a\x45\xdf\xa3" + zeros, "\n  ffmpeg -i data ");
  CHECK(analyze("BMI,CDF\n21,1\n25,3\n23,2\n").signals() == 2);
}

TEST_CASE_METHOD(Pictures, "a JPEG may have 500 scans, and no more") {
  std::string jpeg = files::jpeg({grey}, true);
  const std::size_t start = jpeg.find("\xff\xda");
  jpeg[start + 9] = 0;  // A scan that holds all the bits of its coefficients may be repeated.
  const std::string scan = jpeg.substr(start, jpeg.find("\xff\xc4", start) - start);
  jpeg = jpeg.substr(0, start) + replaced(std::string(500, 's'), "s", scan);
  CHECK(analyze(jpeg + "\xff\xd9").status == 0);
  expect_refusal(jpeg + scan + "\xff\xd9", "the limit of 500 scans");
}

TEST_CASE_METHOD(Pictures, "a file one byte past its limit is refused unread") {
  const shell::Folder folder;
  folder.write("picture", files::jpeg({grey}));
  folder.write("text", std::string(5000, '1'));
  folder.check("truncate -s 1073741825 picture; truncate -s 536870913 text");
  CHECK_THAT(folder.run("ulimit -d 8000; xklt-analyze picture text").err,
             Catch::Contains("limit of 1 GiB") && Catch::Contains("limit of 512 MiB"));
}

TEST_CASE_METHOD(Pictures, "a header at a limit is believed, and one just past it is refused") {
  for (const auto& [size, cause] : {std::pair{"65536 2048", "truncated"},
                                    {"65537 1", "the limit is 65536 a side"},
                                    {"1 65537", "the limit is 65536 a side"},
                                    {"16384 8193", "134217728 in all"},
                                    {"4294967296 4294967296", "the limit"},
                                    {"0 8", "0x8"}}) {
    CAPTURE(size);
    expect_refusal("P5 "s + size + " 255\n", cause);
    expect_refusal("YUV4MPEG2 W" + replaced(size, " ", " H") + "\nFRAME\n", cause);
  }
  expect_refusal(files::png({direct::series(65537, 0)}), "the limit is 65536 a side");
  std::string jpeg = files::jpeg({grey});
  expect_refusal(jpeg.replace(jpeg.find("\xff\xc0") + 5, 4, "\x20\x01\x40\x00"s), "16384x8193");
  expect_refusal(files::npy("<f8", "(268435456,)", ""), "truncated");
  expect_refusal(files::npy("<f8", "(268435457,)", ""), "the limit of 2 GiB");
  expect_refusal(files::npy("<f8", "(4294967296, 4294967296)", ""), "the limit of 2 GiB");
  expect_refusal(files::pnm("P5", {grey}), "at most 64", "-n 65");
}
