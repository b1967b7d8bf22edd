// Raw video: frames with no header. Their size and format come from flags or from the file's name.
#include <algorithm>
#include <array>
#include <cctype>

#include "console/table/cell.hpp"
#include "read/picture.hpp"
#include "read/readers.hpp"

namespace analyzer {
namespace {

/// The runs of letters and digits in the last part of a path, in small letters.
std::vector<std::string> words_of(std::string_view path) {
  std::vector<std::string> words(1);
  for (const unsigned char c : lower_case(path.substr(path.rfind('/') + 1))) {
    if (std::isalnum(c)) {
      words.back() += char(c);
    } else {
      words.emplace_back();
    }
  }
  return words;
}

/// As in clip_176x144.yuv, clip1920x1080p50.yuv or foreman_cif.yuv.
std::optional<FrameSize> size_in_name(std::string_view path) {
  constexpr const char* digits = "0123456789";
  std::optional<FrameSize> standard;
  for (const std::string& word : words_of(path)) {
    for (std::size_t x = word.find('x', 1); x != word.npos; x = word.find('x', x + 1)) {
      const std::size_t start = word.find_last_not_of(digits, x - 1) + 1;
      const auto size =
          parse_size(word.substr(start, word.find_first_not_of(digits, x + 1) - start));
      if (size) return size;
    }
    if (word == "qcif") standard = {176, 144};
    if (word == "cif") standard = {352, 288};
    if (word == "4cif") standard = {704, 576};
  }
  return standard;
}

/// As in clip_yuv422p10le.yuv, clip.gray, or the clip_10bit_444.yuv of the standards bodies.
std::optional<PixelFormat> format_in_name(std::string_view path) {
  std::string sampling;
  std::string depth;
  for (const std::string& word : words_of(path)) {
    if (auto format = parse_pixel_format(word); format && word != "gray") return format;
    for (const std::string_view known : {"400", "420", "422", "444"}) {
      if (!word.ends_with(known) && word != fmt::format("{}p", known)) continue;
      const bool alone = word.size() <= 4 || word == fmt::format("yuv{}", known);
      if (alone && (word.size() == 3 || !starts_with_digit(word) || word.ends_with('p'))) {
        sampling = known == "400" ? "gray" : fmt::format("yuv{}p", known);
      }
    }
    const std::string_view unit =
        std::string_view(word).substr(std::min<std::size_t>(2, word.size()));
    if (word.starts_with('1') && (unit == "b" || unit == "bit" || unit == "bits")) {
      depth = word.substr(0, 2) + "le";
    }
  }
  if (words_of(path).back() == "gray") sampling = "gray";
  if (sampling.empty() && depth.empty()) return std::nullopt;
  return parse_pixel_format((sampling.empty() ? "yuv420p" : sampling) + depth);
}

/// Samples of two bytes, read as single ones, still fill whole frames. But then every other byte
/// is a high one, which leaps from its neighbours and hardly differs from the next high one.
bool looks_deep(std::string_view head) {
  double next = 0;
  double next_but_one = 0;
  const auto byte = [&](std::size_t k) { return int(static_cast<unsigned char>(head[k])); };
  for (std::size_t k = 1; k + 2 < head.size(); k += 2) {
    next += std::abs(byte(k + 1) - byte(k));
    next_but_one += std::abs(byte(k + 2) - byte(k));
  }
  return head.size() >= 64 && next > 8 * next_but_one && next > 8 * double(head.size());
}

void check_length(std::uint64_t bytes, FrameSize size, const PixelFormat& format) {
  const std::uint64_t frame = frame_bytes(size, format);
  if (bytes % frame == 0) return;
  refuse(
      "its {} bytes are no whole number of frames: one of {}x{} in {} takes {}, so there are {} "
      "and {} bytes over. Check --size and --pixel-format; if they are right, it is truncated",
      bytes, size.width, size.height, format.name, frame, bytes / frame, bytes % frame);
}

}  // namespace

bool has_raw_suffix(std::string_view path) {
  const std::vector<std::string> words = words_of(path);
  return words.size() > 1 && (words.back() == "yuv" || parse_pixel_format(words.back()));
}

bool has_size_in_name(std::string_view path) { return size_in_name(path).has_value(); }

void read_raw(Input& input, const ReadOptions& options, const Sink& sink) {
  const auto size = options.size ? options.size : size_in_name(options.path);
  if (!size) {
    refuse(
        "raw video does not state its size: give --size WxH, and --pixel-format unless it is "
        "yuv420p");
  }
  check_picture_size(size->width, size->height);
  const auto stated = options.pixel_format ? options.pixel_format : format_in_name(options.path);
  const PixelFormat format = stated.value_or(PixelFormat{});
  if (format.bits == 8 && looks_deep(input.head())) {
    const std::string doubt = fmt::format(
        "its samples seem to have two bytes each, where those of {} have one: give a "
        "--pixel-format such as yuv420p10le",
        format.name);
    if (!options.pixel_format) refuse("{}, or {} if that is right", doubt, format.name);
    sink.warn(fmt::format("The file is read as it was told, but {}.", doubt));
  }
  if (input.size()) check_length(input.size().value_or(0), *size, format);

  Moments moments(options.blocks, Shape::picture);
  std::uint64_t frames = 0;
  for (; input.peek() != EOF; ++frames) {
    const auto greatest = read_planes(input, *size, format, moments);
    if (!greatest) check_length(input.position(), *size, format);
    if (greatest.value_or(0) >> format.bits == 0) continue;
    refuse("frame {} has a sample of {}, which passes the {} bits of {}: check --pixel-format",
           frames + 1, greatest.value_or(0), format.bits, format.name);
  }
  if (!stated) {
    sink.note(
        "Raw video does not state its pixel format. If it is not yuv420p, give --pixel-format.");
  }
  sink.signal({"", describe_picture("raw " + format.name, size->width, size->height, frames),
               std::move(moments).finish()});
}

}  // namespace analyzer
