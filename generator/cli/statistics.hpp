// The values of --ar and --covariance, checked, from which a covariance of any length is cut.
#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "derive/covariance.hpp"

namespace xklt {

/// The variances of one source may span this many powers of ten. Each costs the solver a digit.
inline constexpr int widest_range = 100;

class Statistics {
 public:
  /// Throws UsageError unless the source is stationary. `label` is the flag and its value.
  static Statistics of_autoregression(const std::string& label, const std::vector<Rational>& a);

  /// Throws std::runtime_error unless the file holds a square matrix that is symmetric as far as
  /// its digits go, or one row or column of autocovariances.
  static Statistics of_file(const std::string& label, const std::string& path);

  /// Throws if the file has another size, or is not positive semi-definite as far as its digits go.
  std::shared_ptr<const Covariance> covariance(int n);

 private:
  [[nodiscard]] Covariance from_file(int n, Progress progress) const;

  std::string label_;
  MatrixOf<Rational> values_;  ///< A symmetric matrix, or one row of autocovariances.
  MatrixOf<Rational> slack_;   ///< How far rounding may have moved each value of a file.
  std::vector<Rational> coefficients_;
  Rational noise_;
  std::map<int, std::shared_ptr<const Covariance>> made_;
};

}  // namespace xklt
