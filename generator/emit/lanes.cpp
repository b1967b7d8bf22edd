#include "emit/lanes.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

#include "emit/text.hpp"
#include "vector/floats.hpp"

namespace xklt {
namespace {

int length_of(const Kernel& kernel) { return kernel.forward.inputs; }
int kept_of(const Kernel& kernel) { return kernel.inverse.inputs; }

/// The longest vector, of at most 512 bits, whose squares tile the samples and the coefficients.
int most_lanes(const FloatBlock& block, int bits) {
  int lanes = 512 / bits;
  for (const Kernel* kernel : {&block.rows, &block.columns}) {
    lanes = std::gcd(lanes, std::gcd(length_of(*kernel), kept_of(*kernel)));
  }
  return lanes;
}

std::string vector_name(int bits, int lanes) { return fmt::format("f{}x{}", bits, lanes); }

std::string lane_list(const simd::Lanes& lanes) {
  return fmt::format("{}", fmt::join(lanes, ", "));
}

/// The forms that a vector of at most `lanes` takes, from the widest instruction set down.
Fields width_list(int bits, int lanes) {
  Fields list = empty_list();
  for (int width = lanes * bits; width >= 128; width /= 2) {
    Fields rounds = empty_list();
    for (const auto& [distance, low, high] : simd::transposition(width / bits, bits)) {
      Fields round("distance", std::to_string(distance));
      round.set("low", lane_list(low));
      round.set("high", lane_list(high));
      rounds.push_back(round);
    }
    const char* const macro = width == 512 ? "__AVX512F__" : "__AVX__";
    const bool is_first = width == lanes * bits;
    Fields fields("rounds", rounds);
    fields.set("bytes", std::to_string(width / 8));
    fields.set("lanes", std::to_string(width / bits));
    fields.set("condition", width > 128
                                ? fmt::format("#{}if defined({})", is_first ? "" : "el", macro)
                                : "#else");
    list.push_back(fields);
  }
  return list;
}

/// An 8×8 block of floats in four vectors of 512 bits, which hold two rows or two columns each.
class PairedBody {
 public:
  explicit PairedBody(std::string prefix) : prefix_(std::move(prefix)) {}

  std::string text(const Graph& rows, const Graph& columns, char in, char out) {
    const simd::PairedStage down = simd::paired_stage(columns);
    const simd::PairedStage along = simd::paired_stage(rows);
    const auto row = [](char array, int i) {
      return i == 0 ? std::string(1, array) : '&' + strided(array, i);
    };
    Vectors vectors;
    for (const auto& [upper, lower] : down.inputs) {
      vectors.push_back(
          let({fmt::format("{}load_two({}, {})", prefix_, row(in, upper), row(in, lower))}));
    }
    vectors = stage("Columns", down, vectors);
    vectors = transposed(vectors, down.outputs, along.inputs);
    vectors = stage("Rows", along, vectors);
    vectors = transposed(vectors, along.outputs, simd::neighbours(8));
    for (int i = 0; i < 4; ++i) {
      lines_.push_back(fmt::format("  {}store_two({}, {}, {});", prefix_, row(out, 2 * i),
                                   row(out, 2 * i + 1), vectors[i]));
    }
    return fmt::format("{}", fmt::join(lines_, "\n"));
  }

 private:
  using Vectors = std::vector<std::string>;

  std::string let(std::vector<std::string> words) {
    std::string name = fmt::format("t{}", count_++);
    words.back() += ';';
    lines_.push_back(
        wrap(fmt::format("  const {}two_lines {} = ", prefix_, name), words, "      "));
    return name;
  }

  [[nodiscard]] std::string product(const std::string& vector, const std::array<Real, 2>& k) const {
    return fmt::format("{}halves({}, {}) * {}", prefix_, float_literal(k[0]), float_literal(k[1]),
                       vector);
  }

  [[nodiscard]] std::string swapped(const std::string& vector) const {
    return fmt::format("{}swap_halves({})", prefix_, vector);
  }

  /// (a | b) becomes (a + b | a − b).
  void butterflies(Vectors& vectors) {
    for (std::string& v : vectors) v = let({swapped(v), "+ " + product(v, {1, -1})});
  }

