// The fields of the code that computes a kernel's constants from ρ.
#pragma once

#include <string>
#include <vector>

#include "emit/render.hpp"
#include "emit/request.hpp"

namespace xklt {

/// The spellings that let the partials phase, rows, members and fill serve both languages.
Fields language_fields(Language language, const std::string& name);

/// Adds what rows.mustache needs to compute the tables of these kernels.
void add_row_fields(Fields& fields, const std::vector<Kernel>& kernels, Language language);

/// The list that members.mustache and fill.mustache go through.
Fields table_fields(const Kernel& kernel);

}  // namespace xklt
