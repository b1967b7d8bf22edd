#include "spectral/stencil.hpp"

#include <algorithm>
#include <limits>

namespace xklt::detail::spectral {
namespace {

/// The values on one side of the matrix, dealt out to a few lists. A block takes neighbours in one
/// list, and so does a run. Value i is entry i / lists of list i % lists.
struct Side {
  std::vector<std::int32_t> places;
  int lists;

  [[nodiscard]] std::ptrdiff_t length(int list) const {
    return (std::ssize(places) - list + lists - 1) / lists;
  }

  /// Past either end of the list its nearest entry stands in, with weights of zero.
  [[nodiscard]] std::int32_t place(int list, std::ptrdiff_t entry) const {
    return places[std::clamp<std::ptrdiff_t>(entry, 0, length(list) - 1) * lists + list];
  }
};

struct Entry {
  std::ptrdiff_t input;
  double weight;
};

/// For each output, its entries. An input may occur twice: for a bin, and for its image.
using Sparse = std::vector<std::vector<Entry>>;

/// Between the coefficients m and the parts 2j and 2j + 1 of the bins.
Sparse sparse_matrix(const Interpolation& matrix, bool transposed) {
  const auto bins = matrix.bins();
  Sparse rows(transposed ? 2 * bins : matrix.n());
  for (std::ptrdiff_t m = 0; m < matrix.n(); ++m) {
    for (auto j = matrix.reach(m).begin; j < matrix.reach(m).end; ++j) {
      const auto add = [&](std::ptrdiff_t part, double weight) {
        // Counted by parts, the images simply run backwards.
        const auto index = j < 0 ? -1 - part : j >= bins ? 4 * bins - 1 - part : part;
        rows[transposed ? index : m].push_back({transposed ? m : index, weight});
      };
      const double weight = matrix.weight(m, j);
      const bool swapped = (j - m) % 2 == 0;
      add(2 * j + (swapped ? 1 : 0), weight);
      if (matrix.is_tilted()) {
        add(2 * j + (swapped ? 0 : 1), (swapped ? -weight : weight) * matrix.tilt(m));
      }
    }
  }
  return rows;
}

template <class T>
class StencilBuilder {
 public:
  StencilBuilder(Sparse rows, Side inputs, Side outputs)
      : rows_(std::move(rows)), inputs_(std::move(inputs)), outputs_(std::move(outputs)) {}

  Stencil<T> build() && {
    for (std::ptrdiff_t first = 0; first < outputs_.length(0); first += block_outputs) {
      for (int list = 0; list < outputs_.lists; ++list) {
        if (first >= outputs_.length(list)) continue;
        for (int from = 0; from < inputs_.lists; ++from) add_runs(list, first, from);
        stencil_.program.push_back(0);
        for (int g = 0; g < block_outputs; ++g) {
          stencil_.program.push_back(outputs_.place(list, first + g));
        }
      }
    }
    stencil_.program.shrink_to_fit();
    stencil_.weights.shrink_to_fit();
    return std::move(stencil_);
  }

 private:
  /// Calls visit(g, entry of the list `from`, weight) for all that a block reads of that list.
  template <class Visit>
  void each_entry(int list, std::ptrdiff_t first, int from, const Visit& visit) const {
    for (int g = 0; g < block_outputs && first + g < outputs_.length(list); ++g) {
      for (const auto& [input, weight] : rows_[(first + g) * outputs_.lists + list]) {
        if (input % inputs_.lists == from) visit(g, input / inputs_.lists, weight);
      }
    }
  }

  void add_runs(int list, std::ptrdiff_t first, int from) {
    Range shifts{std::numeric_limits<int>::max(), std::numeric_limits<int>::min()};
    each_entry(list, first, from, [&](int g, std::ptrdiff_t entry, double /*weight*/) {
      shifts = {std::min(shifts.begin, entry - g), std::max(shifts.end, entry - g + 1)};
    });
    for (auto start = shifts.begin; start < shifts.end; start += most_steps) {
      const auto steps = static_cast<int>(std::min<std::ptrdiff_t>(shifts.end - start, most_steps));
      double weights[block_outputs][most_steps] = {};
      each_entry(list, first, from, [&](int g, std::ptrdiff_t entry, double weight) {
        if (const auto step = entry - g - start; step >= 0 && step < steps) {
          weights[g][step] += weight;
        }
      });
      stencil_.program.push_back(steps);
      for (int i = 0; i < block_outputs + steps - 1; ++i) {
        stencil_.program.push_back(inputs_.place(from, start + i));
        for (int g = std::max(i - steps + 1, 0); g <= std::min(i, block_outputs - 1); ++g) {
          stencil_.weights.push_back(static_cast<T>(weights[g][i - g]));
        }
      }
    }
  }

  Sparse rows_;
  Side inputs_;
  Side outputs_;
  Stencil<T> stencil_;
};

}  // namespace

// With equal ends, the parity of an output decides which part of a bin it reads. Lists by parity
// then have no zeros among their weights.
template <class T>
Stencil<T> make_stencil(const Interpolation& interpolation, const std::vector<std::int32_t>& homes,
                        bool transposed) {
  const int parities = interpolation.is_tilted() ? 1 : 2;
  Side coefficients{std::vector<std::int32_t>(interpolation.n()), parities};
  for (std::int32_t m = 0; m < interpolation.n(); ++m) coefficients.places[m] = m;
  const Side bins{homes, 2 * parities};
  return StencilBuilder<T>(sparse_matrix(interpolation, transposed),
                           transposed ? coefficients : bins, transposed ? bins : coefficients)
      .build();
}

template Stencil<float> make_stencil(const Interpolation&, const std::vector<std::int32_t>&, bool);
template Stencil<double> make_stencil(const Interpolation&, const std::vector<std::int32_t>&, bool);

}  // namespace xklt::detail::spectral
