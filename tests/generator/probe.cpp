#include "probe.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>
#include <cmath>
#include <cstring>
#include <map>
#include <stdexcept>

namespace probe {

std::vector<Matrix> matrices(const shell::Folder& folder, const std::string& compiler,
                             const std::vector<Call>& calls, const std::vector<double>& rhos,
                             std::vector<double> lasts) {
  lasts.resize(rhos.size());
  std::string source = folder.check(R"(for h in *.h*; do echo "#include \"$h\""; done)") +
                       "#include <math.h>\n#include <stdio.h>\n"
                       "static void put(double v) { fwrite(&v, sizeof v, 1, stdout); }\n";
  std::string all;
  for (std::size_t i = 0; i < calls.size(); ++i) {
    const Call& call = calls[i];
    source += fmt::format(R"(static void call{0}(double rho, double last) {{
      static {1} in[2 * {2}], out[3 * {3}];
      {5}
      (void)rho, (void)last;
      for (int k = 0; k < {2}; ++k) {{
        in[2 * k] = 1;
        for (int m = 0; m < {3}; ++m) out[3 * m] = NAN;
        {4}in, 2, out, 3);
        in[2 * k] = 0;
        for (int m = 0; m < {3}; ++m) put(out[3 * m]);
      }}
    }}
    )",
                          i, call.type, call.inputs, call.outputs, call.opening, call.setup);
    all += fmt::format("call{}, ", i);
  }
  source +=
      fmt::format(R"(static const double rhos[] = {{{}}}, lasts[] = {{{}}};
    static void (*const volatile calls[])(double, double) = {{{}}};
    int main(void) {{
      for (int r = 0; r < {}; ++r) for (int i = 0; i < {}; ++i) calls[i](rhos[r], lasts[r]);
      return 0;
    }}
)",
                  fmt::join(rhos, ", "), fmt::join(lasts, ", "), all, rhos.size(), calls.size());
  folder.write("driver", source);
  const std::string bytes = folder.check(compiler + strict + "driver -lm -o run && ./run");

  std::vector<Matrix> result;
  std::size_t at = 0;
  for (std::size_t r = 0; r < rhos.size(); ++r) {
    for (const Call& call : calls) {
      Matrix columns(call.inputs, std::vector<double>(call.outputs));
      for (auto& column : columns) {
        const std::size_t size = column.size() * sizeof(double);
        if (at + size > bytes.size()) throw std::runtime_error("the driver's output is short");
        std::memcpy(column.data(), &bytes[at], size);
        at += size;
      }
      result.push_back(transposed(columns));
    }
  }
  return result;
}

Emitted emit(int n, const std::string& flags, int outputs) {
  const shell::Folder folder;
  folder.check(fmt::format("xklt generate -n {} {} --lang c -o .", n, flags));
  if (outputs == 0) outputs = n;
  const auto both = matrices(folder, "clang -x c -std=c99",
                             {{"double", n, outputs, fmt::format("klt_forward{}_f64(", n)},
                              {"double", outputs, n, fmt::format("klt_inverse{}_f64(", n)}});
  return {folder.read("klt.h"), both[0], both[1]};
}

Matrix matrix_of(const xklt::Graph& graph) {
  Matrix values = xklt::identity<double>(graph.inputs);
  for (std::size_t i = graph.inputs; i < graph.nodes.size(); ++i) {
    std::vector<double> sum(graph.inputs);
    for (const xklt::Term& term : summation_order(graph.nodes[i])) {
      const double factor = cln::double_approx(weight(graph, term));
      for (int k = 0; k < graph.inputs; ++k) sum[k] += factor * values[term.node][k];
    }
    values.push_back(sum);
  }
  Matrix rows;
  for (const int output : graph.outputs) rows.push_back(values[output]);
  return rows;
}

xklt::Source source(int n, int kind, const xklt::Rational& rho) {
  return at_rho(xklt::kinds.at(kind).source(n), rho);
}

Matrix closed_form(const std::string& name, int n) {
  // Entry (m, k) is the cosine or sine of π (m + a)(k + b)/(n + c), and each row has unit length.
  static const std::map<std::string, std::array<long double, 3>> shifts{
      {"dct-ii", {0, 0.5, 0}}, {"dct-iv", {0.5, 0.5, 0}}, {"dct-viii", {0.5, 0.5, 0.5}},
      {"dst-i", {1, 1, 1}},    {"dst-ii", {1, 0.5, 0}},   {"dst-iv", {0.5, 0.5, 0}},
      {"dst-v", {1, 1, 0.5}},  {"dst-vi", {1, 0.5, 0.5}}, {"dst-vii", {0.5, 1, 0.5}}};
  const auto [a, b, c] = shifts.at(name);
  Matrix rows(n);
  for (int m = 0; m < n; ++m) {
    std::vector<long double> row;
    for (int k = 0; k < n; ++k) {
      const long double angle = std::acos(-1.0L) * (m + a) * (k + b) / (n + c);
      row.push_back(name.starts_with("dct") ? std::cos(angle) : std::sin(angle));
    }
    const long double length = std::sqrt(xklt::dot(row, row));
    for (const long double entry : row) rows[m].push_back(static_cast<double>(entry / length));
  }
  return rows;
}

Matrix product(const Matrix& a, const Matrix& b) {
  return xklt::times_transposed(a, transposed(b));
}

double distance(Matrix a, const Matrix& b) {
  Matrix v(a.size());
  for (std::size_t i = 0; i < a.size(); ++i) {
    v[i] = {std::sin(1.0 + static_cast<double>(i * i))};
    for (std::size_t j = 0; j < a.size(); ++j) a[i][j] -= b[i][j];
  }
  const Matrix gram = product(transposed(a), a);
  double length = 0;
  for (int round = 0; round < 500; ++round) {
    v = product(gram, v);
    length = std::sqrt(product(transposed(v), v)[0][0]);
    for (auto& entry : v) entry[0] /= length;
  }
  return std::sqrt(length);
}

Matrix transposed(const Matrix& a) {
  Matrix result(a.front().size());
  for (const auto& row : a) {
    for (std::size_t j = 0; j < row.size(); ++j) result[j].push_back(row[j]);
  }
  return result;
}

Matrix rounded(const oracle::Basis& basis) {
  Matrix result(basis.n);
  for (std::size_t i = 0; i < basis.entries.size(); ++i) {
    result[i / basis.n].push_back(static_cast<double>(basis.entries[i]));
  }
  return result;
}

double error(const Matrix& a, const oracle::Basis& basis, std::size_t rows) {
  if (a.size() != (rows == 0 ? basis.n : rows)) return INFINITY;
  long double worst = 0;
  for (std::size_t m = 0; m < a.size(); ++m) {
    if (a[m].size() != basis.n) return INFINITY;
    for (std::size_t k = 0; k < basis.n; ++k) {
      const long double off = std::fabs(a[m][k] - basis(m, k));
      if (std::isnan(off)) return INFINITY;
      worst = std::fmax(worst, off);
    }
  }
  return static_cast<double>(worst);
}

double error(const Matrix& a, const Matrix& b) {
  oracle::Basis basis{b.size(), {}, {}};
  for (const auto& row : b) basis.entries.insert(basis.entries.end(), row.begin(), row.end());
  return error(a, basis);
}

double banner_figure(const std::string& header, const std::string& label) {
  const std::size_t at = header.find(label + ": ");
  if (at == std::string::npos) throw std::runtime_error("the banner lacks " + label);
  return std::stod(header.substr(at + label.size() + 2, 20));
}

}  // namespace probe
