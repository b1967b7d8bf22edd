// A complex FFT in place, with one transform in each lane.
//
// A cell is a vector of real parts and then one of imaginary parts. Each pass takes butterflies
// down a block of cells, multiplies their outputs by twiddles, and leaves shorter blocks to the
// next. So the results end in digit-reversed order. The last pass needs no twiddles of its own, and
// applies the rotation that moves the origin of time to the signal's centre.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "core/engine.hpp"

namespace xklt::detail::spectral {

/// The butterflies of one pass. Distances count values of T.
template <class T>
struct Sweep {
  T* data;
  std::ptrdiff_t copies;  ///< Of the whole sweep, with the same twiddles.
  std::ptrdiff_t copy_pitch;
  std::ptrdiff_t count;
  const std::int32_t* places;  ///< Butterfly i starts at data + places[i · step].
  std::ptrdiff_t step;
  std::ptrdiff_t pitch;  ///< From one cell of a butterfly to the next.
  const T* twiddles;     ///< A complex factor for each output of each butterfly.
};

/// The inverse loop is the transpose of the forward one.
template <class T>
struct Butterflies {
  int radix;
  double cost;  ///< Of a pass, in operations a cell.
  void (*forward)(const Sweep<T>&);
  void (*inverse)(const Sweep<T>&);
};

template <class T>
struct FftLoops {
  std::ptrdiff_t lanes;
  std::vector<Butterflies<T>> radices;  ///< Falling.
};

/// For the best SIMD target.
template <class T>
FftLoops<T> fft_loops();

/// The cheapest passes for one length, whose cost is infinite if there are none.
template <class T>
struct Passes {
  double cost;
  std::vector<Butterflies<T>> radices;
};

template <class T>
Passes<T> cheapest_passes(const FftLoops<T>& loops, std::ptrdiff_t length);

/// A distance of at least `values` at which blocks do not crowd into a few sets of the cache.
template <class T>
std::ptrdiff_t staggered(std::ptrdiff_t values) {
  return values * sizeof(T) % 1024 == 0 ? values + 128 / static_cast<int>(sizeof(T)) : values;
}

/// Z_q = sign^q Σ z_k e^{2πi q(k − c)/length} for −length/2 ≤ q < length/2, where c = (n − 1)/2.
template <class T>
class Fft {
 public:
  Fft(const FftLoops<T>& loops, std::ptrdiff_t length, std::ptrdiff_t n, int sign);

  [[nodiscard]] std::ptrdiff_t length() const { return std::ssize(places_); }

  /// The values that the cells span, gaps included.
  [[nodiscard]] std::ptrdiff_t size() const { return size_; }

  /// Where z_k goes, for each k.
  [[nodiscard]] const std::vector<std::int32_t>& places() const { return places_; }

  /// Where Z_q ends. q counts modulo the length.
  [[nodiscard]] std::int32_t home(std::ptrdiff_t q) const;

  /// Z_q and Z_(q + this) end in one block of the last two passes, and so near each other.
  [[nodiscard]] std::ptrdiff_t period() const {
    if (levels_.size() < 2) return 1;
    const Level& level = levels_[levels_.size() - 2];
    return length() / (level.loops.radix * level.span);
  }

  /// Transforms `copies` arrays, `pitch` apart. The inverse is the transpose.
  void run(Direction direction, T* data, std::ptrdiff_t copies, std::ptrdiff_t pitch) const;

  /// One array, by all the workers, with the same bits.
  void run(Direction direction, T* data, const Workers& workers) const;

 private:
  struct Level {
    Butterflies<T> loops;
    std::ptrdiff_t span;   ///< The cells in each of the blocks that it leaves.
    std::ptrdiff_t pitch;  ///< From one of those blocks to the next.
    std::vector<T> twiddles;
  };

  struct Arrays {
    T* data;
    std::ptrdiff_t copies;
    std::ptrdiff_t pitch;
  };

  void sweep(Direction direction, std::size_t depth, const Arrays& arrays, std::ptrdiff_t first,
             std::ptrdiff_t count) const;
  void finish(Direction direction, const Arrays& arrays, std::ptrdiff_t cell,
              std::ptrdiff_t butterflies) const;
  void descend(Direction direction, std::size_t depth, const Arrays& arrays,
               std::ptrdiff_t cell) const;

  std::vector<Level> levels_;
  std::vector<std::int32_t> places_;
  std::ptrdiff_t size_;
};

}  // namespace xklt::detail::spectral
