#include "emit/variants.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>
#include <set>

#include "emit/render.hpp"
#include "emit/text.hpp"
#include "factor/integer_table.hpp"

namespace xklt {
namespace {

/// Spells out each @ and $.
std::string with_prefixes(const std::string& text, const std::string& name) {
  std::string result;
  for (const char c : text) {
    if (c == '@') {
      result += name + "_detail_";
    } else if (c == '$') {
      result += name + '_';
    } else {
      result += c;
    }
  }
  return result;
}

/// Breaks a statement after its commas alone, so that an address stays on one line.
std::string statement_text(const std::string& text, int depth) {
  const std::string indent(2 + 2 * static_cast<std::size_t>(depth), ' ');
  std::vector<std::string> pieces;
  std::size_t start = 0;
  for (std::size_t comma = 0; (comma = text.find(", ", start)) != std::string::npos;) {
    pieces.push_back(text.substr(start, comma + 1 - start));
    start = comma + 2;
  }
  pieces.push_back(text.substr(start));
  return wrap(indent, pieces, indent + "    ");
}

std::string table_text(const simd::Operands& table) {
  std::string text = fmt::format("// {}\nXKLT_DETAIL_ALIGNED static const int16_t @{}[] = {{\n",
                                 table.comment, table.name);
  for (const auto& row : table.rows) {
    text += wrap("    ", words_of(fmt::format("{},", fmt::join(row, ", "))), "    ") + '\n';
  }
  return text + "};";
}

std::string routine_text(const simd::Routine& routine, const std::string& name) {
  using Role = simd::Routine::Role;
  std::string set = routine.set;
  for (char& c : set) c = static_cast<char>(std::toupper(c));
  std::string text = routine.comment.empty() ? "" : "// " + routine.comment + '\n';
  if (routine.role == Role::helper) set += " XKLT_DETAIL_SHARED";
  if (routine.role == Role::inlined_helper) set += " XKLT_DETAIL_INLINED";
  text += fmt::format("XKLT_DETAIL_{} {} {}{}(\n    {}) {{\n", set, routine.result_type,
                      routine.role == Role::kernel ? "$" : "@", routine.name, routine.parameters);
  for (const auto& [depth, line] : routine.lines) {
    text += statement_text(with_prefixes(line, name), depth) + '\n';
  }
  return text + '}';
}

/// False if the request has none of the architecture's sets.
Fields architecture_fields(const Request& request, const std::vector<simd::Block>& blocks,
                           std::vector<simd::InstructionSet> sets) {
  std::erase_if(sets, [&](const auto& set) { return !request.variants.contains(set.name); });
  if (sets.empty()) return false;
  const simd::Listing listing = simd::vectorize(blocks, sets);
  std::vector<std::string> parts;
  parts.reserve(listing.tables.size() + listing.routines.size());
  for (const auto& table : listing.tables) parts.push_back(table_text(table));
  for (const auto& routine : listing.routines) parts.push_back(routine_text(routine, request.name));
  const std::string code = fmt::format("{}", fmt::join(parts, "\n\n"));
  Fields fields;
  fields.set("code", code);
  std::vector<std::string> helpers{"read32", "store_high"};
  for (int bits = 32; bits <= 512; bits *= 2) {
    helpers.insert(helpers.end(), {fmt::format("load{}", bits), fmt::format("store{}", bits)});
  }
  const auto uses = [&](const std::string& helper) {
    return code.find("_detail_" + helper + "(") != std::string::npos;
  };
  for (const std::string& helper : helpers) fields.set("uses_" + helper, uses(helper));
  fields.set("carries_sums", code.find("XKLT_DETAIL_RUNNING") != std::string::npos);
  fields.set("copies", uses("read32") || uses("load32") || uses("store32"));
  return fields;
}

std::string rounding_list(int extra_bits) {
  std::vector<std::string> pairs;
  for (int shift = 0; shift <= largest_shift(extra_bits); ++shift) {
    pairs.push_back(fmt::format("{}, {},", (1 << shift) / 2, shift));
  }
  return wrap("      ", pairs, "      ");
}

bool zeroes_out(const simd::Block& block) {
  return block.horizontal.kept < block.width() || block.vertical.kept < block.height();
}

Fields variant_fields(const simd::Block& block) {
  Fields entries = empty_list();
  for (const simd::Entry& entry : simd::entries) {
    Fields fields;
    fields.set("function", entry.name(block.tag()));
    fields.set("parameters", entry.parameters());
    fields.set("arguments", entry.arguments());
    entries.push_back(fields);
  }
  Fields fields;
  fields.set("entries", entries);
  fields.set("tag", block.tag());
  fields.set("horizontal", block.horizontal.tag);
  fields.set("vertical", block.vertical.tag);
  fields.set("width", std::to_string(block.width()));
  fields.set("height", std::to_string(block.height()));
  fields.set("kept_width", std::to_string(block.horizontal.kept));
  fields.set("kept_height", std::to_string(block.vertical.kept));
  fields.set("zeroes_out", zeroes_out(block));
  fields.set("forward_row_shift", block.row_shift(false));
  fields.set("inverse_row_shift", block.row_shift(true));
  fields.set("forward_column_shift", block.column_shift(false));
  fields.set("inverse_column_shift", block.column_shift(true));
  return fields;
}

/// The 1-D kernels that the blocks call.
Fields stage_list(const std::vector<simd::Block>& blocks) {
  std::set<std::string> tags;
  for (const simd::Block& block : blocks) tags.insert({block.horizontal.tag, block.vertical.tag});
  Fields list = empty_list();
  for (const std::string& tag : tags) {
    for (const char* direction : {"forward", "inverse"}) {
      list.push_back(Fields("stage", direction + tag));
    }
  }
  return list;
}

/// Each instruction set. One that is printed has the end of the macro that says whether a build has
/// it.
Fields set_list(const Request& request) {
  Fields list = empty_list();
  const auto add = [&](const std::string& set, const Fields& guard) {
    Fields fields("set", set);
    fields.set("guard", request.variants.contains(set) ? guard : Fields(false));
    list.push_back(fields);
  };
  add("c", false);
  for (const auto& set : simd::x86_sets()) add(set.name, "X86");
  for (const auto& set : simd::arm_sets()) add(set.name, "ARM");
  return list;
}

}  // namespace

std::string block_variants(const Request& request, const std::vector<simd::Block>& blocks) {
  Fields shapes = empty_list();
  for (const simd::Block& block : blocks) shapes.push_back(variant_fields(block));
  Fields pixels = empty_list();
  for (const char* bits : {"8", "16"}) pixels.push_back(Fields("bits", bits));
  Fields fields;
  fields.set("name", request.name);
  for (const std::string& set : request.variants) fields.set("has_" + set, true);
  fields.set("shapes", shapes);
  fields.set("stages", stage_list(blocks));
  fields.set("pixels", pixels);
  fields.set("sets", set_list(request));
  fields.set("zeroes_out", std::ranges::any_of(blocks, zeroes_out));
  fields.set("roundings", rounding_list(blocks.front().extra_bits));
  fields.set("x86", architecture_fields(request, blocks, simd::x86_sets()));
  fields.set("arm", architecture_fields(request, blocks, simd::arm_sets()));
  std::string text = with_prefixes(render("fixed_blocks", fields), request.name);
  text.pop_back();  // The line of its tag has an end.
  return text;
}

}  // namespace xklt
