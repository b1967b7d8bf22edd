// Decoded sound, with a series in each channel.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "read/readers.hpp"

namespace analyzer {

/// A file may hold several streams, one after another. Those of one form make one set of series,
/// and a change of rate or channels starts another.
class Channels {
 public:
  Channels(Blocks blocks, const Sink& sink) : blocks_(blocks), sink_(sink) {}

  /// No block spans two streams.
  void start_stream(std::size_t channels, long rate);
  /// A whole number of samples for each channel, interleaved.
  void add(std::span<const double> interleaved);
  void finish();

 private:
  void hand_over(bool one_of_several);

  Blocks blocks_;
  const Sink& sink_;
  std::vector<Moments> moments_;
  std::vector<double> samples_;
  long rate_ = 0;
  std::uint64_t length_ = 0;
  std::size_t streams_ = 0;
  std::size_t parts_ = 0;
};

/// MP3, and the other layers of MPEG audio. libsndfile would stop at its estimate of the length.
void read_mpeg(Input& input, Channels& channels, const Remarks& remarks);

inline constexpr const char* unchecked_audio =
    "Audio of this kind is read to its end, with no check that it is whole.";

}  // namespace analyzer
