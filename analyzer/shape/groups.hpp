// Several series in one column, whose rows are told apart by another: the key.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "shape/roles.hpp"

namespace analyzer {

struct Group {
  std::string name;  ///< Such as "probe = in".
  std::vector<std::uint32_t> rows;
};

/// In the order of their first rows.
std::vector<Group> split(const Table& table, const Columns& keys);

/// For a table without a key: the first row of each time, then the second, and so on.
std::vector<Group> split_repeats(const Table& table, const std::vector<Role>& roles);

/// The key, if the table leaves no doubt: its times repeat, and one column accounts for that. Where
/// there is only a sign of groups, it warns and gives none.
Columns find_keys(const Table& table, const std::vector<Role>& roles, const Remarks& remarks);

/// The name as an argument of a flag, in quotes where a shell needs them.
std::string as_argument(const Table& table, std::size_t column);

}  // namespace analyzer
