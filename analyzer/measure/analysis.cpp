#include "measure/analysis.hpp"

#include <xklt/xklt.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>
#include <numeric>
#include <stdexcept>
#include <utility>

#include "measure/covariance.hpp"

namespace analyzer {
namespace {

/// Of the signal's variance. Rounding leaves about 1e-15 in a variance that is truly zero.
constexpr double zero_variance = 1e-12;
/// In dB. A search that wins less stays where it is.
constexpr double least_improvement = 1e-7;

Matrix klt(std::size_t n, double rho, Kind kind) {
  Matrix rows = zeros(n, n);
  for (std::size_t m = 0; m < n; ++m) {
    const xklt_status status = xklt_basis_row(n, rho, xklt_kind(kind), m, &rows(m, 0));
    if (status != XKLT_OK) throw std::runtime_error(xklt_status_message(status));
  }
  return rows;
}

/// A series has no ρ for direction 1, where its blocks have one sample.
Matrix klt_along(const BlockCovariance& source, std::size_t direction, const Rho& rho, Kind kind) {
  if (direction == rho.size()) return identity(1);
  return klt(source.sides[direction], rho[direction], kind);
}

double mean(const std::vector<double>& values) {
  return std::accumulate(values.begin(), values.end(), 0.0) / double(values.size());
}

double coding_gain(const std::vector<double>& variances) {
  const double arithmetic = mean(variances);
  double sum = 0;
  for (const double variance : variances)
    sum += std::log10(arithmetic / std::max(variance, zero_variance));
  return 10 * sum / double(variances.size());
}

std::optional<Score> score(const BlockCovariance& source, const Matrix& horizontal,
                           const Matrix& vertical) {
  std::vector<double> lambda = variances(slices(source, 0, vertical), horizontal);
  std::ranges::sort(lambda, std::greater());
  if (lambda.back() <= zero_variance) return std::nullopt;
  const double gain = coding_gain(lambda);
  const double unit = mean(lambda);
  for (double& variance : lambda) variance /= unit;
  return Score{{}, gain, std::move(lambda)};
}

std::optional<Score> score_klt(const BlockCovariance& source, const Rho& rho, Kind kind) {
  auto result = score(source, klt_along(source, 0, rho, kind), klt_along(source, 1, rho, kind));
  if (result) result->rho = rho;
  return result;
}

/// The top of a function with one peak between `low` and `high`, by golden sections.
Point climb(const std::function<double(double)>& f, double low, double high) {
  const auto at = [&](double x) { return Point{x, f(x)}; };
  constexpr double ratio = std::numbers::phi - 1;
  Point left = at(high - ratio * (high - low));
  Point right = at(low + ratio * (high - low));
  for (int step = 0; step < 20; ++step) {
    if (left.y > right.y) {
      high = right.x;
      right = std::exchange(left, at(high - ratio * (high - low)));
    } else {
      low = left.x;
      left = std::exchange(right, at(low + ratio * (high - low)));
    }
  }
  return left.y > right.y ? left : right;
}

/// The transform moves fastest near ρ = ±1, so the points crowd there.
std::vector<Point> scan(const std::function<double(double)>& gain) {
  constexpr int steps = 32;
  std::vector<Point> curve;
  for (int k = -steps; k <= steps; ++k) {
    const double rho = std::sin(std::numbers::pi / 2 * k / steps);
    curve.push_back({rho, gain(rho)});
  }
  return curve;
}

/// Moves one direction's ρ to its best, and returns the gain along that direction.
std::vector<Point> improve(const BlockCovariance& source, Kind kind, std::size_t direction,
                           Rho& rho) {
  const Matrix held = slices(source, direction, klt_along(source, 1 - direction, rho, kind));
  const auto gain = [&](double r) {
    return coding_gain(variances(held, klt(held.columns, r, kind)));
  };
  std::vector<Point> curve = scan(gain);
  const auto top = std::ranges::max_element(curve, {}, &Point::y);
  const Point peak = climb(gain, (top == curve.begin() ? top : top - 1)->x,
                           (top + 1 == curve.end() ? top : top + 1)->x);
  const Point best = peak.y > top->y ? peak : *top;
  if (best.y > gain(rho[direction]) + least_improvement) rho[direction] = best.x;
  curve.insert(std::ranges::lower_bound(curve, best.x, {}, &Point::x), best);
  return curve;
}

/// Takes the directions in turn, until each is at its best for the other.
Rho search(const BlockCovariance& source, Kind kind, Rho rho,
           std::vector<std::vector<Point>>& curves) {
  curves.resize(rho.size());
  for (std::size_t turn = 0; turn < (rho.size() == 1 ? 1 : 20); ++turn) {
    const std::size_t direction = turn % 2;
    const double before = rho[direction];
    curves[direction] = improve(source, kind, direction, rho);
    if (turn > 0 && rho[direction] == before) break;
  }
  return rho;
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

Analysis analyze(Statistics statistics, Blocks blocks, std::optional<double> given_rho) {
  Matrix windows = std::exchange(statistics.covariance, {});
  Analysis result;
  result.statistics = statistics;
  result.obstacle = obstacle(statistics);
  if (result.obstacle != Obstacle::none) return result;

  Rho lag1;
  for (const std::optional<double>& rho : statistics.rho) lag1.push_back(rho.value_or(0));
  const Rho ones(lag1.size(), 1);
  const Rho given = given_rho ? Rho(lag1.size(), *given_rho) : lag1;

  BlockCovariance source = block_covariance(windows, blocks, statistics.shape);
  std::vector<std::vector<double>> measured;
  for (std::size_t d = 0; d < lag1.size(); ++d) {
    measured.push_back(correlations(marginal(source, d)));
  }
  result.dct = score_klt(source, ones, Kind::stationary);
  if (result.dct && blocks.kind != Kind::stationary) {
    subtract_prediction(windows, blocks, given);
    source = block_covariance(windows, blocks, statistics.shape);
    result.dct = score_klt(source, ones, Kind::stationary);
    result.dst7 = score_klt(source, ones, blocks.kind);
  }
  result.lag1 = score_klt(source, lag1, blocks.kind);
  if (given_rho) result.given = score_klt(source, given, blocks.kind);
  if (!result.dct || !result.lag1 || (given_rho && !result.given)) {
    result.obstacle = Obstacle::zero_variance;
    result.dct = result.dst7 = result.lag1 = result.given = std::nullopt;
    return result;
  }

  result.correlations = std::move(measured);
  if (statistics.blocks >= min_blocks_to_search) {
    const Rho best = search(source, blocks.kind, lag1, result.gain_curves);
    result.best = score_klt(source, best, blocks.kind);
  }
  result.own = score(source, eigenvectors(marginal(source, 0)), eigenvectors(marginal(source, 1)));
  return result;
}

}  // namespace analyzer
