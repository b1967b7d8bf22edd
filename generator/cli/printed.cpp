#include "cli/printed.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <cerrno>
#include <cmath>
#include <cstdio>
#include <cstring>
#include <optional>
#include <sstream>
#include <stdexcept>

#include "cli/arguments.hpp"
#include "console/number.hpp"
#include "console/table/grid.hpp"
#include "emit/text.hpp"

namespace xklt {
namespace {

/// The longest matrix fits with 120 characters for each number.
constexpr std::size_t most_megabytes = 8;

std::string file_bytes(const std::string& path) {
  std::FILE* const file = std::fopen(path.c_str(), "rb");
  if (file == nullptr) throw std::runtime_error(std::strerror(errno));
  std::string bytes((most_megabytes << 20) + 1, '\0');
  bytes.resize(std::fread(bytes.data(), 1, bytes.size(), file));
  const int error = std::ferror(file) != 0 ? errno : 0;
  std::fclose(file);
  if (error != 0) throw std::runtime_error(std::strerror(error));
  if (bytes.size() > most_megabytes << 20) {
    throw std::runtime_error(
        fmt::format("the file has over {} MB, which no covariance needs: to measure one from data, "
                    "run xklt-analyze --save-covariance",
                    most_megabytes));
  }
  return bytes;
}

/// Keeps the ends of the lines, so that they keep their numbers.
std::string without_comments(const std::string& text) {
  std::istringstream lines(text);
  std::string kept;
  for (std::string line; std::getline(lines, line);)
    kept += (line.starts_with('#') ? "" : line) + '\n';
  return kept;
}

/// A list in brackets, as JSON, NumPy and MATLAB write one, with a line for each of its rows. In
/// one pair of brackets, lines that make no square are one row that was wrapped.
std::optional<std::string> without_brackets(std::string text) {
  const std::size_t first = text.find('['), last = text.rfind(']');
  if (first == std::string::npos || last == std::string::npos || last < first) return std::nullopt;
  std::string outside = text.substr(0, first) + text.substr(last + 1);
  std::erase_if(outside, [](unsigned char c) { return std::isspace(c) != 0 || c == ';'; });
  if (!outside.empty() && outside != "array()") return std::nullopt;
  const std::string lines_before(std::count(text.begin(), text.begin() + first, '\n'), '\n');
  text = text.substr(first, last + 1 - first);
  const auto lines = std::ranges::count(text, '\n') + 1;
  const bool is_nested = std::ranges::count(text, '[') > 1;
  std::string bare = text;
  std::ranges::replace_if(
      bare,
      [](unsigned char c) { return std::isspace(c) != 0 || std::strchr("[],;", c) != nullptr; },
      ' ');
  const auto count = std::ssize(words_of(bare));
  const auto side = std::lround(std::sqrt(count));
  const bool is_wrapped =
      text.find(';') == std::string::npos && (side * side != count || lines < side);
  for (char& c : text) {
    const bool is_space =
        c == '[' || c == ',' || ((is_nested || is_wrapped) && (c == '\n' || c == '\r'));
    c = is_space ? ' ' : c == ']' || c == ';' ? '\n' : c;
  }
  return lines_before + text;
}

/// The reader of tables knows no fractions. A file of them has no header, and spaces or commas
/// part its numbers.
std::optional<console::Grid> grid_of_fractions(std::string text) {
  const bool is_plain = text.find_first_not_of("0123456789+-./, \t\r\n") == std::string::npos;
  if (!is_plain || text.find('/') == std::string::npos) return std::nullopt;
  std::ranges::replace(text, ',', ' ');
  std::istringstream lines(text);
  console::Grid grid;
  std::size_t number = 1;
  for (std::string line; std::getline(lines, line); ++number) {
    std::vector<console::GridCell> row;
    for (const std::string& word : words_of(line))
      row.push_back({word, true, number, row.size() + 1});
    if (row.empty()) continue;
    if (!grid.rows.empty() && row.size() != grid.rows[0].size()) {
      throw std::runtime_error(fmt::format("line {} has {} numbers, and every row needs {}", number,
                                           row.size(), grid.rows[0].size()));
    }
    grid.rows.push_back(row);
  }
  return grid;
}

/// Without names, pandas heads the columns 0, 1, 2 and so on. No covariance starts like that.
bool has_counting_header(const console::Grid& grid) {
  if (!grid.names.empty() || grid.rows.size() < 2) return false;
  const auto& first = grid.rows[0];
  for (std::size_t j = 0; j < first.size(); ++j) {
    if (first[j].text != std::to_string(j)) return false;
  }
  return first.size() == 1 || grid.rows.size() == 2 || grid.rows.size() == first.size() + 1;
}

/// Whether text that is no whole number starts as a number does, as "1.0D0" and "[1.0" do.
bool is_spoilt_number(const std::string& text) {
  const std::size_t start = text.find_first_not_of("[(+-.");
  return start != std::string::npos && std::isdigit(static_cast<unsigned char>(text[start])) != 0 &&
         text.find_first_not_of("0123456789") != std::string::npos;
}

/// One row or column has no shape by which a lost lag would show, and all later lags would move up.
void check_no_lag_is_lost(const console::Grid& grid) {
  const bool is_row = grid.rows.size() == 1;
  if (!is_row && grid.rows[0].size() != 1) return;
  const auto& before = is_row ? grid.labels : grid.names;
  if (!before.empty() && is_spoilt_number(before[0])) {
    throw std::runtime_error(
        fmt::format("{} stands before the autocovariances, and is neither a number that can be "
                    "read nor a name: mend it, or remove it",
                    shown(before[0])));
  }
  if (is_row) return;
  if (!grid.labels_name.empty() && grid.labels[0] == "1") {
    throw std::runtime_error(
        fmt::format("the column {} starts at 1, and autocovariances start at lag 0, with the "
                    "variance: add that row, or remove the column",
                    shown(grid.labels_name)));
  }
  const auto gap = [&](std::size_t i) { return grid.rows[i][0].line - grid.rows[i - 1][0].line; };
  for (std::size_t i = 2; i < grid.rows.size(); ++i) {
    if (gap(i) == gap(1)) continue;
    throw std::runtime_error(
        fmt::format("line {} has no number, and a column of autocovariances needs every lag: fill "
                    "it, or remove it",
                    grid.rows[gap(i) > gap(1) ? i - 1 : 0][0].line + 1));
  }
}

/// The powers of ten of a decimal's first digit that is not 0, and of its last digit.
struct Digits {
  int first;
  int last;
};

/// Nothing for a fraction or a zero, which tell nothing of how the file was rounded.
std::optional<Digits> digits_of(const std::string& number) {
  const std::size_t end = std::min(number.find_first_of("eE"), number.size());
  const std::size_t start = number.find_first_of("123456789");
  if (start >= end || number.find('/') != std::string::npos) return std::nullopt;
  const int exponent = end < number.size() ? std::stoi(number.substr(end + 1)) : 0;
  const int point = static_cast<int>(std::min(number.find('.'), end));
  const auto power = [&](int at) { return exponent + point - at - (at < point ? 1 : 0); };
  return Digits{power(static_cast<int>(start)),
                power(static_cast<int>(number.find_last_of("0123456789", end - 1)))};
}

/// Whether the number is a float, as far as its digits go.
bool is_single_precision(const Rational& value, const Rational& last_place) {
  const Rational size = cln::abs(value);
  if (size > cln::ash(1, 127) || size * cln::ash(1, 126) < 1) return cln::zerop(size);
  return cln::abs(cln::rational(cln::cl_float(size, cln::float_format_ffloat)) - size) <=
         last_place;
}

/// Programs print a fixed number of decimals or of significant digits, and may drop trailing zeros.
/// So the finest place and the most digits anywhere in the file tell how all of it was rounded.
/// Short numbers, such as 1 and 0.5, are taken at their word to within 1% of the largest. The
/// arithmetic behind the numbers adds some units of a double's last place, or of a float's.
MatrixOf<Rational> slack_of(const Printed& file) {
  std::optional<int> finest;
  int most_digits = 0;
  Rational largest = 0;
  for (std::size_t i = 0; i < file.values.size(); ++i) {
    for (std::size_t j = 0; j < file.values[i].size(); ++j) {
      largest = cln::max(largest, cln::abs(file.values[i][j]));
      if (const auto digits = digits_of(file.places[i][j].number)) {
        finest = std::min(finest.value_or(digits->last), digits->last);
        most_digits = std::max(most_digits, digits->first - digits->last + 1);
      }
    }
  }
  if (cln::zerop(largest)) throw std::runtime_error("every number is 0, so there is no KLT");
  MatrixOf<Rational> slack(file.values.size());
  bool is_single = true;
  for (std::size_t i = 0; i < slack.size(); ++i) {
    for (std::size_t j = 0; j < file.values[i].size(); ++j) {
      const auto digits = digits_of(file.places[i][j].number);
      Rational half_place = 0;
      if (finest) {
        const int place = digits ? std::max(*finest, digits->first + 1 - most_digits) : *finest;
        half_place = cln::expt(Rational(10), place) / 2;
      }
      is_single = is_single && is_single_precision(file.values[i][j], half_place);
      slack[i].push_back(cln::min(half_place, largest / 100));
    }
  }
  const Rational arithmetic = largest / cln::ash(1, is_single ? 20 : 46);
  for (auto& row : slack) {
    for (Rational& entry : row) entry = entry + arithmetic;
  }
  return slack;
}

void check_shape(std::size_t rows, std::size_t columns) {
  if (rows == 0 || columns == 0) throw std::runtime_error("the file holds no numbers");
  if (rows > 1 && columns > 1 && rows != columns) {
    throw std::runtime_error(fmt::format(
        "the matrix is not square: it has {} rows of {} numbers; give N rows of N, or one row of "
        "autocovariances, or measure a covariance from data with xklt-analyze --save-covariance",
        rows, columns));
  }
  if (rows == columns && rows > longest_length) {
    throw std::runtime_error(
        fmt::format("the matrix has {} rows, and the limit is {}", rows, longest_length));
  }
}

}  // namespace

std::string Place::text() const {
  return fmt::format("{} in line {}, column {}", shown(number), line, column);
}

Printed read_printed(const std::string& path) {
  const std::string bytes = file_bytes(path);
  const std::string text = without_brackets(without_comments(bytes)).value_or(bytes);
  const std::optional<console::Grid> fractions = grid_of_fractions(without_comments(text));
  console::Grid grid = fractions ? *fractions : console::read_grid(text);
  if (has_counting_header(grid)) grid.rows.erase(grid.rows.begin());
  Printed file;
  for (const auto& row : grid.rows) {
    file.places.emplace_back();
    for (const auto& cell : row) {
      const Place place{cell.text, cell.line, cell.column};
      if (cell.text.empty()) {
        throw std::runtime_error(
            fmt::format("line {} has no number in column {}: every row needs all {}", place.line,
                        place.column, row.size()));
      }
      if (!cell.is_number) {
        throw std::runtime_error(place.text() + " is not a finite number, as each entry must be");
      }
      file.places.back().push_back(place);
    }
  }
  check_shape(file.places.size(), file.places.empty() ? 0 : file.places[0].size());
  check_no_lag_is_lost(grid);
  if (file.places[0].size() == 1) file.places = transposed(file.places);
  for (const auto& row : file.places) {
    file.values.emplace_back();
    for (const Place& place : row) {
      try {
        file.values.back().push_back(rational(console::read_fraction(place.number)));
      } catch (const console::NumberError& error) {
        throw std::runtime_error(place.text() + " " + error.what());
      }
    }
  }
  file.slack = slack_of(file);
  return file;
}

}  // namespace xklt
