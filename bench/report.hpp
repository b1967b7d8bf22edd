// The results, as a table for people and as JSON for scripts.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "race.hpp"

namespace bench {

struct Result {
  Case entry;
  std::vector<Contender> figures;  ///< Ours first.
};

using Facts = std::vector<std::pair<std::string, std::string>>;

/// The hardware, and the code that xklt and each peer run on it.
Facts machine();

void print_heading(const Facts& facts);
void print_group(const std::vector<Result>& group);
std::string json(const Facts& facts, const std::vector<Result>& results);

}  // namespace bench
