#include "spectral/band.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

namespace xklt::detail::spectral {
namespace {

using Diagonal = BandedMatrix::Diagonal;

constexpr std::ptrdiff_t chunk_rows = 512;
constexpr int most_nodes = 20;

double abscissa(std::ptrdiff_t row, std::ptrdiff_t rows) {
  return static_cast<double>(2 * row + 1 - rows) / static_cast<double>(rows);
}

struct Node {
  std::ptrdiff_t row;
  double x;
};

/// Leja's order: each row is as far as can be from those before, so any first few interpolate well.
std::vector<Node> leja_nodes(std::ptrdiff_t rows, int count) {
  std::vector<Node> nodes;
  std::vector<double> distance(rows, 1.0);
  while (std::ssize(nodes) < count) {
    const auto row = std::max_element(distance.begin(), distance.end()) - distance.begin();
    nodes.push_back({row, abscissa(row, rows)});
    for (std::ptrdiff_t i = 0; i < rows; ++i)
      distance[i] *= std::fabs(static_cast<double>(i - row));
  }
  return nodes;
}

/// No terms: none was found.
struct Polynomial {
  int terms = 0;
  std::array<double, most_nodes> coefficients{};  ///< Highest first.
};

double evaluate(const Polynomial& p, double x) {
  double sum = 0;
  for (int k = 0; k < p.terms; ++k) sum = sum * x + p.coefficients[k];
  return sum;
}

Polynomial from_newton_form(const double* differences, const Node* nodes, int terms) {
  Polynomial p{terms, {differences[terms - 1]}};
  for (int length = 1; length < terms; ++length) {
    const int i = terms - 1 - length;
    p.coefficients[length] = differences[i];
    for (int k = length; k > 0; --k) p.coefficients[k] -= nodes[i].x * p.coefficients[k - 1];
  }
  return p;
}

/// Interpolates at one node after another, until two in a row were already within the tolerance.
template <class Function>
Polynomial interpolate(const Function& f, const std::vector<Node>& nodes, double tolerance) {
  std::array<double, most_nodes> differences{};
  int terms = 1;
  for (int n = 0; n < std::ssize(nodes); ++n) {
    double residual = f(nodes[n].row);
    double basis = 1;
    for (int i = 0; i < n; ++i) {
      residual -= differences[i] * basis;
      basis *= nodes[n].x - nodes[i].x;
    }
    differences[n] = residual / basis;
    if (std::fabs(residual) > tolerance) terms = n + 1;
    if (n == terms + 1) return from_newton_form(differences.data(), nodes.data(), terms);
  }
  return {};
}

template <class T>
class Builder {
 public:
  Builder(const BandedMatrix& matrix, const BandFormat& format)
      : matrix_(matrix),
        format_(format),
        rows_(matrix.rows()),
        columns_(matrix.columns()),
        nodes_(leja_nodes(format.segment_rows, format.tolerance > 0 ? most_nodes : 0)) {}

  Band<T> build() && {
    for (std::ptrdiff_t i = 0; i < format_.segment_rows; ++i) {
      band_.abscissae.push_back(static_cast<T>(abscissa(i, format_.segment_rows)));
    }
    const auto end = round_up(rows_.length, std::max(format_.block_rows, line<T>));
    for (std::ptrdiff_t row = 0; row < end; row += chunk_rows) {
      add_chunk({row, std::min(row + chunk_rows, end)});
    }
    band_.groups.shrink_to_fit();
    band_.offsets.shrink_to_fit();
    band_.coefficients.shrink_to_fit();
    band_.weights.shrink_to_fit();
    return std::move(band_);
  }

 private:
  struct Piece {
    Range rows;
    Range shifts;
  };

  struct Fit {
    Diagonal diagonal;
    Polynomial polynomial;
    int terms;  ///< Those that the band keeps: all or none.
  };

