// Writes the page and the covariances so that no failure harms what was there.
#pragma once

#include <string>
#include <vector>

namespace analyzer {

enum class Product { page, covariance };

struct Output {
  std::string path;
  std::string bytes;
};

/// Refuses a place that cannot be written, or that holds something other than such a product.
void check_destination(const std::string& path, Product product);

/// The files are replaced whole and together, or not at all. A lone device or pipe is written in
/// place.
void save(const std::vector<Output>& outputs);

}  // namespace analyzer
