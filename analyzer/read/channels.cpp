#include "read/channels.hpp"

namespace analyzer {

void Channels::start_stream(std::size_t channels, long rate) {
  if (streams_ > 0 && (channels != moments_.size() || rate != rate_)) hand_over(true);
  if (streams_++ == 0) moments_.assign(channels, Moments(blocks_, Shape::series));
  for (Moments& moments : moments_) moments.end_frame();
  rate_ = rate;
}

void Channels::add(std::span<const double> interleaved) {
  const std::size_t channels = moments_.size();
  samples_.resize(interleaved.size() / channels);
  length_ += samples_.size();
  for (std::size_t c = 0; c < channels; ++c) {
    for (std::size_t k = 0; k < samples_.size(); ++k) samples_[k] = interleaved[k * channels + c];
    moments_[c].add(samples_);
  }
}

void Channels::finish() {
  if (parts_ > 0) sink_.note("The rate or the channels change, so the sound is analyzed in parts.");
  hand_over(parts_ > 0);
}

void Channels::hand_over(bool one_of_several) {
  if (++parts_ * moments_.size() > max_series) {
    refuse("the audio changes its form so often that it passes the limit of {} series", max_series);
  }
  std::string description = fmt::format("audio, {} samples at {} Hz", length_, rate_);
  if (streams_ > 1) description += fmt::format(" in {} streams", streams_);
  for (std::size_t c = 0; c < moments_.size(); ++c) {
    std::string part = one_of_several ? fmt::format("part {}", parts_) : "";
    if (moments_.size() > 1) part += fmt::format("{}channel {}", part.empty() ? "" : ", ", c + 1);
    sink_.signal({part, description, std::move(moments_[c]).finish()});
  }
  length_ = 0;
  streams_ = 0;
}

}  // namespace analyzer
