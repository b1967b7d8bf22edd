#include "cli/statistics.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <optional>
#include <stdexcept>
#include <utility>

#include "cli/arguments.hpp"
#include "cli/printed.hpp"
#include "cli/progress.hpp"
#include "derive/autoregression.hpp"
#include "emit/text.hpp"

namespace xklt {
namespace {

[[noreturn]] void reject(const std::string& label, const std::string& why) {
  throw std::runtime_error(label + ": " + why);
}

Rational widest_ratio() { return cln::expt(Rational(10), widest_range); }

MatrixOf<Rational> toeplitz(const std::vector<Rational>& lags, int n) {
  MatrixOf<Rational> matrix(n);
  for (int i = 0; i < n; ++i) {
    for (int j = 0; j < n; ++j) matrix[i].push_back(lags[std::abs(i - j)]);
  }
  return matrix;
}

/// Whether a row is rather an n × n matrix on one line: symmetric, and with a second variance that
/// stands out from the number before it.
bool is_flattened(const std::vector<Rational>& row, int n) {
  if (n == 1 || row.size() != static_cast<std::size_t>(n) * n || row[n + 1] <= row[n]) return false;
  for (int k = 0; k < n * n; ++k) {
    if (row[k] != row[k % n * n + k / n]) return false;
  }
  return true;
}

/// Replaces each entry and its transpose by their mean.
void symmetrize(const std::string& label, Printed& file) {
  auto& [values, slack, places] = file;
  for (std::size_t i = 0; i < values.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      if (cln::abs(values[i][j] - values[j][i]) > slack[i][j] + slack[j][i]) {
        reject(label, fmt::format("the matrix is not symmetric, as a covariance is: {} differs "
                                  "from {} by more than rounding",
                                  places[j][i].text(), places[i][j].text()));
      }
      values[i][j] = values[j][i] = (values[i][j] + values[j][i]) / 2;
      slack[i][j] = slack[j][i] = cln::max(slack[i][j], slack[j][i]);
    }
  }
}

/// The count of leading rows, up to `size`, that rounding cannot have made from a positive
/// semi-definite matrix, if there is one. An error within the slack is outweighed by the sum of
/// each row's slack on the diagonal, so with that added every pivot must be positive. No more than
/// a quarter of the largest entry is added: past that, the file's digits say too little.
std::optional<int> indefinite_rows(const MatrixOf<Rational>& values,
                                   const MatrixOf<Rational>& slack, std::size_t size) {
  MatrixOf<Rational> leading(size);
  Rational largest = 0;
  for (std::size_t i = 0; i < values.size(); ++i) largest = cln::max(largest, values[i][i]);
  for (std::size_t i = 0; i < size; ++i) {
    leading[i].assign(values[i].begin(), values[i].begin() + size);
    const Rational sum = std::accumulate(slack[i].begin(), slack[i].begin() + size, Rational(0));
    leading[i][i] = leading[i][i] + cln::min(sum, cln::max(largest / 4, slack[i][i]));
  }
  Matrix a = with_digits(leading, 36);
  for (std::size_t k = 0; k < a.size(); ++k) {
    if (!cln::plusp(a[k][k])) return static_cast<int>(k) + 1;
    for (std::size_t i = k + 1; i < a.size(); ++i) {
      const Real multiple = a[i][k] / a[k][k];
      for (std::size_t j = k + 1; j <= i; ++j) a[i][j] = a[i][j] - multiple * a[j][k];
    }
  }
  return std::nullopt;
}

/// Few rows have little slack between them, so the test starts with those.
std::optional<int> indefinite_rows(const MatrixOf<Rational>& values,
                                   const MatrixOf<Rational>& slack) {
  for (std::size_t size = 2; size < values.size(); size *= 2) {
    if (const auto rows = indefinite_rows(values, slack, size)) return rows;
  }
  return indefinite_rows(values, slack, values.size());
}

/// Of the entries as fractions in lowest terms, row by row, each followed by a space.
std::string checksum(const MatrixOf<Rational>& matrix) {
  std::string text;
  for (const auto& row : matrix) {
    for (const Rational& entry : row) text += fraction_text(entry) + ' ';
  }
  return fmt::format("{:016x}", fnv1a(text));
}

}  // namespace

