// The ways to factor a transform. Their structure does not depend on the values of the ends.
#pragma once

#include <string_view>

#include "derive/presets.hpp"
#include "factor/factorization.hpp"

namespace xklt {

enum class Form { fast, paper, after_dct };

std::string_view name(Form form);

/// The paper's recursions, stage for stage, for a source with ends.
Factorization paper_form(const Source& source);

/// The recursion with its inner stages multiplied out, which is cheaper at every length that
/// straight-line code can reach: a butterfly and two dense halves. Each of `truncations` drops
/// the sum branch's correction at one more level, so that the branch folds again.
Factorization fast_form(const Source& source, int truncations = 0);

/// The transform of a signal, from that signal's transform `from`.
Factorization after_dct_form(const Source& source, const Source& from);

/// The stages of a form, without their matrices. Form::after_dct alone reads `from`.
Factorization factor(const Source& source, Form form,
                     const NamedTransform& from = named_transforms[0]);

}  // namespace xklt
