// A banded matrix whose diagonals are smooth, kept as short polynomials in the row.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "spectral/aligned.hpp"

namespace xklt::detail::spectral {

struct Range {
  std::ptrdiff_t begin;
  std::ptrdiff_t end;

  [[nodiscard]] std::ptrdiff_t size() const { return end - begin; }
};

/// What a band is made from. Rows and columns each come in one or two channels of equal length.
class BandedMatrix {
 public:
  struct Shape {
    std::ptrdiff_t length;
    int channels;
  };

  /// The entries (row, row + shift) that lead from one channel to another.
  struct Diagonal {
    int row_channel;
    int column_channel;
    std::ptrdiff_t shift;
  };

  virtual ~BandedMatrix() = default;

  [[nodiscard]] virtual Shape rows() const = 0;
  [[nodiscard]] virtual Shape columns() const = 0;
  /// The shifts at which these rows have entries.
  [[nodiscard]] virtual Range shifts(Range rows) const = 0;
  [[nodiscard]] virtual bool vanishes(const Diagonal& diagonal) const = 0;
  [[nodiscard]] virtual double entry(const Diagonal& diagonal, std::ptrdiff_t row) const = 0;
};

/// Rows are cut into chunks, whose inputs fit in the first cache, and chunks into segments, along
/// which each diagonal is one polynomial.
template <class T>
struct Band {
  /// The diagonals of one segment that have equally many terms, in `coefficients`, highest first.
  /// Those with no terms have a weight for each row, in `weights`.
  struct Group {
    std::int16_t terms;
    std::int16_t diagonals;
  };

  struct Segment {
    std::int16_t offset;  ///< Of its first row, in the chunk's outputs.
    std::int16_t rows;
    std::int16_t groups;
  };

  /// Its inputs and outputs hold one channel after the other. Both ranges are whole cache lines and
  /// may reach past the matrix, where inputs must be finite and outputs are zero.
  struct Chunk {
    Range rows;
    Range columns;
    Range segments;
    std::size_t first_group;
    std::size_t first_offset;
    std::size_t first_coefficient;
    std::size_t first_weight;
  };

  std::vector<Chunk> chunks;
  std::vector<Segment> segments;
  std::vector<Group> groups;
  /// For each diagonal, where its first row reads among the chunk's inputs.
  std::vector<std::int16_t> offsets;
  std::vector<T> coefficients;
  Aligned<T> weights;
  Aligned<T> abscissae;  ///< The polynomials' argument at each row of a segment, in (−1, 1).
  std::ptrdiff_t most_inputs = 0;
  std::ptrdiff_t most_outputs = 0;
};

struct BandFormat {
  std::ptrdiff_t block_rows;    ///< Rows that are multiplied at once: a power of two.
  std::ptrdiff_t segment_rows;  ///< A power of two, from `block_rows` to 512.
  int most_terms;               ///< A diagonal that needs more is tabulated.
  double tolerance;             ///< For each entry; with 0 every one is tabulated as it is.
};

template <class T>
Band<T> make_band(const BandedMatrix& matrix, const BandFormat& format);

}  // namespace xklt::detail::spectral
