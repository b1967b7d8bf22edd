// A small table of numbers, such as a matrix, with every digit as it was written.
#pragma once

#include <string>
#include <vector>

namespace console {

struct GridCell {
  /// A number is plain, as read_fraction takes it: "-1234.5e-3". Other text is as in the file.
  std::string text;
  bool is_number;
  std::size_t line;    ///< From 1.
  std::size_t column;  ///< From 1, and row labels count.
};

struct Grid {
  std::vector<std::string> names;   ///< One for each column of cells, or none without a header.
  std::string labels_name;          ///< What the header has above the labels.
  std::vector<std::string> labels;  ///< One for each row, or none.
  std::vector<std::vector<GridCell>> rows;  ///< All as long. A short one ends in empty cells.
};

/// Takes a file's bytes, in any encoding that `decode` knows. The first column holds labels if it
/// is text, if the header names all columns but that, or if it counts the rows of a table that is
/// not square. Refuses, in one line that names no flag, a table whose form is in doubt or that has
/// more numbers above or below it.
Grid read_grid(std::string bytes);

}  // namespace console
