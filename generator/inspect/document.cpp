#include "inspect/document.hpp"

#include <algorithm>

namespace xklt {
namespace {

constexpr int room = line_width - 2;

std::vector<int> column_widths(const MatrixOf<std::string>& cells) {
  std::vector<int> widths(cells[0].size());
  for (const auto& row : cells) {
    for (std::size_t j = 0; j < row.size(); ++j) {
      widths[j] = std::max(widths[j], columns(typeset_prose(row[j], Medium::text)) + 2);
    }
  }
  return widths;
}

}  // namespace

void Document::equations(const std::vector<std::string>& list) {
  if (list.empty()) return;
  if (items_.back().part != Part::equations) add(Part::equations, "");
  int used = room;
  for (const std::string& equation : list) {
    const int needed = width(equation) + 4;
    if (used + needed > room) {
      items_.back().cells.emplace_back();
      used = 0;
    }
    items_.back().cells.back().push_back(equation);
    used += needed;
  }
}

void Document::lines(const std::vector<std::string>& list) {
  for (const std::string& equation : list) equations({equation});
}

void Document::matrix(const std::string& name, const MatrixOf<std::string>& entries) {
  if (entries.size() == 1) return lines({name + " = (" + entries[0][0] + ")"});
  MatrixOf<std::string> cells{{"$" + name + "$"}};
  for (std::size_t i = 0; i < entries.size(); ++i) {
    cells[0].push_back("column " + std::to_string(i));
    cells.push_back({"row " + std::to_string(i)});
    for (const std::string& entry : entries[i]) cells.back().push_back("$" + entry + "$");
  }
  int total = width(name) + 5;
  for (const auto& column : transposed(entries)) {
    total += width(std::ranges::max(column, {}, [](const auto& e) { return width(e); })) + 2;
  }
  if (total > room) return table(cells);
  items_.push_back({Part::matrix, name, entries});
}

void Document::table(const MatrixOf<std::string>& cells) {
  const std::vector<int> widths = column_widths(cells);
  if (widths[0] + *std::max_element(widths.begin() + 1, widths.end()) > room) {
    for (auto row = cells.begin() + 1; row != cells.end(); ++row) {
      for (std::size_t j = 1; j < row->size(); ++j) {
        add(Part::point, cells[0][0] + " " + (*row)[0] + ", " + cells[0][j] + ": " + (*row)[j]);
      }
    }
    return;
  }
  int used = room;
  for (std::size_t j = 1; j < widths.size(); used += widths[j++]) {
    if (used + widths[j] > room) {
      add(Part::table, "");
      for (const auto& row : cells) items_.back().cells.push_back({row[0]});
      used = widths[0];
    }
    for (std::size_t i = 0; i < cells.size(); ++i) items_.back().cells[i].push_back(cells[i][j]);
  }
}

void Document::figure(const std::vector<std::string>& images, const std::string& caption) {
  items_.push_back({Part::figure, caption, {images}});
}

}  // namespace xklt
