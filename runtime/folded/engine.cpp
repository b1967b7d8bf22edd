// XKLT_ENGINE_FOLDED.
#include "folded/pass.hpp"

namespace xklt::detail {

/// The tables grow as n²: here they reach 16 MB for equal ends in double.
constexpr std::size_t longest_folded = 1024;

template <class T>
std::unique_ptr<Engine<T>> make_folded_engine(const Problem& problem) {
  if (problem.source.n > longest_folded) return nullptr;
  const Matrix w = matrix(problem.source);
  const auto columns = [&](Direction direction) {
    PassPointer<T> pass = narrow_pass<T>(w, direction);
    return pass ? std::move(pass) : column_pass<T>(w, direction);
  };
  return short_engine<T>(w, columns(Direction::forward), columns(Direction::inverse));
}

template std::unique_ptr<Engine<float>> make_folded_engine(const Problem&);
template std::unique_ptr<Engine<double>> make_folded_engine(const Problem&);

}  // namespace xklt::detail
