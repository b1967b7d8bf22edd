#include "derive/covariance.hpp"

#include <algorithm>
#include <map>
#include <span>
#include <utility>

#include "derive/settle.hpp"
#include "derive/variance.hpp"

namespace xklt {
namespace {

/// Whether |x| ≤ 10⁻³⁰, where no last digit can sway the answer.
bool is_unresolved(const Real& x) {
  static const Rational finest = cln::expt(Rational(10), resolved_digits);
  return cln::abs(x) < 1 && settled(cln::abs(x) * finest) <= 1;
}

/// The whole row, from its coordinates in a parity block. `half` is √½.
std::vector<Real> unfolded(const std::vector<Real>& part, Parity parity, int n, const Real& half) {
  if (parity == Parity::none) return part;
  std::vector<Real> row(n);
  for (int k = 0; k < n / 2; ++k) {
    row[k] = part[k] * half;
    row[n - 1 - k] = parity == Parity::symmetric ? row[k] : -row[k];
  }
  if (std::ssize(part) > n / 2) row[n / 2] = part.back();
  return row;
}

/// The basis of the span of `rows` that Covariance::modes describes, by the row of the DCT-II that
/// each vector is near. This is Gram and Schmidt's process on the projections of those rows, with
/// the longest taken first.
std::map<int, std::vector<Real>> nearest_to_cosines(const Matrix& rows, const Matrix& cosines,
                                                    const Progress& progress) {
  const Matrix columns = transposed(rows);
  Matrix projections = times_transposed(cosines, rows);
  std::vector<Real> squares;
  for (const auto& projection : projections) squares.push_back(dot(projection, projection));
  std::map<int, std::vector<Real>> chosen;
  while (chosen.size() < rows.size()) {
    const auto longest =
        std::ranges::max_element(squares, std::less<>(), settled) - squares.begin();
    std::vector<Real> next = projections[longest];
    const Real length = cln::sqrt(squares[longest]);
    for (Real& entry : next) entry = entry / length;
    for (std::size_t m = 0; m < projections.size(); ++m) {
      if (is_unresolved(squares[m])) continue;
      const Real along = dot(next, projections[m]);
      for (std::size_t i = 0; i < next.size(); ++i) {
        projections[m][i] = projections[m][i] - along * next[i];
      }
      squares[m] = squares[m] - cln::square(along);
    }
    chosen[static_cast<int>(longest)] = times_transposed({next}, columns)[0];
    progress(static_cast<double>(chosen.size()) / static_cast<double>(rows.size()));
  }
  return chosen;
}

/// Rows of the DCT-II have a parity too, so each parity can be settled apart from the other.
void settle_tie(std::span<Mode> tie, const Matrix& cosines, const Progress& progress) {
  std::map<int, Mode> by_frequency;
  for (const Parity parity : {Parity::symmetric, Parity::antisymmetric, Parity::none}) {
    Matrix rows;
    std::vector<Real> variances;
    for (const Mode& mode : tie) {
      if (mode.parity != parity) continue;
      rows.push_back(mode.row);
      variances.push_back(mode.variance);
    }
    if (rows.empty()) continue;
    auto variance = variances.begin();
    for (const auto& [frequency, row] : nearest_to_cosines(rows, cosines, progress)) {
      by_frequency[frequency] = {*variance++, row, parity};
    }
  }
  auto place = tie.begin();
  for (const auto& entry : by_frequency) *place++ = entry.second;
}

void settle_zeros_and_sign(std::vector<Real>& row) {
  std::ranges::replace_if(row, is_unresolved, Real(0));
  const auto is_not_zero = [](const Real& x) { return !cln::zerop(x); };
  if (cln::plusp(*std::ranges::find_if(row, is_not_zero))) return;
  for (Real& entry : row) entry = -entry;
}

}  // namespace

Covariance::Covariance(MatrixOf<Rational> entries, const Rational& unit, Origin origin,
                       Progress progress)
    : entries_(std::move(entries)),
      unit_(unit),
      origin_(std::move(origin)),
      progress_(std::move(progress)) {
  for (std::size_t i = 0; folds_ && i < entries_.size(); ++i) {
    folds_ = std::equal(entries_[i].begin(), entries_[i].end(), entries_.rbegin()[i].rbegin());
  }
}

// A row errs by the error of the matrix over the gap to the next variance, which may be as small
// as is_negligible allows.
int Covariance::precision_for(int digits) const {
  Rational largest = unit_;
  for (std::size_t i = 0; i < entries_.size(); ++i) largest = cln::max(largest, entries_[i][i]);
  const auto range_bits = static_cast<int>(cln::integer_length(cln::ceiling1(largest / unit_)));
  return digits + resolved_digits + range_bits / 3;
}

bool Covariance::is_negligible(const Real& variance) const {
  return is_unresolved(variance / unit_);
}

const std::vector<Mode>& Covariance::modes(int digits) const {
  if (digits <= solved_digits_) return modes_;
  digits = std::max(digits, working_digits);
  const int n = static_cast<int>(entries_.size());
  const int precision = precision_for(digits);
  const Real negligible =
      with_digits(unit_ * cln::expt(Rational(10), 12 - digits - resolved_digits), precision);
  const Real half = root_half(1, precision);
  const Matrix floats = with_digits(entries_, precision);

  std::vector<Mode> all;
  for (const Parity parity : {Parity::symmetric, Parity::antisymmetric, Parity::none}) {
    const int count = row_count(n, parity);
    if (folds_ == (parity == Parity::none) || count == 0) continue;
    const auto [values, rows] =
        diagonalize(parity_block<Real>(floats, parity, 2 * half), negligible, [&](double share) {
          progress_(0.8 * (static_cast<double>(all.size()) + share * count) / n);
        });
    for (int i = 0; i < count; ++i) {
      all.push_back({values[i], unfolded(rows[i], parity, n, half), parity});
    }
  }
  std::ranges::sort(all, std::greater<>(), &Mode::variance);

  ties_.clear();
  const Matrix cosines = dct(n, precision);
  for (int first = 0, end = 1; first < n; first = end++) {
    while (end < n && is_negligible(all[end - 1].variance - all[end].variance)) ++end;
    if (end - first == 1) continue;
    ties_.emplace_back(first, end - 1);
    settle_tie({all.begin() + first, all.begin() + end}, cosines,
               [&](double share) { progress_(0.8 + 0.19 * (first + share * (end - first)) / n); });
  }
  for (Mode& mode : all) {
    if (is_negligible(mode.variance)) mode.variance = 0;
    settle_zeros_and_sign(mode.row);
  }
  progress_(1);
  solved_digits_ = digits;
  return modes_ = std::move(all);
}

const std::vector<std::pair<int, int>>& Covariance::ties() const {
  static_cast<void>(modes());
  return ties_;
}

std::vector<int> Covariance::outputs(Parity parity) const {
  std::vector<int> found;
  const std::vector<Mode>& all = modes();
  for (int m = 0; m < std::ssize(all); ++m) {
    if (parity == Parity::none || all[m].parity == parity) found.push_back(m);
  }
  return found;
}

}  // namespace xklt
