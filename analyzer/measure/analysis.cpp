#include "measure/analysis.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <numeric>
#include <utility>

#include "measure/covariance.hpp"

namespace analyzer {
namespace {

std::optional<Score> score(const BlockCovariance& source, const Separable& transform) {
  std::vector<double> lambda = variances(slices(source, 0, transform[1]), transform[0]);
  std::ranges::sort(lambda, std::greater());
  if (lambda.back() <= least_variance) return std::nullopt;
  const double gain = coding_gain(lambda);
  const double unit = std::accumulate(lambda.begin(), lambda.end(), 0.0) / double(lambda.size());
  for (double& variance : lambda) variance /= unit;
  return Score{{}, {}, gain, std::move(lambda), {}};
}

std::optional<Score> score_klt(const BlockCovariance& source, const Rho& rho, Kind kind) {
  auto result = score(source, klt(source.sides, ends_of(rho, kind)));
  if (result) result->rho = rho;
  return result;
}

Separable own_klt(const BlockCovariance& source) {
  return {eigenvectors(marginal(source, 0)), eigenvectors(marginal(source, 1))};
}

/// Fits each transform to one half, and measures its lead over the DCT on the other. The mean of
/// the two leads, added to the DCT's gain on all blocks, compares with every other gain.
void hold_out(const std::array<BlockCovariance, 2>& halves, const Rho& lag1, double dct_gain,
              Analysis& analysis) {
  const Kind kind = analysis.statistics.tiling.kind;
  const std::array scores{&analysis.best, &analysis.ends, &analysis.own};
  std::array<std::vector<double>, 3> leads;
  for (std::size_t h = 0; h < 2; ++h) {
    const BlockCovariance& seen = halves[h];
    const BlockCovariance& unseen = halves[1 - h];
    const auto dct = score_klt(unseen, Rho(lag1.size(), 1), Kind::stationary);
    if (!dct) return;
    const std::vector<Ends> tied = ends_of(search_rho(seen, kind, lag1).rho, kind);
    const std::array fits{klt(seen.sides, tied), klt(seen.sides, search_ends(seen, tied)),
                          own_klt(seen)};
    for (std::size_t k = 0; k < fits.size(); ++k) {
      if (const auto fit = score(unseen, fits[k])) leads[k].push_back(fit->gain - dct->gain);
    }
  }
  for (std::size_t k = 0; k < scores.size(); ++k) {
    std::optional<Score>& fitted = *scores[k];
    if (!fitted || leads[k].size() < 2) continue;
    fitted->held_out = dct_gain + (leads[k][0] + leads[k][1]) / 2;
  }
}

std::vector<double> correlations(const Matrix& covariance) {
  std::vector<double> result;
  for (std::size_t lag = 0; lag < covariance.rows; ++lag) {
    double product = 0;
    double first = 0;
    double second = 0;
    for (std::size_t k = 0; k + lag < covariance.rows; ++k) {
      product += covariance(k, k + lag);
      first += covariance(k, k);
      second += covariance(k + lag, k + lag);
    }
    const bool varies = first > 0 && second > 0;
    result.push_back(varies ? std::clamp(product / std::sqrt(first * second), -1.0, 1.0) : 0);
  }
  return result;
}

Obstacle obstacle(const Statistics& statistics) {
  if (statistics.samples == 0) return Obstacle::no_samples;
  if (statistics.constant && statistics.samples > 1) return Obstacle::constant;
  if (statistics.blocks == 0) return Obstacle::no_block;
  return Obstacle::none;
}

}  // namespace

Analysis analyze(Statistics statistics, std::optional<double> given_rho) {
  std::array<Half, 2> halves = std::exchange(statistics.halves, {});
  Analysis result;
  result.statistics = statistics;
  result.obstacle = obstacle(statistics);
  if (result.obstacle != Obstacle::none) return result;

  const Tiling& tiling = statistics.tiling;
  Rho lag1;
  for (const std::optional<double>& rho : statistics.rho) lag1.push_back(rho.value_or(0));
  const Rho ones(lag1.size(), 1);
  const Rho given = given_rho ? Rho(lag1.size(), *given_rho) : lag1;

  // A half without blocks borrows those of the other, with no weight.
  const double share = double(halves[0].blocks) / double(statistics.blocks);
  if (halves[0].blocks == 0) halves[0].covariance = halves[1].covariance;
  if (halves[1].blocks == 0) halves[1].covariance = halves[0].covariance;
  std::array<BlockCovariance, 2> parts;
  for (std::size_t h = 0; h < 2; ++h) {
    parts[h] = block_covariance(halves[h].covariance, tiling);
    if (!tiling.predicted()) halves[h].covariance = {};
  }
  BlockCovariance source = pooled(parts[0], parts[1], share);
  std::vector<std::vector<double>> measured;
  for (std::size_t d = 0; d < lag1.size(); ++d) {
    measured.push_back(correlations(marginal(source, d)));
  }
  result.dct = score_klt(source, ones, Kind::stationary);
  if (result.dct && tiling.predicted()) {
    source = {};
    parts = {};
    for (std::size_t h = 0; h < 2; ++h) {
      Matrix windows = std::move(halves[h].covariance);
      subtract_prediction(windows, tiling, given);
      parts[h] = block_covariance(windows, tiling);
    }
    source = pooled(parts[0], parts[1], share);
    result.dct = score_klt(source, ones, Kind::stationary);
  }
  if (const auto kind = dst7_kind(tiling)) result.dst7 = score_klt(source, ones, *kind);
  result.lag1 = score_klt(source, lag1, tiling.kind);
  if (given_rho) result.given = score_klt(source, given, tiling.kind);
  if (!result.dct || !result.lag1 || (given_rho && !result.given)) {
    result.obstacle = Obstacle::zero_variance;
    result.dct = result.dst7 = result.lag1 = result.given = std::nullopt;
    return result;
  }

  const double dct_gain = result.dct->gain;
  result.correlations = std::move(measured);
  result.own = score(source, own_klt(source));
  for (std::size_t d = 0; d < lag1.size() && result.own; ++d) {
    result.covariances.push_back(marginal(source, d));
  }
  if (statistics.blocks < min_blocks_to_search) return result;
  BestRho best = search_rho(source, tiling.kind, lag1);
  result.gain_curves = std::move(best.curves);
  result.best = score_klt(source, best.rho, tiling.kind);
  const std::vector<Ends> ends = search_ends(source, ends_of(best.rho, tiling.kind));
  result.ends = score(source, klt(source.sides, ends));
  if (result.ends) result.ends->ends = ends;
  if (std::min(halves[0].blocks, halves[1].blocks) >= min_blocks_to_hold_out) {
    hold_out(parts, lag1, dct_gain, result);
  }
  return result;
}

std::optional<Kind> dst7_kind(const Tiling& tiling) {
  if (tiling.kind != Kind::stationary) return tiling.kind;
  return tiling.dumped ? std::optional(Kind::residual) : std::nullopt;
}

}  // namespace analyzer
