#include "folded/matrix.hpp"

#include <algorithm>
#include <new>

namespace xklt::detail {

Matrix matrix(const Source& source) {
  const std::size_t n = source.n;
  const int mirror = !source.folds() ? 0 : source.alternating && n % 2 == 0 ? -1 : 1;
  Matrix w{n, mirror, std::vector<double>(n * n)};
  for (std::size_t m = 0; m < n; ++m) {
    const Mode shape = mode(source, m);
    double* row = &w.entries[m * n];
    // The middle of an antisymmetric row stays exactly 0.
    const std::size_t free = mirror == 0 ? n : w.symmetry(m) > 0 ? (n + 1) / 2 : n / 2;
    for (std::size_t k = 0; k < free; ++k) {
      row[k] = entry(source, shape, k);
      if (mirror != 0) row[n - 1 - k] = w.symmetry(m) * row[k];
    }
  }
  return w;
}

template <class T>
Table<T> rounded(const std::vector<double>& values) {
  Table<T> table = hwy::AllocateAligned<T>(std::max<std::size_t>(values.size(), 1));
  if (table == nullptr) throw std::bad_alloc();
  std::ranges::transform(values, table.get(), [](double value) { return static_cast<T>(value); });
  return table;
}

template Table<float> rounded(const std::vector<double>&);
template Table<double> rounded(const std::vector<double>&);

}  // namespace xklt::detail