  Vectors stage(const std::string& heading, const simd::PairedStage& paired, Vectors inputs) {
    using Butterfly = simd::PairedStage::Butterfly;
    lines_.push_back("  // " + heading);
    if (paired.butterfly == Butterfly::before) butterflies(inputs);
    Vectors outputs;
    for (const auto& sum : paired.sums) {
      std::vector<std::string> words;
      for (const auto& [i, is_swapped, weights] : sum) {
        const std::string term = product(is_swapped ? swapped(inputs[i]) : inputs[i], weights);
        words.push_back(words.empty() ? term : "+ " + term);
      }
      outputs.push_back(let(words));
    }
    if (paired.butterfly == Butterfly::after) butterflies(outputs);
    return outputs;
  }

  Vectors transposed(Vectors vectors, const simd::Pairing& from, const simd::Pairing& to) {
    lines_.emplace_back("  // Transposition");
    for (const auto& [first, second, lanes] : simd::paired_transposition(from, to)) {
      vectors.push_back(
          let({fmt::format("__builtin_shufflevector({}, {},", vectors[first], vectors[second]),
               lane_list(lanes) + ")"}));
    }
    return {vectors.end() - 4, vectors.end()};
  }

  std::string prefix_;
  std::vector<std::string> lines_;
  int count_ = 0;
};

Fields vector_block_fields(const FloatBlock& block, int bits, const std::string& prefix) {
  const int width = length_of(block.rows);
  const int height = length_of(block.columns);
  Fields fields("tag", block.tag);
  fields.set("horizontal", block.rows.transform.tag());
  fields.set("vertical", block.columns.transform.tag());
  fields.set("width", std::to_string(width));
  fields.set("height", std::to_string(height));
  fields.set("longer", std::to_string(std::max(width, height)));
  fields.set("kept_width", std::to_string(kept_of(block.rows)));
  fields.set("kept_height", std::to_string(kept_of(block.columns)));
  fields.set("is_small", std::max(width, height) <= 16);
  const bool is_paired = bits == 32 && width == 8 && height == 8 && most_lanes(block, bits) == 8 &&
                         block.rows.transform.source.is_bound();
  fields.set("is_paired", is_paired);
  if (is_paired) {
    fields.set("paired_forward",
               PairedBody(prefix).text(block.rows.forward, block.columns.forward, 'x', 'y'));
    fields.set("paired_inverse",
               PairedBody(prefix).text(block.rows.inverse, block.columns.inverse, 'y', 'x'));
  }
  return fields;
}

}  // namespace

bool fills_vectors(const FloatBlock& block, int bits) {
  return most_lanes(block, bits) * bits >= 128;
}

void add_vector_fields(Fields& fields, const Request& request,
                       const std::vector<FloatBlock>& blocks, const VectorKernel& vector_kernel) {
  const bool is_c = request.language == Language::c;
  const std::string prefix = is_c ? request.name + "_detail_" : "";
  std::map<std::pair<int, int>, std::vector<const FloatBlock*>> by_vector;
  for (const int bits : {32, 64}) {
    for (const FloatBlock& block : blocks) {
      if (fills_vectors(block, bits)) by_vector[{bits, most_lanes(block, bits)}].push_back(&block);
    }
  }
  Fields vectors = empty_list();
  for (const auto& [form, users] : by_vector) {
    const auto [bits, lanes] = form;
    Fields shapes = empty_list();
    std::map<std::string, const Kernel*> kernels;
    for (const FloatBlock* block : users) {
      shapes.push_back(vector_block_fields(*block, bits, prefix));
      for (const Kernel* kernel : {&block->rows, &block->columns}) {
        if (is_c) kernels[kernel->transform.tag()] = kernel;
      }
    }
    Fields stages = empty_list();
    for (const auto& [tag, kernel] : kernels) {
      for (const bool forward : {true, false}) {
        Fields stage = vector_kernel(*kernel, forward, bits, prefix + vector_name(bits, lanes));
        stage.set("tag", tag);
        stages.push_back(stage);
      }
    }
    Fields vector("vector", vector_name(bits, lanes));
    vector.set("V", prefix + vector_name(bits, lanes));
    vector.set("T", bits == 32 ? "float" : "double");
    vector.set("integer", bits == 32 ? "int" : "long long");
    vector.set("bits", fmt::format("f{}", bits));
    vector.set("most_lanes", std::to_string(lanes));
    vector.set("stage_suffix", is_c ? "_" + vector_name(bits, lanes) : "");
    vector.set("widths", width_list(bits, lanes));
    vector.set("has_choice", lanes * bits > 128);
    vector.set("stages", stages);
    vector.set("blocks", shapes);
    vectors.push_back(vector);
  }
  fields.set("is_c", is_c);
  fields.set("has_vectors", !by_vector.empty());
  fields.set("vectors", vectors);
}

}  // namespace xklt
