// Samples in memory that shows any access outside them.
#pragma once

#include <cstddef>
#include <vector>

#include "runtime/core/trial.hpp"

namespace trial {

struct Placement {
  std::ptrdiff_t stride;
  std::ptrdiff_t distance;
  bool at_end;         ///< Which of the two forbidden pages the samples lie against,
  std::size_t margin;  ///< and how many elements away. This sets their alignment.
};

/// A batch between two pages that fault. Every element that is no sample holds a marked NaN, which
/// spoils a result if it is read and is missed if it is written.
class Guarded {
 public:
  Guarded(const Request& request, std::size_t count, const Placement& placement);
  Guarded(const Guarded&) = delete;
  Guarded& operator=(const Guarded&) = delete;
  ~Guarded();

  [[nodiscard]] void* first_sample() const { return body_ + offsets_.front(); }

  /// Whole signals, one after another.
  void write(const Signal& values);
  [[nodiscard]] Signal read() const;

  void forbid_writing();
  [[nodiscard]] bool has_untouched_gaps() const;

 private:
  std::size_t element_;
  std::size_t page_;
  std::size_t bytes_;
  std::byte* body_;
  std::vector<std::size_t> offsets_;  ///< Of each sample, in bytes.
};

}  // namespace trial
