#include "spectral/band.hpp"

#include <algorithm>
#include <cassert>
#include <limits>

#include "spectral/polynomial.hpp"

namespace xklt::detail::spectral {
namespace {

constexpr std::ptrdiff_t chunk_rows = 512;

/// The last chunk takes in a shorter rest, so that it holds the bins of which it has images.
constexpr std::ptrdiff_t least_chunk_rows = 128;

constexpr Range no_range{std::numeric_limits<int>::max(), std::numeric_limits<int>::min()};

Range hull(Range a, Range b) { return {std::min(a.begin, b.begin), std::max(a.end, b.end)}; }

/// The degree of a polynomial grows with the way that the window moves along its rows. It drifts
/// with the modes' offsets, by about 1/n a row, and slides where bins outnumber rows.
std::ptrdiff_t rows_of_a_polynomial(const Interpolation& matrix, std::ptrdiff_t lanes) {
  const double slide = static_cast<double>(matrix.bins()) / static_cast<double>(matrix.n()) - 1;
  const int rows = slide * 64 > 1.25 ? 32 : matrix.n() < 65536 || slide * 128 > 0.25 ? 64 : 128;
  return std::max<std::ptrdiff_t>(rows, fitted_vectors * lanes);
}

template <class T>
class Builder {
 public:
  Builder(const Interpolation& interpolation, Direction direction, std::ptrdiff_t lanes,
          double tolerance)
      : matrix_(interpolation),
        forward_(direction == Direction::forward),
        lanes_(lanes),
        tolerance_(tolerance),
        fitted_rows_(rows_of_a_polynomial(interpolation, lanes)),
        fitter_(fitted_rows_) {}

  Band<T> build() && {
    for (std::ptrdiff_t i = 0; i < fitted_rows_; ++i) {
      band_.abscissae.push_back(static_cast<T>(abscissa(i, fitted_rows_)));
    }
    const Range needed = hull(matrix_.reach(0), matrix_.reach(matrix_.n() - 1));
    const Range rows =
        widened(forward_ ? Range{0, matrix_.n()} : hull(needed, {0, matrix_.bins()}));
    for (auto row = rows.begin; row < rows.end; row = band_.chunks.back().rows.end) {
      add_chunk(
          {row, rows.end - row < chunk_rows + least_chunk_rows ? rows.end : row + chunk_rows});
    }
    band_.segments.shrink_to_fit();
    band_.weights.shrink_to_fit();
    band_.terms.shrink_to_fit();
    band_.coefficients.shrink_to_fit();
    return std::move(band_);
  }

 private:
  /// Rows, and the differences column − row at which they have taps.
  struct Piece {
    Range rows;
    Range shifts;
  };

  [[nodiscard]] Range widened(Range range) const {
    return {range.begin & -lanes_, round_up(range.end, lanes_)};
  }

  [[nodiscard]] Piece piece_of(Range rows) const {
    const Range outputs =
        forward_ ? Range{rows.begin, std::min(rows.end, matrix_.n())} : matrix_.readers(rows);
    Range shifts = no_range;
    for (auto m = outputs.begin; m < outputs.end; ++m) {
      const auto [begin, end] = matrix_.reach(m);
      shifts = hull(shifts, forward_ ? Range{begin - m, end - m}
                                     : Range{m - std::min(end, rows.end) + 1,
                                             m - std::max(begin, rows.begin) + 1});
    }
    // Bins that no output needs get one tap, on negligible weights.
    if (outputs.size() == 0) shifts = {outputs.begin - rows.begin, outputs.begin - rows.begin + 1};
    return {rows, shifts};
  }

  [[nodiscard]] bool has(std::ptrdiff_t row, std::ptrdiff_t shift) const {
    const auto m = forward_ ? row : row + shift;
    return m >= 0 && m < matrix_.n();
  }

