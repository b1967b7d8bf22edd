#include "derive/symmetric.hpp"

#include <utility>

namespace xklt {
namespace {

/// The tridiagonal matrix (rows) A (rows)ᵀ, on its way to a diagonal one.
struct Band {
  std::vector<Real> diagonal;
  std::vector<Real> beside;
  Matrix rows = {};  ///< Empty where only the eigenvalues are wanted.
};

/// Householder's reflection I − v vᵀ, which acts on the last v.size() coordinates.
using Reflection = std::vector<Real>;

Real dot_with_tail(const std::vector<Real>& row, const Reflection& v) {
  const std::size_t first = row.size() - v.size();
  Real sum = 0;
  for (std::size_t j = 0; j < v.size(); ++j) sum = sum + row[first + j] * v[j];
  return sum;
}

/// H A H = A − v wᵀ − w vᵀ, where w = Av − (vᵀAv/2) v.
void reflect_both_sides(Matrix& a, const Reflection& v) {
  const std::size_t first = a.size() - v.size();
  std::vector<Real> w;
  for (std::size_t i = first; i < a.size(); ++i) w.push_back(dot_with_tail(a[i], v));
  const Real half = dot(v, w) / 2;
  for (std::size_t i = 0; i < v.size(); ++i) w[i] = w[i] - half * v[i];
  for (std::size_t i = 0; i < v.size(); ++i) {
    for (std::size_t j = 0; j <= i; ++j) {
      Real& entry = a[first + i][first + j];
      a[first + j][first + i] = entry = entry - v[i] * w[j] - w[i] * v[j];
    }
  }
}

/// Reflection k clears column k below the entry next to the diagonal.
Band tridiagonalize(Matrix a, const Real& negligible, const Progress& progress) {
  const std::size_t n = a.size();
  Band band{{a[0][0]}, {}, identity(n)};
  std::vector<Reflection> reflections;
  for (std::size_t k = 0; k + 1 < n; ++k) {
    Reflection v(a[k].begin() + k + 1, a[k].end());
    const Real next = std::exchange(v[0], 0);
    const Real rest = dot(v, v);
    band.beside.push_back(next);
    if (rest > cln::square(negligible)) {
      const Real length = cln::sqrt(rest + cln::square(next));
      band.beside[k] = cln::minusp(next) ? length : -length;
      v[0] = next - band.beside[k];
      const Real scale = cln::sqrt(2 / dot(v, v));
      for (Real& entry : v) entry = entry * scale;
      reflect_both_sides(a, v);
      reflections.push_back(std::move(v));
    }
    band.diagonal.push_back(a[k + 1][k + 1]);
    progress(0.5 * static_cast<double>(k) / static_cast<double>(n));
  }
  // From the shortest up, each reflection meets only the rows that it spans.
  for (auto v = reflections.rbegin(); v != reflections.rend(); ++v) {
    const std::size_t first = n - v->size();
    for (std::size_t i = first; i < n; ++i) {
      std::vector<Real>& row = band.rows[i];
      const Real along = dot_with_tail(row, *v);
      for (std::size_t j = first; j < n; ++j) row[j] = row[j] - along * (*v)[j - first];
    }
  }
  return band;
}

/// One step of the QR algorithm on the coupled coordinates that end at `last`. The shift sets the
/// first plane rotation, and each later one removes the entry that the one before left off the
/// band.
void qr_step(Band& band, std::size_t last, const Real& shift, const Real& negligible) {
  auto& [d, e, rows] = band;
  std::size_t first = last - 1;
  while (first > 0 && cln::abs(e[first - 1]) > negligible) --first;
  Real kept = d[first] - shift;
  Real removed = e[first];
  for (std::size_t k = first; k < last; ++k) {
    const Real length = cln::sqrt(cln::square(kept) + cln::square(removed));
    const Real c = kept / length;
    const Real s = removed / length;
    if (k > first) e[k - 1] = length;
    const Real turn = s * (d[k + 1] - d[k]) + 2 * c * e[k];
    d[k] = d[k] + s * turn;
    d[k + 1] = d[k + 1] - s * turn;
    kept = e[k] = c * turn - e[k];
    if (k + 1 < last) {
      removed = s * e[k + 1];
      e[k + 1] = c * e[k + 1];
    }
    for (std::size_t j = 0; j < rows.size(); ++j) {
      const Real upper = rows[k][j];
      rows[k][j] = c * upper + s * rows[k + 1][j];
      rows[k + 1][j] = c * rows[k + 1][j] - s * upper;
    }
  }
}

/// Leaves an eigenvalue at `last`. Wilkinson's shift, the nearer eigenvalue of the last two
/// coordinates, converges for every matrix.
void uncouple(Band& band, std::size_t last, const Real& negligible) {
  while (cln::abs(band.beside[last - 1]) > negligible) {
    const Real square = cln::square(band.beside[last - 1]);
    const Real half = (band.diagonal[last - 1] - band.diagonal[last]) / 2;
    const Real root = cln::sqrt(cln::square(half) + square);
    const Real shift = band.diagonal[last] - square / (half + (cln::minusp(half) ? -root : root));
    qr_step(band, last, shift, negligible);
  }
}

}  // namespace

Eigensystem diagonalize(Matrix matrix, const Real& negligible, const Progress& progress) {
  const std::size_t n = matrix.size();
  Band band = tridiagonalize(std::move(matrix), negligible, progress);
  for (std::size_t last = n - 1; last > 0; --last) {
    progress(1 - 0.5 * static_cast<double>(last) / static_cast<double>(n));
    if (cln::abs(band.beside[last - 1]) <= negligible) continue;
    // Turning the rows is nearly all of the work. A trial without them finds the eigenvalue, and
    // with that as its shift one step mostly does the work of four.
    Band trial{band.diagonal, band.beside};
    uncouple(trial, last, negligible);
    qr_step(band, last, trial.diagonal[last], negligible);
    uncouple(band, last, negligible);
  }
  return {std::move(band.diagonal), std::move(band.rows)};
}

}  // namespace xklt
