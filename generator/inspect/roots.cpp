// The article's account of the blocks, their polynomials and their roots.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>
#include <utility>

#include "inspect/views.hpp"

namespace xklt {
namespace {

using std::string;

constexpr int largest_shown_block = 6;
constexpr int largest_expanded_degree = 12;

/// What the reader has seen, and need not see again.
struct Seen {
  std::set<string> equations;
  std::set<int> degrees;
  bool dedekind = false;
  bool abbreviation = false;
};

void write_matrix(Document& document, const SolvedBlock& solved) {
  const auto& diagonal = solved.diagonal;
  const auto& beside = solved.beside;
  const int n = solved.block.degree();
  const string label = marked("K", solved.block.parity);
  if (n > largest_shown_block) {
    return document.say(fmt::format(
        "${}$ has order {}, with $({}, 0, ..., 0, {})$ on its diagonal and $(1, ..., 1, {})$ "
        "beside it.",
        label, n, diagonal.front(), diagonal.back(), beside.back()));
  }
  MatrixOf<string> entries(n, Texts(n, "0"));
  for (int i = 0; i < n; ++i) {
    entries[i][i] = diagonal[i];
    if (i > 0) entries[i][i - 1] = entries[i - 1][i] = beside[i - 1];
  }
  document.matrix(label, entries);
}

void write_blocks(Document& document, const Inspection& inspection) {
  document.say(!inspection.subject.transform.source.folds()
                   ? "Unequal ends leave no symmetry, so $K$ is one block."
               : inspection.blocks.size() == 1
                   ? "One sample is its own mirror image, so $K$ is one symmetric block."
                   : "Sums and differences of mirrored samples split $K$ into a symmetric and an "
                     "antisymmetric block.");
  for (const SolvedBlock& solved : inspection.blocks) write_matrix(document, solved);
}

/// The polynomial through those of the recurrence.
string by_recurrence(const Block& block) {
  const int m = block.degree();
  const Source& source = block.source;
  if (block.parity == Parity::none) {
    const bool is_known = source.first == known_end() || source.last == known_end();
    return is_known ? fmt::format("p{}(z)", m) : fmt::format("p{}(z) - last*p{}(z)", m, m - 1);
  }
  if (block.parity == Parity::symmetric)
    return fmt::format("p{}(z) - p{}(z)", m, m - 1 - source.n % 2);
  return source.n % 2 == 0 ? fmt::format("p{}(z) + p{}(z)", m, m - 1) : fmt::format("p{}(z)", m);
}

void write_polynomial(Document& document, const SolvedBlock& solved, bool in_nu, Seen& seen) {
  const Block& block = solved.block;
  const string chi = marked("chi", block.parity);
  const bool is_long = block.degree() > largest_expanded_degree;
  document.lines(
      {fmt::format("{}(z) = {}", chi, is_long ? by_recurrence(block) : solved.polynomial)});
  if (in_nu) {
    document.lines({fmt::format(
        "det(nu - {}) = {}", marked("T", block.parity),
        is_long ? fmt::format("(-rho)**{}*{}((1 + rho**2 - nu)/rho)", block.degree(), chi)
                : solved.polynomial_in_nu)});
  }
  if (is_long && !std::exchange(seen.abbreviation, true)) {
    document.say(
        fmt::format("Polynomials above degree {} are abbreviated; `--format json` expands them "
                    "in $z$.",
                    largest_expanded_degree));
  }
}

void write_obstruction(Document& document, const Obstruction& obstruction, int degree, Seen& seen) {
  Texts values;
  for (const auto& [name, value] : obstruction.at)
    values.push_back(fmt::format("${} = {}$", name, value));
  document.say(values.empty()
                   ? "It has no solution in radicals. Its irreducible factors modulo primes are:"
                   : fmt::format("It has no solution in radicals. At {} it is ${}$, and its "
                                 "irreducible factors modulo primes are:",
                                 fmt::join(values, " and "), obstruction.polynomial));
  for (const auto& [prime, factors] : obstruction.reductions) {
    Texts texts;
    std::vector<std::size_t> degrees;
    for (const Residues& factor : factors) {
      const string text = polynomial_text(factor);
      texts.push_back(factors.size() > 1 && text != "z" ? "(" + text + ")" : text);
      degrees.push_back(factor.size() - 1);
    }
    document.add(Part::point, fmt::format("modulo {}, {} {}: ${}$", prime,
                                          factors.size() > 1 ? "degrees" : "degree",
                                          fmt::join(degrees, " + "), fmt::join(texts, "*")));
  }
  const string shorter =
      obstruction.reductions.size() > 2 ? fmt::format(", one of length {}", degree - 1) : "";
  document.say(fmt::format(
      "{}o its Galois group has a cycle of length {}{} and, as a power of the last, a "
      "transposition. These generate the symmetric group $S[{}]$, which is not solvable.{}",
      seen.dedekind ? "S"
                    : "By Dedekind's theorem, each list of degrees gives the cycles of a "
                      "permutation of the roots. S",
      degree, shorter, degree,
      !values.empty() && !seen.dedekind
          ? " A general formula would solve this case, so there is none."
          : ""));
  seen.dedekind = true;
}

void write_definitions(Document& document, const Solution& solution, Seen& seen) {
  const auto& radical = solution.definitions;
  const auto& real = solution.real_definitions;
  const bool is_squared = !solution.in_squares.empty();
  const int degree = static_cast<int>(solution.places.size()) / (is_squared ? 2 : 1);
  if (is_squared) {
    document.say("Its roots come in pairs of opposite signs. Their squares solve");
    document.lines({solution.in_squares + " = 0"});
  }
  const bool has_cubic = std::ranges::count(radical, "w", &Named::name) > 0;
  if (has_cubic && seen.degrees.insert(degree).second) {
    const string shift = is_squared ? "A shift by $c$ makes that " : "With $z = c + t$ it is ";
    document.say((degree == 4 ? shift + "$t**4 + p*t**2 + q*t + r$. A shift turns Euler's "
                                        "resolvent into $u**3 - 3*a*u - 2*b$"
                              : "A shift turns it into $t**3 - 3*a*t - 2*b$") +
                 ", which is solved by Cardano's radical $w$" +
                 (real.empty() ? ":" : ", or in real numbers by the angle $theta$:"));
  }
  // What depends on the polynomial is always shown. The rest is the same for each of its degree.
  MatrixOf<string> steps(1);
  Texts repeated;
  const auto add = [&](const string& name, const string& value, bool is_general) {
    const string equation = name + " = " + value;
    const bool is_new = seen.equations.insert(fmt::format("{}:{}", degree, equation)).second;
    if (is_general && !is_new) return repeated.push_back("$" + name + "$");
    if (name == "a" || name == "w" || name == "s1") steps.emplace_back();
    steps.back().push_back(equation);
  };
  bool is_general = false;
  for (const auto& [name, value] : radical) {
    is_general = is_general || name == (degree == 4 ? "a" : "w");
    const auto twin = std::ranges::find(real, name, &Named::name);
    add(name, twin == real.end() || twin->value == value ? value : value + " = " + twin->value,
        is_general);
    const auto angle = std::ranges::find(real, "theta", &Named::name);
    if (name == "epsilon" && angle != real.end()) add(angle->name, angle->value, true);
  }
  for (const Texts& step : steps) document.equations(step);
  if (!repeated.empty()) {
    document.say(fmt::format("With {} defined as above:", fmt::join(repeated, ", ")));
  }
}

void write_solution(Document& document, const SolvedBlock& solved, const Solution& solution,
                    Seen& seen) {
  const int degree = static_cast<int>(solution.places.size());
  const Source& source = solved.block.source;
  const Root& first = solved.roots[solution.places[0]];
  Texts names;
  Texts equations;
  for (const int place : solution.places) {
    const Root& root = solved.roots[place];
    names.push_back(root.name);
    equations.push_back(root.name);
    for (const string& form : {root.radical, root.real_form}) {
      if (!form.empty()) equations.back() += " = " + form;
    }
  }
  if (solved.solutions.size() > 1) {
    document.say(degree > largest_expanded_degree
                     ? fmt::format("A factor of degree {}, which is not shown:", degree)
                     : fmt::format("The factor ${}$:", solution.polynomial));
  }
  if (!first.radical.empty() || !first.real_form.empty()) {
    write_definitions(document, solution, seen);
    return document.equations(equations);
  }
  if (degree > largest_shown_block) names = {names[0], names[1], "...", names.back()};
  document.say(fmt::format(
      "This polynomial has degree {}, so its roots ${}$ are found numerically{}.{}", degree,
      fmt::join(names, ", "),
      source.is_bound()      ? ""
      : source.follows_rho() ? ", and `--rho` gives their values"
                             : ", and `--ends` gives their values",
      solution.irreducible ? "" : " It is too long to be searched for further factors."));
  if (solution.obstruction) {
    write_obstruction(document, *solution.obstruction, degree, seen);
  }
}

void write_block(Document& document, const Inspection& inspection, const SolvedBlock& solved,
                 Seen& seen) {
  if (solved.polynomial.empty()) {
    Texts names;
    for (const Root& root : solved.roots) names.push_back(root.name);
    return document.say(
        fmt::format("Its polynomial has degree {}, so its roots ${}$ are found numerically.",
                    names.size(), fmt::join(shortened(names), ", ")));
  }
  write_polynomial(document, solved, inspection.subject.in_nu, seen);
  if (solved.solutions.size() > 1) {
    document.say(fmt::format("{} it has {} factors.", at_these_values(solved.block.source),
                             solved.solutions.size()));
  }
  for (const Solution& solution : solved.solutions) {
    write_solution(document, solved, solution, seen);
  }
}

}  // namespace

string marked(const char* letter, Parity parity) {
  return parity == Parity::none ? letter : fmt::format("{}_{}", letter, name(parity)[0]);
}

const char* at_these_values(const Source& source) {
  if (source.covariance) return "Over the rationals";
  return source.follows_rho() ? "At this $rho$" : "With these ends";
}

const char* kept_end_name(const Source& source) {
  return source.follows_rho() ? "rho" : source.kept_end() == source.first ? "first" : "last";
}

void write_roots(Document& document, const Inspection& inspection) {
  const bool is_folded = inspection.blocks[0].block.parity != Parity::none;
  document.add(Part::section, is_folded ? "Parity blocks" : "The matrix");
  if (inspection.subject.transform.source.covariance) {
    write_given_blocks(document, inspection);
  } else {
    write_blocks(document, inspection);
  }

  document.add(Part::section, "Polynomials and roots");
  document.say(string("The root $z[m]$ belongs to output $m$") +
               (inspection.subject.transform.source.alternation == Alternation::by_rho
                    ? " for $rho >= 0$, and to output $N - 1 - m$ for $rho < 0$."
                    : "."));
  Seen seen;
  for (const SolvedBlock& solved : inspection.blocks) {
    if (is_folded) {
      document.add(Part::subsection, fmt::format("The {} block", name(solved.block.parity)));
    }
    write_block(document, inspection, solved, seen);
  }
}

void write_inner_roots(Document& document, const Inspection& inspection) {
  if (inspection.inner_blocks.empty()) return;
  document.add(Part::section, "Roots of the inner transforms");
  document.say(
      fmt::format("The root $z[n,m]$ belongs to output $m$ of the transform of length $n$ that has "
                  "${}$ at both ends.",
                  kept_end_name(inspection.subject.transform.source)));
  Seen seen;
  for (const SolvedBlock& solved : inspection.inner_blocks) {
    document.add(Part::subsection, fmt::format("Length {}, the {} block", solved.block.source.n,
                                               name(solved.block.parity)));
    write_block(document, inspection, solved, seen);
    if (!solved.block.source.is_bound()) continue;
    MatrixOf<string> cells{{"Root", "Value"}};
    for (const Root& root : solved.roots) {
      cells.push_back({"$" + root.name + "$", "$" + root.value + "$"});
    }
    document.table(cells);
  }
}

}  // namespace xklt
