#include "factor/forms.hpp"

#include <string>

#include "derive/eigenbasis.hpp"
#include "factor/bind.hpp"

namespace xklt {
namespace {

// The bases between which the stages change.
Block whole(int m) { return {m, Kind::stationary, Parity::none}; }
Block residual(int m) { return {m, Kind::residual_reversed, Parity::none}; }
Block sums(int n) { return {n, Kind::stationary, Parity::symmetric}; }
Block differences(int n) { return {n, Kind::stationary, Parity::antisymmetric}; }

Factorization change(Role role, const char* symbol, const char* purpose, const Block& to,
                     const std::optional<Block>& from = {}) {
  return single({role, to.degree(), symbol + std::to_string(to.degree()), purpose, to, from});
}

Factorization sum_correction(const Block& from) {
  return change(Role::correction, "Qs", "correction of the sums", sums(2 * from.n), from);
}

Factorization difference_correction(const Block& from) {
  return change(Role::correction, "Qa", "correction of the differences", differences(2 * from.n),
                from);
}

Factorization residual_correction(int m, Kind kind) {
  return change(Role::correction, "Qd", "residual correction", {m, kind, Parity::none}, whole(m));
}

Factorization arrowhead(int m) {
  return change(Role::arrowhead, "A", "arrowhead", sums(2 * m + 1), residual(m));
}

/// W_2M = P [(Q_s H) ⊕ (Q_a H)] B, where `half` is H and ends in the basis `from`.
Factorization even_order(const Factorization& half, const Block& from) {
  return interleave(2 * half.size) *
         direct_sum(sum_correction(from) * half, difference_correction(from) * half) *
         butterfly(2 * half.size);
}

/// W_2M+1 = P [A (V_M ⊕ 1) ⊕ V_M] B
Factorization odd_order(const Factorization& v) {
  return interleave(2 * v.size + 1) * direct_sum(arrowhead(v.size) * direct_sum(v, unit(1)), v) *
         butterfly(2 * v.size + 1);
}

/// W_N through W_M, with V_M = Q_δ W_M.
Factorization stationary_recursion(int n) {
  if (n == 1) return unit(1);
  const int m = n / 2;
  const Factorization half = stationary_recursion(m);
  return n % 2 == 0 ? even_order(half, whole(m))
                    : odd_order(residual_correction(m, Kind::residual_reversed) * half);
}

/// V_N = Q_δ W_N, with W_N through V_M. The even corrections are then Q_s Q_δᵀ and Q_a Q_δᵀ.
Factorization residual_recursion(int n, Kind kind) {
  if (n == 1) return unit(1);
  const int m = n / 2;
  const Factorization half = residual_recursion(m, Kind::residual_reversed);
  return residual_correction(n, kind) *
         (n % 2 == 0 ? even_order(half, residual(m)) : odd_order(half));
}

}  // namespace

std::string_view name(Form form) {
  if (form == Form::after_dct) return "after-dct";
  return form == Form::fast ? "fast" : "paper";
}

Factorization paper_form(int n, Kind kind) {
  return kind == Kind::stationary ? stationary_recursion(n) : residual_recursion(n, kind);
}

Factorization fast_form(int n, Kind kind, int truncations) {
  if (kind != Kind::stationary || n == 2) {
    return change(Role::dense, kind == Kind::stationary ? "W" : "V", "the whole matrix",
                  {n, kind, Parity::none});
  }
  const Factorization sum_half = truncations > 0 && n % 2 == 0
                                     ? fast_form(n / 2, kind, truncations - 1)
                                     : change(Role::dense, "Ws", "even outputs", sums(n));
  return interleave(n) *
         direct_sum(sum_half, change(Role::dense, "Wa", "odd outputs", differences(n))) *
         butterfly(n);
}

Factorization after_dct_form(int n, const Rational& rho, int digits) {
  const auto from_dct = [&](const char* symbol, const char* purpose, const Block& to,
                            const Block& from) {
    Factor factor{Role::correction, to.degree(), symbol + std::to_string(to.degree()), purpose, to};
    if (factor.size > 1) {
      factor.matrix = times_transposed(basis(to, rho, digits), basis(from, 1, digits));
    }
    return single(factor);
  };
  // At even n and negative ρ, the even outputs are the antisymmetric ones.
  const bool swapped = n % 2 == 0 && cln::minusp(rho);
  const Block even = swapped ? differences(n) : sums(n);
  const Block odd = swapped ? sums(n) : differences(n);
  const Factor swap{Role::swap, n, "X" + std::to_string(n), "swap the parities"};
  Factorization result =
      interleave(n) *
      direct_sum(from_dct("Cs", "correction to the even outputs", sums(n), even),
                 from_dct("Ca", "correction to the odd outputs", differences(n), odd)) *
      (swapped ? single(swap) : unit(n)) * separate(n);
  result.rho = rho;
  return result;
}

Factorization factor(int n, Kind kind, Form form, const std::optional<Rational>& rho, int digits) {
  if (form == Form::after_dct) return after_dct_form(n, rho.value(), digits);
  const Factorization product = form == Form::fast ? fast_form(n, kind) : paper_form(n, kind);
  return rho ? bind(product, *rho, digits) : product;
}

}  // namespace xklt
