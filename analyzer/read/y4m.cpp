// YUV4MPEG2: a line of tags, then frames, each a line and its planes. One row is held at a time.
#include <algorithm>
#include <array>
#include <charconv>

#include "read/encoding.hpp"
#include "read/picture.hpp"
#include "read/readers.hpp"

namespace analyzer {
namespace {

constexpr std::size_t max_line = 4096;

/// The planes after luma, and how many pixels share a sample of theirs.
struct Sampling {
  std::string_view name;
  std::uint64_t planes;
  std::uint64_t across;
  std::uint64_t down;
};

constexpr std::array<Sampling, 7> samplings{{{"420", 2, 2, 2},
                                             {"422", 2, 2, 1},
                                             {"444alpha", 3, 1, 1},
                                             {"444", 2, 1, 1},
                                             {"440", 2, 1, 2},
                                             {"411", 2, 4, 1},
                                             {"mono", 0, 1, 1}}};

struct Y4mHeader {
  std::uint64_t width = 0;
  std::uint64_t height = 0;
  Sampling sampling = samplings[0];
  std::size_t sample_bytes = 1;
  bool interlaced = false;
};

std::optional<std::uint64_t> whole_number(std::string_view text) {
  std::uint64_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return value;
}

/// Such as 420jpeg, 422p10 and mono16.
void read_colour_space(std::string_view name, Y4mHeader& header) {
  for (const Sampling& sampling : samplings) {
    if (!name.starts_with(sampling.name)) continue;
    header.sampling = sampling;
    const std::string_view rest = name.substr(sampling.name.size());
    if (rest.empty() || rest == "jpeg" || rest == "mpeg2" || rest == "paldv") return;
    const std::uint64_t bits = whole_number(rest.substr(rest[0] == 'p' ? 1 : 0)).value_or(0);
    header.sample_bytes = bits > 8 ? 2 : 1;
    if (bits >= 8 && bits <= 16) return;
  }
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
      (tag[0] == 'W' ? header.width : header.height) = *side;
    }
    if (tag.starts_with('C')) read_colour_space(tag.substr(1), header);
    if (tag == "It" || tag == "Ib" || tag == "Im") header.interlaced = true;
  }
  check_picture_size(header.width, header.height);
  return header;
}

std::uint64_t luma_bytes(const Y4mHeader& header) {
  return header.width * header.height * header.sample_bytes;
}

std::uint64_t chroma_bytes(const Y4mHeader& header) {
  const auto [name, planes, across, down] = header.sampling;
  return planes * ((header.width + across - 1) / across) * ((header.height + down - 1) / down) *
         header.sample_bytes;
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
    const std::uint64_t end = input.position() + luma_bytes(header) + chroma_bytes(header);
    if (end > size) refuse("the video is truncated in {}", where);
    input.seek(end);
  }
  input.seek(start);
}

void read_frame(Input& input, const Y4mHeader& header, std::uint64_t number, Moments& moments) {
  const std::string where = start_frame(input, number);
  std::vector<unsigned char> bytes(header.width * header.sample_bytes);
  const auto read = [&](std::size_t count) {
    if (input.read(bytes.data(), count) < count) refuse("the video is truncated in {}", where);
  };

  std::vector<double> row(header.width);
  for (std::uint64_t y = 0; y < header.height; ++y) {
    read(bytes.size());
    for (std::size_t x = 0; x < row.size(); ++x) {
      row[x] = header.sample_bytes == 1 ? bytes[x] : bytes[2 * x] | bytes[2 * x + 1] << 8;
    }
    moments.add(row);
  }
  moments.end_frame();

  const std::uint64_t chroma = chroma_bytes(header);
  for (std::uint64_t done = 0; done < chroma; done += bytes.size()) {
    read(std::min<std::uint64_t>(bytes.size(), chroma - done));
  }
}

}  // namespace

void read_y4m(Input& input, const ReadOptions& options, const Sink& sink) {
  const Y4mHeader header = read_y4m_header(input);
  Moments moments(options.blocks, Shape::picture);
  if (const auto size = input.size()) check_frames(input, header, *size);
  std::uint64_t frames = 0;
  while (input.peek() != EOF) read_frame(input, header, ++frames, moments);
  if (frames == 0) refuse("the video is truncated: it has no frame");
  if (header.interlaced) sink.note("The video is interlaced, and blocks span both fields.");
  sink.signal({"", describe_picture("Y4M", header.width, header.height, frames),
               std::move(moments).finish()});
}

}  // namespace analyzer
