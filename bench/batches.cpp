// Batches of short signals: the headline, and the shapes where a cliff could hide.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstring>

#include "ipp.hpp"
#include "operands.hpp"
#include "peak.hpp"
#include "peers.hpp"

namespace bench {
namespace {

constexpr int kBatch = 4096;

struct Shape {
  int n;
  bool columns;
  bool inverse = false;
  int count = std::max(1, kBatch / n);
  int pitch = 0;   ///< 0 for no gaps.
  int offset = 0;  ///< Elements past an aligned address.
  xklt_kind kind = XKLT_STATIONARY;
  bool with_limits = false;  ///< Whether the times of a copy and of the bare arithmetic count too.

  [[nodiscard]] int lines() const { return columns ? n : count; }
  [[nodiscard]] int line() const { return columns ? count : n; }
};

template <class T>
Operands<T> operands(const Shape& shape) {
  const int pitch = shape.pitch != 0 ? shape.pitch : shape.line();
  const auto buffer = [&] { return noise<T>(pitch * shape.lines(), shape.offset); };
  return {shape.n, shape.count, shape.columns, pitch, buffer(), buffer()};
}

template <class T>
Contender ours(const char* name, const Shape& shape, const Operands<T>& b, xklt_options options) {
  options.kind = shape.kind;
  const auto made = plan<T>(shape.n, options);
  const std::ptrdiff_t stride = b.columns ? b.pitch : 1, distance = b.columns ? 1 : b.pitch;
  const xklt_batch batch{static_cast<std::size_t>(b.count), stride, distance, stride, distance};
  const auto run = transform<T>(shape.inverse);
  check(run(made.get(), b.in.get(), b.out.get(), &batch));
  return timed(name, [=] { run(made.get(), b.in.get(), b.out.get(), &batch); });
}

template <class T>
std::vector<T> matrix(const Shape& shape) {
  const int n = shape.n;
  std::vector<T> entries(n * n);
  std::vector<double> row(n);
  for (int m = 0; m < n; ++m) {
    check(xklt_basis_row(n, kRho, shape.kind, m, row.data()));
    for (int k = 0; k < n; ++k) {
      entries[shape.inverse ? k * n + m : m * n + k] = static_cast<T>(row[k]);
    }
  }
  return entries;
}

template <class T>
std::vector<T> output_of(const Contender& contender, const Shape& shape, const Operands<T>& b) {
  std::fill_n(b.out.get(), b.pitch * shape.lines(), 0);
  contender.repeat(1);
  return {b.out.get(), b.out.get() + b.pitch * shape.lines()};
}

/// Every matrix product must give our answer before it may race.
template <class T>
std::vector<Contender> beside_peers(const Shape& shape) {
  const auto b = operands<T>(shape);
  Contender dct = fftw(b, shape.inverse);
  std::copy_n(operands<T>(shape).in.get(), b.pitch * shape.lines(), b.in.get());

  std::vector<Contender> all{ours("xklt", shape, b, XKLT_OPTIONS_INIT)};
  const auto expected = output_of(all[0], shape, b);
  const auto w = matrix<T>(shape);
  for (const auto& variants : {openblas(b, w), libxsmm(b, w)}) {
    for (const Contender& product : variants) {
      const auto close = [](T x, T y) { return std::fabs(x - y) < 1e-4; };
      if (!std::ranges::equal(expected, output_of(product, shape, b), close)) {
        throw std::runtime_error(product.name + " and xklt disagree");
      }
      all.push_back(product);
    }
  }
  add_ipp(all, b, shape.inverse);
  all.push_back(dct);
  if (shape.with_limits) {
    const auto copy = [b] { std::memcpy(b.out.get(), b.in.get(), sizeof(T) * b.n * b.count); };
    all.push_back(timed("memcpy", copy));
    // A butterfly and two dense halves.
    all.push_back(arithmetic_limit(shape.count * (shape.n + shape.n * shape.n / 2)));
  }
  return all;
}

std::vector<Contender> two_threads(const Shape& shape) {
  const auto b = operands<float>(shape);
  xklt_options options = XKLT_OPTIONS_INIT;
  Contender one = ours("one thread", shape, b, options);
  options.threads = 2;
  return {ours("xklt", shape, b, options), one};
}

/// AUTO beside each engine that serves the length: the measurements behind the crossovers.
template <class T>
std::vector<Contender> beside_engines(const Shape& shape) {
  const auto b = operands<T>(shape);
  xklt_options options = XKLT_OPTIONS_INIT;
  std::vector<Contender> all{ours("xklt", shape, b, options)};
  for (const xklt_engine engine :
       {XKLT_ENGINE_KERNEL, XKLT_ENGINE_FOLDED, XKLT_ENGINE_RECURSIVE, XKLT_ENGINE_SPECTRAL}) {
    options.engine = engine;
    options.kind = shape.kind;
    if (is_served(shape.n, options)) {
      all.push_back(ours(xklt_engine_name(engine), shape, b, options));
    }
  }
  return all;
}

using Prepare = std::vector<Contender> (*)(const Shape&);

/// Adds the shape in both directions.
void add(std::vector<Case>& cases, const std::string& group, const std::string& label, Shape shape,
         Prepare prepare = beside_peers<float>, Set set = Set::full) {
  for (const bool inverse : {false, true}) {
    shape.inverse = inverse;
    cases.push_back({group, fmt::format("N={} {}{}", shape.n, label, direction_name(inverse)),
                     static_cast<std::size_t>(shape.n), set, [=] { return prepare(shape); }});
  }
}

void add_cliffs(std::vector<Case>& cases, bool columns) {
  const std::string layout = columns ? "columns " : "rows ";
  for (const int n : {3, 5, 7, 12, 15, 17, 24, 31, 33, 48, 100, 255}) {
    add(cases, "lengths", layout, {.n = n, .columns = columns, .count = kBatch / n / 16 * 16});
  }
  for (const int n : {4, 8, 16, 32, 128}) {
    add(cases, "doubles", layout, {.n = n, .columns = columns, .count = kBatch / n / 2},
        beside_peers<double>);
  }
  for (const auto& [n, count] : {std::pair{8, 7}, {8, 509}, {32, 125}, {128, 31}, {128, 33}}) {
    add(cases, "ragged", fmt::format("{} {}", count, layout),
        {.n = n, .columns = columns, .count = count});
  }
  for (const int n : {8, 32, 128}) {
    add(cases, "strides", layout + "16 KiB apart ", {.n = n, .columns = columns, .pitch = 4096});
    add(cases, "strides", layout + "unaligned ", {.n = n, .columns = columns, .offset = 4});
  }
}

void add_engines(std::vector<Case>& cases, int n) {
  for (const xklt_kind kind : {XKLT_STATIONARY, XKLT_RESIDUAL}) {
    for (auto [layout, shape] : {std::pair{"single", Shape{n, false, false, 1}},
                                 {"rows", Shape{n, false, false, 32}},
                                 {"columns", Shape{n, true, false, 32}}}) {
      shape.kind = kind;
      const auto label = fmt::format("{} {} ", kind == XKLT_RESIDUAL ? "unequal" : "equal", layout);
      add(cases, "engines", "float " + label, shape, beside_engines<float>);
      add(cases, "engines", "double " + label, shape, beside_engines<double>);
    }
  }
}

}  // namespace

void add_batch_cases(std::vector<Case>& cases) {
  for (const bool columns : {true, false}) {
    for (int n = 4; n <= 512; n *= 2) {
      add(cases, columns ? "columns" : "rows", "",
          {.n = n, .columns = columns, .with_limits = n <= 64}, beside_peers<float>, Set::headline);
      add(cases, "unequal", columns ? "columns " : "rows ",
          {.n = n, .columns = columns, .kind = XKLT_RESIDUAL}, beside_peers<float>, Set::headline);
    }
    for (const int n : {32, 256}) {
      add(cases, "threads", columns ? "columns " : "rows ",
          {.n = n, .columns = columns, .count = (1 << 17) / n + 16}, two_threads, Set::headline);
    }
    add_cliffs(cases, columns);
  }
  for (const int n : {4, 8, 16, 32, 64}) {
    add(cases, "single", "", {.n = n, .columns = false, .count = 1}, beside_peers<float>,
        n == 8 ? Set::headline : Set::full);
  }
  for (const int n : {8, 16, 32, 64, 96, 128, 160, 192, 256}) add_engines(cases, n);
}

}  // namespace bench
