// The interpolation of a batch, with one signal in each lane and each weight broadcast.
//
// A block of outputs stays in registers while runs of inputs pass it. In a run of s steps, output g
// reads the inputs g to g + s − 1, so each input is loaded once and serves up to s outputs:
//
//     input      0  1  2  3  4  5 …
//     output 0   ×  ×  ×
//     output 1      ×  ×  ×
//     output 2         ×  ×  ×
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "spectral/interpolation.hpp"

namespace xklt::detail::spectral {

inline constexpr int block_outputs = 8;
inline constexpr int most_steps = 9;

template <class T>
struct Stencil {
  /// For each block: the steps of a run and then the places of its inputs, for each run; a 0; and
  /// the places of the outputs. A place counts rows of coefficients, or values among the cells.
  std::vector<std::int32_t> program;
  std::vector<T> weights;  ///< In the order of their use: by input, and then by output.
};

/// homes[2j] and homes[2j + 1] are the places of the parts of bin j.
template <class T>
Stencil<T> make_stencil(const Interpolation& interpolation, const std::vector<std::int32_t>& homes,
                        bool transposed);

}  // namespace xklt::detail::spectral
