// Every public name of xklt.hpp.
#include <utility>
#include <vector>
#include <xklt/xklt.hpp>

#include "figures.h"

namespace {

template <class T>
void transforms(const char* name) {
  begin_line(name);
  std::vector<T> x(240);
  std::vector<T> y(x.size());
  FILL(x, x.size());
  const xklt::Options options{.kind = xklt::Kind::residual_reversed,
                              .engine = xklt::Engine::folded,
                              .tolerance = 0,
                              .threads = 2,
                              .effort = xklt::Effort::measure};
  xklt::Plan<T> made(8, 0.95);
  const xklt::Plan<T> across = std::move(made);
  const xklt::Plan<T> down(5, -0.3, options);
  const xklt::Batch columns{48, 48, 1, -1, 5};
  const xklt::Plane plane{16, 15, 16, -16};
  across.forward(x, y);
  PUT_SUM(y, y.size());
  across.inverse(x, y);
  PUT_SUM(y, y.size());
  down.forward(x, y, columns);
  PUT_SUM(y, y.size());
  down.inverse(x, y, columns);
  PUT_SUM(y, y.size());
  xklt::forward_plane(across, down, x, y, plane);
  PUT_SUM(y, y.size());
  xklt::inverse_plane(across, down, x, y, plane);
  PUT_SUM(y, y.size());
  put(static_cast<double>(down.length()));
  put(down.get() != nullptr && down.instruction_set() != nullptr);
  put(down.engine() == xklt::Engine::folded && down.engine(columns) == xklt::Engine::folded);
}

}  // namespace

int main() try {
  transforms<float>("transforms f32");
  transforms<double>("transforms f64");

  using xklt::Engine;
  for (const Engine engine :
       {Engine::automatic, Engine::kernel, Engine::folded, Engine::recursive, Engine::spectral}) {
    begin_line(xklt::name(engine));
    put(static_cast<int>(engine));
  }

  begin_line("spectra");
  for (const std::vector<double>& values :
       {xklt::variances(3, 0.9), xklt::variances(3, 0.9, xklt::Kind::residual),
        xklt::frequencies(3, -0.9), xklt::frequencies(3, 0.9, xklt::Kind::residual),
        xklt::basis_row(3, 0.9, xklt::Kind::stationary, 2)}) {
    PUT_ALL(values, values.size());
  }

  begin_line("refusal");
  try {
    const xklt::Plan<float> plan(8, 1.2, {.effort = xklt::Effort::estimate});
  } catch (const std::runtime_error& error) {
    put(dynamic_cast<const xklt::Error&>(error).status());
  }
} catch (const std::exception& error) {
  fprintf(stderr, "%s\n", error.what());
  return 1;
}
