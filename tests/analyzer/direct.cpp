#include "direct.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <random>

namespace direct {
namespace {

using std::numbers::pi;

template <typename Entry>
Rows unit_rows(std::size_t n, Entry entry) {
  Rows rows(n, std::vector<double>(n));
  for (std::size_t m = 0; m < n; ++m) {
    double norm = 0;
    for (std::size_t k = 0; k < n; ++k) norm = std::hypot(norm, rows[m][k] = entry(m, k));
    for (double& x : rows[m]) x /= norm;
  }
  return rows;
}

/// Of the values that are not NaN.
double mean(const std::vector<double>& values) {
  double sum = 0;
  double count = 0;
  for (const double x : values) {
    if (std::isnan(x)) continue;
    sum += x;
    ++count;
  }
  return sum / count;
}

Picture centred(Picture picture) {
  const double level = mean(picture.samples);
  for (double& x : picture.samples) x -= level;
  return picture;
}

double mean_product(const Picture& p, std::size_t dy, std::size_t dx) {
  std::vector<double> products;
  for (std::size_t y = dy; y < p.height; ++y) {
    for (std::size_t x = dx; x < p.width; ++x) products.push_back(p(y, x) * p(y - dy, x - dx));
  }
  return mean(products);
}

/// By Jacobi's rotations, on the covariance of the blocks' rows or columns.
Rows eigenvectors(const std::vector<Picture>& blocks, bool of_rows) {
  const std::size_t n = of_rows ? blocks[0].width : blocks[0].height;
  Rows a(n, std::vector<double>(n));
  for (const Picture& b : blocks) {
    for (std::size_t line = 0; line < b.samples.size() / n; ++line) {
      const auto at = [&](std::size_t k) { return of_rows ? b(line, k) : b(k, line); };
      for (std::size_t k = 0; k < n * n; ++k) a[k / n][k % n] += at(k / n) * at(k % n);
    }
  }
  Rows v = unit_rows(n, [](std::size_t m, std::size_t k) { return m == k; });
  for (std::size_t step = 0; step < 20 * n * n; ++step) {
    const std::size_t p = step / n % n;
    const std::size_t q = step % n;
    if (p >= q) continue;
    const double angle = std::atan2(2 * a[p][q], a[p][p] - a[q][q]) / 2;
    const auto rotate = [c = std::cos(angle), s = std::sin(angle)](double& x, double& y) {
      const double first = c * x + s * y;
      y = c * y - s * x;
      x = first;
    };
    for (std::size_t k = 0; k < n; ++k) rotate(a[p][k], a[q][k]);
    for (std::size_t k = 0; k < n; ++k) rotate(a[k][p], a[k][q]);
    for (std::size_t k = 0; k < n; ++k) rotate(v[p][k], v[q][k]);
  }
  return v;
}

}  // namespace

Picture field(std::size_t width, std::size_t height, double rho_h, double rho_v, unsigned seed) {
  std::mt19937 random(seed);
  const auto next = [](double previous, double rho, double noise) {
    return rho * previous + std::sqrt(1 - rho * rho) * noise;
  };
  Picture picture{width, height, {}};
  std::vector<double> above(width);
  for (std::size_t y = 0; y < height; ++y) {
    double left = 0;
    for (std::size_t x = 0; x < width; ++x) {
      left = next(left, x == 0 ? 0 : rho_h, std::sqrt(12) * (double(random()) / 0x1p32 - 0.5));
      above[x] = next(above[x], y == 0 ? 0 : rho_v, left);
      picture.samples.push_back(std::clamp(std::round(128 + 35 * above[x]), 0.0, 255.0));
    }
  }
  return picture;
}

Picture series(std::size_t length, double rho, unsigned seed) {
  return field(length, 1, rho, 0, seed);
}

std::vector<double> lag1(const Picture& picture) {
  const Picture p = centred(picture);
  std::vector<double> rho{mean_product(p, 0, 1) / mean_product(p, 0, 0)};
  if (p.height > 1) rho.push_back(mean_product(p, 1, 0) / mean_product(p, 0, 0));
  return rho;
}

Rows dct2(std::size_t n) {
  return unit_rows(n, [n](double m, double k) { return std::cos(pi * m * (k + 0.5) / n); });
}

Rows dst7(std::size_t n) {
  return unit_rows(
      n, [n](double m, double k) { return std::sin(pi * (m + 0.5) * (k + 1) / (n + 0.5)); });
}

Rows dct8(std::size_t n) {
  return unit_rows(
      n, [n](double m, double k) { return std::cos(pi * (m + 0.5) * (k + 0.5) / (n + 0.5)); });
}

Rows klt(std::size_t n, double rho, oracle::Kind kind) {
  return unit_rows(n, oracle::basis(n, rho, kind));
}

Rows klt(std::size_t n, oracle::Ends ends) { return unit_rows(n, oracle::basis(n, ends)); }

/// Independent coefficients go through the inverse transform. Their variances are those of AR(1).
std::vector<Picture> draw_blocks(std::size_t count, std::size_t width, std::size_t height,
                                 oracle::Ends horizontal, oracle::Ends vertical) {
  const auto weighted = [](std::size_t n, oracle::Ends ends) {
    if (n == 1) return Rows{{1}};
    const std::vector<long double> z = oracle::basis(n, ends).z;
    Rows rows = klt(n, ends);
    for (std::size_t m = 0; m < n; ++m) {
      for (double& x : rows[m]) x /= std::sqrt(1.81 - 0.9 * double(z[m]));
    }
    return rows;
  };
  const Rows across = weighted(width, horizontal);
  const Rows down = weighted(height, vertical);
  std::mt19937 random(1);
  std::vector<Picture> result(count, {width, height, std::vector<double>(width * height)});
  for (Picture& block : result) {
    for (const std::vector<double>& column : down) {
      std::vector<double> line(width);
      for (const std::vector<double>& row : across) {
        const double coefficient = double(random()) / 0x1p32 - 0.5;
        for (std::size_t x = 0; x < width; ++x) line[x] += coefficient * row[x];
      }
      for (std::size_t k = 0; k < width * height; ++k) {
        block.samples[k] += column[k / width] * line[k % width];
      }
    }
  }
  return result;
}

std::vector<Picture> blocks(const Picture& picture, std::size_t n, oracle::Kind kind,
                            const std::vector<double>& rho) {
  const Picture p = centred(picture);
  const bool flat = p.height == 1;
  const std::size_t rows = flat ? 1 : n;
  std::vector<Picture> result;
  for (std::size_t top = 0; top + rows <= p.height; top += rows) {
    for (std::size_t left = 0; left + n <= p.width; left += n) {
      // Before the first block, the boundary's index wraps to one that is out of range too.
      const std::size_t bx = kind == oracle::Kind::residual ? left - 1 : left + n;
      const std::size_t by = flat ? 0 : kind == oracle::Kind::residual ? top - 1 : top + n;
      const bool predicted = kind != oracle::Kind::stationary;
      if (predicted && (bx >= p.width || by >= p.height)) continue;
      Picture block{n, rows, {}};
      for (std::size_t k = 0; k < rows * n; ++k) {
        const std::size_t y = top + k / n;
        const std::size_t x = left + k % n;
        block.samples.push_back(p(y, x));
        if (!predicted) continue;
        const double h = std::pow(rho[0], std::abs(double(x) - double(bx)));
        const double v = flat ? 0 : std::pow(rho[1], std::abs(double(y) - double(by)));
        block.samples.back() -= h * p(y, bx) + v * p(by, x) - h * v * p(by, bx);
      }
      const auto missing = [](double x) { return std::isnan(x); };
      if (std::ranges::none_of(block.samples, missing)) result.push_back(block);
      // A series starts its next block after the gap.
      const auto gap = std::ranges::find_if(block.samples, missing);
      if (flat && gap != block.samples.end()) left += gap - block.samples.begin() + 1 - n;
    }
  }
  return result;
}

double gain(const std::vector<Picture>& blocks, const Rows& horizontal, const Rows& vertical) {
  const std::size_t width = blocks[0].width;
  const std::size_t size = blocks[0].samples.size();
  const Rows down = size == width ? Rows{{1}} : vertical;
  double sum = 0;
  double logs = 0;
  for (std::size_t m = 0; m < size; ++m) {
    double variance = 0;
    for (const Picture& block : blocks) {
      double y = 0;
      for (std::size_t k = 0; k < size; ++k) {
        y += down[m / width][k / width] * horizontal[m % width][k % width] * block.samples[k];
      }
      variance += y * y;
    }
    sum += variance;
    logs += std::log10(variance);
  }
  return 10 * (std::log10(sum / size) - logs / size);
}

double own_gain(const std::vector<Picture>& blocks, const std::vector<Picture>& fitted) {
  return gain(blocks, eigenvectors(fitted, true), eigenvectors(fitted, false));
}

}  // namespace direct
