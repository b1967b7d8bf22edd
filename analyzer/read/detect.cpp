// Tells a file's format from its first bytes. Its name plays no part.
#include <algorithm>
#include <array>
#include <cctype>

#include "read/encoding.hpp"
#include "read/readers.hpp"

namespace analyzer {
namespace {

using namespace std::string_view_literals;

struct Unread {
  std::size_t offset;
  std::string_view magic;
  const char* format;
  const char* way_out;
};

constexpr const char* as_png = "convert it to PNG";
constexpr const char* through_ffmpeg =
    "pipe it in: ffmpeg -i FILE -f yuv4mpegpipe - | xklt-analyze -";
constexpr std::array<Unread, 13> unread{{
    {0, "GIF87a", "a GIF picture", as_png},
    {0, "GIF89a", "a GIF picture", as_png},
    {0, "II*\0"sv, "a TIFF picture", as_png},
    {0, "MM\0*"sv, "a TIFF picture", as_png},
    {8, "WEBP", "a WebP picture", as_png},
    {4, "ftyp", "an MP4, MOV or HEIF file", through_ffmpeg},
    {8, "AVI ", "an AVI video", through_ffmpeg},
    {0, "\x1a\x45\xdf\xa3", "a Matroska or WebM video", through_ffmpeg},
    {0, "PK\3\4", "a ZIP archive, as XLSX and NPZ are", "save the data as CSV or NPY"},
    {0, "\xd0\xcf\x11\xe0", "an Office document", "save the data as CSV"},
    {0, "\x1f\x8b", "compressed with gzip", "pipe it in: zcat FILE | xklt-analyze -"},
    {0, "\x89HDF", "an HDF5 file", "save the data as NPY"},
    {0, "%PDF-", "a PDF document", "save the data as CSV"},
}};

/// A pipe is copied to disk for libsndfile, which is worth it only for a known start.
bool starts_like_audio(std::string_view head) {
  constexpr std::array magics{"RIFF"sv, "RIFX"sv, "RF64"sv, "riff"sv, "FORM"sv, "fLaC"sv,
                              "OggS"sv, ".snd"sv, "caff"sv, "ID3"sv,  "\xff"sv};
  return std::ranges::any_of(magics, [&](auto magic) { return head.starts_with(magic); });
}

/// Text with a few stray bytes, which the reader of tables will point out.
bool is_mostly_ascii(std::string_view head) {
  const auto plain = [](unsigned char c) { return (c >= ' ' && c < 0x7f) || std::isspace(c); };
  return 10 * std::size_t(std::ranges::count_if(head, plain)) > 9 * head.size() &&
         head.find_first_of("\r\n") != head.npos;
}

/// Whole numbers, one in each line, under a name such as P2: a picture or a column.
bool may_be_column(std::string_view head) {
  return is_pnm(head) && head.find_first_not_of("0123456789-\r\n", 2) == head.npos;
}

void read_picture_or_column(Input& input, const ReadOptions& options, const Sink& sink) {
  if (!may_be_column(input.head())) return read_pnm(input, options, sink);
  if (options.header) return read_table(input, options, sink);
  try {
    read_pnm(input, options, sink);
  } catch (const std::runtime_error& error) {
    refuse("{}. If it is a table with a column named {}, give --header", error.what(),
           input.head().substr(0, 2));
  }
}

}  // namespace

void read_any(Input& input, const ReadOptions& options, const Sink& sink) {
  const std::string_view head = input.head();
  if (head.empty()) refuse("it is empty");
  if (head.starts_with("\x89PNG")) return read_png(input, options, sink);
  if (head.starts_with("\xff\xd8")) return read_jpeg(input, options, sink);
  if (head.starts_with("YUV4MPEG2")) return read_y4m(input, options, sink);
  if (head.starts_with("\x93NUMPY")) return read_npy(input, options, sink);
  if (is_pnm(head)) return read_picture_or_column(input, options, sink);
  if (head.starts_with("NIST_1A")) return read_audio(input, options, sink);
  if (is_text(head) && !head.starts_with("%PDF-")) {
    if (!is_pnm(decode(std::string(head)))) return read_table(input, options, sink);
    Input plain = Input::of_bytes(read_text(input));
    return read_picture_or_column(plain, options, sink);
  }
  for (const auto& [offset, magic, format, way_out] : unread) {
    if (head.size() > offset && head.substr(offset).starts_with(magic)) {
      refuse("it is {}, which xklt-analyze does not read: {}", format, way_out);
    }
  }
  if (!starts_like_audio(head)) {
    if (is_mostly_ascii(head)) return read_table(input, options, sink);
    if (!input.size()) refuse("{}", unknown_format);
  }
  read_audio(input, options, sink);
}

}  // namespace analyzer
