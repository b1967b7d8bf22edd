// Whatever libsndfile reads, with a series in each channel.
#include <sndfile.h>

#include <algorithm>
#include <array>
#include <charconv>

#include "read/readers.hpp"

namespace analyzer {
namespace {

using namespace std::string_view_literals;

/// No exception may pass through libsndfile, so the first one waits here.
struct Stream {
  Input& input;
  std::string failure = {};
  bool ran_out = false;  ///< A read asked for more than the file has.

  template <typename Call>
  static sf_count_t guard(void* user, sf_count_t on_failure, Call call) {
    auto& self = *static_cast<Stream*>(user);
    try {
      return sf_count_t(call(self.input));
    } catch (const std::exception& error) {
      if (self.failure.empty()) self.failure = error.what();
      return on_failure;
    }
  }
};

SF_VIRTUAL_IO stream_calls() {
  SF_VIRTUAL_IO calls{};
  calls.get_filelen = [](void* user) {
    return Stream::guard(user, -1, [](Input& input) { return input.size().value_or(0); });
  };
  calls.tell = [](void* user) {
    return Stream::guard(user, -1, [](Input& input) { return input.position(); });
  };
  calls.read = [](void* bytes, sf_count_t count, void* user) {
    const sf_count_t done =
        Stream::guard(user, 0, [&](Input& input) { return input.read(bytes, count); });
    static_cast<Stream*>(user)->ran_out |= done < count;
    return done;
  };
  calls.seek = [](sf_count_t offset, int whence, void* user) {
    return Stream::guard(user, -1, [&](Input& input) -> sf_count_t {
      const std::uint64_t origin = whence == SEEK_SET   ? 0
                                   : whence == SEEK_CUR ? input.position()
                                                        : input.size().value_or(0);
      const auto target = sf_count_t(origin + offset);
      if (target < 0) return -1;
      input.seek(target);
      return target;
    });
  };
  return calls;
}

std::uint64_t number_after(std::string_view line, std::string_view label) {
  const std::size_t at = line.find(label);
  std::uint64_t value = 0;
  if (at != std::string_view::npos) {
    std::from_chars(line.data() + at + label.size(), line.data() + line.size(), value);
  }
  return value;
}

/// libsndfile opens a truncated file as a shorter one. Only its log tells, in lines such as
/// "data : 8000 (should be 3956)".
void check_log(SNDFILE* file, bool piped) {
  std::array<char, 16384> buffer{};
  sf_command(file, SFC_GET_LOG_INFO, buffer.data(), buffer.size());
  for (std::string_view log = buffer.data(); !log.empty();) {
    std::string_view line = log.substr(0, log.find('\n'));
    log.remove_prefix(std::min(log.size(), line.size() + 1));
    line.remove_prefix(std::min(line.size(), line.find_first_not_of(' ')));
    const auto starts = [&](std::initializer_list<std::string_view> labels) {
      return std::ranges::any_of(labels, [&](auto label) { return line.starts_with(label); });
    };
    const auto has = [&](std::string_view words) { return line.find(words) != line.npos; };

    if (starts({"***", "Seems"}) && has("truncated")) refuse("the audio is truncated");
    if (starts({"Ogg"}) && has("hole")) refuse("the audio is corrupt: an Ogg page is damaged");
    const bool container = starts({"RIFF :", "RIFX :", "riff :", "Riff size :", "FORM :"});
    if (!has("(should be ") ||
        !(container || starts({"data :", "SSND :", "BODY :", "Data Size"}))) {
      continue;
    }
    const std::uint64_t claimed = number_after(line, ": ");
    const std::uint64_t present = number_after(line, "(should be ");
    // A writer that cannot seek leaves a placeholder, and some count the container's own 8 bytes.
    const bool open_ended = claimed == 0xffffffff || (piped && claimed >= 0x7f000000);
    if (!open_ended && claimed > present + (container ? 8 : 0)) {
      refuse("the audio is truncated: its header claims {} bytes, and {} follow", claimed, present);
    }
  }
}

/// An Ogg file states no length, but its last whole page must bear the flag that ends a stream.
/// A page is a header of 27 bytes, the last of which counts the bytes of segment sizes after it.
void check_ogg_end(Input& input) {
  constexpr std::uint64_t tail_bytes = 1 << 17;  // Two pages of the largest size.
  input.seek(std::max(input.size().value_or(0), tail_bytes) - tail_bytes);
  const std::string tail = input.read_up_to(tail_bytes);
  const auto byte = [&](std::size_t k) { return k < tail.size() ? std::uint8_t(tail[k]) : 0; };
  const std::size_t page = tail.rfind(std::string_view("OggS\0", 5));
  if (page != std::string::npos) {
    const std::size_t segments = byte(page + 26);
    std::size_t end = page + 27 + segments;
    for (std::size_t k = 0; k < segments; ++k) end += byte(page + 27 + k);
    if (end <= tail.size() && (byte(page + 5) & 4) != 0) return input.seek(0);
  }
  refuse("the audio is truncated: its last Ogg page is cut or missing");
}

/// Whether a Xing or Info frame states the length of an MP3, which is otherwise an estimate.
bool has_length_frame(std::string_view head) {
  return head.find("Xing\0\0\0"sv) != head.npos || head.find("Info\0\0\0"sv) != head.npos;
}

/// Whether one of the checks here finds a cut in this file.
bool shows_cuts(const SF_INFO& info, std::string_view head) {
  constexpr std::array checked{SF_FORMAT_WAV,  SF_FORMAT_WAVEX, SF_FORMAT_RF64, SF_FORMAT_W64,
                               SF_FORMAT_AIFF, SF_FORMAT_AU,    SF_FORMAT_CAF,  SF_FORMAT_NIST,
                               SF_FORMAT_FLAC, SF_FORMAT_OGG,   SF_FORMAT_SDS};
  const int format = info.format & SF_FORMAT_TYPEMASK;
  if (format == SF_FORMAT_MPEG) return has_length_frame(head);
  return std::ranges::find(checked, format) != checked.end();
}

/// The samples in each channel that the file promises, or 0.
std::uint64_t stated_length(const SF_INFO& info, std::string_view head) {
  const int format = info.format & SF_FORMAT_TYPEMASK;
  if (format == SF_FORMAT_NIST) return number_after(head, "sample_count -i ");
  const bool estimated = format == SF_FORMAT_MPEG && !has_length_frame(head);
  return estimated || info.frames == SF_COUNT_MAX ? 0 : info.frames;
}

void read_seekable(Input& input, bool piped, const ReadOptions& options, const Sink& sink) {
  if (input.head().starts_with("OggS")) check_ogg_end(input);
  Stream stream{input};
  SF_VIRTUAL_IO calls = stream_calls();
  SF_INFO info{};
  const std::unique_ptr<SNDFILE, int (*)(SNDFILE*)> file(
      sf_open_virtual(&calls, SFM_READ, &info, &stream), sf_close);
  const auto check_errors = [&] {
    if (!stream.failure.empty()) refuse("{}", stream.failure);
    const int error = sf_error(file.get());
    if (error == SF_ERR_UNRECOGNISED_FORMAT) refuse("{}", unknown_format);
    if (error != SF_ERR_NO_ERROR || !file) {
      refuse("the audio is truncated, corrupt or of an unknown kind (libsndfile: {})",
             sf_strerror(file.get()));
    }
  };
  check_errors();
  check_log(file.get(), piped);

  const std::size_t channels = info.channels;
  constexpr sf_count_t frames_at_once = 4096;
  std::vector<Moments> moments(channels, Moments(options.blocks, Shape::series));
  std::vector<double> interleaved(frames_at_once * channels);
  std::vector<double> samples;
  std::uint64_t total = 0;
  stream.ran_out = false;
  do {
    const sf_count_t frames = sf_readf_double(file.get(), interleaved.data(), frames_at_once);
    check_errors();
    total += frames;
    samples.resize(frames);
    for (std::size_t c = 0; c < channels; ++c) {
      for (std::size_t k = 0; k < samples.size(); ++k) samples[k] = interleaved[k * channels + c];
      moments[c].add(samples);
    }
  } while (!samples.empty());
  check_log(file.get(), piped);
  // libsndfile makes up the samples that a MIDI sample dump lacks.
  if (stream.ran_out && (info.format & SF_FORMAT_TYPEMASK) == SF_FORMAT_SDS)
    refuse("the audio is truncated");

  if (const std::uint64_t stated = stated_length(info, input.head()); total < stated) {
    refuse("the audio is truncated or corrupt: it has {} of its {} samples", total, stated);
  }
  if (!shows_cuts(info, input.head())) {
    sink.note("Audio of this kind is read to its end, with no check that it is whole.");
  }
  for (std::size_t c = 0; c < channels; ++c) {
    sink.signal({channels == 1 ? "" : fmt::format("channel {}", c + 1),
                 fmt::format("audio, {} samples at {} Hz", total, info.samplerate),
                 std::move(moments[c]).finish()});
  }
}

}  // namespace

void read_audio(Input& input, const ReadOptions& options, const Sink& sink) {
  if (input.size()) return read_seekable(input, false, options, sink);
  Input copy = input.spool();
  read_seekable(copy, true, options, sink);
}

}  // namespace analyzer
