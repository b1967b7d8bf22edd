#include <sndfile.h>

#include <algorithm>
#include <cmath>

#include "files.hpp"
#include "results.hpp"
#include "support/catch.hpp"

namespace {

struct Sounds {
  direct::Picture first = direct::series(9000, 0.9);
  direct::Picture second = direct::series(20000, 0.9, 2);
};

}  // namespace

TEST_CASE_METHOD(Sounds, "joined files of sound are read whole") {
  const int format = GENERATE(SF_FORMAT_WAV | SF_FORMAT_PCM_16, SF_FORMAT_FLAC | SF_FORMAT_PCM_16,
                              SF_FORMAT_OGG | SF_FORMAT_VORBIS);
  const std::string start = files::audio({first}, format);
  const Results joined = analyze(start + files::audio({second}, format));
  CHECK(joined.number("samples") == 29000);
  if ((format & SF_FORMAT_SUBMASK) == SF_FORMAT_PCM_16) {
    direct::Picture both = first;
    both.samples.push_back(NAN);
    both.samples.insert(both.samples.end(), second.samples.begin(), second.samples.end());
    both.width = both.samples.size();
    expect_signal(joined, both);
  }

  const Results parts = analyze(start + files::audio({second, second}, format, 8000));
  CHECK(parts.number("samples", 0) == 9000);
  CHECK(parts.number("samples", 2) == 20000);
  CHECK(parts.text("name", 2) == "data: part 2, channel 2");
  expect_refusal(start + start.substr(0, start.size() - 20), "truncated");
}

TEST_CASE_METHOD(Sounds, "a WAV file that a pipe left without its length is read to its end") {
  std::string wav = files::audio({first}, SF_FORMAT_WAV | SF_FORMAT_PCM_16);
  wav.replace(4, 4, files::pack({0x7ffff024}, 4, false));
  wav.replace(40, 4, files::pack({0x7ffff000}, 4, false));
  const Results results = analyze(wav);
  expect_signal(results, first);
  CHECK_THAT(results.out, Catch::Contains("no check that it is whole"));
}

TEST_CASE_METHOD(Sounds, "an MP3 is read whole, with or without its length, and when joined") {
  constexpr int format = 0x230000 | 0x82;  // MPEG layer III, which libsndfile has from 1.1 on.
  // Silence takes few bits, so the first frame's rate is no guide to the length.
  std::fill(second.samples.begin() + 3000, second.samples.end(), 128);
  const std::string mp3 = files::audio({second}, format);
  CHECK(analyze(mp3).number("samples") == 20000);
  expect_refusal(mp3.substr(0, mp3.size() - 200), "truncated");

  // With no word of the encoder's delay and padding, a few frames of 576 more are heard.
  const std::string unstated =
      replaced(replaced(mp3, "Xing", std::string(4, '\0')), "Info", "none");
  CHECK(analyze(unstated).number("samples") == Approx(21500).margin(1500));
  const Results joined = analyze(mp3 + files::audio({first}, format));
  CHECK(joined.err == "");
  CHECK(joined.number("samples") == Approx(31000).margin(2000));
  warned(analyze(mp3 + std::string(9000, 'x')), "are not read as sound");
}