  [[nodiscard]] double entry(std::ptrdiff_t row, std::ptrdiff_t shift) const {
    if (!has(row, shift)) return 0;
    return forward_ ? matrix_.weight(row, row + shift) : matrix_.weight(row + shift, row);
  }

  void add_chunk(Range rows) {
    band_.chunks.push_back({rows,
                            no_range,
                            {std::ssize(band_.segments), 0},
                            band_.weights.size(),
                            band_.terms.size(),
                            band_.coefficients.size()});
    std::vector<Piece> pieces;
    for (auto row = rows.begin; row < rows.end; row += fitted_rows_) {
      const Piece whole = piece_of({row, std::min(row + fitted_rows_, rows.end)});
      const std::vector<Polynomial> taps = fit(whole);
      if (!taps.empty()) {
        pieces.push_back(whole);
        keep(taps);
        continue;
      }
      for (auto first = row; first < whole.rows.end; first += lanes_) {
        pieces.push_back(piece_of({first, first + lanes_}));
        tabulate(pieces.back());
      }
    }
    auto& chunk = band_.chunks.back();
    for (const auto& [part, shifts] : pieces) {
      const Range read{part.begin + shifts.begin, part.end + shifts.end - 1};
      chunk.columns = hull(chunk.columns, widened(read));
    }
    for (const auto& [part, shifts] : pieces) {
      assert(shifts.size() < 128 && chunk.columns.size() <= INT16_MAX);  // They fit a segment.
      auto& segment = band_.segments.emplace_back();
      segment.column = static_cast<std::int16_t>(part.begin + shifts.begin - chunk.columns.begin);
      segment.taps = shifts.size();
      segment.vectors = static_cast<std::uint8_t>(part.size() / lanes_);
      segment.swapped = shifts.begin % 2 == 0;
    }
    chunk.segments.end = std::ssize(band_.segments);
  }

  /// A polynomial for each tap, or none at all.
  [[nodiscard]] std::vector<Polynomial> fit(const Piece& piece) const {
    const Range rows = piece.rows, shifts = piece.shifts;
    const auto last_bin = rows.end - 1 + (forward_ ? shifts.end - 1 : 0);
    if (tolerance_ == 0 || rows.size() < fitted_rows_ || last_bin >= matrix_.bins() ||
        !has(rows.begin, shifts.begin) || !has(rows.end - 1, shifts.end - 1)) {
      return {};
    }
    std::vector<Polynomial> taps;
    for (auto shift = shifts.begin; shift < shifts.end; ++shift) {
      const auto weight = [&](std::ptrdiff_t i) { return entry(rows.begin + i, shift); };
      taps.push_back(fitter_.fit(std::cref(weight), tolerance_));
      if (taps.back().empty()) return {};
    }
    return taps;
  }

  void keep(const std::vector<Polynomial>& taps) {
    for (const Polynomial& p : taps) {
      band_.terms.push_back(static_cast<std::uint8_t>(p.size()));
      for (const double coefficient : p) band_.coefficients.push_back(static_cast<T>(coefficient));
    }
  }

  void tabulate(const Piece& piece) {
    for (auto shift = piece.shifts.begin; shift < piece.shifts.end; ++shift) {
      for (auto row = piece.rows.begin; row < piece.rows.end; ++row) {
        band_.weights.push_back(static_cast<T>(entry(row, shift)));
      }
    }
  }

  const Interpolation& matrix_;
  bool forward_;
  std::ptrdiff_t lanes_;
  double tolerance_;
  std::ptrdiff_t fitted_rows_;
  Fitter fitter_;
  Band<T> band_;
};

}  // namespace

template <class T>
Band<T> make_band(const Interpolation& interpolation, Direction direction, std::ptrdiff_t lanes,
                  double tolerance) {
  return Builder<T>(interpolation, direction, lanes, tolerance).build();
}

template decltype(make_band<float>) make_band<float>;
template decltype(make_band<double>) make_band<double>;

}  // namespace xklt::detail::spectral
