#include "core/scratch.hpp"

#include <new>
#include <utility>

namespace xklt::detail {

ScratchPool::~ScratchPool() {
  for (Block* block = first_; block != nullptr;) {
    ::operator delete (std::exchange(block, block->next), std::align_val_t{alignof(Block)});
  }
}

ScratchPool::Block* ScratchPool::lend(std::size_t bytes) noexcept {
  Block* first = first_.load(std::memory_order_acquire);
  for (Block* block = first; block != nullptr; block = block->next) {
    if (block->bytes == bytes && !block->lent.load(std::memory_order_relaxed) &&
        !block->lent.exchange(true, std::memory_order_acquire)) {
      return block;
    }
  }
  void* memory =
      ::operator new (sizeof(Block) + bytes, std::align_val_t{alignof(Block)}, std::nothrow);
  if (memory == nullptr) return nullptr;
  auto* block = new (memory) Block{true, bytes, first};
  while (!first_.compare_exchange_weak(block->next, block, std::memory_order_acq_rel)) {
  }
  return block;
}

}  // namespace xklt::detail
