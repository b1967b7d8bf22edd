// The recursion, a level at a time. The 2^l blocks of level l share their stages, so they stand
// side by side as columns, the sums before the differences, and a stage is one product with them
// all. Floats are widened on the way in, and share the tables and the loops of doubles.
#include "core/engine.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <optional>
#include <type_traits>

#include "recursive/multipole.hpp"

namespace xklt::detail {
namespace recursive {
namespace {

/// Up to here a dense product costs less than a level of the recursion saves.
constexpr std::size_t longest_base = 128;

/// Short signals go through together, up to this many samples, and share the cost of the tiles.
constexpr std::size_t group_samples = 8192;

constexpr double root_half = std::numbers::sqrt2 / 2;

/// Each node gains a factor of 3 + √8, and the errors of the levels add like noise.
std::size_t nodes_for(double tolerance, std::size_t n) {
  const double levels =
      std::log2(static_cast<double>(std::max(n, 2 * longest_base)) / longest_base);
  const double gain = std::log(std::sqrt(levels) / tolerance) / std::log(3 + std::sqrt(8.0));
  return static_cast<std::size_t>(std::clamp(std::ceil(gain), 4.0, 20.0));
}

struct Base {
  std::size_t n;
  Matrix forward;
  Matrix inverse;
};

Base make_base(const Source& source) {
  Base base{source.n, Matrix(source.n, source.n), Matrix(source.n, source.n)};
  for (std::size_t row = 0; row < source.n; ++row) {
    const Mode m = mode(source, row);
    for (std::size_t k = 0; k < source.n; ++k) {
      base.forward.columns()[k][row] = base.inverse.columns()[row][k] = entry(source, m, k);
    }
  }
  return base;
}

/// W(a, a) by levels, and W(a, b) = Q W(a, a) by one more stage.
struct Recursion {
  Multipole method;
  std::optional<Stage> end;
  std::vector<Level> levels;
  Base base;
};

/// The source's first end is not negative, and it does not alternate.
Recursion make_recursion(const Source& source, double tolerance) {
  const auto equal_ends = [&](std::size_t n) {
    return Source{n, source.first, source.first, false};
  };
  std::size_t base = source.n;
  while (base > longest_base) base /= 2;
  Recursion r{{best_tiles(), chebyshev(nodes_for(tolerance, source.n))},
              {},
              {},
              make_base(base == source.n ? source : equal_ends(base))};
  if (base == source.n) return r;
  const Interpolation& interpolation = r.method.interpolation;
  std::vector<Wave> whole = waves(equal_ends(source.n));
  if (!source.folds()) r.end = make_end_stage(source, whole, interpolation);
  while (whole.size() > base) {
    std::vector<Wave> half = waves(equal_ends(whole.size() / 2));
    r.levels.push_back(make_level(whole, half, source.first, interpolation));
    whole = std::move(half);
  }
  return r;
}

/// Row m of (a, b) is row n − 1 − m of (−a, −b) with alternating signs, so the recursion needs no
/// negative first end.
Source with_positive_first_end(const Source& source) {
  const double sign = source.first < 0 ? -1 : 1;
  return {source.n, sign * source.first, sign * source.last, false};
}

/// Blocks of n samples have room for the extra row of an arrowhead stage, and for the overrun.
Columns blocks(double* data, std::size_t n) { return {data, in_odd_lines(n + overrun)}; }

/// The scratch of one call. Each step reads `data`, and leaves its result there.
struct Workspace {
  double* data;
  double* spare;
  double* centres;  ///< The middle samples of the odd blocks: for c blocks, from index c on.
  double* multipole;
};

/// Summed by halves, so that the error grows like log n.
double dot(const double* a, const double* b, std::size_t n) {
  if (n > 32) return dot(a, b, n / 2) + dot(a + n / 2, b + n / 2, n - n / 2);
  double sum = 0;
  for (std::size_t i = 0; i < n; ++i) sum += a[i] * b[i];
  return sum;
}

/// B: `count` blocks of n samples become as many sums, then as many differences.
void fold(std::size_t n, std::size_t count, Workspace& w) {
  const Columns halves = blocks(w.spare, n / 2);
  for (std::size_t c = 0; c < count; ++c) {
    const double* x = blocks(w.data, n)[c];
    for (std::size_t k = 0; k < n / 2; ++k) {
      const double left = x[k], right = x[n - 1 - k];
      halves[c][k] = root_half * (left + right);
      halves[count + c][k] = root_half * (left - right);
    }
    if (n % 2 == 1) w.centres[count + c] = x[n / 2];
  }
  std::swap(w.data, w.spare);
}

void unfold(std::size_t n, std::size_t count, Workspace& w) {
  const Columns halves = blocks(w.data, n / 2);
  for (std::size_t c = 0; c < count; ++c) {
    double* x = blocks(w.spare, n)[c];
    for (std::size_t k = 0; k < n / 2; ++k) {
      const double sum = halves[c][k], difference = halves[count + c][k];
      x[k] = root_half * (sum + difference);
      x[n - 1 - k] = root_half * (sum - difference);
    }
    if (n % 2 == 1) x[n / 2] = w.centres[count + c];
  }
  std::swap(w.data, w.spare);
}

/// P (Q_s ⊕ Q_a), or P [A (Q_δ ⊕ 1) ⊕ Q_δ].
void merge(const Multipole& method, const Level& level, std::size_t count, Workspace& w) {
  const std::size_t m = level.n / 2;
  const Columns in = blocks(w.data, m), out = blocks(w.spare, m);
  const auto run = [&](const Stage& stage, Columns x, Columns y, std::size_t columns) {
    apply(method, stage, Direction::forward, x, y, columns, w.multipole);
  };
  if (level.n % 2 == 0) {
    run(level.sum, in, out, count);
    run(level.difference, in.from(count), out.from(count), count);
  } else {
    run(level.difference, in, out, 2 * count);
    run(level.sum, out, in, count);
    const double* edge = level.sum.rows->edge.data();
    for (std::size_t c = 0; c < count; ++c) {
      const double centre = root_half * w.centres[count + c];
      for (std::size_t i = 0; i <= m; ++i) out[c][i] = in[c][i] + edge[i] * centre;
    }
  }
  for (std::size_t c = 0; c < count; ++c) {
    double* y = blocks(w.data, level.n)[c];
    for (std::size_t i = 0; i < m; ++i) {
      y[2 * i] = out[c][i];
      y[2 * i + 1] = out[count + c][i];
    }
    if (level.n % 2 == 1) y[2 * m] = out[c][m];
  }
}

/// The transpose of `merge`.
void split(const Multipole& method, const Level& level, std::size_t count, Workspace& w) {
  const std::size_t m = level.n / 2;
  const Columns in = blocks(w.spare, m), out = blocks(w.data, m);
  const auto run = [&](const Stage& stage, Columns x, Columns y, std::size_t columns) {
    apply(method, stage, Direction::inverse, x, y, columns, w.multipole);
  };
  for (std::size_t c = 0; c < count; ++c) {
    const double* y = blocks(w.data, level.n)[c];
    for (std::size_t i = 0; i < m; ++i) {
      in[c][i] = y[2 * i];
      in[count + c][i] = y[2 * i + 1];
    }
    if (level.n % 2 == 1) in[c][m] = y[2 * m];
  }
  if (level.n % 2 == 0) {
    run(level.sum, in, out, count);
    run(level.difference, in.from(count), out.from(count), count);
  } else {
    run(level.sum, in, out, count);
    for (std::size_t c = 0; c < count; ++c) {
      w.centres[count + c] = root_half * dot(level.sum.rows->edge.data(), in[c], m + 1);
      std::copy_n(out[c], m, in[c]);
    }
    run(level.difference, in, out, 2 * count);
  }
}

void apply_base(const Recursion& r, const Matrix& matrix, std::size_t count, Workspace& w) {
  constexpr std::size_t cached_columns = 64;
  const std::size_t n = r.base.n;
  for (std::size_t c = 0; c < count; c += cached_columns) {
    r.method.tiles.multiply(matrix.columns(), n, n, blocks(w.data, n).from(c),
                            blocks(w.spare, n).from(c), std::min(count - c, cached_columns),
                            Write::assign);
  }
  std::swap(w.data, w.spare);
}

void move_end(const Recursion& r, Direction direction, std::size_t count, Workspace& w) {
  if (!r.end) return;
  const std::size_t n = r.end->rows->count;
  apply(r.method, *r.end, direction, blocks(w.data, n), blocks(w.spare, n), count, w.multipole);
  std::swap(w.data, w.spare);
}

void forward(const Recursion& r, std::size_t signals, Workspace& w) {
  const std::size_t depth = r.levels.size();
  for (std::size_t l = 0; l < depth; ++l) fold(r.levels[l].n, signals << l, w);
  apply_base(r, r.base.forward, signals << depth, w);
  for (std::size_t l = depth; l-- > 0;) merge(r.method, r.levels[l], signals << l, w);
  move_end(r, Direction::forward, signals, w);
}

void inverse(const Recursion& r, std::size_t signals, Workspace& w) {
  const std::size_t depth = r.levels.size();
  move_end(r, Direction::inverse, signals, w);
  for (std::size_t l = 0; l < depth; ++l) split(r.method, r.levels[l], signals << l, w);
  apply_base(r, r.base.inverse, signals << depth, w);
  for (std::size_t l = depth; l-- > 0;) unfold(r.levels[l].n, signals << l, w);
}

/// How a caller's samples or coefficients differ from those of the recursion.
struct Convention {
  bool reversed;
  double odd_sign;
};

template <class T>
class RecursiveEngine final : public Engine<T> {
 public:
  RecursiveEngine(const Source& source, double tolerance)
      : n_(source.n),
        group_(std::clamp<std::size_t>(group_samples / n_, 1, 32)),
        samples_{false, source.alternating != (source.first < 0) ? -1.0 : 1.0},
        coefficients_{source.first < 0, 1},
        recursion_(make_recursion(with_positive_first_end(source), tolerance)) {
    const auto& [method, end, levels, base] = recursion_;
    for (std::size_t l = 0; l <= levels.size(); ++l) {
      data_size_ = std::max(data_size_, (group_ << l) * blocks(nullptr, n_ >> l).stride);
    }
    centres_size_ = padded(group_ << levels.size());
    if (end) multipole_size_ = scratch_size(method, *end, group_);
    for (std::size_t l = 0; l < levels.size(); ++l) {
      const std::size_t columns = (group_ << l) * (1 + levels[l].n % 2);
      multipole_size_ = std::max(multipole_size_, scratch_size(method, levels[l].sum, columns));
    }
  }

