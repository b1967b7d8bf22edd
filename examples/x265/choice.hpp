// The encoder's choice among a block's transforms.
#pragma once

#include "transforms.hpp"

struct Trials {
  alignas(64) int16_t coefficients[most_candidates][32 * 32];
};

/// Returns the index of the candidate that promises the lowest rate-distortion cost. `trials` gets
/// its coefficients, and those of the first. `step` is the quantizer's, at orthonormal scale.
int choose(std::span<const Transform> list, const int16_t* residual, ptrdiff_t stride,
           unsigned log2_size, float step, Trials& trials);
