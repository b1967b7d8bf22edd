// The best weights for a given number of taps.
//
// The window's own values are good weights, but cutting it off wastes accuracy. The weights that
// make the least squared error, for the same gains, need one tap less. They jump where a row moves
// on to the next bins, so they cannot serve a band that is kept as polynomials while it slides.
#pragma once

#include <vector>

#include "spectral/polynomial.hpp"
#include "spectral/window.hpp"

namespace xklt::detail::spectral {

/// For an odd number of taps, 2h + 1. Polynomial d ≤ h is the weight of the bin d places above the
/// nearest, as a function of the frequency's offset u from that one, for |u| ≤ ½. The bin d places
/// below takes it at −u.
std::vector<Polynomial> least_squares_weights(Window window);

}  // namespace xklt::detail::spectral
