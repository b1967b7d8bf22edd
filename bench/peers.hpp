// The other ways to transform a batch: a matrix product with the same KLT, or FFTW's DCT.
#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "race.hpp"

namespace bench {

/// In columns, sample k of signal j is at k * pitch + j. In rows it is at j * pitch + k.
template <class T>
struct Operands {
  int n;
  int count;
  bool columns;
  int pitch;
  std::shared_ptr<T[]> in;
  std::shared_ptr<T[]> out;
};

// `matrix` has n × n entries, row by row. Each peer gives every variant that might be its best.
template <class T>
std::vector<Contender> openblas(const Operands<T>& batch, const std::vector<T>& matrix);
template <class T>
std::vector<Contender> libxsmm(const Operands<T>& batch, const std::vector<T>& matrix);

/// The DCT-II, or as its inverse the DCT-III. Planning overwrites the buffers.
template <class T>
Contender fftw(const Operands<T>& batch, bool inverse);

}  // namespace bench
