// Tells a file's format from its first bytes. Its name counts only for raw video, which has no
// mark.
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cctype>

#include "console/encoding.hpp"
#include "read/foreign.hpp"
#include "read/readers.hpp"

namespace analyzer {
namespace {

using namespace std::string_view_literals;

struct Format {
  const char* name;
  void (*read)(Input&, const ReadOptions&, const Sink&);
  std::string_view flags = "";  ///< Those that it takes, each with a space after it.
};

constexpr std::string_view flags_of_all = "-n --kind --rho --json --html --save-covariance ";

constexpr Format png_format{"a PNG picture", read_png};
constexpr Format jpeg_format{"a JPEG picture", read_jpeg};
constexpr Format pnm_format{"a PGM or PPM picture", read_pnm};
constexpr Format y4m_format{"a Y4M video", read_y4m};
constexpr Format raw_format{"raw video", read_raw, "--size --pixel-format "};
constexpr Format audio_format{"audio", read_audio};
constexpr Format npy_format{"an NPY array", read_npy, "--array --missing "};
constexpr Format table_format{
    "a table", read_table,
    "--array --missing --column --by --delimiter --decimal --header --empty-rows "};

bool has_audio_magic(std::string_view head) {
  constexpr std::array magics{"RIFF"sv,  "RIFX"sv,  "RF64"sv,   "riff"sv, "FORM"sv,
                              "fLaC"sv,  "OggS"sv,  ".snd"sv,   "caff"sv, "ID3\2"sv,
                              "ID3\3"sv, "ID3\4"sv, "MATLAB "sv};
  return std::ranges::any_of(magics, [&](auto magic) { return head.starts_with(magic); });
}

/// Text with a few stray bytes, which the reader of tables will point out.
bool is_mostly_ascii(std::string_view head) {
  const auto plain = [](unsigned char c) { return (c >= ' ' && c < 0x7f) || std::isspace(c); };
  return 10 * std::size_t(std::ranges::count_if(head, plain)) > 9 * head.size() &&
         head.find_first_of("\r\n") != head.npos;
}

/// Pixels that are never dark pass for text, but not for lines with digits.
bool has_lines_of_text(std::string_view head) {
  if (!is_text(head)) return false;
  const std::string text = decode(std::string(head));
  return text.find('\n') != text.npos && text.find_first_of("0123456789") != text.npos;
}

/// Whole numbers, one in each line, under a name such as P2: a picture or a column.
bool may_be_column(std::string_view head) {
  return is_pnm(head) && head.find_first_not_of("0123456789-\r\n", 2) == head.npos;
}

const Format& detect(const Input& input, const ReadOptions& options) {
  const std::string_view head = input.head();
  const bool raw = options.size || options.pixel_format || has_raw_suffix(options.path);
  if (head.starts_with("\x89PNG")) return png_format;
  if (head.starts_with(raw ? "\xff\xd8\xff" : "\xff\xd8")) return jpeg_format;
  if (head.starts_with("YUV4MPEG2")) return y4m_format;
  if (head.starts_with("\x93NUMPY")) return npy_format;
  if (may_be_column(head) && options.form.header) return table_format;
  if (is_pnm(head) && head[1] != '1' && head[1] != '4') return pnm_format;
  if (head.starts_with("NIST_1A")) return audio_format;
  refuse_foreign(head, options.path);
  if (has_audio_magic(head) && !is_text(head)) return audio_format;
  if (has_lines_of_text(head)) return table_format;
  if (raw) return raw_format;
  refuse_weakly_marked(head, options.path);
  if (is_mostly_ascii(head)) return table_format;
  const bool may_be_mpeg = head.starts_with('\xff');
  if (has_size_in_name(options.path) && !may_be_mpeg) return raw_format;
  if (is_text(head)) return table_format;
  // A pipe is copied to disk for libsndfile, which is worth it only for a known start.
  if (!input.size() && !may_be_mpeg) refuse("{}", unknown_format);
  return audio_format;
}

std::string describe(const Wild& wild, bool takes_missing) {
  std::vector<std::string> values;
  std::string flags;
  for (const auto& [value, count] : wild.values) {
    values.push_back(fmt::format("{:.10g}, which stands {},", value,
                                 count == 1 ? "once" : fmt::format("{} times", count)));
    flags += fmt::format(" --missing {}", value);
  }
  const bool one = values.size() == 1;
  std::string text =
      fmt::format(fmt::runtime(one ? "The value {} lies far from all others and makes {:.0f}% of "
                                     "the variance. It rules the figures."
                                   : "The values {} lie far from all others and make {:.0f}% of "
                                     "the variance. They rule the figures."),
                  fmt::join(values, " and "), 100 * wild.share);
  if (!takes_missing) return text;
  return fmt::format("{} If {} a gap or an error, give{}.", text, one ? "it marks" : "each marks",
                     flags);
}

void read_as(const Format& format, Input& input, const ReadOptions& options, const Sink& sink) {
  const auto takes = [&](const std::string& flag) {
    return fmt::format(" {}{}", flags_of_all, format.flags).find(' ' + flag + ' ') != flag.npos;
  };
  for (const std::string& flag : options.flags) {
    if (takes(flag)) continue;
    sink.warn(fmt::format("{} does not apply to {}, and is ignored.", flag, format.name));
  }
  Sink checked = sink;
  checked.signal = [&](Signal signal) {
    // In a picture or a sound, a value that fills so much is a background or a silence.
    const auto& wild = signal.statistics.wild;
    if (wild && (takes("--missing") || wild->part <= 0.1)) {
      signal.warnings.push_back(describe(*wild, takes("--missing")));
    }
    sink.signal(std::move(signal));
  };
  format.read(input, options, checked);
}

void read_detected(Input& input, const ReadOptions& options, const Sink& sink) {
  try {
    read_as(detect(input, options), input, options, sink);
  } catch (const std::runtime_error& error) {
    if (options.form.header || !may_be_column(input.head())) throw;
    refuse("{}. If it is a table with a column named {}, give --header", error.what(),
           input.head().substr(0, 2));
  }
}

}  // namespace

void read_any(Input& input, const ReadOptions& options, const Sink& sink) {
  const std::string_view head = input.head();
  if (head.empty()) refuse("it is empty");
  // A plain picture is text, and may have been saved in any encoding.
  if (is_pnm(head) || !is_text(head) || !is_pnm(decode(std::string(head)))) {
    return read_detected(input, options, sink);
  }
  Input plain = Input::of_bytes(read_text(input));
  read_detected(plain, options, sink);
}

}  // namespace analyzer
