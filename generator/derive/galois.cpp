#include "derive/galois.hpp"

#include <algorithm>
#include <optional>
#include <utility>

namespace xklt {
namespace {

bool is_prime(long n) {
  for (long k = 2; k * k <= n; ++k) {
    if (n % k == 0) return false;
  }
  return true;
}

long degree(const Residues& a) { return std::ssize(a) - 1; }

/// Polynomials modulo a small prime. Zero has no coefficients.
struct Ring {
  long prime;

  [[nodiscard]] long inverse(long a) const {
    long b = 1;
    while (a * b % prime != 1) ++b;
    return b;
  }

  /// The quotient and the remainder.
  [[nodiscard]] std::pair<Residues, Residues> divide(Residues a, const Residues& b) const {
    const long scale = inverse(b.back());
    Residues quotient(std::max(0L, degree(a) - degree(b) + 1));
    for (long k = degree(quotient); k >= 0; --k) {
      quotient[k] = a[k + degree(b)] * scale % prime;
      for (long j = 0; j <= degree(b); ++j) {
        a[k + j] = (a[k + j] + (prime - quotient[k]) * b[j]) % prime;
      }
    }
    while (!a.empty() && a.back() == 0) a.pop_back();
    return {quotient, a};
  }

  /// Monic.
  [[nodiscard]] Residues gcd(Residues a, Residues b) const {
    for (b = divide(b, a).second; !b.empty(); std::swap(a, b)) a = divide(a, b).second;
    return divide(a, {a.back()}).first;
  }

  /// a(z)^prime = a(z^prime), modulo f.
  [[nodiscard]] Residues frobenius(const Residues& a, const Residues& f) const {
    Residues spread(a.size() * prime);
    for (std::size_t k = 0; k < a.size(); ++k) spread[k * prime] = a[k];
    return divide(spread, f).second;
  }
};

/// The factors, if no two have one degree. z^(p^d) − z is the product of the irreducible
/// polynomials whose degrees divide d, each once, so a repeated factor is left over at the end.
std::optional<Reduction> reduce(const std::vector<Rational>& rising, long prime) {
  const Ring ring{prime};
  const auto residue = [&](const cln::cl_I& x) { return cln::cl_I_to_long(cln::mod(x, prime)); };
  Residues rest;
  for (const Rational& coefficient : rising) {
    const long below = residue(cln::denominator(coefficient));
    if (below == 0) return std::nullopt;
    rest.push_back(residue(cln::numerator(coefficient)) * ring.inverse(below) % prime);
  }
  Reduction result{prime, {}};
  Residues power{0, 1};
  for (long d = 1; d <= degree(rest); ++d) {
    power = ring.frobenius(power, rest);
    Residues difference = power;
    difference.resize(rest.size());
    difference[1] = (difference[1] + prime - 1) % prime;
    const Residues factor = ring.gcd(rest, difference);
    if (degree(factor) == 0) continue;
    rest = ring.divide(rest, factor).first;
    if (degree(factor) != d || degree(ring.gcd(factor, rest)) > 0) return std::nullopt;
    result.factors.push_back(factor);
  }
  return result;
}

}  // namespace

std::vector<Reduction> symmetric_group_proof(const std::vector<Rational>& rising) {
  const long n = std::ssize(rising) - 1;
  std::optional<Reduction> cycle;
  std::optional<Reduction> shorter_cycle;
  std::optional<Reduction> transposition;
  for (long prime = 2; prime < 2000; ++prime) {
    const auto found = is_prime(prime) ? reduce(rising, prime) : std::nullopt;
    if (!found) continue;
    std::vector<long> even;
    for (const Residues& factor : found->factors) {
      if (degree(factor) % 2 == 0) even.push_back(degree(factor));
    }
    const long longest = degree(found->factors.back());
    if (!cycle && longest == n) cycle = found;
    if (!shorter_cycle && longest == n - 1) shorter_cycle = found;
    if (!transposition && even == std::vector{2L}) transposition = found;
    if (!cycle || !transposition) continue;
    if (is_prime(n)) return {*cycle, *transposition};
    if (shorter_cycle) return {*cycle, *shorter_cycle, *transposition};
  }
  return {};
}

}  // namespace xklt
