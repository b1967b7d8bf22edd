#include "emit/butterflies.hpp"

#include <fmt/format.h>

#include "emit/banner.hpp"
#include "emit/render.hpp"
#include "emit/statements.hpp"
#include "graph/defer.hpp"
#include "graph/fft.hpp"

namespace xklt {
namespace {

Fields butterfly_fields(const char* function, int radix, const Graph& plain) {
  const Graph graph = defer_scales(plain);
  Fields fields;
  fields.set("function", function);
  fields.set("radix", std::to_string(radix));
  fields.set("cost", describe(cost(graph)));
  fields.set("body", statements(graph, Dialect::highway, 'x', 'y'));
  return fields;
}

}  // namespace

std::string butterfly_source(const std::string& command) {
  Fields list = empty_list();
  for (const int radix : {3, 4, 5, 6, 7, 8, 10, 12, 16}) {
    list.push_back(butterfly_fields("dft", radix, dft_graph(radix)));
  }
  // One for each number of lanes.
  for (const int radix : {1, 2, 4, 8, 16}) {
    const Graph spread = spread_graph(radix);
    list.push_back(butterfly_fields("spread", radix, spread));
    list.push_back(butterfly_fields("collect", radix, transpose(spread)));
  }
  Fields fields;
  fields.set("command", command);
  fields.set("butterflies", list);
  return render("runtime_butterflies", fields);
}

}  // namespace xklt
