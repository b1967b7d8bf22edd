// The ways to factor a transform. Their structure does not depend on ρ.
#pragma once

#include <string_view>

#include "factor/factorization.hpp"

namespace xklt {

enum class Form { fast, paper, after_dct };

std::string_view name(Form form);

/// The paper's recursions, stage for stage.
Factorization paper_form(int n, Kind kind);

/// The recursion with its inner stages multiplied out, which is cheaper at every length that
/// straight-line code can reach: a butterfly and two dense halves. Each of `truncations` drops
/// the sum branch's correction at one more level, so that the branch folds again.
Factorization fast_form(int n, Kind kind, int truncations = 0);

/// The stationary transform of a signal, from that signal's orthonormal DCT-II.
Factorization after_dct_form(int n, const Rational& rho, int digits = working_digits);

/// The form, with ρ bound if there is one. Form::after_dct needs one.
Factorization factor(int n, Kind kind, Form form, const std::optional<Rational>& rho,
                     int digits = working_digits);

}  // namespace xklt