Statistics Statistics::of_autoregression(const std::string& label, const std::vector<Rational>& a) {
  const MatrixOf<Rational> all = predictors(a);
  if (const Rational& reflection = all.back().back(); cln::abs(reflection) >= 1) {
    const char* const way_out =
        a.size() == 1 && cln::abs(reflection) == 1 ? "--rho takes this limit"
        : a[0] == 1
            ? "for a filter's denominator, leave out its leading 1 and negate the rest"
            : "the source is x[k] = a1 x[k-1] + a2 x[k-2] + ... + noise, so check the signs";
    throw UsageError(fmt::format(
        "{} is not stationary: its reflection coefficient at lag {} is {}, and each must be less "
        "than 1 in magnitude; {}",
        label, all.back().size(), rough_text(reflection), way_out));
  }
  Statistics result;
  result.noise_ = noise_variance(all);
  if (result.noise_ * widest_ratio() < 1) {
    throw UsageError(
        fmt::format("{} is all but singular: its noise has less than 1e-{} of its variance, which "
                    "is the limit; move its poles away from the unit circle",
                    label, widest_range));
  }
  result.coefficients_ = a;
  result.values_ = {autocovariances(all, longest_length)};
  return result;
}

Statistics Statistics::of_file(const std::string& label, const std::string& path) {
  Printed file;
  try {
    file = read_printed(path);
  } catch (const std::runtime_error& error) {
    reject(label, error.what());
  }
  const bool is_row = file.values.size() == 1;
  for (std::size_t i = 0; i < file.values.size(); ++i) {
    if (file.values[i][i] < -file.slack[i][i]) {
      reject(label, file.places[i][i].text() + " is a variance, which cannot be negative");
    }
  }
  for (std::size_t k = 1; is_row && k < file.values[0].size(); ++k) {
    if (cln::abs(file.values[0][k]) > file.values[0][0] + file.slack[0][0] + file.slack[0][k]) {
      reject(label, fmt::format("the autocovariances are not positive semi-definite: {} exceeds "
                                "the first in magnitude; they start at lag 0, with the variance",
                                file.places[0][k].text()));
    }
  }
  if (!is_row) symmetrize(label, file);
  Statistics result;
  result.label_ = label;
  result.values_ = std::move(file.values);
  result.slack_ = std::move(file.slack);
  return result;
}

std::shared_ptr<const Covariance> Statistics::covariance(int n) {
  auto& known = made_[n];
  if (known) return known;
  Progress progress = terminal_progress(fmt::format("solving the covariance of length {}", n));
  return known = std::make_shared<const Covariance>(
             coefficients_.empty() ? from_file(n, std::move(progress))
                                   : Covariance(toeplitz(values_[0], n), noise_, {coefficients_},
                                                std::move(progress)));
}

Covariance Statistics::from_file(int n, Progress progress) const {
  const int size = static_cast<int>(values_[0].size());
  const bool is_row = values_.size() == 1;
  if (is_row ? size < n : size != n) {
    throw UsageError(
        fmt::format("{} holds {}, and a transform of length {} needs {}: ask for length {}, or "
                    "give another file",
                    label_,
                    is_row ? fmt::format("{} autocovariance{}", size, size == 1 ? "" : "s")
                           : fmt::format("a {0} x {0} matrix", size),
                    n, is_row ? std::to_string(n) : fmt::format("{0} x {0}", n), size));
  }
  if (is_row && is_flattened(values_[0], n)) {
    reject(label_, fmt::format("its {} numbers are a matrix on one line, and no autocovariances: "
                               "give each row a line of its own",
                               size));
  }
  MatrixOf<Rational> matrix = is_row ? toeplitz(values_[0], n) : values_;
  if (const auto rows = indefinite_rows(matrix, is_row ? toeplitz(slack_[0], n) : slack_)) {
    reject(label_,
           is_row ? fmt::format("the autocovariances are not positive semi-definite: the first {} "
                                "give a negative variance, beyond their rounding; an estimate "
                                "must divide every lag by the same count",
                                *rows)
                  : fmt::format("the matrix is not positive semi-definite, as a covariance is: its "
                                "first {} rows and columns give a negative variance, beyond their "
                                "rounding",
                                *rows));
  }
  std::vector<Rational> variances;
  for (int i = 0; i < n; ++i) {
    if (cln::plusp(matrix[i][i])) variances.push_back(matrix[i][i]);
  }
  if (variances.empty()) reject(label_, "no sample has a variance above 0, so there is no KLT");
  const auto [least, most] = std::ranges::minmax(variances, std::less<>());
  if (most > least * widest_ratio()) {
    reject(label_, fmt::format("the variances span more than 1e{}, which is the limit: set the "
                               "smallest, {}, to 0",
                               widest_range, rough_text(least)));
  }
  Origin origin{{}, checksum(matrix)};
  return {std::move(matrix), least, std::move(origin), std::move(progress)};
}

}  // namespace xklt
