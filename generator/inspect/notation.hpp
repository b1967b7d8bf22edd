// Typesets expressions for a terminal, for LaTeX and for MathML.
//
// The source is Python's syntax, and also: the relations = < <= >=, lists with commas, "..." for
// dots, & for a direct sum, and indices in brackets. In a name, digits and what follows an
// underscore are subscripts, and Greek letters are spelled out. I is √−1, and `identity` is I.
// The ends `first` and `last` are α and β.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace xklt {

enum class Medium { text, latex, html };

/// The pieces between which a line may break. In LaTeX and HTML no piece is wider than a page.
std::vector<std::string> typeset(std::string_view source, Medium medium);

/// The columns that UTF-8 text fills.
int columns(std::string_view text);

/// The columns that an expression fills in a terminal.
int width(std::string_view source);

}  // namespace xklt