  void add_chunk(Range rows) {
    std::vector<Piece> pieces;
    Range columns{std::numeric_limits<std::ptrdiff_t>::max(), 0};
    for (auto row = rows.begin; row < rows.end; row += format_.segment_rows) {
      const Range part{row, std::min(row + format_.segment_rows, rows.end)};
      const Range shifts = matrix_.shifts({row, std::min(part.end, rows_.length)});
      pieces.push_back({part, shifts});
      columns.begin = std::min(columns.begin, (part.begin + shifts.begin) & -line<T>);
      columns.end = std::max(columns.end, round_up(part.end + shifts.end - 1, line<T>));
    }
    const auto first = std::ssize(band_.segments);
    band_.chunks.push_back({rows,
                            columns,
                            {first, first + rows_.channels * std::ssize(pieces)},
                            band_.groups.size(),
                            band_.offsets.size(),
                            band_.coefficients.size(),
                            band_.weights.size()});
    band_.most_inputs = std::max(band_.most_inputs, columns_.channels * columns.size());
    band_.most_outputs = std::max(band_.most_outputs, rows_.channels * rows.size());
    for (int channel = 0; channel < rows_.channels; ++channel) {
      for (const Piece& piece : pieces) add_segment(piece, channel);
    }
  }

  void add_segment(const Piece& piece, int row_channel) {
    const auto& chunk = band_.chunks.back();
    const auto first_group = band_.groups.size();
    for (const Fit& fit : fit_diagonals(piece, row_channel)) {
      if (band_.groups.size() == first_group || band_.groups.back().terms != fit.terms) {
        band_.groups.push_back({static_cast<std::int16_t>(fit.terms), 0});
      }
      ++band_.groups.back().diagonals;
      const auto column = piece.rows.begin + fit.diagonal.shift - chunk.columns.begin;
      band_.offsets.push_back(
          static_cast<std::int16_t>(fit.diagonal.column_channel * chunk.columns.size() + column));
      for (int k = 0; k < fit.terms; ++k) {
        band_.coefficients.push_back(static_cast<T>(fit.polynomial.coefficients[k]));
      }
      if (fit.terms == 0) tabulate(fit, piece.rows);
    }
    const auto offset = row_channel * chunk.rows.size() + piece.rows.begin - chunk.rows.begin;
    band_.segments.push_back({static_cast<std::int16_t>(offset),
                              static_cast<std::int16_t>(piece.rows.size()),
                              static_cast<std::int16_t>(band_.groups.size() - first_group)});
  }

  /// By rising number of terms.
  [[nodiscard]] std::vector<Fit> fit_diagonals(const Piece& piece, int row_channel) const {
    std::vector<Fit> fits;
    const auto first = piece.rows.begin;
    for (int channel = 0; channel < columns_.channels; ++channel) {
      for (auto shift = piece.shifts.begin; shift < piece.shifts.end; ++shift) {
        const Diagonal diagonal{row_channel, channel, shift};
        if (matrix_.vanishes(diagonal)) continue;
        const auto entry = [&](std::ptrdiff_t i) { return matrix_.entry(diagonal, first + i); };
        const bool whole = has(diagonal, first) && has(diagonal, first + format_.segment_rows - 1);
        const Polynomial p = whole ? interpolate(entry, nodes_, format_.tolerance) : Polynomial{};
        fits.push_back({diagonal, p, p.terms <= format_.most_terms ? p.terms : 0});
      }
    }
    std::stable_sort(fits.begin(), fits.end(),
                     [](const Fit& a, const Fit& b) { return a.terms < b.terms; });
    return fits;
  }

  /// A polynomial that is too long to keep is still cheaper to evaluate than the entries.
  void tabulate(const Fit& fit, Range rows) {
    band_.weights.resize(band_.weights.size() + rows.size());
    T* weights = &*(band_.weights.end() - rows.size());
    for (std::ptrdiff_t i = 0; i < rows.size(); ++i) {
      if (fit.polynomial.terms > 0) {
        weights[i] = static_cast<T>(evaluate(fit.polynomial, abscissa(i, rows.size())));
      } else if (has(fit.diagonal, rows.begin + i)) {
        weights[i] = static_cast<T>(matrix_.entry(fit.diagonal, rows.begin + i));
      }
    }
  }

  [[nodiscard]] bool has(const Diagonal& diagonal, std::ptrdiff_t row) const {
    const auto column = row + diagonal.shift;
    return row < rows_.length && column >= 0 && column < columns_.length;
  }

  const BandedMatrix& matrix_;
  BandFormat format_;
  BandedMatrix::Shape rows_;
  BandedMatrix::Shape columns_;
  std::vector<Node> nodes_;
  Band<T> band_;
};

}  // namespace

template <class T>
Band<T> make_band(const BandedMatrix& matrix, const BandFormat& format) {
  return Builder<T>(matrix, format).build();
}

template Band<float> make_band(const BandedMatrix&, const BandFormat&);
template Band<double> make_band(const BandedMatrix&, const BandFormat&);

}  // namespace xklt::detail::spectral