  [[nodiscard]] std::size_t scratch_bytes() const noexcept override {
    return sizeof(double) * (2 * data_size_ + centres_size_ + multipole_size_);
  }

  [[nodiscard]] std::size_t grain() const noexcept override { return 1; }

  void run(Direction direction, const T* in, T* out, const xklt_batch& batch,
           std::byte* scratch) const noexcept override {
    auto* memory = reinterpret_cast<double*>(scratch);
    Workspace w{memory, memory + data_size_, memory + 2 * data_size_,
                memory + 2 * data_size_ + centres_size_};
    const bool forwards = direction == Direction::forward;
    for (std::size_t first = 0; first < batch.count; first += group_) {
      const std::size_t signals = std::min(batch.count - first, group_);
      for (std::size_t c = 0; c < signals; ++c) {
        load(in + static_cast<std::ptrdiff_t>(first + c) * batch.in_distance, batch.in_stride,
             forwards ? samples_ : coefficients_, blocks(w.data, n_)[c]);
      }
      (forwards ? forward : inverse)(recursion_, signals, w);
      for (std::size_t c = 0; c < signals; ++c) {
        store(blocks(w.data, n_)[c], forwards ? coefficients_ : samples_,
              out + static_cast<std::ptrdiff_t>(first + c) * batch.out_distance, batch.out_stride);
      }
    }
  }

