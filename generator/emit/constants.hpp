// The fields of the code that computes a kernel's constants from its parameters.
#pragma once

#include <string>
#include <vector>

#include "emit/render.hpp"
#include "emit/request.hpp"

namespace xklt {

/// The spellings that let the partials phase, rows, members and fill serve both languages.
Fields language_fields(Language language, const std::string& name);

/// Adds what rows.mustache needs to compute the tables of these kernels, and no more.
void add_row_fields(Fields& fields, const std::vector<Kernel>& kernels, Language language);

/// Adds what members.mustache and fill.mustache need.
void add_table_fields(Fields& fields, const Kernel& kernel, Language language);

}  // namespace xklt
