#include "factor/lifting.hpp"

#include <algorithm>
#include <cmath>

#include "derive/eigenbasis.hpp"
#include "derive/settle.hpp"

namespace xklt {
namespace {

using Row = std::vector<Real>;

/// The first entry of the largest magnitude.
int pivot_of(const Row& row) {
  int pivot = 0;
  for (int k = 1; k < std::ssize(row); ++k) {
    if (settled(cln::abs(row[k])) > settled(cln::abs(row[pivot]))) pivot = k;
  }
  return pivot;
}

int weight_of(const Real& x) {
  return cln::cl_I_to_int(cln::round1(settled(x) * (1 << lifting_bits)));
}

/// The rotation that takes the unit vector r to ±e_p, where p is its pivot, in the plane of the
/// two. With c = |r_p|, and w the rest of r times the sign of r_p, it is three shears:
///   x_p += ⟨w, x⟩ / (1 + c),   x −= w x_p,   x_p += ⟨w, x⟩ / (1 + c).
/// No weight exceeds 1, and each value but the pivot is rounded once, where plane rotations of
/// pairs would round three times. `rows` turn with it.
std::vector<Lift> rotate(const Row& r, Matrix& rows) {
  const int p = pivot_of(r);
  const Real damping = cln::recip(1 + cln::abs(r[p]));
  std::vector<std::pair<int, Real>> w;
  for (int k = 0; k < std::ssize(r); ++k) {
    if (k != p && !cln::zerop(settled(r[k]))) w.emplace_back(k, cln::minusp(r[p]) ? -r[k] : r[k]);
  }
  for (Row& x : rows) {
    const auto shear_pivot = [&] {
      Real sum = 0;
      for (const auto& [k, weight] : w) sum = sum + weight * x[k];
      x[p] = x[p] + damping * sum;
    };
    shear_pivot();
    for (const auto& [k, weight] : w) x[k] = x[k] - weight * x[p];
    shear_pivot();
  }

  Lift gather{p, {}};
  std::vector<Lift> lifts;
  for (const auto& [k, weight] : w) {
    if (const int damped = weight_of(damping * weight)) gather.addends.push_back({k, damped});
    if (const int plain = weight_of(weight)) lifts.push_back({k, {{p, -plain}}});
  }
  if (!gather.addends.empty()) {
    lifts.insert(lifts.begin(), gather);
    lifts.push_back(gather);
  }
  return lifts;
}

}  // namespace

Lifting factor_into_lifts(const Source& source) {
  const int n = source.n;
  // What is left to do, from the values as they stand to the coefficients.
  Matrix rows = basis({source});
  Lifting lifting{{}, std::vector<Lifting::Place>(n)};
  for (int k = 0; source.folds() && k < n / 2; ++k) {
    Row sum(n);
    sum[k] = sum[n - 1 - k] = root_half(1);
    lifting.turns.push_back({-1, rotate(sum, rows)});
  }
  // The weakest coefficient comes first, and so gathers the least rounding noise.
  for (int m = n - 1; m >= 0; --m) {
    const Row row = std::move(rows.back());
    rows.pop_back();
    const int pivot = pivot_of(row);
    lifting.outputs[m] = {pivot, cln::minusp(row[pivot])};
    if (auto lifts = rotate(row, rows); !lifts.empty())
      lifting.turns.push_back({m, std::move(lifts)});
  }
  return lifting;
}

LiftingCost cost(const Lifting& lifting) {
  LiftingCost sum;
  for (const Turn& turn : lifting.turns) {
    for (const Lift& lift : turn.lifts) {
      sum.lifts += 1;
      sum.multiplications += static_cast<int>(lift.addends.size());
    }
  }
  return sum;
}

LiftingError lifting_error(const Lifting& lifting, const Source& source) {
  constexpr double full_scale = 32768;
  const int n = source.n;
  const auto exact = rounded(basis({source}));
  LiftingError error{};
  for (int m = 0; m < n; ++m) {
    // Going backwards: what a unit in each value at this point adds to the coefficient.
    std::vector<double> gain(n);
    gain[lifting.outputs[m].value] = lifting.outputs[m].negated ? -1 : 1;
    double variance = 0;
    double worst = 0;
    for (auto turn = lifting.turns.rbegin(); turn != lifting.turns.rend(); ++turn) {
      for (auto lift = turn->lifts.rbegin(); lift != turn->lifts.rend(); ++lift) {
        const double own = gain[lift->target];
        variance += own * own / 12;
        worst += std::abs(own) / 2;
        for (const auto& [addend, weight] : lift->addends) {
          gain[addend] += own * weight / (1 << lifting_bits);
        }
      }
    }
    double magnitude = 0;
    for (int k = 0; k < n; ++k) {
      worst += full_scale * std::abs(gain[k] - exact[m][k]);
      magnitude += full_scale * std::abs(exact[m][k]);
    }
    error = {std::max(error.typical, std::sqrt(variance)), std::max(error.worst, worst),
             std::max(error.magnitude, magnitude + worst)};
  }
  return error;
}

}  // namespace xklt
