#include "read/streams.hpp"

#include <algorithm>
#include <string>
#include <utility>

namespace analyzer {
namespace {

using namespace std::string_view_literals;
using Starts = std::vector<std::uint64_t>;

std::string bytes_at(Input& input, std::uint64_t position, std::uint64_t count) {
  input.seek(position);
  return input.read_up_to(count);
}

/// Zero past the end.
std::uint64_t byte_of(std::string_view bytes, std::size_t k) {
  return k < bytes.size() ? static_cast<unsigned char>(bytes[k]) : 0;
}

Starts find_all(Input& input, std::string_view magic) {
  constexpr std::uint64_t step = 1 << 16;
  Starts starts;
  for (std::uint64_t from = 0; from < input.size().value_or(0); from += step) {
    const std::string bytes = bytes_at(input, from, step + magic.size() - 1);
    for (auto k = bytes.find(magic); k != bytes.npos; k = bytes.find(magic, k + 1)) {
      starts.push_back(from + k);
    }
  }
  return starts;
}

/// A page is a header of 27 bytes, the last of which counts the bytes of segment sizes after it.
std::uint64_t ogg_page_bytes(std::string_view page) {
  const std::size_t segments = byte_of(page, 26);
  std::uint64_t bytes = 27 + segments;
  for (std::size_t k = 0; k < segments; ++k) bytes += byte_of(page, 27 + k);
  return bytes;
}

/// A stream's first page has the flag 2. Streams that run side by side have these pages together.
Starts ogg_starts(Input& input, const Remarks& remarks) {
  Starts starts;
  std::uint64_t end_of_page = UINT64_MAX;
  std::size_t beside = 0;
  for (const std::uint64_t start : find_all(input, "OggS\0\2"sv)) {
    if (start == end_of_page) {
      ++beside;
    } else {
      starts.push_back(start);
    }
    end_of_page = start + ogg_page_bytes(bytes_at(input, start, 27 + 255));
  }
  if (beside > 0) {
    remarks.warn(fmt::format("Only the first of its tracks is read, and {} more are not.", beside));
  }
  return starts;
}

/// An Ogg stream states no length, but its last whole page must bear the flag 4.
void check_ogg_end(Input& input, ByteRange stream) {
  constexpr std::uint64_t two_pages = 1 << 17;
  const std::uint64_t count = std::min(stream.end - stream.start, two_pages);
  const std::string tail = bytes_at(input, stream.end - count, count);
  const std::string_view page =
      std::string_view(tail).substr(std::min(tail.size(), tail.rfind("OggS\0"sv)));
  if (ogg_page_bytes(page) > page.size() || (byte_of(page, 5) & 4) == 0) {
    refuse("the audio is truncated: its last Ogg page is cut or missing");
  }
}

/// The four bytes after "RIFF" count those that follow them.
Starts wav_starts(Input& input) {
  Starts starts;
  for (std::uint64_t start = 0; start < input.size().value_or(0);) {
    const std::string header = bytes_at(input, start, 8);
    if (!header.starts_with("RIFF")) break;
    starts.push_back(start);
    start += 8;
    for (std::size_t k = 0; k < 4; ++k) start += byte_of(header, 4 + k) << 8 * k;
  }
  return starts;
}

}  // namespace

std::vector<ByteRange> find_streams(Input& input, const Remarks& remarks) {
  const std::string_view head = input.head();
  const bool ogg = head.starts_with("OggS");
  Starts starts;
  if (ogg) starts = ogg_starts(input, remarks);
  if (head.starts_with("RIFF")) starts = wav_starts(input);
  // After its magic, FLAC has a block of type 0 and 34 bytes.
  if (head.starts_with("fLaC")) starts = find_all(input, "fLaC\0\0\0\x22"sv);

  std::vector<ByteRange> streams{{0, input.size().value_or(0)}};
  for (const std::uint64_t start : starts) {
    if (start > 0) streams.push_back({start, std::exchange(streams.back().end, start)});
  }
  for (const ByteRange stream : streams) {
    if (ogg) check_ogg_end(input, stream);
  }
  return streams;
}

bool seek_mpeg_frame(Input& input) {
  const std::string_view head = input.head();
  std::uint64_t start = 0;
  if (head.starts_with("ID3")) {
    // The size of the tag after its header is in four bytes of seven bits.
    for (std::size_t k = 6; k < 10; ++k) start = start << 7 | (byte_of(head, k) & 0x7f);
    start += 10;
  }
  const std::string header = bytes_at(input, start, 3);
  input.seek(start);
  // Eleven ones, a version, a layer that is not 0, and a bit rate that is not 15.
  return byte_of(header, 0) == 0xff && byte_of(header, 1) >> 5 == 7 &&
         (byte_of(header, 1) & 6) != 0 && byte_of(header, 2) >> 4 != 15;
}

}  // namespace analyzer
