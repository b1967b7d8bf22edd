#include "spectral/fft.hpp"

#include <algorithm>
#include <cassert>
#include <limits>

#include "spectral/turns.hpp"

namespace xklt::detail::spectral {
namespace {

/// The best way with the radices from `first` on.
template <class T>
Passes<T> cheapest_from(const FftLoops<T>& loops, std::size_t first, std::ptrdiff_t length) {
  Passes<T> best{length == 1 ? 0 : std::numeric_limits<double>::infinity(), {}};
  for (std::size_t i = first; i < loops.radices.size(); ++i) {
    const Butterflies<T>& pass = loops.radices[i];
    if (length % pass.radix != 0) continue;
    Passes<T> rest = cheapest_from(loops, i, length / pass.radix);
    if (!(rest.cost + pass.cost < best.cost)) continue;
    rest.cost += pass.cost;
    rest.radices.insert(rest.radices.begin(), pass);
    best = std::move(rest);
  }
  return best;
}

}  // namespace

template <class T>
Passes<T> cheapest_passes(const FftLoops<T>& loops, std::ptrdiff_t length) {
  auto rest = length;
  for (const int prime : {2, 3, 5, 7}) {
    while (rest % prime == 0) rest /= prime;
  }
  return cheapest_from(loops, rest == 1 ? 0 : loops.radices.size(), length);
}

template <class T>
Fft<T>::Fft(const FftLoops<T>& loops, std::ptrdiff_t length, std::ptrdiff_t n, int sign)
    : places_{0}, size_(2 * loops.lanes) {
  const auto radices = cheapest_passes(loops, length).radices;
  levels_.resize(radices.size());
  places_.reserve(length);
  std::vector<std::ptrdiff_t> frequencies{0};  // The q of each cell, at the end.
  for (std::size_t depth = radices.size(); depth-- > 0;) {
    const int radix = radices[depth].radix;
    const auto span = std::ssize(places_);
    Level& level = levels_[depth] = {radices[depth], span, staggered<T>(size_), {}};
    size_ = radix * level.pitch;
    for (auto& q : frequencies) q *= radix;
    for (int block = 1; block < radix; ++block) {
      for (std::ptrdiff_t j = 0; j < span; ++j) {
        places_.push_back(static_cast<std::int32_t>(places_[j] + block * level.pitch));
        frequencies.push_back(frequencies[j] + block);
      }
    }
    level.twiddles.reserve(2 * (span == 1 ? length : radix * span));
    for (std::ptrdiff_t j = 0; span > 1 && j < span; ++j) {
      for (int block = 0; block < radix; ++block) {
        append(level.twiddles, turn(j * block, radix * span));
      }
    }
  }
  assert(std::ssize(places_) == length && size_ <= std::numeric_limits<std::int32_t>::max());
  for (const long long index : frequencies) {
    const long long q = 2 * index < length ? index : index - length;
    append(levels_.back().twiddles, turn(q * ((sign < 0 ? length : 0) - (n - 1)), 2 * length));
  }
}

template <class T>
std::int32_t Fft<T>::home(std::ptrdiff_t q) const {
  auto rest = (q % length() + length()) % length();
  std::ptrdiff_t place = 0;
  for (const Level& level : levels_) {
    place += rest % level.loops.radix * level.pitch;
    rest /= level.loops.radix;
  }
  return static_cast<std::int32_t>(place);
}

/// Some butterflies of the block at `arrays`, in any pass but the last.
template <class T>
void Fft<T>::sweep(Direction direction, std::size_t depth, const Arrays& arrays,
                   std::ptrdiff_t first, std::ptrdiff_t count) const {
  const auto& [loops, span, pitch, twiddles] = levels_[depth];
  (direction == Direction::forward ? loops.forward : loops.inverse)(
      {arrays.data, arrays.copies, arrays.pitch, count, &places_[first], 1, pitch,
       &twiddles[2 * loops.radix * first]});
}

/// The last pass over the block at `arrays`, which begins with that cell of the whole.
template <class T>
void Fft<T>::finish(Direction direction, const Arrays& arrays, std::ptrdiff_t cell,
                    std::ptrdiff_t butterflies) const {
  const auto& [loops, span, pitch, twiddles] = levels_.back();
  (direction == Direction::forward ? loops.forward : loops.inverse)(
      {arrays.data, arrays.copies, arrays.pitch, butterflies, places_.data(), loops.radix, pitch,
       &twiddles[2 * cell]});
}

/// Depth first, so that a block that fits a cache is finished while it is there.
template <class T>
void Fft<T>::descend(Direction direction, std::size_t depth, const Arrays& arrays,
                     std::ptrdiff_t cell) const {
  if (depth + 1 == levels_.size()) return finish(direction, arrays, cell, 1);
  const Level& level = levels_[depth];
  if (direction == Direction::forward) sweep(direction, depth, arrays, 0, level.span);
  if (depth + 2 == levels_.size()) {
    finish(direction, arrays, cell, level.loops.radix);
  } else {
    for (int block = 0; block < level.loops.radix; ++block) {
      descend(direction, depth + 1,
              {arrays.data + block * level.pitch, arrays.copies, arrays.pitch},
              cell + block * level.span);
    }
  }
  if (direction == Direction::inverse) sweep(direction, depth, arrays, 0, level.span);
}

template <class T>
void Fft<T>::run(Direction direction, T* data, std::ptrdiff_t copies, std::ptrdiff_t pitch) const {
  // Arrays that share the first cache go through each pass together.
  constexpr std::ptrdiff_t cached = 16384 / sizeof(T);
  auto together = copies;
  while (levels_.size() > 1 && together % 2 == 0 && together * size_ > cached) together /= 2;
  for (std::ptrdiff_t i = 0; i < copies; i += together) {
    descend(direction, 0, {data + i * pitch, together, pitch}, 0);
  }
}

template <class T>
void Fft<T>::run(Direction direction, T* data, const Workers& workers) const {
  if (workers.size() == 1 || levels_.size() == 1) return descend(direction, 0, {data, 1, 0}, 0);
  const Level& top = levels_[0];
  const auto first_pass = [&] {
    constexpr std::ptrdiff_t share = 64;
    workers.run((top.span + share - 1) / share, [&](std::ptrdiff_t i, std::size_t /*worker*/) {
      sweep(direction, 0, {data, 1, 0}, i * share, std::min(share, top.span - i * share));
    });
  };
  if (direction == Direction::forward) first_pass();
  workers.run(top.loops.radix, [&](std::ptrdiff_t block, std::size_t /*worker*/) {
    descend(direction, 1, {data + block * top.pitch, 1, 0}, block * top.span);
  });
  if (direction == Direction::inverse) first_pass();
}

template Passes<float> cheapest_passes(const FftLoops<float>&, std::ptrdiff_t);
template Passes<double> cheapest_passes(const FftLoops<double>&, std::ptrdiff_t);
template class Fft<float>;
template class Fft<double>;

}  // namespace xklt::detail::spectral
