// A source with two ends or a covariance of its own, and the eigenproblems behind its transform.
#pragma once

#include <memory>
#include <optional>
#include <string_view>
#include <vector>

#include "derive/covariance.hpp"
#include "derive/number.hpp"
#include "derive/parity.hpp"

namespace xklt {

/// The name under which formulas and emitted code know an end.
enum class Parameter { none, rho, first, last };

/// The entry in one corner of K, from −1 to 1. An end that follows ρ has the value |ρ|.
struct End {
  std::optional<Rational> value;  ///< Nothing while the parameter is open.
  Parameter parameter = Parameter::none;

  bool operator==(const End&) const = default;
};

/// An end that is 0 whatever the parameters are: the sample beyond it is known.
inline End known_end() { return {Rational(0)}; }

/// Whether sample k is multiplied by (−1)^k first, as it is for a negative ρ.
enum class Alternation { off, on, by_rho };

/// The transform's rows are the eigenvectors of K, by falling eigenvalue. K has order n, ones
/// beside its diagonal, and the two ends in its corners. Where there is a `covariance`, that takes
/// the place of K, and the ends are unused.
struct Source {
  int n;
  End first;
  End last;
  Alternation alternation = Alternation::off;
  std::shared_ptr<const Covariance> covariance = {};

  /// Ends that merely meet, as 0 and ρ do at ρ = 0, do not fold. So a kernel's structure does not
  /// depend on its parameters.
  [[nodiscard]] bool folds() const { return covariance ? covariance->folds() : first == last; }
  [[nodiscard]] bool is_bound() const { return covariance || (first.value && last.value); }
  [[nodiscard]] bool alternates() const { return alternation == Alternation::on; }

  /// The recursion starts from the source that has this at both ends.
  [[nodiscard]] const End& kept_end() const { return first == known_end() ? last : first; }

  /// Of the sources with ends, only these have variances.
  [[nodiscard]] bool follows_rho() const { return kept_end().parameter == Parameter::rho; }

  /// With its sign, if the source follows ρ and is bound.
  [[nodiscard]] std::optional<Rational> rho() const {
    if (!follows_rho() || !is_bound()) return std::nullopt;
    return alternates() ? -*kept_end().value : *kept_end().value;
  }

  [[nodiscard]] Source with_length(int length) const { return {length, first, last, alternation}; }

  bool operator==(const Source&) const = default;
};

/// Binds the ends that follow ρ.
inline Source at_rho(Source source, const Rational& rho) {
  for (End* end : {&source.first, &source.last}) {
    if (end->parameter == Parameter::rho) end->value = cln::abs(rho);
  }
  source.alternation = cln::minusp(rho) ? Alternation::on : Alternation::off;
  return source;
}

/// One eigenproblem: a parity block of a source that folds, or all of any source.
struct Block {
  Source source;
  Parity parity = Parity::none;

  [[nodiscard]] int degree() const { return row_count(source.n, parity); }

  /// The output of the whole transform that row i of the block gives. With ends, the parities
  /// alternate.
  [[nodiscard]] int output(int i) const {
    if (source.covariance) return source.covariance->outputs(parity)[i];
    return parity == Parity::none ? i : 2 * i + (parity == Parity::symmetric ? 0 : 1);
  }

  /// Whether its last coordinate is the centre sample, which has no mirror image.
  [[nodiscard]] bool has_centre() const { return parity == Parity::symmetric && source.n % 2 == 1; }

  bool operator==(const Block&) const = default;
};

/// The blocks into which a transform splits.
inline std::vector<Block> blocks(const Source& source) {
  if (!source.folds()) return {{source}};
  if (source.n == 1) return {{source, Parity::symmetric}};
  return {{source, Parity::symmetric}, {source, Parity::antisymmetric}};
}

inline std::string_view name(Parameter parameter) {
  if (parameter == Parameter::none) return "";
  return parameter == Parameter::rho ? "rho" : parameter == Parameter::first ? "first" : "last";
}

}  // namespace xklt
