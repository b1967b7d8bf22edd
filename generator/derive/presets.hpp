// The names that users have for sources. The command's parser turns a name into a source, and
// banners and views turn a source back into words. Nothing between the two asks for a name.
#pragma once

#include <array>
#include <optional>
#include <string_view>

#include "derive/source.hpp"

namespace xklt {

/// A value of --kind. An end without a parameter is known.
struct Kind {
  std::string_view name;
  Parameter first;
  Parameter last;
  std::string_view title;  ///< Follows "The 8-point".

  /// With its parameters open.
  [[nodiscard]] Source source(int n) const {
    const auto end = [](Parameter parameter) {
      return parameter == Parameter::none ? known_end() : End{std::nullopt, parameter};
    };
    Source result{n, end(first), end(last)};
    if (result.follows_rho()) result.alternation = Alternation::by_rho;
    return result;
  }
};

/// The first is the default, and the last covers any ends.
inline constexpr std::array<Kind, 4> kinds{{
    {"stationary", Parameter::rho, Parameter::rho, "KLT of an AR(1) source"},
    {"residual", Parameter::none, Parameter::rho, "residual KLT of an AR(1) source"},
    {"residual-reversed", Parameter::rho, Parameter::none,
     "reversed residual KLT of an AR(1) source"},
    {"free", Parameter::first, Parameter::last, "transform with free ends"},
}};

/// No value of --kind gives these: --ar and --covariance do.
inline constexpr Kind autoregressive_kind{"ar", {}, {}, "KLT of an autoregressive source"};
inline constexpr Kind measured_kind{"covariance", {}, {}, "KLT of a given covariance"};

inline const Kind& kind_of(const Source& source) {
  if (source.covariance) {
    return source.covariance->origin().coefficients.empty() ? measured_kind : autoregressive_kind;
  }
  for (const Kind& kind : kinds) {
    if (kind.first == source.first.parameter && kind.last == source.last.parameter) return kind;
  }
  return kinds.back();
}

/// An orthonormal trigonometric transform.
struct NamedTransform {
  std::string_view name;
  int first;
  int last;

  [[nodiscard]] Source source(int n) const { return {n, {Rational(first)}, {Rational(last)}}; }
};

/// The first is the one that a codec is taken to have.
inline constexpr std::array<NamedTransform, 9> named_transforms{{
    {"DCT-II", 1, 1},
    {"DCT-IV", 1, -1},
    {"DCT-VIII", 1, 0},
    {"DST-I", 0, 0},
    {"DST-II", -1, -1},
    {"DST-IV", -1, 1},
    {"DST-V", 0, -1},
    {"DST-VI", -1, 0},
    {"DST-VII", 0, 1},
}};

/// The name of the source's transform, if it has one.
inline std::optional<std::string_view> transform_name(const Source& source) {
  for (const auto& [name, first, last] : named_transforms) {
    const bool has_ends =
        source.first.value == Rational(first) && source.last.value == Rational(last);
    if (has_ends && !source.alternates()) return name;
  }
  return std::nullopt;
}

}  // namespace xklt
