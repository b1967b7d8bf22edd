// Whatever libsndfile reads, with a series in each channel.
#include <sndfile.h>

#include <algorithm>
#include <array>
#include <charconv>

#include "read/channels.hpp"
#include "read/streams.hpp"

namespace analyzer {
namespace {

/// A part of the input, which libsndfile sees as a whole file. No exception may pass through
/// libsndfile, so the first one waits here.
struct Stream {
  Input& input;
  ByteRange range;
  std::string failure = {};
  bool ran_out = false;  ///< A read asked for more than there is.

  [[nodiscard]] sf_count_t size() const { return sf_count_t(range.end - range.start); }
  [[nodiscard]] sf_count_t position() const { return sf_count_t(input.position() - range.start); }

  template <typename Call>
  static sf_count_t guard(void* user, sf_count_t on_failure, Call call) {
    auto& self = *static_cast<Stream*>(user);
    try {
      return call(self);
    } catch (const std::exception& error) {
      if (self.failure.empty()) self.failure = error.what();
      return on_failure;
    }
  }
};

SF_VIRTUAL_IO stream_calls() {
  SF_VIRTUAL_IO calls{};
  calls.get_filelen = [](void* user) { return static_cast<Stream*>(user)->size(); };
  calls.tell = [](void* user) { return static_cast<Stream*>(user)->position(); };
  calls.read = [](void* bytes, sf_count_t count, void* user) {
    return Stream::guard(user, 0, [&](Stream& stream) {
      const sf_count_t left = std::max<sf_count_t>(0, stream.size() - stream.position());
      const auto done = sf_count_t(stream.input.read(bytes, std::min(count, left)));
      stream.ran_out |= done < count;
      return done;
    });
  };
  calls.seek = [](sf_count_t offset, int whence, void* user) {
    return Stream::guard(user, -1, [&](Stream& stream) -> sf_count_t {
      const std::uint64_t origin = whence == SEEK_SET   ? 0
                                   : whence == SEEK_CUR ? stream.position()
                                                        : stream.size();
      const auto target = sf_count_t(origin + offset);
      if (target < 0) return -1;
      stream.input.seek(stream.range.start + target);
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
/// "data : 8000 (should be 3956)". Returns whether the header leaves the length open.
bool check_log(SNDFILE* file) {
  bool open_ended = false;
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
    // A writer that cannot seek leaves a placeholder: all ones, or close to 2 GiB.
    const bool placeholder =
        claimed == 0xffffffff || (claimed >= 0x7f000000 && claimed < 0x80001000);
    open_ended |= placeholder;
    // Some count the container's own 8 bytes.
    if (!placeholder && claimed > present + (container ? 8 : 0)) {
      refuse("the audio is truncated: its header claims {} bytes, and {} follow", claimed, present);
    }
  }
  return open_ended;
}

/// Whether one of the checks here finds a cut in a file of this format.
bool shows_cuts(int format) {
  constexpr std::array checked{SF_FORMAT_WAV,  SF_FORMAT_WAVEX, SF_FORMAT_RF64, SF_FORMAT_W64,
                               SF_FORMAT_AIFF, SF_FORMAT_AU,    SF_FORMAT_CAF,  SF_FORMAT_NIST,
                               SF_FORMAT_FLAC, SF_FORMAT_OGG,   SF_FORMAT_SDS};
  return std::ranges::find(checked, format) != checked.end();
}

/// The samples in each channel that the file promises, or 0.
std::uint64_t stated_length(const SF_INFO& info, std::string_view head) {
  const int format = info.format & SF_FORMAT_TYPEMASK;
  if (format == SF_FORMAT_NIST) return number_after(head, "sample_count -i ");
  return info.frames == SF_COUNT_MAX ? 0 : info.frames;
}

/// Returns whether a cut in the stream would have shown.
bool read_stream(Stream stream, Channels& channels, const Remarks& remarks) {
  stream.input.seek(stream.range.start);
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
  const int format = info.format & SF_FORMAT_TYPEMASK;
  if (format == SF_FORMAT_MPEG) {  // Something stands before its first frame.
    stream.input.seek(0);
    read_mpeg(stream.input, channels, remarks);
    return true;
  }
  check_log(file.get());

  constexpr sf_count_t frames_at_once = 4096;
  std::vector<double> interleaved(frames_at_once * info.channels);
  channels.start_stream(info.channels, info.samplerate);
  std::uint64_t total = 0;
  stream.ran_out = false;
  for (sf_count_t frames = 1; frames > 0; total += frames) {
    frames = sf_readf_double(file.get(), interleaved.data(), frames_at_once);
    check_errors();
    channels.add(std::span(interleaved).first(frames * info.channels));
  }
  const bool open_ended = check_log(file.get());
  // libsndfile makes up the samples that a MIDI sample dump lacks.
  if (stream.ran_out && format == SF_FORMAT_SDS) refuse("the audio is truncated");
  if (const std::uint64_t stated = stated_length(info, stream.input.head()); total < stated) {
    refuse("the audio is truncated or corrupt: it has {} of its {} samples", total, stated);
  }
  return shows_cuts(format) && !open_ended;
}

void read_seekable(Input& input, const ReadOptions& options, const Sink& sink) {
  Channels channels(options.blocks, sink);
  if (seek_mpeg_frame(input)) {
    read_mpeg(input, channels, sink);
  } else {
    bool checked = true;
    for (const ByteRange range : find_streams(input, sink)) {
      checked &= read_stream({input, range}, channels, sink);
    }
    if (!checked) sink.note(unchecked_audio);
  }
  channels.finish();
}

}  // namespace

void read_audio(Input& input, const ReadOptions& options, const Sink& sink) {
  if (input.size()) return read_seekable(input, options, sink);
  Input copy = input.spool();
  read_seekable(copy, options, sink);
}

}  // namespace analyzer
