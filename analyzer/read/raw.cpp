// Raw video: frames with no header. Their size and format come from flags or from the file's name.
#include <algorithm>
#include <array>
#include <cctype>

#include "console/encoding.hpp"
#include "console/table/cell.hpp"
#include "read/foreign.hpp"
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

/// What a name says of the samples, as in clip_yuv422p10le.yuv, clip.gray, or the
/// clip_10bit_444.yuv of the standards bodies.
struct Hints {
  std::optional<PixelFormat> format;
  std::string foreign;   ///< A word for samples that are not planar YUV, such as rgb24.
  std::string doubtful;  ///< A word that may tell the format, or may mean something else.
  bool sampled = false;  ///< The name tells the planes, and not just the depth.
};

/// "10" of 10bit.
std::string_view depth_in(std::string_view word) {
  const std::size_t end = std::min(word.find_first_not_of("0123456789"), word.size());
  const std::string_view bits = word.substr(0, end);
  return is_listed(bits, " 8 9 10 12 14 16 ") && is_listed(word.substr(end), " b bit bits ") ? bits
                                                                                             : "";
}

bool is_foreign_format(std::string_view word) {
  constexpr std::array stems{"rgb", "bgr", "argb", "abgr", "gbr", "bayer", "yuyv", "uyvy", "grayf"};
  return std::ranges::any_of(stems, [&](const char* stem) { return word.starts_with(stem); }) ||
         is_listed(word,
                   " yuy2 v210 f16 f32 f64 fp16 fp32 float float16 float32 float64 i16 s16 int16 "
                   "i32 int32 ");
}

Hints read_hints(std::string_view path) {
  const std::vector<std::string> words = words_of(path);
  Hints hints;
  std::string sampling;
  std::string depth;
  for (std::size_t k = 0; k < words.size(); ++k) {
    const std::string& word = words[k];
    const std::string_view before = k > 0 ? words[k - 1] : std::string_view();
    const std::string_view after = k + 1 < words.size() ? words[k + 1] : std::string_view();
    if (is_foreign_format(word)) hints.foreign = word;
    if (!depth_in(word).empty()) depth = depth_in(word);
    if (is_listed(word, " gray grey mono ") && words.back() == "yuv") {
      hints.doubtful = word;  // It may be the format, or what the pictures look like.
    } else if (auto format = parse_pixel_format(word == "grey" ? "gray" : word)) {
      sampling = format->name;
      hints.foreign.clear();
    }
    for (const std::string known : {"400", "420", "422", "444"}) {
      const bool bare = word == known && !is_listed(after, " frames frame f fps hz kbps ");
      if (!bare && word != known + 'p' && word != 'p' + known && word != 'i' + known &&
          word != "yuv" + known)
        continue;
      if (sampling.empty() || !bare) sampling = known == "400" ? "gray" : "yuv" + known + 'p';
      const bool beside_depth = !depth_in(before).empty() || !depth_in(after).empty();
      if (bare && !beside_depth && known != "420") hints.doubtful = word;
    }
  }
  hints.sampled = !sampling.empty();
  if (!hints.sampled && depth.empty()) return hints;
  if (!hints.sampled) sampling = "yuv420p";
  hints.format = parse_pixel_format(sampling);
  if (hints.format && hints.format->bits == 8 && !depth.empty() && depth != "8") {
    if (auto deep = parse_pixel_format(sampling + depth + "le")) hints.format = deep;
  }
  return hints;
}

[[noreturn]] void refuse_format(const std::string& word, FrameSize size, std::string_view path) {
  const std::string cause = fmt::format(
      "its name says {}, and only planar YUV and grey are read raw. If the name misleads, give "
      "--pixel-format; if not,",
      word);
  const std::string format = is_listed(word, " rgb bgr ")     ? word + "24"
                             : is_listed(word, " yuyv uyvy ") ? word + "422"
                                                              : word;
  if (!is_listed(format, " rgb24 bgr24 rgba bgra argb abgr gbrp yuyv422 uyvy422 ")) {
    refuse("{} save it as NPY", cause);
  }
  refuse(
      "{} pipe it in:\n  ffmpeg -f rawvideo -pixel_format {} -video_size {}x{} -i {} -pix_fmt gray "
      "-f yuv4mpegpipe - | xklt-analyze -",
      cause, format, size.width, size.height, as_operand(path));
}

/// The flag decides, and else the name. Only the suffix .yuv or --size stands for yuv420p.
PixelFormat find_format(FrameSize size, const ReadOptions& options, const Remarks& remarks) {
  if (options.pixel_format) return *options.pixel_format;
  const Hints hints = read_hints(options.path);
  if (!hints.foreign.empty()) refuse_format(hints.foreign, size, options.path);
  if (!hints.sampled && !options.size && words_of(options.path).back() != "yuv") {
    refuse(
        "its name gives a size, but no pixel format: give --pixel-format, such as gray, gray16le "
        "or yuv420p");
  }
  PixelFormat format = hints.format.value_or(PixelFormat{});
  if (!hints.doubtful.empty()) {
    remarks.warn(fmt::format(
        "It is read as {}, but the {} in its name leaves that in doubt: give --pixel-format.",
        format.name, quote(hints.doubtful)));
  } else if (!hints.sampled) {
    remarks.note(fmt::format(
        "Raw video does not state its pixel format. If it is not {}, give --pixel-format.",
        format.name));
  }
  return format;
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
  const PixelFormat format = find_format(*size, options, sink);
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
  sink.signal({"", describe_picture("raw " + format.name, size->width, size->height, frames),
               std::move(moments).finish()});
}

}  // namespace analyzer
