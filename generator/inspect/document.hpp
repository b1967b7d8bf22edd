// An article apart from its medium. Prose holds expressions between $ and $, and flags between
// backquotes.
#pragma once

#include <string>
#include <vector>

#include "derive/number.hpp"
#include "inspect/notation.hpp"

namespace xklt {

/// Columns of a terminal. What fits there in one line also fits a page.
inline constexpr int line_width = 80;

enum class Part {
  title,
  section,
  subsection,
  paragraph,
  point,      ///< A line of prose, indented.
  equations,  ///< Each row of `cells` is a line of expressions.
  matrix,     ///< Of expressions, with `text` as its name.
  table,      ///< Of prose, with a row of headings.
  figure,     ///< SVG images in cells[0], and a caption. For HTML alone.
};

struct Item {
  Part part;
  std::string text;
  MatrixOf<std::string> cells = {};
};

/// Chooses layouts that fit the line, however long the numbers are.
class Document {
 public:
  void add(Part part, const std::string& text) { items_.push_back({part, text}); }
  void say(const std::string& prose) { add(Part::paragraph, prose); }

  /// Short equations share a line.
  void equations(const std::vector<std::string>& list);
  /// One to a line.
  void lines(const std::vector<std::string>& list);
  void matrix(const std::string& name, const MatrixOf<std::string>& entries);
  /// Where it is too wide, it comes in parts that each repeat the first column.
  void table(const MatrixOf<std::string>& cells);
  void figure(const std::vector<std::string>& images, const std::string& caption);

  [[nodiscard]] const std::vector<Item>& items() const { return items_; }

 private:
  std::vector<Item> items_;
};

/// The whole file.
std::string pages(const Document& document, Medium medium, const std::string& title);

/// Prose in its medium. In a terminal, a tilde stands for each space at which no line may break.
std::string typeset_prose(const std::string& prose, Medium medium);

}  // namespace xklt
