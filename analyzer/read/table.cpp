// A table as text: console/table/ reads its columns, shape/ plans its signals, this measures them.
#include "console/table/table.hpp"

#include <cmath>

#include "console/encoding.hpp"
#include "console/table/cell.hpp"
#include "read/gaps.hpp"
#include "read/picture.hpp"
#include "read/readers.hpp"
#include "shape/plan.hpp"

namespace analyzer {
namespace {

double cell_value(const Table& table, std::size_t row, std::size_t column) {
  const std::vector<double>& values = table.columns[column].values;
  return values.empty() ? NAN : values[row];
}

/// The cells of some columns in the rows of a group, row by row. A group without rows has them all.
Signal measure(const Table& table, const Columns& columns, const Group& group, Shape shape,
               Blocks blocks, Gaps& gaps) {
  const std::size_t rows = group.rows.empty() ? table.rows : group.rows.size();
  Moments moments(blocks, shape);
  std::vector<double> samples;
  for (std::size_t k = 0; k < rows; ++k) {
    for (const std::size_t c : columns) {
      samples.push_back(cell_value(table, group.rows.empty() ? k : group.rows[k], c));
    }
    if (shape == Shape::series && samples.size() < 4096 && k + 1 < rows) continue;
    gaps.clean(samples);
    moments.add(samples);
    samples.clear();
  }
  std::string size = fmt::format("table, {} row{}", rows, rows == 1 ? "" : "s");
  if (columns.size() > 1) size += fmt::format(" of {} values", columns.size());
  if (shape == Shape::picture) size = describe_picture("table", columns.size(), rows);
  return {group.name, size, std::move(moments).finish(), gaps.take_notes(), gaps.doubts()};
}

void label_series(const Column& column, const Group& group, Signal& signal) {
  signal.part = group.name.empty() ? column.name : fmt::format("{} ({})", column.name, group.name);
  if (const Tally& first = column.missing; first.count > 0 && signal.statistics.missing > 0) {
    signal.notes.push_back(fmt::format("The first {} without a number is in line {}: {}.",
                                       group.name.empty() ? "cell" : "cell of the column",
                                       first.line,
                                       first.cell.empty() ? "an empty cell" : quote(first.cell)));
  }
}

}  // namespace

void read_table(Input& input, const ReadOptions& options, const Sink& sink) {
  std::string text = read_text(input);
  use_plain_spaces(text);
  const Table table = parse_table(text, options.form, sink);
  Plan plan = make_plan(table, options, sink);
  if (plan.groups.empty()) plan.groups.emplace_back();
  const Shape shape = plan.shape == ArrayLayout::picture ? Shape::picture : Shape::series;
  if (shape == Shape::picture) check_picture_size(plan.columns.size(), table.rows);

  const bool by_column = plan.shape == ArrayLayout::columns;
  Gaps gaps(options);
  for (std::size_t k = 0; k < (by_column ? plan.columns.size() : 1); ++k) {
    const Columns columns = by_column ? Columns{plan.columns[k]} : plan.columns;
    gaps.survey(table.rows * columns.size(), [&](std::size_t cell) {
      return by_column ? cell_value(table, cell, columns[0])
                       : cell_value(table, cell % table.rows, columns[cell / table.rows]);
    });
    for (const Group& group : plan.groups) {
      Signal signal = measure(table, columns, group, shape, options.blocks, gaps);
      if (by_column) label_series(table.columns[columns[0]], group, signal);
      sink.signal(std::move(signal));
    }
  }
  gaps.finish(text, sink);
}

}  // namespace analyzer
