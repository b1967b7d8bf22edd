// What an article says of a source with a covariance of its own.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "emit/banner.hpp"
#include "emit/text.hpp"
#include "inspect/views.hpp"

namespace xklt {
namespace {

/// Such as "x[k] = (6/5)*x[k-1] - (4/5)*x[k-2] + e[k]".
std::string recursion(const std::vector<Rational>& coefficients) {
  std::string sum;
  for (std::size_t j = 0; j < coefficients.size(); ++j) {
    const Rational& a = coefficients[j];
    if (cln::zerop(a)) continue;
    const std::string size = fraction_text(cln::abs(a));
    sum += cln::minusp(a) ? " - " : sum.empty() ? "" : " + ";
    if (size != "1") sum += cln::denominator(a) == 1 ? size + "*" : "(" + size + ")*";
    sum += fmt::format("x[k-{}]", j + 1);
  }
  return "x[k] = " + sum + " + e[k]";
}

}  // namespace

void write_given_source(Document& document, const Inspection& inspection) {
  const Subject& subject = inspection.subject;
  const Source& source = subject.transform.source;
  const auto& [coefficients, checksum] = source.covariance->origin();
  const std::string start = fmt::format("The length is $N = {}$. {}", source.n, decimals(subject));
  if (coefficients.empty()) {
    document.say(fmt::format("{} The covariance $R$ has the checksum `{}`.", start, checksum));
  } else {
    document.say(fmt::format("{} The source is AR({}) of unit variance, driven by white noise $e$:",
                             start, coefficients.size()));
    document.lines({recursion(coefficients)});
  }
  const MatrixOf<std::string>& entries = inspection.covariance;
  if (entries.size() == 1) {
    document.say("It is stationary, so $R[j,k] = R[k,j] = r[k-j]$, with the autocovariances");
    Texts lags;
    for (const std::string& lag : entries[0]) {
      lags.push_back(fmt::format("r{} = {}", lags.size(), lag));
    }
    document.equations(lags);
  } else if (!entries.empty()) {
    document.matrix("R", entries);
  }
  document.say(
      "The rows of the transform are the eigenvectors of $R$. Its eigenvalues $z$ are the "
      "variances of the outputs.");
}

void write_given_blocks(Document& document, const Inspection& inspection) {
  document.say(!inspection.subject.transform.source.folds()
                   ? "$R$ is not symmetric about its centre, so it is one block."
               : inspection.blocks.size() == 1
                   ? "One sample is its own mirror image, so $R$ is one symmetric block."
                   : "$R$ is symmetric about its centre, so sums and differences of mirrored "
                     "samples split it into a symmetric and an antisymmetric block.");
  for (const SolvedBlock& solved : inspection.blocks) {
    if (solved.entries.empty() || solved.block.parity == Parity::none) continue;
    document.matrix(marked("R", solved.block.parity), solved.entries);
  }
}

void write_given_variances(Document& document, const Inspection& inspection) {
  const Source& source = inspection.subject.transform.source;
  document.add(Part::section, "Variances");
  MatrixOf<std::string> cells(source.n + 1, {"$m$", "$z[m]$"});
  if (source.folds()) cells[0].emplace_back("Row");
  for (const SolvedBlock& solved : inspection.blocks) {
    for (const Root& root : solved.roots) {
      Texts& row = cells[root.output + 1] = {std::to_string(root.output), math(root.variance)};
      if (source.folds()) row.emplace_back(name(solved.block.parity));
    }
  }
  document.table(cells);
  for (const std::string& remark : remarks(*source.covariance)) document.say(remark);
}

void write_given_gains(Document& document, const Inspection& inspection) {
  const auto cell = [](const std::string& gain) { return gain.empty() ? "infinite" : math(gain); };
  const auto& [rho, klt, dct, difference] = inspection.gains.at(0);
  document.add(Part::section, "Coding gain");
  document.say(
      fmt::format("The gain is the arithmetic over the geometric mean of the variances, in dB.{}",
                  klt.empty() ? " Here some variances vanish." : ""));
  MatrixOf<std::string> cells{{"KLT", "DCT-II"}, {cell(klt), cell(dct)}};
  if (!difference.empty()) {
    cells[0].emplace_back("Difference");
    cells[1].push_back(math(difference));
  }
  document.table(cells);
}

}  // namespace xklt
