#include "transforms.hpp"

#include <bit>

#include "fail.hpp"
#include "kernels.inc"  // The build writes it from ends.txt.

namespace {

Table make_table() {
  Table table;
  const auto add = [&](unsigned size, Modes modes, Transform transform) {
    for (const Modes group : {Modes::other, Modes::horizontal, Modes::vertical}) {
      if (modes != group && modes != Modes::all) continue;
      table[std::countr_zero(size) - 2][int(group)].push_back(transform);
    }
  };
#define ADD(name, n, modes) \
  add(n, Modes::modes, {name##_forward##n##x##n##_i16_avx2, name##_inverse##n##x##n##_i16_avx2});
  EACH_KERNEL(ADD)

  for (const auto& groups : table) {
    for (const auto& list : groups) {
      if (std::popcount(list.size()) <= 1 && list.size() <= most_candidates) continue;
      fail("the table has " + std::to_string(list.size()) +
           " transforms for one size and group of modes; list 1, 2, 4 or 8");
    }
  }
  return table;
}

}  // namespace

const Table transform_table = make_table();
