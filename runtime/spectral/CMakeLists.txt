target_sources(xklt PRIVATE
  abreast.cpp abreast_loops.cpp band.cpp band_loops.cpp banded.cpp diagonal_loops.cpp diagonals.cpp
  engine.cpp fft.cpp fft_loops.cpp interpolation.cpp least_squares.cpp polynomial.cpp split.cpp
  split_loops.cpp stencil.cpp window.cpp)
target_compile_definitions(xklt PRIVATE XKLT_HAS_SPECTRAL)
