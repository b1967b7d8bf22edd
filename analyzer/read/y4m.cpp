// YUV4MPEG2: a line of tags, then frames, each a line and its planes.
#include "console/encoding.hpp"
#include "read/picture.hpp"
#include "read/readers.hpp"

namespace analyzer {
namespace {

constexpr std::size_t max_line = 4096;

struct Y4mHeader {
  FrameSize size;
  PixelFormat format;
  bool interlaced = false;
};

/// Such as 420jpeg, 422p10 and mono16.
PixelFormat read_colour_space(std::string_view name) {
  const bool mono = name.starts_with("mono");
  const std::string_view sampling = name.substr(0, mono ? 4 : 3);
  std::string_view depth = name.substr(sampling.size());
  const bool alpha = depth == "alpha";
  if (alpha || depth == "jpeg" || depth == "mpeg2" || depth == "paldv") depth = "";
  if (depth.starts_with('p')) depth.remove_prefix(1);
  const std::string planes = mono ? "gray" : fmt::format("yuv{}{}p", alpha ? "a" : "", sampling);
  if (auto format = parse_pixel_format(planes + std::string(depth))) return *format;
  refuse("the video's colour space {} is unknown: convert it to 420, 422, 444 or mono",
         quote(name));
}

std::string read_line(Input& input, std::string_view where) {
  std::string line;
  for (int c = input.get(); c != '\n'; c = input.get()) {
    if (c == EOF) refuse("the video is truncated in {}", where);
    if (line.size() == max_line) refuse("the video is corrupt: a line in {} has no end", where);
    line += char(c);
  }
  return line;
}

Y4mHeader read_y4m_header(Input& input) {
  const std::string line = read_line(input, "its header");
  Y4mHeader header;
  for (std::size_t space = line.find(' '); space != std::string::npos;) {
    const std::size_t start = space + 1;
    space = line.find(' ', start);
    const std::string_view tag = std::string_view(line).substr(start, space - start);
    if (tag.starts_with('W') || tag.starts_with('H')) {
      const auto side = whole_number(tag.substr(1));
      if (!side) refuse("the video is corrupt: {} in its header is not a size", quote(tag));
      (tag[0] == 'W' ? header.size.width : header.size.height) = *side;
    }
    if (tag.starts_with('C')) header.format = read_colour_space(tag.substr(1));
    if (tag == "It" || tag == "Ib" || tag == "Im") header.interlaced = true;
  }
  check_picture_size(header.size.width, header.size.height);
  return header;
}

/// Returns the frame's name.
std::string start_frame(Input& input, std::uint64_t number) {
  std::string where = fmt::format("frame {}", number);
  if (!read_line(input, where).starts_with("FRAME")) {
    refuse("the video is corrupt: {} does not start with FRAME", where);
  }
  return where;
}

/// Hops from frame to frame, so that a fault at the end of a long file is found at once.
void check_frames(Input& input, const Y4mHeader& header, std::uint64_t size) {
  const std::uint64_t start = input.position();
  for (std::uint64_t number = 1; input.position() < size; ++number) {
    const std::string where = start_frame(input, number);
    const std::uint64_t end = input.position() + frame_bytes(header.size, header.format);
    if (end > size) refuse("the video is truncated in {}", where);
    input.seek(end);
  }
  input.seek(start);
}

}  // namespace

void read_y4m(Input& input, const ReadOptions& options, const Sink& sink) {
  const Y4mHeader header = read_y4m_header(input);
  Moments moments(options.blocks, Shape::picture);
  if (const auto size = input.size()) check_frames(input, header, *size);
  std::uint64_t frames = 0;
  while (input.peek() != EOF) {
    const std::string where = start_frame(input, ++frames);
    if (!read_planes(input, header.size, header.format, moments)) {
      refuse("the video is truncated in {}", where);
    }
  }
  if (frames == 0) refuse("the video is truncated: it has no frame");
  if (header.interlaced) sink.note("The video is interlaced, and blocks span both fields.");
  sink.signal({"", describe_picture("Y4M", header.size.width, header.size.height, frames),
               std::move(moments).finish()});
}

}  // namespace analyzer
