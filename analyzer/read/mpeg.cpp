// MPEG audio through libmpg123, which is fed every byte and so needs no stated length.
#include <mpg123.h>

#include <algorithm>
#include <cstring>
#include <memory>

#include "read/channels.hpp"

namespace analyzer {
namespace {

using Decoder = std::unique_ptr<mpg123_handle, void (*)(mpg123_handle*)>;

Decoder open_decoder() {
  mpg123_init();
  Decoder decoder(mpg123_new(nullptr, nullptr), mpg123_delete);
  if (!decoder) throw std::bad_alloc();
  mpg123_param(decoder.get(), MPG123_ADD_FLAGS, MPG123_QUIET | MPG123_FORCE_FLOAT, 0);
  mpg123_param(decoder.get(), MPG123_RESYNC_LIMIT, -1, 0);  // Tags stand between joined files.
  if (mpg123_open_feed(decoder.get()) != MPG123_OK) throw std::bad_alloc();
  return decoder;
}

struct Totals {
  std::uint64_t samples = 0;  ///< In each channel.
  std::uint64_t stated = 0;   ///< By a Xing or Info frame, for the first file of several.
  std::uint64_t frame_bytes = 0;
  int channels = 0;
};

/// Decodes what has been fed.
void drain(mpg123_handle* decoder, Channels& channels, Totals& totals) {
  std::vector<float> decoded;
  std::vector<double> samples;
  while (true) {
    unsigned char* audio = nullptr;
    std::size_t bytes = 0;
    const int status = mpg123_decode_frame(decoder, nullptr, &audio, &bytes);
    if (status == MPG123_NEED_MORE || status == MPG123_DONE) return;
    if (status == MPG123_NEW_FORMAT) {
      if (totals.channels == 0) totals.stated = std::max<off_t>(0, mpg123_length(decoder));
      long rate = 0;
      int encoding = 0;
      mpg123_getformat(decoder, &rate, &totals.channels, &encoding);
      if (encoding != MPG123_ENC_FLOAT_32) refuse("this libmpg123 cannot decode to floats");
      channels.start_stream(totals.channels, rate);
      continue;
    }
    if (status != MPG123_OK || totals.channels == 0) {
      refuse("the audio is corrupt (libmpg123: {})", mpg123_strerror(decoder));
    }
    if (mpg123_frameinfo frame{}; mpg123_info(decoder, &frame) == MPG123_OK) {
      totals.frame_bytes += frame.framesize;
    }
    if (bytes == 0) continue;
    decoded.resize(bytes / sizeof(float));
    std::memcpy(decoded.data(), audio, bytes);
    samples.assign(decoded.begin(), decoded.end());
    channels.add(samples);
    totals.samples += samples.size() / totals.channels;
  }
}

}  // namespace

void read_mpeg(Input& input, Channels& channels, const Remarks& remarks) {
  const Decoder decoder = open_decoder();
  const std::uint64_t start = input.position();
  Totals totals;
  while (input.peek() != EOF) {
    const std::string bytes = input.read_up_to(1 << 16);
    if (mpg123_feed(decoder.get(), reinterpret_cast<const unsigned char*>(bytes.data()),
                    bytes.size()) != MPG123_OK) {
      throw std::bad_alloc();
    }
    drain(decoder.get(), channels, totals);
  }
  if (totals.samples < totals.stated) {
    refuse("the audio is truncated or corrupt: it has {} of its {} samples", totals.samples,
           totals.stated);
  }
  // Any bytes hold a false frame here and there. A tag and the frame with the length are small.
  const std::uint64_t bytes = input.position() - start;
  const std::uint64_t unread = bytes - std::min(bytes, totals.frame_bytes);
  if (totals.samples == 0) refuse("the audio is truncated, or {}", unknown_format);
  if (unread > 4096 || unread > totals.frame_bytes) {
    remarks.warn(fmt::format("{} of its {} bytes are not read as sound: they are tags, or damaged.",
                             unread, bytes));
  }
  if (totals.samples > totals.stated) remarks.note(unchecked_audio);
}

}  // namespace analyzer
