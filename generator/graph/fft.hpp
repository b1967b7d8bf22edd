// Short Fourier transforms as graphs: the butterflies of the runtime's FFT. Complex value k has its
// real part at place 2k and its imaginary part at 2k + 1.
#pragma once

#include "graph/graph.hpp"

namespace xklt {

/// y_m = Σ x_k e^{2πi mk/n}.
Graph dft_graph(int n);

/// y_m = Σ x_k e^{iπ(m + ½)k/n} for m < n, from n real samples: their spectrum at twice the Nyquist
/// rate. n is a power of two.
Graph spread_graph(int n);

}  // namespace xklt
