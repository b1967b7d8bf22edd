// tests/suites/convert.sh runs the commands that are printed here.
#include "read/foreign.hpp"

#include <algorithm>
#include <array>
#include <string>

#include "console/encoding.hpp"
#include "read/readers.hpp"

namespace analyzer {
namespace {

using namespace std::string_view_literals;

/// In a command, {0} is the file.
struct WayOut {
  const char* advice;
  std::array<const char*, 2> commands = {};
};

constexpr const char* picture_command = "ffmpeg -i {0} -frames:v 1 -c:v png -f image2pipe -";
// Sixteen bits hold the luma of any source, RGB included, and are an extension of Y4M.
constexpr const char* video_command =
    "ffmpeg -i {0} -pix_fmt yuv420p16le -strict -1 -f yuv4mpegpipe -";
constexpr const char* sound_command = "ffmpeg -i {0} -c:a pcm_f32le -f wav -";

constexpr WayOut as_picture{"pipe it in as PNG", {picture_command}};
constexpr WayOut as_video{"pipe it in as Y4M", {video_command}};
constexpr WayOut as_sound{"pipe it in as WAV", {sound_command}};
constexpr WayOut as_either{"pipe in its video, or its sound", {video_command, sound_command}};
constexpr WayOut as_png{"save it as PNG"};
constexpr WayOut as_data{"save the data as CSV or NPY"};

constexpr WayOut unpacked(const char* command) { return {"pipe it in", {command}}; }

struct Foreign {
  std::size_t offset;
  std::string_view magic;
  const char* format;
  WayOut way_out;
};

/// The first that fits counts.
constexpr Foreign foreign[]{
    {0, "GIF87a", "a GIF picture", as_picture},
    {0, "GIF89a", "a GIF picture", as_picture},
    {0, "II*\0"sv, "a TIFF picture", as_picture},
    {0, "MM\0*"sv, "a TIFF picture", as_picture},
    {8, "WEBPVP8", "a WebP picture", as_picture},
    {0, "P7\nWIDTH", "a PAM picture", as_picture},
    {0, "P7\n#", "a PAM picture", as_picture},
    {0, "qoif\0"sv, "a QOI picture", as_picture},
    {0, "\0\0\0\x0cjP  "sv, "a JPEG 2000 picture", as_picture},
    {0, "\xff\x4f\xff\x51", "a JPEG 2000 picture", as_picture},
    {0, "v/1\x01", "an OpenEXR picture", as_picture},
    {0, "SIMPLE  =", "a FITS file", as_picture},
    {0, "\0\0\0\x0cJXL "sv, "a JPEG XL picture", as_png},
    {0, "8BPS\0"sv, "a Photoshop picture", as_png},
    {128, "DICM", "a DICOM file", as_png},
    {4, "ftypavif", "an AVIF picture", as_picture},
    {4, "ftypheic", "a HEIF picture", as_png},
    {4, "ftypmif1", "a HEIF picture", as_png},
    {4, "ftypM4A", "M4A audio", as_sound},
    {4, "ftyp", "an MP4 or MOV file", as_either},
    {8, "AVI LIST", "an AVI video", as_either},
    {0, "\x1a\x45\xdf\xa3", "a Matroska or WebM file", as_either},
    {0, "\x30\x26\xb2\x75", "a Windows Media file", as_either},
    {0, "FLV\x01", "a Flash video", as_either},
    {0, "\0\0\x01\xba"sv, "an MPEG program stream", as_either},
    {0, "DKIF\0"sv, "an IVF video", as_video},
    {28, "\x80theora", "a Theora video", as_either},
    {0, "wvpk", "WavPack audio", as_sound},
    {0, "\x1f\x8b\x08", "compressed with gzip", unpacked("gzip -dc {0}")},
    {4, "1AY&SY", "compressed with bzip2", unpacked("bzip2 -dc {0}")},
    {0, "\3757zXZ", "compressed with xz", unpacked("xz -dc {0}")},
    {0, "\x28\xb5\x2f\xfd", "compressed with Zstandard", unpacked("zstd -dc {0}")},
    {0, "PK\3\4", "a ZIP archive, as XLSX and NPZ are", as_data},
    {0, "\xd0\xcf\x11\xe0", "an Office document", as_data},
    {0, "\x89HDF", "an HDF5 or netCDF file", as_data},
    {0, "CDF\x01", "a netCDF file", as_data},
    {0, "CDF\x02", "a netCDF file", as_data},
    {0, "PAR1\x15", "a Parquet file", as_data},
    {0, "SQLite format 3", "an SQLite database", as_data},
    {0, "%PDF-", "a PDF document", as_data},
};

/// Formats whose magic is too short to go by alone. A stream of coded video or sound has none.
constexpr Foreign weakly_marked[]{
    {0, "\0\0\0\x01\x67"sv, "an H.264 stream", as_video},
    {0, "\0\0\0\x01\x40\x01"sv, "an HEVC stream", as_video},
    {0, "\xff\xf1", "AAC audio", as_sound},
    {0, "\xff\xf9", "AAC audio", as_sound},
    {0, "\x0b\x77", "AC-3 audio", as_sound},
    {0, "\xff\x0a", "a JPEG XL picture", as_png},
};

bool has_at(std::string_view head, std::size_t offset, std::string_view magic) {
  return head.size() > offset && head.substr(offset).starts_with(magic);
}

[[noreturn]] void advise(const char* format, const WayOut& way_out, std::string_view path,
                         std::string_view member = "") {
  std::string lines;
  for (const char* command : way_out.commands) {
    if (command == nullptr) continue;
    lines += "\n  " + fmt::format(fmt::runtime(command), as_operand(path), shell_word(member)) +
             " | xklt-analyze -";
  }
  refuse("it is {}, which xklt-analyze does not read: {}{}{}", format, way_out.advice,
         lines.empty() ? "" : ":", lines);
}

/// A ZIP archive starts with a header of 30 bytes and the name of its first member.
void refuse_npz(std::string_view head, std::string_view path) {
  if (!head.starts_with("PK\3\4") || head.size() < 30) return;
  const std::string_view member = head.substr(30, static_cast<unsigned char>(head[26]));
  if (!member.ends_with(".npy") || printable(member) != member) return;
  advise("a ZIP archive of arrays (NPZ)", {"pipe in one, such as its first", {"unzip -p {0} {1}"}},
         path, member);
}

template <std::size_t N>
void refuse_any(const Foreign (&formats)[N], std::string_view head, std::string_view path) {
  for (const auto& [offset, magic, format, way_out] : formats) {
    if (has_at(head, offset, magic)) advise(format, way_out, path);
  }
}

}  // namespace

std::string as_operand(std::string_view path) {
  if (path.empty() || path == "-" || printable(path) != path) return "FILE";
  const bool clear = path[0] == '/' || (path[0] != '-' && path.find(':') == path.npos);
  return shell_word((clear ? "" : "./") + std::string(path));
}

void refuse_foreign(std::string_view head, std::string_view path) {
  if (is_pnm(head)) advise("a PBM bitmap", as_picture, path);
  if (is_text(head) && !head.starts_with("P7\n") && !head.starts_with("%PDF-") &&
      !head.starts_with("SIMPLE  =")) {
    return;
  }
  refuse_npz(head, path);
  refuse_any(foreign, head, path);
  if (head.starts_with("BM") && has_at(head, 15, "\0\0\0"sv) && head[14] >= 12) {
    advise("a BMP picture", as_picture, path);
  }
  // libsndfile keeps sound in MAT-files too, and would take any other matrix for channels.
  if (head.starts_with("MATLAB ") && head.substr(0, 116).find("libsndfile") == head.npos) {
    advise("a MATLAB MAT-file", as_data, path);
  }
}

void refuse_weakly_marked(std::string_view head, std::string_view path) {
  refuse_any(weakly_marked, head, path);
  constexpr std::size_t packet = 188;
  if (has_at(head, 0, "G") && has_at(head, packet, "G") && has_at(head, 2 * packet, "G")) {
    advise("an MPEG transport stream", as_either, path);
  }
}

}  // namespace analyzer
