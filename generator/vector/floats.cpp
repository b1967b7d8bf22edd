#include "vector/floats.hpp"

#include <algorithm>
#include <optional>

namespace xklt::simd {
namespace {

/// Entries closer than this are equal, far below the precision of any emitted type.
bool is_negligible(const Real& x) { return cln::abs(x) < cln::expt(Rational(1) / 10, 30); }

Matrix matrix_of(const Graph& graph) {
  Matrix values = identity(graph.inputs);
  for (auto node = graph.nodes.begin() + graph.inputs; node != graph.nodes.end(); ++node) {
    std::vector<Real> sum(graph.inputs);
    for (const Term& term : node->terms) {
      for (int k = 0; k < graph.inputs; ++k) {
        sum[k] = sum[k] + weight(graph, term) * values[term.node][k];
      }
    }
    std::ranges::replace_if(sum, is_negligible, Real(0));
    values.push_back(sum);
  }
  Matrix rows;
  for (const int output : graph.outputs) rows.push_back(values[output]);
  return rows;
}

/// Each symmetric row with an antisymmetric one, if half of the rows are of each kind.
std::optional<Pairing> by_parity(const Matrix& rows) {
  std::array<std::vector<int>, 2> found;
  for (int m = 0; m < std::ssize(rows); ++m) {
    for (const int parity : {0, 1}) {
      const auto mirrors = [&](const Real& a, const Real& b) {
        return is_negligible(parity == 0 ? a - b : a + b);
      };
      if (std::equal(rows[m].begin(), rows[m].end(), rows[m].rbegin(), mirrors)) {
        found.at(parity).push_back(m);
        break;
      }
    }
  }
  if (2 * found[0].size() != rows.size() || 2 * found[1].size() != rows.size()) return std::nullopt;
  Pairing pairs;
  for (std::size_t i = 0; i < found[0].size(); ++i) pairs.push_back({found[0][i], found[1][i]});
  return pairs;
}

/// Lines k and n − 1 − k.
Pairing mirrored(int n) {
  Pairing pairs;
  for (int k = 0; k < n / 2; ++k) pairs.push_back({k, n - 1 - k});
  return pairs;
}

}  // namespace

std::vector<Exchange> transposition(int lanes, int element_bits) {
  const int part = 128 / element_bits;
  std::vector<Exchange> rounds;
  for (int distance = 1; distance < lanes; distance *= 2) {
    const int unit = distance < part ? 1 : part;
    const int group = distance < part ? part : lanes;
    Exchange round{distance, {}, {}};
    for (int lane = 0; lane < lanes; ++lane) {
      const int read = lane % group / unit * 2 * unit + lane % unit;
      round.low.push_back(read / group * lanes + lane / group * group + read % group);
      round.high.push_back(round.low.back() + unit);
    }
    rounds.push_back(round);
  }
  return rounds;
}

Pairing neighbours(int n) {
  Pairing pairs;
  for (int k = 0; k < n; k += 2) pairs.push_back({k, k + 1});
  return pairs;
}

PairedStage paired_stage(const Graph& graph) {
  using Butterfly = PairedStage::Butterfly;
  const int n = graph.inputs;
  const Matrix m = matrix_of(graph);
  PairedStage stage{Butterfly::none, neighbours(n), neighbours(n), {}};
  if (const auto rows = by_parity(m)) {
    stage = {Butterfly::before, mirrored(n), *rows, {}};
  } else if (const auto columns = by_parity(transposed(m))) {
    stage = {Butterfly::after, *columns, mirrored(n), {}};
  }
  for (auto [upper, lower] : stage.outputs) {
    // Beside a butterfly, both halves take the weights of the first half of the samples.
    if (stage.butterfly == Butterfly::after) lower = upper;
    auto& sum = stage.sums.emplace_back();
    for (int i = 0; i < n / 2; ++i) {
      auto [left, right] = stage.inputs[i];
      if (stage.butterfly == Butterfly::before) right = left;
      sum.push_back({i, false, {m[upper][left], m[lower][right]}});
      if (stage.butterfly == Butterfly::none) {
        sum.push_back({i, true, {m[upper][right], m[lower][left]}});
      }
    }
  }
  return stage;
}

std::vector<Blend> paired_transposition(const Pairing& rows, const Pairing& columns) {
  constexpr int n = 8;
  // What each vector holds, as row × n + column.
  std::vector<Lanes> held;
  for (const auto& pair : rows) {
    Lanes& samples = held.emplace_back();
    for (int lane = 0; lane < 2 * n; ++lane) samples.push_back(pair.at(lane / n) * n + lane % n);
  }
  std::vector<Blend> blends;
  const auto blend = [&](int first, int second, const Lanes& samples) {
    Lanes both = held[first];
    both.insert(both.end(), held[second].begin(), held[second].end());
    Lanes from;
    for (const int sample : samples) {
      from.push_back(static_cast<int>(std::ranges::find(both, sample) - both.begin()));
    }
    blends.push_back({first, second, from});
    held.push_back(samples);
  };
  // First each quarter: the four rows of two vectors, in the four columns of two results.
  for (int quarter = 0; quarter < 4; ++quarter) {
    const int source = quarter % 2 * 2;
    const int result = quarter / 2 * 2;
    Lanes samples;
    for (int lane = 0; lane < 2 * n; ++lane) {
      samples.push_back(rows[source + lane % 4 / 2].at(lane % 2) * n +
                        columns[result + lane / n].at(lane / 4 % 2));
    }
    blend(source, source + 1, samples);
  }
  for (int result = 0; result < 4; ++result) {
    Lanes samples;
    for (int lane = 0; lane < 2 * n; ++lane) {
      samples.push_back(lane % n * n + columns[result].at(lane / n));
    }
    blend(4 + result / 2 * 2, 5 + result / 2 * 2, samples);
  }
  return blends;
}

}  // namespace xklt::simd
