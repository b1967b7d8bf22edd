#include "factor/forms.hpp"

#include <string>

namespace xklt {
namespace {

// The sources between which the stages change. In the paper, e is ρ.

/// That of W_m, with the ends (e, e).
Source equal_ends(const Source& source, int m) {
  return {m, source.kept_end(), source.kept_end(), source.alternation};
}

/// That of V_m, with the ends (e, 0).
Source known_last(const Source& source, int m) {
  return {m, source.kept_end(), known_end(), source.alternation};
}

Block sums(const Source& source) { return {source, Parity::symmetric}; }
Block differences(const Source& source) { return {source, Parity::antisymmetric}; }

/// What comments call the outputs of a parity block. Only ends make them the even and the odd ones.
std::string outputs_of(const Block& block) {
  if (block.source.covariance) return std::string(name(block.parity)) + " rows";
  return block.parity == Parity::symmetric ? "even outputs" : "odd outputs";
}

Factorization dense(const char* symbol, const std::string& purpose, const Block& to) {
  return single({Role::dense, to.degree(), symbol + std::to_string(to.degree()), purpose, to});
}

Factorization change(const char* symbol, const std::string& purpose, const Block& to,
                     const Block& from, Role role = Role::correction) {
  return single({role, to.degree(), symbol + std::to_string(to.degree()), purpose, to, from});
}

Factorization sum_correction(const Source& source, const Source& half) {
  return change("Qs", "correction of the sums", sums(source), {half});
}

Factorization difference_correction(const Source& source, const Source& half) {
  return change("Qa", "correction of the differences", differences(source), {half});
}

/// Q_δ moves one of two equal ends.
Factorization end_correction(const Source& to) {
  const bool is_known = to.first == known_end() || to.last == known_end();
  return change("Qd", is_known ? "residual correction" : "correction of the last end", {to},
                {equal_ends(to, to.n)});
}

Factorization arrowhead(const Source& source) {
  return change("A", "arrowhead", sums(source), {known_last(source, source.n / 2)},
                Role::arrowhead);
}

/// W_2M = P [(Q_s H) ⊕ (Q_a H)] B, where H is the transform of the source `half`.
Factorization even_order(const Source& source, const Factorization& h, const Source& half) {
  return interleave(source.n) *
         direct_sum(sum_correction(source, half) * h, difference_correction(source, half) * h) *
         butterfly(source);
}

/// W_2M+1 = P [A (V_M ⊕ 1) ⊕ V_M] B
Factorization odd_order(const Source& source, const Factorization& v) {
  return interleave(source.n) * direct_sum(arrowhead(source) * direct_sum(v, unit(1)), v) *
         butterfly(source);
}

/// W_N through W_M, with V_M = Q_δ W_M.
Factorization equal_recursion(const Source& source) {
  if (source.n == 1) return unit(1);
  const Source half = equal_ends(source, source.n / 2);
  const Factorization w = equal_recursion(half);
  return source.n % 2 == 0 ? even_order(source, w, half)
                           : odd_order(source, end_correction(known_last(source, half.n)) * w);
}

/// V_N = Q_δ W_N, with W_N through V_M. The even corrections are then Q_s Q_δᵀ and Q_a Q_δᵀ.
Factorization unequal_recursion(const Source& source) {
  if (source.n == 1) return unit(1);
  const Source equal = equal_ends(source, source.n);
  const Source half = known_last(source, source.n / 2);
  const Factorization v = unequal_recursion(half);
  return end_correction(source) *
         (source.n % 2 == 0 ? even_order(equal, v, half) : odd_order(equal, v));
}

}  // namespace

std::string_view name(Form form) {
  if (form == Form::after_dct) return "after-dct";
  return form == Form::fast ? "fast" : "paper";
}

Factorization paper_form(const Source& source) {
  return source.folds() ? equal_recursion(source) : unequal_recursion(source);
}

Factorization fast_form(const Source& source, int truncations) {
  const int n = source.n;
  if (!source.folds() || n == 2) {
    return dense(source.folds() ? "W" : "V", "the whole matrix", {source});
  }
  const auto half = [](const char* symbol, const Block& to) {
    return dense(symbol, outputs_of(to), to);
  };
  const Factorization sum_half = truncations > 0 && n % 2 == 0
                                     ? fast_form(source.with_length(n / 2), truncations - 1)
                                     : half("Ws", sums(source));
  return by_variance(source) * direct_sum(sum_half, half("Wa", differences(source))) *
         butterfly(source);
}

Factorization after_dct_form(const Source& source, const Source& from) {
  const int n = source.n;
  if (!source.folds() || !from.folds()) {
    return change("Q", source.covariance ? "correction" : "correction of the ends", {source},
                  {from});
  }
  // At an even length, alternation makes the even outputs the antisymmetric ones.
  const bool swapped = n % 2 == 0 && source.alternates();
  const Block even = swapped ? differences(from) : sums(from);
  const Block odd = swapped ? sums(from) : differences(from);
  const Factor swap{Role::swap, n, "X" + std::to_string(n), "swap the parities"};
  const auto half = [](const char* symbol, const Block& to, const Block& start) {
    return change(symbol, "correction to the " + outputs_of(to), to, start);
  };
  return by_variance(source) *
         direct_sum(half("Cs", sums(source), even), half("Ca", differences(source), odd)) *
         (swapped ? single(swap) : unit(n)) * separate(n);
}

Factorization factor(const Source& source, Form form, const NamedTransform& from) {
  if (form == Form::after_dct) return after_dct_form(source, from.source(source.n));
  return form == Form::fast ? fast_form(source) : paper_form(source);
}

}  // namespace xklt
