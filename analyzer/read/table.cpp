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

/// The samples of one signal: the cells of some columns in the rows of a group, or in all rows.
struct Cells {
  const Table& table;
  const Columns& columns;
  const Group& group;
  bool down;  ///< Column by column, and else row by row.

  [[nodiscard]] std::size_t rows() const {
    return group.rows.empty() ? table.rows : group.rows.size();
  }
  [[nodiscard]] std::size_t size() const { return rows() * columns.size(); }

  double operator()(std::size_t k) const {
    const std::size_t width = columns.size();
    const std::size_t row = width == 1 ? k : down ? k % rows() : k / width;
    const std::size_t column = width == 1 ? 0 : down ? k / rows() : k % width;
    return table.value(group.rows.empty() ? row : group.rows[row], columns[column]);
  }
};

Signal measure(const Cells& cells, Shape shape, Blocks blocks, Gaps& gaps) {
  const std::size_t rows = cells.rows();
  const std::size_t width = cells.columns.size();
  Moments moments(blocks, shape);
  std::vector<double> samples;
  for (std::size_t k = 0; k < cells.size();) {
    samples.resize(shape == Shape::picture ? width : std::min<std::size_t>(4096, cells.size() - k));
    for (double& sample : samples) sample = cells(k++);
    gaps.clean(samples);
    moments.add(samples);
  }
  std::string size = fmt::format("table, {} row{}", rows, rows == 1 ? "" : "s");
  if (width > 1) size += fmt::format(" of {} values", width);
  if (shape == Shape::picture) size = describe_picture("table", width, rows);
  return {cells.group.name, size, std::move(moments).finish(), gaps.take_notes(), gaps.doubts()};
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
  const bool down = plan.shape == ArrayLayout::down;
  Gaps gaps(options);
  for (std::size_t k = 0; k < (by_column ? plan.columns.size() : 1); ++k) {
    const Columns columns = by_column ? Columns{plan.columns[k]} : plan.columns;
    const Group all_rows;
    const Cells all{table, columns, all_rows, down};
    gaps.survey(all.size(), all);
    for (const Group& group : plan.groups) {
      const Cells cells{table, columns, group, down};
      if (cells.size() < all.size()) gaps.survey_part(cells.size(), cells);
      Signal signal = measure(cells, shape, options.blocks, gaps);
      if (by_column) label_series(table.columns[columns[0]], group, signal);
      sink.signal(std::move(signal));
    }
  }
  gaps.finish(text, sink);
}

}  // namespace analyzer