 private:
  void load(const T* from, std::ptrdiff_t stride, Convention convention, double* to) const {
    for (std::size_t k = 0; k < n_; ++k) {
      to[convention.reversed ? n_ - 1 - k : k] =
          (k % 2 == 1 ? convention.odd_sign : 1) * from[static_cast<std::ptrdiff_t>(k) * stride];
    }
  }

  void store(const double* from, Convention convention, T* to, std::ptrdiff_t stride) const {
    for (std::size_t k = 0; k < n_; ++k) {
      to[static_cast<std::ptrdiff_t>(k) * stride] = static_cast<T>(
          (k % 2 == 1 ? convention.odd_sign : 1) * from[convention.reversed ? n_ - 1 - k : k]);
    }
  }

  std::size_t n_;
  std::size_t group_;
  Convention samples_;
  Convention coefficients_;
  Recursion recursion_;
  std::size_t data_size_ = 0;
  std::size_t centres_size_ = 0;
  std::size_t multipole_size_ = 0;
};

}  // namespace
}  // namespace recursive

template <class T>
std::unique_ptr<Engine<T>> make_recursive_engine(const Problem& problem) {
  const double floor = std::is_same_v<T, float> ? 1e-7 : 1e-14;
  return std::make_unique<recursive::RecursiveEngine<T>>(problem.source,
                                                         std::max(problem.tolerance, floor));
}

template std::unique_ptr<Engine<float>> make_recursive_engine(const Problem&);
template std::unique_ptr<Engine<double>> make_recursive_engine(const Problem&);

}  // namespace xklt::detail
