// A document as text, as LaTeX and as HTML.
#include <algorithm>

#include "emit/render.hpp"
#include "emit/text.hpp"
#include "inspect/document.hpp"

namespace xklt {
namespace {

using std::string;
using Row = std::vector<string>;

string joined(const Row& parts, const string& between) {
  string result;
  for (const string& part : parts) result += (&part == parts.data() ? "" : between) + part;
  return result;
}

/// Chromium breaks no line inside a <math>, so each piece has its own.
string expression(const string& source, Medium medium, bool is_display) {
  const Row pieces = typeset(source, medium);
  if (medium == Medium::text) return joined(pieces, "");
  if (medium == Medium::latex) {
    return (is_display ? "$\\displaystyle " : "$") + joined(pieces, "\\allowbreak%\n") + "$";
  }
  const string open = is_display ? R"(<math displaystyle="true">)" : "<math>";
  return open + joined(pieces, "</math><wbr>" + open) + "</math>";
}

/// The digits after the point of a plain decimal, and 0 for anything else.
std::size_t places(const string& cell) {
  const std::size_t point = cell.find('.');
  if (point == string::npos || cell.find_first_not_of("$-.0123456789") != string::npos) return 0;
  return cell.find_last_of("0123456789") - point;
}

/// Unseen zeros after the shorter decimals of a flush-right column bring its points into line.
void align_points(MatrixOf<string>& cells, const Item& item, Medium medium) {
  const MatrixOf<string> sources = transposed(item.cells);
  for (std::size_t j = 0; j < sources.size(); ++j) {
    const std::size_t most = places(std::ranges::max(sources[j], {}, places));
    for (std::size_t i = 0; i < cells.size(); ++i) {
      const std::size_t own = places(sources[j][i]);
      if (own == 0 || own == most) continue;
      const string zeros(most - own, '0');
      const string phantom = "<mphantom><mn>" + zeros + "</mn></mphantom>";
      cells[i][j] += medium == Medium::latex     ? "\\phantom{" + zeros + "}"
                     : item.part == Part::matrix ? phantom
                                                 : "<math>" + phantom + "</math>";
    }
  }
}

/// Each cell typeset, as an expression or as prose.
MatrixOf<string> typeset_cells(const Item& item, Medium medium) {
  MatrixOf<string> cells = item.cells;
  for (Row& row : cells) {
    for (string& cell : row) {
      cell = item.part == Part::table    ? typeset_prose(cell, medium)
             : item.part == Part::matrix ? joined(typeset(cell, medium), "")
                                         : expression(cell, medium, true);
    }
  }
  if (medium != Medium::text && item.part != Part::equations) align_points(cells, item, medium);
  return cells;
}

string text_line(string line) {
  std::ranges::replace(line, '~', ' ');
  return line.erase(line.find_last_not_of(' ') + 1) + '\n';
}

/// The pieces, in lines. Those after the first begin with `indent`.
string filled(string line, const Row& pieces, const string& indent) {
  string text;
  for (const string& piece : pieces) {
    const int length = columns(line + piece) - (piece.ends_with(' ') ? 1 : 0);
    if (length > line_width && &piece != pieces.data() && columns(line) > 8) {
      text += text_line(line);
      line = indent;
    }
    line += piece;
  }
  return text + text_line(line);
}

string text_equation(const string& source) {
  // Each side of an equation stays whole if it fits a line.
  Row pieces;
  for (const string& piece : typeset(source, Medium::text)) {
    const bool continues = !pieces.empty() && !piece.starts_with("= ") &&
                           columns(pieces.back() + piece) < line_width - 8;
    (continues ? pieces.back() : pieces.emplace_back()) += piece;
  }
  return filled("  ", pieces, string(std::min(columns(pieces[0]), 6) + 2, ' '));
}

/// Columns start together, but a minus sign hangs out to the left. Counts below a heading end
/// together.
Row aligned(const MatrixOf<string>& cells, bool has_headings) {
  const auto is_count = [](const string& cell) {
    return cell.find_first_not_of("0123456789") == string::npos;
  };
  Row lines(cells.size());
  for (Row& column : transposed(cells)) {
    if (has_headings && std::all_of(column.begin() + 1, column.end(), is_count)) {
      const int full = columns(std::ranges::max(column, {}, columns));
      for (string& cell : column) cell.insert(0, full - columns(cell), ' ');
    }
    int widest = 0;
    for (std::size_t i = 0; i < lines.size(); ++i) {
      lines[i] += (column[i].starts_with('-') ? "" : " ") + column[i];
      widest = std::max(widest, columns(lines[i]));
    }
    for (string& line : lines) line.append(widest + 1 - columns(line), ' ');
  }
  return lines;
}

string text_matrix(const Item& item) {
  const Row lines = aligned(typeset_cells(item, Medium::text), false);
  const string name = expression(item.text, Medium::text, true) + " = ";
  string text;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    const bool last = i + 1 == lines.size();
    text += "  " + (i == (lines.size() - 1) / 2 ? name : string(columns(name), ' '));
    text += (i == 0 ? "⎡" : last ? "⎣" : "⎢") + lines[i] + (i == 0 ? "⎤\n" : last ? "⎦\n" : "⎥\n");
  }
  return text;
}

string text_item(const Item& item) {
  if (item.part == Part::matrix) return text_matrix(item);
  const string prose = typeset_prose(item.text, Medium::text);
  string text;
  if (item.part == Part::paragraph || item.part == Part::point) {
    Row words = words_of(prose);
    for (string& word : words) word += ' ';
    return item.part == Part::point ? filled("  ", words, "    ") : filled("", words, "");
  }
  if (item.part == Part::table) {
    for (const string& line : aligned(typeset_cells(item, Medium::text), true)) {
      text += text_line(" " + line);
    }
    return text;
  }
  if (item.part == Part::equations) {
    const MatrixOf<string> cells = typeset_cells(item, Medium::text);
    for (std::size_t i = 0; i < cells.size(); ++i) {
      text += cells[i].size() == 1 ? text_equation(item.cells[i][0])
                                   : text_line("  " + joined(cells[i], "    "));
    }
    return text;
  }
  if (item.part == Part::subsection) return text_line("* " + prose);
  return text_line(prose) + text_line(string(columns(prose), item.part == Part::title ? '=' : '-'));
}

/// In parts, between which a page may break. longtable would need a second run of pdflatex.
string latex_table(const Row& rows, std::size_t width) {
  constexpr std::size_t most_rows = 22;
  string text;
  for (std::size_t first = 1; first < rows.size(); first += most_rows) {
    const Row part(rows.begin() + first, rows.begin() + std::min(first + most_rows, rows.size()));
    text += "\\formula{\\begin{tabular}{@{}" + string(width, 'r') + "@{}}\n" + rows[0] +
            "\\\\\\hline\n" + joined(part, "\\\\\n") + "\n\\end{tabular}}\n";
  }
  return text;
}

string latex_item(const Item& item) {
  const string prose = typeset_prose(item.text, Medium::latex);
  if (item.part == Part::title) return "\\heading{" + prose + "}\n";
  if (item.part == Part::section) return "\\section*{" + prose + "}\n";
  if (item.part == Part::subsection) return "\\subsection*{" + prose + "}\n";
  if (item.part == Part::paragraph) return prose + '\n';
  if (item.part == Part::point) return "\\formula{" + prose + "}\n";
  Row rows;
  for (const Row& row : typeset_cells(item, Medium::latex)) {
    rows.push_back(joined(row, item.part == Part::equations ? "\\qquad\n" : " & "));
  }
  if (item.part == Part::equations) return "\\formula{" + joined(rows, "}\n\\formula{") + "}\n";
  if (item.part == Part::matrix) {
    return "\\formula{" + expression(item.text, Medium::latex, true) +
           "${}=\\left[\\begin{array}{" + string(item.cells.size(), 'r') + "}\n" +
           joined(rows, "\\\\\n") + "\n\\end{array}\\right]$}\n";
  }
  return latex_table(rows, item.cells[0].size());
}

string element(const string& tag, const string& inside, const string& style = "") {
  return "<" + tag + (style.empty() ? "" : " class=\"" + style + '"') + ">" + inside + "</" + tag +
         ">";
}

string html_item(const Item& item) {
  const string prose = typeset_prose(item.text, Medium::html);
  switch (item.part) {
    case Part::title: return element("h1", prose);
    case Part::section: return element("h2", prose);
    case Part::subsection: return element("h3", prose);
    case Part::paragraph: return element("p", prose);
    case Part::point: return element("div", element("span", prose), "formula");
    case Part::figure:
      return element("figure", joined(item.cells[0], "") + element("figcaption", prose));
    default: break;
  }
  Row rows;
  for (const Row& row : typeset_cells(item, Medium::html)) {
    const string cell = item.part == Part::matrix      ? "mtd"
                        : item.part == Part::equations ? "span"
                        : rows.empty()                 ? "th"
                                                       : "td";
    string inside;
    for (const string& text : row) inside += element(cell, text);
    rows.push_back(item.part == Part::equations
                       ? element("div", inside, "formula")
                       : element(item.part == Part::matrix ? "mtr" : "tr", inside));
  }
  const string body = joined(rows, "\n");
  if (item.part == Part::equations) return element("div", body);
  if (item.part == Part::table) return element("div", element("table", body), "wide");
  return element(
      "div",
      element("math", joined(typeset(item.text, Medium::html), "") + "<mo>=</mo>" +
                          element("mrow", "<mo>[</mo>" + element("mtable", body) + "<mo>]</mo>")),
      "formula wide");
}

}  // namespace

