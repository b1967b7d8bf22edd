#include "factor/factorization.hpp"

#include <algorithm>
#include <utility>

namespace xklt {

Factorization unit(int size) { return {size, {}}; }

Factorization single(Factor factor) {
  const int size = factor.size;
  return size <= 1 ? unit(size) : Factorization{size, {{std::move(factor)}}};
}

Factorization butterfly(const Source& source) {
  Factor factor{Role::butterfly, source.n, "B" + std::to_string(source.n), "butterfly"};
  // At an odd length, mirrored samples have the same sign.
  if (source.n % 2 == 0) factor.alternation = source.alternation;
  return single(factor);
}

Factorization interleave(int size) {
  if (size <= 2) return unit(size);
  return single({Role::interleave, size, "P" + std::to_string(size), "interleave"});
}

Factorization separate(int size) {
  if (size <= 2) return unit(size);
  return single({Role::separate, size, "Pt" + std::to_string(size), "separate the parities"});
}

Factorization by_variance(const Source& source) {
  Factor sort{Role::sort, source.n, "P" + std::to_string(source.n), "sort by variance"};
  bool alternates = true;
  for (const Block& block : blocks(source)) {
    for (int i = 0; i < block.degree(); ++i) {
      sort.destinations.push_back(block.output(i));
      alternates = alternates && (block.output(i) % 2 == 0) == (block.parity == Parity::symmetric);
    }
  }
  return alternates ? interleave(source.n) : single(sort);
}

Factorization operator*(const Factorization& left, Factorization right) {
  right.stages.insert(right.stages.end(), left.stages.begin(), left.stages.end());
  return right;
}

Factorization direct_sum(Factorization top, const Factorization& bottom) {
  top.stages.resize(std::max(top.stages.size(), bottom.stages.size()));
  for (std::size_t s = 0; s < bottom.stages.size(); ++s) {
    for (Factor factor : bottom.stages[s]) {
      factor.offset += top.size;
      top.stages[s].push_back(std::move(factor));
    }
  }
  top.size += bottom.size;
  return top;
}

int destination(const Factor& permutation, int k) {
  if (permutation.role == Role::sort) return permutation.destinations[k];
  const int evens = (permutation.size + 1) / 2;
  if (permutation.role == Role::swap) return (k + evens) % permutation.size;
  if (permutation.role == Role::separate) return k / 2 + (k % 2) * evens;
  return k < evens ? 2 * k : 2 * (k - evens) + 1;
}

}  // namespace xklt
