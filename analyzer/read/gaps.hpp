// Numbers that stand for missing values, such as -999.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "read/options.hpp"

namespace analyzer {

/// Serves one file. Each signal is surveyed and then cleaned.
class Gaps {
 public:
  using Samples = std::function<double(std::uint64_t)>;

  explicit Gaps(const ReadOptions& options);

  /// Forgets the conventional marks of the last signal, and finds those that lie far outside the
  /// rest of these samples.
  void survey(std::uint64_t count, const Samples& sample);

  /// The same for one group of the samples last surveyed, whose marks stay. A mark may stand out in
  /// its group alone, or fill a whole group and stand out only beside the others.
  void survey_part(std::uint64_t count, const Samples& sample);

  /// Turns each mark into NaN.
  void clean(std::span<double> samples);

  /// One for each mark that was met since the last call.
  std::vector<std::string> take_notes();

  /// Of the last survey: −1 recurs among values that are never negative, and may be a mark.
  [[nodiscard]] std::vector<std::string> doubts() const;

  /// Warns of each value of --missing that was never met. Its words are sought in the file's text.
  void finish(std::string_view text, const Remarks& remarks) const;

 private:
  struct Mark {
    double value;
    bool given;
    std::uint64_t count = 0;
    bool met = false;
  };

  void find_marks(std::uint64_t count, const Samples& sample);

  const ReadOptions& options_;
  std::vector<Mark> marks_;
  std::size_t shared_marks_ = 0;  ///< So many at the front are not of one part alone.
  std::uint64_t minus_ones_ = 0;
  bool shared_doubt_ = false;  ///< −1 may be a mark of the whole, however rare it is in a part.
};

}  // namespace analyzer
