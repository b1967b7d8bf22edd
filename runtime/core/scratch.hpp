// Working memory that a plan lends to its calls.
#pragma once

#include <atomic>
#include <cstddef>

namespace xklt::detail {

/// As many blocks of each size as were ever in use at once. The list only grows and takes no lock,
/// so a fork in the middle of a call cannot leave it stuck.
class ScratchPool {
 public:
  ScratchPool() = default;
  ScratchPool(const ScratchPool&) = delete;
  ScratchPool& operator=(const ScratchPool&) = delete;
  ~ScratchPool();

 private:
  friend class Scratch;

  /// The header of a block, on a cache line of its own. The memory that is lent follows it.
  struct alignas(64) Block {
    std::atomic<bool> lent;
    std::size_t bytes;
    Block* next;
  };

  Block* lend(std::size_t bytes) noexcept;

  std::atomic<Block*> first_ = nullptr;
};

/// Memory on loan from a pool, aligned to 64 bytes.
class Scratch {
 public:
  Scratch() = default;
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch() {
    if (block_ != nullptr) block_->lent.store(false, std::memory_order_release);
  }

  /// Call it once. It is false where memory runs out; zero bytes cost nothing.
  [[nodiscard]] bool borrow(ScratchPool& pool, std::size_t bytes) noexcept {
    if (bytes == 0) return true;
    block_ = pool.lend(bytes);
    return block_ != nullptr;
  }

  [[nodiscard]] std::byte* data() const noexcept {
    return block_ == nullptr ? nullptr : reinterpret_cast<std::byte*>(block_ + 1);
  }

 private:
  ScratchPool::Block* block_ = nullptr;
};

}  // namespace xklt::detail
