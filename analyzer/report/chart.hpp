// What each chart of the page shows.
#pragma once

#include <vector>

#include "console/chart.hpp"
#include "report/verdict.hpp"

namespace analyzer {

/// Of a signal that has gains: gain against ρ, the correlations, the variances, and how
/// those differ from the DCT's.
std::vector<console::Chart> charts(const Analysis& analysis, const Verdict& verdict);

}  // namespace analyzer
