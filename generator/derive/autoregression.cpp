#include "derive/autoregression.hpp"

#include <utility>

namespace xklt {

// Levinson's recursion, run backwards.
MatrixOf<Rational> predictors(const std::vector<Rational>& a) {
  MatrixOf<Rational> all{a};
  while (all.back().size() > 1 && cln::abs(all.back().back()) < 1) {
    const std::vector<Rational>& longer = all.back();
    const Rational& reflection = longer.back();
    std::vector<Rational> shorter(longer.size() - 1);
    for (std::size_t j = 0; j < shorter.size(); ++j) {
      shorter[j] =
          (longer[j] + reflection * longer[shorter.size() - 1 - j]) / (1 - cln::square(reflection));
    }
    all.push_back(std::move(shorter));
  }
  return all;
}

Rational noise_variance(const MatrixOf<Rational>& predictors) {
  Rational variance = 1;
  for (const auto& predictor : predictors)
    variance = variance * (1 - cln::square(predictor.back()));
  return variance;
}

// The predictor from m samples gives lag m from those before it, and the longest gives the rest.
std::vector<Rational> autocovariances(const MatrixOf<Rational>& predictors, int count) {
  std::vector<Rational> lags{1};
  for (auto predictor = predictors.rbegin(); predictor != predictors.rend(); ++predictor) {
    const Rational next = dot(*predictor, {lags.rbegin(), lags.rend()});
    lags.push_back(next);
  }
  // Times a power of the coefficients' denominator, the rest are integers. Sums of those need no
  // common divisors, which would take seconds to find.
  const std::vector<Rational>& a = predictors.front();
  const cln::cl_I step = common_denominator(a);
  cln::cl_I below = common_denominator(lags);
  std::vector<Rational> latest_first(lags.rbegin(), lags.rend() - 1);
  std::vector<Rational> weights = a;
  for (Rational& lag : latest_first) lag = lag * below;
  for (Rational& weight : weights) weight = weight * step;
  while (std::ssize(lags) < count) {
    const Rational next = dot(weights, latest_first);
    latest_first.pop_back();
    for (Rational& lag : latest_first) lag = lag * step;
    latest_first.insert(latest_first.begin(), next);
    below = below * step;
    lags.push_back(next / below);
  }
  lags.resize(count);
  return lags;
}

cln::cl_I common_denominator(const std::vector<Rational>& values) {
  cln::cl_I result = 1;
  for (const Rational& value : values) result = cln::lcm(result, cln::denominator(value));
  return result;
}

}  // namespace xklt
