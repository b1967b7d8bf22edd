#include "graph/fft.hpp"

#include <fmt/format.h>

#include <bit>
#include <initializer_list>
#include <numeric>
#include <string>
#include <utility>
#include <vector>

namespace xklt {
namespace {

/// Two nodes.
struct Complex {
  int re;
  int im;
};

using Sequence = std::vector<Complex>;

/// `count` values, `step` apart from `first` on, going round the end.
Sequence every(const Sequence& x, int first, int step, int count) {
  Sequence result(count);
  for (int k = 0; k < count; ++k) result[k] = x[(first + k * step) % std::ssize(x)];
  return result;
}

/// Writes the textbook's steps one by one. `defer_scales` then fuses their multiplications.
class FourierBuilder {
 public:
  explicit FourierBuilder(int inputs) : graph_{inputs, std::vector<Node>(inputs), {}, {}} {}

  int sum(std::initializer_list<std::pair<Real, int>> terms) {
    Node node{{}, stage_};
    for (const auto& [weight, value] : terms) literals_.append(graph_, node.terms, value, weight);
    return graph_.add(std::move(node));
  }

  /// x e^{2πi turns}
  Complex turned(Complex x, const Rational& turns) {
    const auto [c, s] = unit(turns);
    return {sum({{c, x.re}, {-s, x.im}}), sum({{s, x.re}, {c, x.im}})};
  }

  Sequence dft(const Sequence& x) {
    const int n = static_cast<int>(x.size());
    if (n == 1) return x;
    if (std::has_single_bit<unsigned>(n)) return split_radix(x);
    for (int part = n % 2 == 0 ? n & -n : 3; part < n; part += 2) {
      if (n % part == 0 && std::gcd(part, n / part) == 1) return prime_factor(x, part, n / part);
    }
    return odd_length(x);
  }

  Graph finish(const Sequence& outputs) {
    for (const auto [re, im] : outputs) graph_.outputs.insert(graph_.outputs.end(), {re, im});
    return prune(graph_);
  }

 private:
  static std::pair<Real, Real> unit(const Rational& turns) {
    const Real angle = 2 * turns * Real(cln::pi(cln::float_format(working_digits)));
    return {cln::cos(angle), cln::sin(angle)};
  }

  void begin(int n) { stage_ = fmt::format("{} points", n); }

  /// a + weight · b, and a + weight · ib.
  Complex plus(Complex a, const Real& weight, Complex b) {
    return {sum({{1, a.re}, {weight, b.re}}), sum({{1, a.im}, {weight, b.im}})};
  }
  Complex plus_i(Complex a, const Real& weight, Complex b) {
    return {sum({{1, a.re}, {-weight, b.im}}), sum({{1, a.im}, {weight, b.re}})};
  }

  /// From the transforms of the samples 2k, 4k + 1 and 4k − 1.
  Sequence split_radix(const Sequence& x) {
    const int n = static_cast<int>(x.size());
    if (n == 2) {
      begin(2);
      return {plus(x[0], 1, x[1]), plus(x[0], -1, x[1])};
    }
    const Sequence even = dft(every(x, 0, 2, n / 2));
    const Sequence after = dft(every(x, 1, 4, n / 4));
    const Sequence before = dft(every(x, n - 1, 4, n / 4));
    begin(n);
    Sequence y(n);
    for (int m = 0; m < n / 4; ++m) {
      const Complex a = turned(after[m], Rational(m) / n);
      const Complex b = turned(before[m], Rational(-m) / n);
      const Complex both = plus(a, 1, b);
      const Complex apart = plus(a, -1, b);
      y[m] = plus(even[m], 1, both);
      y[m + n / 2] = plus(even[m], -1, both);
      y[m + n / 4] = plus_i(even[m + n / 4], 1, apart);
      y[m + 3 * n / 4] = plus_i(even[m + n / 4], -1, apart);
    }
    return y;
  }

  /// For coprime a and b, sample (bi + aj) mod n and output m make an a × b transform with no
  /// twiddles, in which m stands at (m mod a, m mod b).
  Sequence prime_factor(const Sequence& x, int a, int b) {
    MatrixOf<Complex> rows(b);
    for (int j = 0; j < b; ++j) rows[j] = dft(every(x, a * j, b, a));
    MatrixOf<Complex> columns = transposed(rows);
    for (Sequence& column : columns) column = dft(column);
    Sequence y(x.size());
    for (int m = 0; m < a * b; ++m) y[m] = columns[m % a][m % b];
    return y;
  }

  /// Samples k and −k fold: their sum meets the cosines, and their difference the sines.
  Sequence odd_length(const Sequence& x) {
    const int n = static_cast<int>(x.size());
    begin(n);
    Sequence sums(n), differences(n), y(n, x[0]);
    for (int k = 1; 2 * k < n; ++k) {
      sums[k] = plus(x[k], 1, x[n - k]);
      differences[k] = plus(x[k], -1, x[n - k]);
      y[0] = plus(y[0], 1, sums[k]);
    }
    for (int m = 1; 2 * m < n; ++m) {
      Complex cosines = x[0];
      Complex sines{sum({}), sum({})};
      for (int k = 1; 2 * k < n; ++k) {
        const auto [c, s] = unit(Rational(m * k) / n);
        cosines = plus(cosines, c, sums[k]);
        sines = plus(sines, s, differences[k]);
      }
      y[m] = plus_i(cosines, 1, sines);
      y[n - m] = plus_i(cosines, -1, sines);
    }
    return y;
  }

  Graph graph_;
  LiteralPool literals_;
  std::string stage_;
};

}  // namespace

Graph dft_graph(int n) {
  FourierBuilder builder(2 * n);
  Sequence x(n);
  for (int k = 0; k < n; ++k) x[k] = {2 * k, 2 * k + 1};
  return builder.finish(builder.dft(x));
}

// The transform of x_k e^{iπk/2n} has the even outputs in its first half. The samples are real, so
// its second half holds the conjugates of the odd outputs, backwards.
Graph spread_graph(int n) {
  FourierBuilder builder(n);
  Sequence x(n);
  for (int k = 0; k < n; ++k) x[k] = builder.turned({k, builder.sum({})}, Rational(k) / (4 * n));
  const Sequence z = builder.dft(x);
  Sequence y(n);
  for (int m = 0; m < n; ++m) {
    const Complex mirrored = z[n - 1 - m / 2];
    y[m] = m % 2 == 0 ? z[m / 2] : Complex{mirrored.re, builder.sum({{-1, mirrored.im}})};
  }
  return builder.finish(y);
}

}  // namespace xklt
