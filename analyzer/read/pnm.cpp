// PGM and PPM, plain (P2, P3) and raw (P5, P6). Pictures that follow one another are frames.
#include <cctype>

#include "read/picture.hpp"
#include "read/readers.hpp"

namespace analyzer {
namespace {

struct PnmHeader {
  bool plain;
  std::size_t channels;
  std::uint64_t width;
  std::uint64_t height;
  std::uint64_t maximum;

  bool operator==(const PnmHeader&) const = default;
};

void skip_comment(Input& input) {
  if (input.peek() != '#') return;
  for (int c = '#'; c != EOF && c != '\n' && c != '\r'; c = input.peek()) input.get();
}

void skip_blanks(Input& input) {
  for (skip_comment(input); std::isspace(input.peek()); skip_comment(input)) input.get();
}

std::uint64_t read_decimal(Input& input, std::string_view what) {
  skip_blanks(input);
  if (input.peek() == EOF) refuse("the picture is truncated: it ends before {}", what);
  if (!std::isdigit(input.peek())) {
    refuse("the picture is corrupt: byte {} should start {}", input.position(), what);
  }
  std::uint64_t value = 0;
  while (std::isdigit(input.peek())) {
    value = 10 * value + (input.get() - '0');
    if (value > 1'000'000'000'000'000'000) refuse("{} is far past the limit", what);
  }
  return value;
}

PnmHeader read_pnm_header(Input& input) {
  const std::string magic = input.read_up_to(2);
  PnmHeader header{};
  header.plain = magic == "P2" || magic == "P3";
  header.channels = magic == "P3" || magic == "P6" ? 3 : 1;
  if (!header.plain && magic != "P5" && magic != "P6") {
    refuse("the picture is corrupt: it holds more than its header claims");
  }
  const bool crlf = input.peek() == '\r' && input.get() != EOF && input.peek() == '\n';
  header.width = read_decimal(input, "its width");
  header.height = read_decimal(input, "its height");
  check_picture_size(header.width, header.height);
  header.maximum = read_decimal(input, "its greatest value");
  if (header.maximum < 1 || header.maximum > 65535) {
    refuse("its header claims samples up to {}, and the limit is 1 to 65535", header.maximum);
  }
  // One blank ends the header, or CR LF where its first line ends so.
  skip_comment(input);
  const int blank = input.get();
  if (blank != EOF && !std::isspace(blank)) refuse("the picture is corrupt: its header has no end");
  if (crlf && blank == '\r' && input.peek() == '\n') input.get();
  return header;
}

void read_frame(Input& input, const PnmHeader& header, Moments& moments) {
  const std::size_t samples = header.width * header.channels;
  const std::size_t sample_bytes = header.plain || header.maximum > 255 ? 2 : 1;
  const auto check = [&](std::uint64_t value) {
    if (value <= header.maximum) return;
    refuse("the picture is corrupt: a sample is {}, and its header allows {}", value,
           header.maximum);
  };
  std::vector<unsigned char> bytes(samples * sample_bytes);
  std::vector<double> row(header.width);
  for (std::uint64_t y = 0; y < header.height; ++y) {
    if (!header.plain && input.read(bytes.data(), bytes.size()) < bytes.size()) {
      refuse("the picture is truncated: it ends in row {} of {}", y + 1, header.height);
    }
    for (std::size_t k = 0; k < samples; ++k) {
      if (header.plain) {
        const std::uint64_t value = read_decimal(input, "a sample");
        check(value);
        bytes[2 * k] = value >> 8;
        bytes[2 * k + 1] = value & 255;
      } else {
        check(sample_bytes == 1 ? bytes[k] : bytes[2 * k] << 8 | bytes[2 * k + 1]);
      }
    }
    to_luma(bytes.data(), header.channels, sample_bytes, row);
    moments.add(row);
  }
  moments.end_frame();
}

}  // namespace

/// A table may start with a column named P2 as well, but no width follows it.
bool is_pnm(std::string_view head) {
  if (head.size() < 3 || head[0] != 'P' || head[1] < '1' || head[1] > '6') return false;
  const std::size_t next = head.find_first_not_of(" \t\r\n", 2);
  if (next == std::string_view::npos || head[next] == '#') return true;
  const std::size_t after = head.find_first_not_of("-0123456789", next);
  if (next == 2 || after == next) return false;
  return after == std::string_view::npos || head[after] == '#' ||
         std::isspace(static_cast<unsigned char>(head[after]));
}

void read_pnm(Input& input, const ReadOptions& options, const Sink& sink) {
  const PnmHeader header = read_pnm_header(input);
  Moments moments(options.blocks, Shape::picture);
  std::uint64_t frames = 0;
  while (true) {
    read_frame(input, header, moments);
    ++frames;
    skip_blanks(input);
    while (input.peek() == 0 || input.peek() == 0x1a) input.get();  // Padding, or DOS's end mark.
    if (input.peek() == EOF) break;
    if (read_pnm_header(input) != header) {
      refuse("picture {} in it differs from the first in size or depth: split the file",
             frames + 1);
    }
  }
  const char* format = header.channels == 1 ? "PGM" : "PPM";
  sink.signal({"", describe_picture(format, header.width, header.height, frames),
               std::move(moments).finish()});
}

}  // namespace analyzer
