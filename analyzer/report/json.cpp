#include <nlohmann/json.hpp>
#include <set>

#include "report/report.hpp"
#include "report/words.hpp"

namespace analyzer {
namespace {

using Json = nlohmann::ordered_json;

template <typename T>
Json or_null(const std::optional<T>& value) {
  return value ? Json(*value) : Json();
}

Json gain(const std::optional<Score>& score) { return score ? Json(score->gain) : Json(); }

Json gains(const Analysis& analysis) {
  Json json;
  json["dct"] = gain(analysis.dct);
  json["dst7"] = gain(analysis.dst7);
  json["klt"] = gain(analysis.given ? analysis.given : analysis.lag1);
  json["klt_lag1"] = gain(analysis.lag1);
  json["klt_best"] = gain(analysis.best);
  json["klt_ends"] = gain(analysis.ends);
  json["own_klt"] = gain(analysis.own);
  return json;
}

Json held_out_gains(const Analysis& analysis) {
  const auto held_out = [](const std::optional<Score>& score) {
    return score ? or_null(score->held_out) : Json();
  };
  Json json;
  json["klt_best"] = held_out(analysis.best);
  json["klt_ends"] = held_out(analysis.ends);
  json["own_klt"] = held_out(analysis.own);
  return json;
}

Json fit_entry(const Fit& fit) {
  Json json;
  json["grade"] = fit.grade;
  json["correlation_error"] = fit.correlation_error;
  json["own_klt_advantage_db"] = or_null(fit.own_advantage);
  return json;
}

Json signal_entry(const FileReport& file, const SignalReport& signal) {
  const Analysis& analysis = signal.analysis;
  const Statistics& statistics = analysis.statistics;
  const auto verdict = judge(analysis);
  Json json;
  json["name"] = signal.name;
  json["file"] = file.name;
  json["samples"] = statistics.samples;
  json["missing"] = statistics.missing;
  json["blocks"] = statistics.blocks;
  for (std::size_t d = 0; d < statistics.rho.size(); ++d) {
    json["block"].push_back(statistics.tiling.sides[d]);
    json["rho"].push_back(or_null(statistics.rho[d]));
    json["best_rho"].push_back(analysis.best ? Json(analysis.best->rho[d]) : Json());
    json["best_ends"].push_back(analysis.ends ? Json(analysis.ends->ends[d]) : Json());
  }
  json["gain_db"] = gains(analysis);
  json["held_out_gain_db"] = held_out_gains(analysis);
  json["bits_per_sample"] = verdict ? Json(to_bits(verdict->advantage)) : Json();
  json["negligible"] = verdict ? Json(verdict->negligible) : Json();
  json["fit"] = verdict ? fit_entry(verdict->fit) : Json();
  json["command"] = verdict ? Json(verdict->command) : Json();
  json["ends_command"] = verdict ? or_null(verdict->ends_command) : Json();
  json["own_klt_commands"] = signal.own_commands;
  json["covariance_files"] = signal.covariance_files;
  json["notes"] = warnings_first(signal.warnings, remarks(signal));
  json["warnings"] = signal.warnings;
  return json;
}

/// Dumped blocks bring their own size. Null unless all blocks have one length for each side.
Json common_side(const std::vector<FileReport>& files, Blocks blocks) {
  std::set<std::size_t> sides;
  for (const FileReport& file : files) {
    for (const SignalReport& signal : file.signals) {
      const Tiling& tiling = signal.analysis.statistics.tiling;
      sides.insert(tiling.sides.begin(), tiling.sides.begin() + tiling.directions());
    }
  }
  return sides.size() > 1 ? Json() : Json(sides.empty() ? blocks.n : *sides.begin());
}

}  // namespace

std::string to_json(const std::vector<FileReport>& files, Blocks blocks) {
  Json json;
  json["n"] = common_side(files, blocks);
  json["kind"] = kind_names[int(blocks.kind)];
  json["signals"] = Json::array();
  for (const FileReport& file : files) {
    for (const SignalReport& signal : file.signals) {
      json["signals"].push_back(signal_entry(file, signal));
    }
    Json entry;
    entry["name"] = file.name;
    entry["error"] = or_null(file.error);
    entry["notes"] = warnings_first(file.warnings, file.notes);
    entry["warnings"] = file.warnings;
    json["files"].push_back(entry);
  }
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace analyzer