string typeset_prose(const string& prose, Medium medium) {
  string result;
  for (std::size_t start = 0; start < prose.size();) {
    const std::size_t open = std::min(prose.find_first_of("$`", start), prose.size());
    result += prose.substr(start, open - start);
    if (open == prose.size()) break;
    const std::size_t close = prose.find(prose[open], open + 1);
    string inside = prose.substr(open + 1, close - open - 1);
    if (prose[open] == '$') {
      inside = expression(inside, medium, false);
    } else if (medium == Medium::html) {
      inside = element("code", inside);
    } else if (medium == Medium::latex) {
      inside.insert(0, "\\verb|").append("|");
    }
    if (medium == Medium::text && columns(inside) < 40) std::ranges::replace(inside, ' ', '~');
    result += inside;
    start = close + 1;
  }
  return result;
}

string pages(const Document& document, Medium medium, const string& title) {
  Row items;
  Part last = Part::title;
  for (const Item& item : document.items()) {
    if (item.part == Part::figure && medium != Medium::html) continue;
    if (medium == Medium::text && item.part == Part::point && last == Part::point) {
      items.back().pop_back();
    }
    last = item.part;
    items.push_back(medium == Medium::text    ? text_item(item)
                    : medium == Medium::latex ? latex_item(item)
                                              : html_item(item));
  }
  if (medium == Medium::text) return joined(items, "\n");
  Fields fields;
  fields.set("title", title);
  fields.set("body", joined(items, "\n"));
  return medium == Medium::latex ? render("inspect_latex", fields)
                                 : render_html("inspect_html", fields);
}

}  // namespace xklt
