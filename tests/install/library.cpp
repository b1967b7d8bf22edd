#include <cmath>
#include <xklt/xklt.hpp>

// At rho = 1 the transform is the DCT-II, which takes a constant to its first output.
int main() try {
  std::vector<double> x(256, 1);
  xklt::Plan<double>(x.size(), 1).forward(x, x);
  return std::fabs(x[0] - 16) < 1e-12 ? 0 : 1;
} catch (const std::exception&) {
  return 1;
}
