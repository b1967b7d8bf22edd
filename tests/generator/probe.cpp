#include "probe.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <cstring>
#include <stdexcept>

namespace probe {

std::vector<Matrix> matrices(const shell::Folder& folder, const std::string& compiler,
                             const std::vector<Call>& calls, const std::vector<double>& rhos) {
  std::string source = folder.check(R"(for h in *.h*; do echo "#include \"$h\""; done)") +
                       "#include <stdio.h>\n"
                       "static void put(double v) { fwrite(&v, sizeof v, 1, stdout); }\n";
  std::string all;
  for (std::size_t i = 0; i < calls.size(); ++i) {
    const Call& call = calls[i];
    source += fmt::format(R"(static void call{0}(double rho) {{
      static {1} in[2 * {2}], out[3 * {3}];
      {5}
      (void)rho;
      for (int k = 0; k < {2}; ++k) {{
        in[2 * k] = 1;
        {4}in, 2, out, 3);
        in[2 * k] = 0;
        for (int m = 0; m < {3}; ++m) put(out[3 * m]);
      }}
    }}
    )",
                          i, call.type, call.inputs, call.outputs, call.opening, call.setup);
    all += fmt::format("call{}, ", i);
  }
  source += fmt::format(R"(static const double rhos[] = {{{}}};
    static void (*const volatile calls[])(double) = {{{}}};
    int main(void) {{
      for (int r = 0; r < {}; ++r) for (int i = 0; i < {}; ++i) calls[i](rhos[r]);
      return 0;
    }}
)",
                        fmt::join(rhos, ", "), all, rhos.size(), calls.size());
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

double error(const Matrix& a, const oracle::Basis& basis) {
  long double worst = 0;
  for (std::size_t m = 0; m < a.size(); ++m) {
    for (std::size_t k = 0; k < basis.n; ++k) {
      if (std::isnan(a[m].at(k))) return INFINITY;
      worst = std::fmax(worst, std::fabs(a[m][k] - basis(m, k)));
    }
  }
  return static_cast<double>(worst);
}

double banner_figure(const std::string& header, const std::string& label) {
  const std::size_t at = header.find(label + ": ");
  if (at == std::string::npos) throw std::runtime_error("the banner lacks " + label);
  return std::stod(header.substr(at + label.size() + 2, 20));
}

}  // namespace probe
