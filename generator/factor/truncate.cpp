#include "factor/truncate.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <string>
#include <utility>

#include "factor/bind.hpp"

namespace xklt {
namespace {

/// An upper bound on ‖a − b‖₂: with G = (a − b)(a − b)ᵀ, the 2p-th root of trace(G^p), which is
/// at most n^(1/2p) times too large. It stops as soon as the bound is `enough` or less.
double distance(MatrixOf<double> a, const MatrixOf<double>& b, double enough = 0) {
  for (std::size_t i = 0; i < a.size(); ++i) {
    for (std::size_t j = 0; j < a.size(); ++j) a[i][j] -= b[i][j];
  }
  double bound = 1;
  for (int squarings = 1; squarings <= 13; ++squarings) {
    a = times_transposed(a, a);
    double trace = 0;
    for (std::size_t i = 0; i < a.size(); ++i) trace += a[i][i];
    if (trace == 0) return 0;
    for (auto& row : a) {
      for (double& entry : row) entry = std::fabs(entry) > 1e-100 * trace ? entry / trace : 0;
    }
    for (int k = 0; k < squarings; ++k) trace = std::sqrt(trace);
    bound *= trace;
    if (bound <= enough) break;
  }
  return bound;
}

struct Rotation {
  int i, j;
  double cosine, sine;
};

/// Rotations G with … G₂ G₁ ≈ q. Each takes out of what is left the one that most raises its trace.
std::vector<Rotation> peel_rotations(MatrixOf<double> q, int most) {
  const int n = static_cast<int>(q.size());
  std::vector<Rotation> rotations;
  while (std::ssize(rotations) < most) {
    Rotation best{};
    double best_gain = 0;
    for (int i = 0; i < n; ++i) {
      for (int j = i + 1; j < n; ++j) {
        const double c = q[i][i] + q[j][j];
        const double s = q[i][j] - q[j][i];
        const double length = std::sqrt(c * c + s * s);
        const double gain = c > 0 ? s * s / (length + c) : length - c;
        if (gain > best_gain) {
          best_gain = gain;
          best = {i, j, c / length, s / length};
        }
      }
    }
    if (best_gain == 0) break;
    for (auto& row : q) {
      const double left = row[best.i];
      row[best.i] = best.cosine * left + best.sine * row[best.j];
      row[best.j] = best.cosine * row[best.j] - best.sine * left;
    }
    rotations.push_back(best);
  }
  return rotations;
}

Factor rotation_factor(const Factor& correction, const Rotation& rotation) {
  Factor factor{Role::rotation, rotation.j - rotation.i + 1, correction.name, correction.purpose};
  const Real c = with_digits(cln::cl_DF(rotation.cosine));
  const Real s = with_digits(cln::cl_DF(rotation.sine));
  const Real length = cln::sqrt(c * c + s * s);
  factor.matrix = {{c / length, s / length}, {-s / length, c / length}};
  factor.offset = correction.offset + rotation.i;
  return factor;
}

/// The product with the first `count` rotations wherever the named factor stood.
Factorization replaced(const Factorization& product, const std::string& name,
                       const std::vector<Rotation>& rotations, int count) {
  Factorization result{product.size, {}};
  for (const Stage& stage : product.stages) {
    const std::size_t first = result.stages.size();
    result.stages.emplace_back();
    for (const Factor& factor : stage) {
      if (factor.name != name) {
        result.stages[first].push_back(factor);
        continue;
      }
      for (int k = 0; k < count; ++k) {
        result.stages.push_back({rotation_factor(factor, rotations[k])});
      }
    }
  }
  std::erase_if(result.stages, [](const Stage& stage) { return stage.empty(); });
  return result;
}

/// The product's corrections, those nearest the identity first.
std::vector<Factor> corrections(const Factorization& product) {
  std::map<std::pair<double, std::string>, Factor> sorted;
  for (const Stage& stage : product.stages) {
    for (const Factor& factor : stage) {
      if (factor.role != Role::correction) continue;
      const double strength = distance(rounded(factor.matrix), identity<double>(factor.size));
      sorted.emplace(std::pair(strength, factor.name), factor);
    }
  }
  std::vector<Factor> result;
  result.reserve(sorted.size());
  for (const auto& entry : sorted) result.push_back(entry.second);
  return result;
}

}  // namespace

Truncation truncate(const Source& source, Form form, const NamedTransform& from, double tolerance) {
  Factorization product = bind(factor(source, form, from));
  const MatrixOf<double> exact = multiply_out(product);
  const auto is_close = [&](const Factorization& candidate) {
    return distance(multiply_out(candidate), exact, tolerance) <= tolerance;
  };
  if (form == Form::fast && source.folds() && !source.covariance) {
    // At length 4 and below, a truncated sum branch costs what the exact one does.
    for (int levels = 1, m = source.n; m % 2 == 0 && m > 4; ++levels, m /= 2) {
      Factorization candidate = bind(fast_form(source, levels));
      if (!is_close(candidate)) break;
      product = std::move(candidate);
    }
  }
  for (const Factor& correction : corrections(product)) {
    // A rotation takes four operations, and the dense matrix size² of them.
    const auto rotations =
        peel_rotations(rounded(correction.matrix), (correction.size * correction.size - 1) / 4);
    const auto with = [&](int count) {
      return replaced(product, correction.name, rotations, count);
    };
    int enough = static_cast<int>(rotations.size());
    if (!is_close(with(enough))) continue;
    for (int too_few = -1; enough - too_few > 1;) {
      const int middle = too_few + (enough - too_few) / 2;
      (is_close(with(middle)) ? enough : too_few) = middle;
    }
    product = with(enough);
  }
  return {product, distance(multiply_out(product), exact)};
}

}  // namespace xklt
