// XKLT_ENGINE_FOLDED.
#include "folded/pass.hpp"

namespace xklt::detail {

/// The tables grow as n²: here they reach 16 MB for a stationary source in double.
constexpr std::size_t longest_folded = 1024;

template <class T>
std::unique_ptr<Engine<T>> make_folded_engine(const Problem& problem) {
  if (problem.source.n > longest_folded) return nullptr;
  const Matrix w = matrix(problem.source);
  return short_engine<T>(w, column_pass<T>(w, Direction::forward),
                         column_pass<T>(w, Direction::inverse));
}

template std::unique_ptr<Engine<float>> make_folded_engine(const Problem&);
template std::unique_ptr<Engine<double>> make_folded_engine(const Problem&);

}  // namespace xklt::detail
