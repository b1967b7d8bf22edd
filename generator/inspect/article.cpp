// What the text, the LaTeX and the HTML say.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "inspect/views.hpp"

namespace xklt {
namespace {

using std::string;

string heading_of(const Transform& transform) {
  const Source& source = transform.source;
  return fmt::format("The {}-point {}{}", source.n, kind_of(source).title, transform.along());
}

/// Returns the sentence that defines K.
string write_covariance(Document& document, const Inspection& inspection) {
  const Source& source = inspection.subject.transform.source;
  const bool knows_first = source.first == known_end();
  document.say(fmt::format(
      "The length is $N = {}$ and the correlation is {} {} covariance", source.n,
      source.is_bound()
          ? fmt::format("$rho = {}$. {}", inspection.rho, decimals(inspection.subject))
          : "any $rho$ from $-1$ to $1$.",
      source.folds()
          ? "The source has the"
          : fmt::format(
                "What remains after prediction from the known sample just {} the block has the",
                knows_first ? "before" : "after")));
  document.equations(
      {fmt::format("R[j,k] = R[k,j] = rho**(k - j){}", source.folds() ? ""
                                                       : knows_first  ? " - rho**(j + k + 2)"
                                                                      : " - rho**(2*N - j - k)"),
       "0 <= j <= k < N"});
  return fmt::format(
      "Its inverse, times $1 - rho**2$, is the tridiagonal $T = (1 + rho**2)*identity - rho*K$, "
      "where $K$ has ones beside the diagonal and $rho$ in {}.",
      source.folds() ? "both corners"
      : knows_first  ? "its last corner"
                     : "its first corner");
}

/// Likewise.
string write_ends(Document& document, const Inspection& inspection) {
  const Source& source = inspection.subject.transform.source;
  document.say(fmt::format("The length is $N = {}$ and the ends are {}", source.n,
                           source.is_bound()
                               ? fmt::format("$first = {}$ and $last = {}$. {}", inspection.ends[0],
                                             inspection.ends[1], decimals(inspection.subject))
                               : "any $first$ and $last$ from $-1$ to $1$."));
  return "The matrix $K$ has ones beside the diagonal, $first$ in its first corner and $last$ in "
         "its last.";
}

void write_source(Document& document, const Inspection& inspection) {
  const Source& source = inspection.subject.transform.source;
  document.add(Part::title, heading_of(inspection.subject.transform));
  if (source.covariance) return write_given_source(document, inspection);
  if (const auto known_as = transform_name(source)) {
    document.say(fmt::format("This transform is the orthonormal {}.", *known_as));
  }
  document.say((source.follows_rho() ? write_covariance : write_ends)(document, inspection) +
               " The rows of the transform are the eigenvectors of $K$. Its eigenvalues $z$, and "
               "those rows, come from the polynomials");
  document.equations({"p0(z) = 1", fmt::format("p1(z) = z - {}", kept_end_name(source)),
                      "p[k+1](z) = z*p[k](z) - p[k-1](z)"});
  if (inspection.rho == "0") {
    document.say("At this $rho$ every basis decorrelates. What follows is the limit from above.");
  } else if (inspection.rho == "1" || inspection.rho == "-1") {
    document.say("At this $rho$ the covariance has degenerated. What follows is the limit.");
  }
}

/// A row for each output, with the given fields of its root.
void write_outputs(Document& document, const Inspection& inspection, const Texts& headings,
                   const std::vector<string Root::*>& fields) {
  const Source& source = inspection.subject.transform.source;
  if (!source.is_bound()) return;
  MatrixOf<string> cells(source.n + 1, headings);
  for (const SolvedBlock& solved : inspection.blocks) {
    for (const Root& root : solved.roots) {
      Texts& row = cells[root.output + 1] = {std::to_string(root.output)};
      for (const auto field : fields) row.push_back(math(root.*field));
    }
  }
  document.table(cells);
}

string some_or_all(const Inspection& inspection) {
  return inspection.subject.transform.source.n > most_plotted_rows
             ? fmt::format("The first {}", most_plotted_rows)
             : "The";
}

void write_frequencies(Document& document, const Inspection& inspection) {
  document.add(Part::section, "Frequencies");
  document.say(
      "Ends fix the rows but no covariance, so they name no variance and no coding gain; `--rho` "
      "gives those. Outputs come by rising frequency $omega[m]$, in radians per sample.");
  document.equations({"z[m] = 2*cos(omega[m])"});
  write_outputs(document, inspection, {"$m$", "$z[m]$", "$omega[m]$"},
                {&Root::value, &Root::frequency});
}

void write_variances(Document& document, const Inspection& inspection,
                     const std::optional<Figures>& figures) {
  document.add(Part::section, "Variances and frequencies");
  document.say(
      "Output $m$ has the variance $lambda[m]$, and $nu[m]$ is its eigenvalue of $T$. Its row is a "
      "sinusoid of the frequency $omega[m]$, in radians per sample.");
  document.equations({"lambda[m] = (1 - rho**2)/nu[m]", "nu[m] = 1 + rho**2 - rho*z[m]",
                      "z[m] = 2*cos(omega[m])"});
  write_outputs(document, inspection, {"$m$", "$z[m]$", "$nu[m]$", "$lambda[m]$", "$omega[m]$"},
                {&Root::value, &Root::nu, &Root::variance, &Root::frequency});
  if (!figures) return;
  document.figure({figures->variances},
                  some_or_all(inspection) + " variances against $rho$, from output 0 down.");
}

void write_basis(Document& document, const Inspection& inspection,
                 const std::optional<Figures>& figures) {
  const Subject& subject = inspection.subject;
  const Source& source = subject.transform.source;
  document.add(Part::section, "The whole transform");
  const char* const start = "The transform is $y = W*x$, and its inverse is the transpose.";
  if (!inspection.whole.empty()) {
    document.say(start);
    document.matrix("W", inspection.whole);
  } else if (source.is_bound()) {
    document.say(fmt::format("{} $W$ is shown up to order {}, and with `--format json` up to 64.",
                             start, subject.largest_matrix));
  } else {
    document.say(fmt::format(
        "{} The row of $W$ for a root $z$ is $(p0(z), p1(z), ...)$, {}scaled to unit length and a "
        "positive first entry. `{}` gives the numbers.",
        start, source.kept_end() == source.first ? "" : "reversed and ",
        source.follows_rho() ? "--rho" : "--ends"));
  }
  if (figures) {
    document.figure(figures->rows, some_or_all(inspection) + " rows beside those of the DCT-II.");
  }
}

void write_reference(Document& document) {
  document.add(Part::section, "Reference");
  document.say(
      "Y. A. Reznik, Direct Factorization of the Karhunen-Loeve Transform of AR(1) Sources, "
      "arXiv:2608.06522.");
}

/// The stage as a direct sum. Values that pass through meet an identity matrix.
Texts summands(Stage stage, int size) {
  std::ranges::sort(stage, {}, &Factor::offset);
  Texts parts;
  int next = 0;
  for (const Factor& factor : stage) {
    if (factor.offset > next) parts.push_back(fmt::format("I{}", factor.offset - next));
    const bool is_rotation = factor.role == Role::rotation;
    parts.push_back(is_rotation ? fmt::format("G{}", factor.size) : factor.name);
    next = factor.offset + factor.size;
  }
  if (size > next) parts.push_back(fmt::format("I{}", size - next));
  return parts;
}

void write_product(Document& document, const Inspection& inspection) {
  constexpr std::size_t most_summands = 12;
  const auto& [size, stages] = inspection.product;
  const bool after_dct = inspection.subject.options.form == Form::after_dct;
  const bool by_name = stages.size() > 5;
  Texts factors;
  Texts definitions;
  bool is_abbreviated = false;
  for (const Stage& stage : stages) {
    const Texts parts = summands(stage, size);
    is_abbreviated = is_abbreviated || parts.size() > most_summands;
    const string sum = fmt::format("{}", fmt::join(shortened(parts, most_summands), " & "));
    const string label = fmt::format("S{}", factors.size() + 1);
    if (by_name) definitions.push_back(fmt::format("{} = {}", label, sum));
    factors.insert(factors.begin(), by_name ? label : parts.size() > 1 ? "(" + sum + ")" : sum);
  }
  factors = shortened(factors, 10);
  factors.emplace_back(after_dct ? fmt::format("C{}*x", size) : "x");
  document.lines({fmt::format("y = {}", fmt::join(factors, "*"))});
  document.equations(definitions);

  const auto has = [&](Role role) {
    return std::ranges::any_of(inspection.product.stages, [&](const Stage& stage) {
      return std::ranges::count(stage, role, &Factor::role) > 0;
    });
  };
  string legend = after_dct
                      ? fmt::format("$C$ is the orthonormal {}, which the kernel leaves to you. ",
                                    inspection.subject.transform.from.name)
                      : "";
  if (has(Role::butterfly)) {
    legend +=
        "A butterfly $B$ forms the sums and then the differences of mirrored values, over "
        "$sqrt(2)$, with a centre value between them. ";
    if (inspection.subject.transform.source.alternates()) {
      legend += "As $rho < 0$, one of even size puts the differences first. ";
    }
  }
  if (has(Role::interleave)) legend += "$P$ interleaves two halves. ";
  if (has(Role::sort)) legend += "$P$ sorts the rows of both halves by falling variance. ";
  if (has(Role::separate)) {
    legend += has(Role::interleave) ? "Its transpose separates them. "
                                    : fmt::format("$Pt{}$ puts the even places first. ", size);
  }
  if (has(Role::rotation)) legend += "$G$ rotates the first and the last of its values. ";
  if (has(Role::swap)) legend += "$X$ exchanges them. ";
  if (is_abbreviated) legend += "Long direct sums are abbreviated; `--format json` lists them. ";
  if (!legend.empty()) document.say(legend);
}

void write_rotation(Document& document, const StageMatrix& matrix) {
  const auto& [reflects, tangent, range, angle] = *matrix.rotation;
  document.matrix(matrix.factor.name,
                  {{"cos(phi)", "sin(phi)"},
                   reflects ? Texts{"sin(phi)", "-cos(phi)"} : Texts{"-sin(phi)", "cos(phi)"}});
  Texts facts;
  if (!tangent.empty()) facts = {"tan(2*phi) = " + tangent, range};
  if (tangent.empty() && !range.empty()) {
    facts.push_back("phi = " + range);
  } else if (!angle.empty()) {
    facts.push_back("phi = " + angle);
  }
  document.equations(facts);
}

void write_rows(Document& document, const StageMatrix& matrix, const Transform& transform) {
  if (transform.source.covariance) {
    return document.say(fmt::format(
        "Its rows are the unit eigenvectors for $z = {}${}.",
        fmt::join(shortened(matrix.roots), ", "),
        matrix.factor.from ? fmt::format(", in the basis of the {}", transform.from.name) : ""));
  }
  if (matrix.row.empty()) {
    return document.say(fmt::format("{} it is the identity.", at_these_values(transform.source)));
  }
  const bool alternates = matrix.signs[0] != matrix.signs[1];
  document.say(
      fmt::format("It has a row for each of $z = {}$: this vector, scaled to unit length{}.",
                  fmt::join(shortened(matrix.roots), ", "),
                  !alternates           ? ""
                  : matrix.signs[0] > 0 ? ", and negated in rows 1, 3 and so on"
                                        : ", and negated in rows 0, 2 and so on"));
  Texts row = matrix.row;
  if (row.size() > 6 && matrix.factor.role == Role::arrowhead) {
    row = {row[0], "...", row[row.size() - 2], row.back()};
  }
  document.lines({fmt::format("({})", fmt::join(shortened(row), ", "))});
  if (const auto& outputs = matrix.from_outputs; !outputs.empty()) {
    const bool is_whole = std::ssize(outputs) == transform.source.n;
    document.say(fmt::format("The row is then the {}outputs of that vector's {}.",
                             is_whole          ? ""
                             : outputs[0] == 0 ? "even "
                                               : "odd ",
                             transform.from.name));
  }
  if (matrix.weight_row.empty()) return;
  Texts squares;
  for (const string& entry : matrix.weight_row) squares.push_back(entry + "**2");
  document.lines({fmt::format("f(x) = {}/sqrt({})", matrix.weight_row[matrix.weight_place],
                              fmt::join(shortened(squares, 4), " + "))});
}

string flow_caption(const Inspection& inspection) {
  const Subject& subject = inspection.subject;
  const Source& source = subject.transform.source;
  if (source.n > longest_drawn) {
    return fmt::format("The stages. Above length {}, each is one box.", longest_drawn);
  }
  const bool is_changed = subject.options.scaled || subject.arithmetic != Arithmetic::floating;
  return fmt::format(
      "The signal-flow graph{}. Each point sums what reaches it. A coloured line carries an entry "
      "of a matrix{}, and a butterfly's lines carry $1/sqrt(2)$. Weights known to be negative are "
      "dashed.",
      is_changed ? ", before any scaling or rounding" : "",
      shows_weights(source, inspection.product) ? ", as labelled" : "");
}

void write_factorization(Document& document, const Inspection& inspection,
                         const std::optional<Figures>& figures) {
  const Subject& subject = inspection.subject;
  const Source& source = subject.transform.source;
  document.add(Part::section,
               fmt::format("Factorization: the {} form", name(subject.options.form)));
  if (subject.options.form == Form::paper) {
    document.say("This is the recursion of Reznik's paper, stage for stage.");
  }
  write_product(document, inspection);
  if (source.alternation == Alternation::by_rho && source.n > 1) {
    document.say(
        "The stages are given for $rho >= 0$. For $rho < 0$, negate the odd-numbered samples and "
        "use $-rho$.");
  }
  if (figures && !figures->flow_graph) {
    document.say(
        "The signal-flow graph is missing, because Graphviz did not run. Install its `dot` "
        "command and make this page again.");
  } else if (figures) {
    document.figure({*figures->flow_graph}, flow_caption(inspection));
  }
  bool is_abbreviated = false;
  for (const StageMatrix& matrix : inspection.matrices) {
    document.add(Part::subsection, math(matrix.factor.name) + ": " + matrix.factor.purpose);
    matrix.rotation ? write_rotation(document, matrix)
                    : write_rows(document, matrix, subject.transform);
    if (!matrix.entries.empty() && matrix.entries == inspection.whole) {
      document.lines({matrix.factor.name + " = W"});
    } else if (!matrix.entries.empty()) {
      document.matrix(matrix.factor.name, matrix.entries);
    }
    is_abbreviated = is_abbreviated || (matrix.entries.empty() && source.is_bound());
  }
  if (is_abbreviated) {
    document.say(
        fmt::format("Matrices above order {} are abbreviated{}. "
                    "`xklt generate` prints every constant.",
                    subject.largest_matrix, source.covariance ? "" : " to their formulas"));
  }
}

void write_gains(Document& document, const Inspection& inspection,
                 const std::optional<Figures>& figures) {
  document.add(Part::section, "Coding gain");
  document.say(
      "The gain is the arithmetic over the geometric mean of the variances, in dB. For the KLT:");
  document.lines({inspection.subject.transform.source.folds()
                      ? "G = -10*(N - 1)/N*log10(1 - rho**2)"
                      : "G = 10*log10((N + (N - 1)*rho**2 + ... + rho**(2*N - 2))/N)"});
  if (inspection.gains[0].klt.empty()) {
    document.say("At this $rho$ some variances vanish, so it is infinite, as is the DCT-II's.");
  } else {
    MatrixOf<string> cells{{"$rho$", "KLT", "DCT-II", "Difference"}};
    for (const auto& [rho, klt, dct, difference] : inspection.gains) {
      cells.push_back({math(rho), math(klt), math(dct), math(difference)});
    }
    document.table(cells);
  }
  if (figures) {
    document.figure(figures->gains, "The gains against $rho$, and the KLT's lead over the DCT-II.");
  }
}

}  // namespace

Texts shortened(const Texts& list, std::size_t most) {
  return list.size() <= most ? list : Texts{list[0], list[1], "...", list.back()};
}

string decimals(const Subject& subject) {
  return fmt::format("Decimals have {} significant digit{}.", subject.digits,
                     subject.digits > 1 ? "s" : "");
}

string title(const std::vector<Inspection>& inspections) {
  const Transform& first = inspections[0].subject.transform;
  return inspections.size() == 1 ? heading_of(first) : "The " + string(kind_of(first.source).title);
}

void write_article(Document& document, const Inspection& inspection,
                   const std::optional<Figures>& figures) {
  write_source(document, inspection);
  write_roots(document, inspection);
  const Source& source = inspection.subject.transform.source;
  if (source.covariance) {
    write_given_variances(document, inspection);
  } else if (source.follows_rho()) {
    write_variances(document, inspection, figures);
  } else {
    write_frequencies(document, inspection);
  }
  write_basis(document, inspection, figures);
  write_factorization(document, inspection, figures);
  write_inner_roots(document, inspection);
  write_kernel(document, inspection);
  if (source.covariance) write_given_gains(document, inspection);
  if (source.follows_rho()) write_gains(document, inspection, figures);
  write_reference(document);
}

}  // namespace xklt
