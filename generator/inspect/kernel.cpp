// The kernel that `xklt generate` would print for the same flags, and what an article says of it.
#include <fmt/format.h>

#include <algorithm>

#include "emit/banner.hpp"
#include "emit/integer.hpp"
#include "inspect/views.hpp"

namespace xklt {
namespace {

std::vector<KeptRotation> kept_rotations(const Factorization& product, const Subject& subject) {
  // They are found in double, and have no more digits than that.
  Subject in_double = subject;
  in_double.digits = std::min(subject.digits, 17);
  std::vector<KeptRotation> found;
  for (const Stage& stage : product.stages) {
    for (const Factor& factor : stage) {
      if (factor.role != Role::rotation) continue;
      found.push_back({factor.name, factor.offset, factor.offset + place(factor, 1),
                       decimal(cln::atan(factor.matrix[0][0], factor.matrix[0][1]), in_double)});
    }
  }
  return found;
}

KernelFacts floating_facts(const Subject& subject, const Truncation& stages) {
  const Kernel kernel = make_kernel(subject.transform, subject.options, stages);
  KernelFacts facts{cost(kernel.forward), cost(kernel.inverse), kernel.inverse.inputs,
                    kernel.error == 0 ? "0" : error_bound(kernel, subject.options)};
  // Kernels are worked to a precision of their own.
  const int digits = std::min(subject.digits, working_digits / 2);
  for (const Real& scale : kernel.scales) facts.scales.push_back(significant(scale, digits));
  facts.rotations = kept_rotations(stages.product, subject);
  return facts;
}

KernelFacts fixed_facts(const Subject& subject) {
  const FixedKernel kernel =
      make_fixed_kernel(subject.transform, subject.options.outputs, subject.extra_bits);
  KernelFacts facts{kernel.cost_of(kernel.forward), kernel.cost_of(kernel.inverse), kernel.kept(),
                    orthogonality_error(kernel, subject.extra_bits)};
  for (const auto& row : kernel.table) {
    facts.table.emplace_back();
    for (const int entry : row) facts.table.back().push_back(std::to_string(entry));
  }
  return facts;
}

KernelFacts lifting_facts(const Source& source) {
  const Lifting lifting = factor_into_lifts(source);
  const LiftingCost count = cost(lifting);
  const Cost operations{count.lifts, count.lifts, count.multiplications - count.lifts};
  KernelFacts facts{operations, operations, source.n, describe(lifting_error(lifting, source))};
  facts.lifting = count;
  return facts;
}

bool takes_sign(const Factorization& product) {
  return std::ranges::any_of(product.stages, [](const Stage& stage) {
    return std::ranges::any_of(
        stage, [](const Factor& factor) { return factor.alternation == Alternation::by_rho; });
  });
}

void write_tolerance(Document& document, const KernelFacts& facts) {
  if (facts.error == "0") return document.say("At this `--tolerance`, the stages above are exact.");
  document.say(fmt::format(
      "With `--tolerance`, the stages above are the ones that remain. Their product is orthogonal, "
      "and within {} of the exact transform in the spectral norm.",
      facts.error));
  if (facts.rotations.empty()) return;
  document.say(
      "What is left of these corrections are plane rotations. In turn, each takes the values $a$ "
      "and $b$ at two places to $a*cos(phi) + b*sin(phi)$ and $b*cos(phi) - a*sin(phi)$.");
  MatrixOf<std::string> cells{{"Of", "Place of $a$", "Place of $b$", "$phi$"}};
  for (const auto& [name, first, second, angle] : facts.rotations) {
    cells.push_back({math(name), std::to_string(first), std::to_string(second), math(angle)});
  }
  document.table(cells);
}

void write_scales(Document& document, const Texts& scales) {
  document.say(
      "With `--scaled`, coefficient $m$ is $s[m]$ times what the forward kernel gives, and the "
      "inverse takes $s[m]$ times the coefficient.");
  Texts equations;
  for (const std::string& scale : scales) {
    equations.push_back(fmt::format("s{} = {}", equations.size(), scale));
  }
  document.equations(equations);
}

void write_table(Document& document, const Subject& subject, const KernelFacts& facts) {
  document.say(fmt::format(
      "In fixed point the kernel multiplies by a table $M$ of integers, which is near "
      "${}*sqrt(N)*W$. At unit scale, the products of its rows are within {} of 0 or 1.",
      64 << subject.extra_bits, facts.error));
  if (std::ssize(facts.table) <= subject.largest_matrix) return document.matrix("M", facts.table);
  document.say("It is too large to show here; `--format json` lists it.");
}

void write_counts(Document& document, const Inspection& inspection) {
  const int n = inspection.subject.transform.source.n;
  const int kept = inspection.kernel.outputs;
  const auto row = [](const char* label, const Cost& cost) {
    return Texts{label, std::to_string(cost.additions), std::to_string(cost.multiplications),
                 std::to_string(cost.multiply_adds), std::to_string(cost.total())};
  };
  document.add(Part::section, "Operations");
  document.say(fmt::format(
      "These are the counts of the kernels that `xklt generate` prints{}.{}",
      inspection.subject.arithmetic == Arithmetic::floating ? "" : ", without their rounding",
      takes_sign(inspection.product) ? " Without `--rho`, a butterfly of even size multiplies by "
                                       "the sign of $rho$, so its sums count as multiply-adds."
                                     : ""));
  document.table({{"Kernel", "Add", "Multiply", "Multiply-add", "Total"},
                  row("forward", inspection.kernel.forward),
                  row("inverse", inspection.kernel.inverse),
                  row("plain matrix", {0, kept, kept * (n - 1)})});
}

}  // namespace

KernelFacts examine_kernel(const Subject& subject, const Truncation& stages) {
  if (subject.arithmetic == Arithmetic::fixed) return fixed_facts(subject);
  if (subject.arithmetic == Arithmetic::lifting) return lifting_facts(subject.transform.source);
  return floating_facts(subject, stages);
}

void write_kernel(Document& document, const Inspection& inspection) {
  const Subject& subject = inspection.subject;
  const KernelFacts& facts = inspection.kernel;
  const bool drops_outputs = facts.outputs < subject.transform.source.n;
  if (drops_outputs || subject.options.scaled || subject.options.tolerance ||
      subject.arithmetic != Arithmetic::floating) {
    document.add(Part::section, "The kernel");
  }
  if (drops_outputs) {
    document.say(
        fmt::format("With `--outputs`, it computes $y[m]$ for $m < {}$ alone, and its inverse "
                    "takes the rest as 0.",
                    facts.outputs));
  }
  if (subject.options.tolerance) write_tolerance(document, facts);
  if (subject.options.scaled) write_scales(document, facts.scales);
  if (!facts.table.empty()) write_table(document, subject, facts);
  if (facts.lifting) {
    document.say(fmt::format(
        "With lifting, {} steps take the place of the stages above. Each adds a rounded sum to one "
        "value, and can be undone exactly; `--format schedule` lists them. The error of a "
        "coefficient is {}.",
        facts.lifting->lifts, facts.error));
  }
  write_counts(document, inspection);
}

}  // namespace xklt
