#include "console/table/grid.hpp"

#include "support/catch.hpp"

namespace {

/// The cells, with a bar after each row.
std::string cells_in(const std::string& text) {
  std::string result;
  for (const auto& row : console::read_grid(text).rows) {
    for (const console::GridCell& cell : row) result += cell.text + ' ';
    result += '|';
  }
  return result;
}

}  // namespace

TEST_CASE("A matrix has the same cells however it was saved") {
  for (const char* text : {
           "2.5 -0.5\n-0.5 2.5\n",
           "# made by hand\r\n2.5,-0.5,\r\n-0.5,2.5,",
           "\ufeff2,5;-0,5\n\n-0,5;2,5\n",
           "a\tb\n+2.5\t\u22120.5\n(0.5)\t2.5\n",
           ",0,1\n0,2.5,-0.5\n1,-0.5,2.5\n",
           ",a,b\na,2.5,-0.5\nb,-0.5,2.5\n",
           "\"V1\" \"V2\"\n\"1\" 2.5 -0.5\n\"2\" -0.5 2.5\n",
           "\"\",\"V1\",\"V2\"\n\"1\",2.5,-0.5\n\"2\",-0.5,2.5\n",
       }) {
    CAPTURE(text);
    CHECK(cells_in(text) == "2.5 -0.5 |-0.5 2.5 |");
  }
}

TEST_CASE("A grid keeps every digit, and tells counts from values") {
  CHECK(cells_in("1.00000000000000000000001e+00,9e-1,.5") ==
        "1.00000000000000000000001e+00 9e-1 .5 |");
  CHECK(cells_in("1.234,5;2,0\n") == "1234.5 2.0 |");
  CHECK(cells_in("1 2\n2 5\n") == "1 2 |2 5 |");
  CHECK(cells_in(",0,1\n0,1,2\n1,2,5\n") == "1 2 |2 5 |");
  CHECK(cells_in("lag,value\n0,1.0\n1,0.5\n2,0.2\n") == "1.0 |0.5 |0.2 |");
}

TEST_CASE("A grid gives its names, its labels and the place of each cell") {
  const console::Grid grid = console::read_grid("# note\n,a,b\nx,1.0,NaN\ny,0.5,1.0\n");
  CHECK(grid.names == std::vector<std::string>{"a", "b"});
  CHECK(grid.labels == std::vector<std::string>{"x", "y"});
  const console::GridCell& cell = grid.rows.at(0).at(1);
  CHECK(cell.text == "NaN");
  CHECK_FALSE(cell.is_number);
  CHECK(cell.line == 3);
  CHECK(cell.column == 3);
}

TEST_CASE("A grid in doubt is refused without naming a flag") {
  CHECK_THROWS_WITH(cells_in("2,1\n1,2\n"), Catch::Contains("ambiguous") && !Catch::Contains("--"));
  CHECK_THROWS_WITH(cells_in("3 2 1\n2 3 2\n1 2 3\n7\n"), Catch::Contains("line 4"));
}
