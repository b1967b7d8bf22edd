// Where the streams lie in a file of sound that was joined from several.
#pragma once

#include <cstdint>
#include <vector>

#include "read/input.hpp"

namespace analyzer {

struct ByteRange {
  std::uint64_t start;
  std::uint64_t end;
};

/// Each is a whole file of its own: libsndfile reads no further than the first. The input must
/// have a size. Refuses an Ogg stream that lacks its end.
std::vector<ByteRange> find_streams(Input& input, const Remarks& remarks);

/// Whether a frame of MPEG audio stands first, after any ID3 tag. If so, the input stands there.
bool seek_mpeg_frame(Input& input);

}  // namespace analyzer
