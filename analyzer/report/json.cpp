#include <nlohmann/json.hpp>

#include "report/report.hpp"
#include "report/verdict.hpp"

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
  json["own_klt"] = gain(analysis.own);
  return json;
}

Json fit_entry(const Fit& fit) {
  Json json;
  json["grade"] = fit.grade;
  json["correlation_error"] = fit.correlation_error;
  json["own_klt_advantage_db"] = or_null(fit.own_advantage);
  return json;
}

Json signal_entry(const FileReport& file, const SignalReport& signal, Blocks blocks) {
  const Analysis& analysis = signal.analysis;
  const Statistics& statistics = analysis.statistics;
  const auto verdict = judge(analysis, blocks);
  Json json;
  json["name"] = signal.name;
  json["file"] = file.name;
  json["samples"] = statistics.samples;
  json["missing"] = statistics.missing;
  json["blocks"] = statistics.blocks;
  for (std::size_t d = 0; d < statistics.rho.size(); ++d) {
    json["rho"].push_back(or_null(statistics.rho[d]));
    json["best_rho"].push_back(analysis.best ? Json(analysis.best->rho[d]) : Json());
  }
  json["gain_db"] = gains(analysis);
  json["bits_per_sample"] = verdict ? Json(to_bits(verdict->advantage)) : Json();
  json["negligible"] = verdict ? Json(verdict->negligible) : Json();
  json["fit"] = verdict ? fit_entry(verdict->fit) : Json();
  json["command"] = verdict ? Json(verdict->command) : Json();
  json["notes"] = remarks(signal, blocks);
  return json;
}

}  // namespace

std::string to_json(const std::vector<FileReport>& files, Blocks blocks) {
  Json json;
  json["n"] = blocks.n;
  json["kind"] = kind_names[int(blocks.kind)];
  json["signals"] = Json::array();
  for (const FileReport& file : files) {
    for (const SignalReport& signal : file.signals) {
      json["signals"].push_back(signal_entry(file, signal, blocks));
    }
    Json entry;
    entry["name"] = file.name;
    entry["error"] = or_null(file.error);
    entry["notes"] = file.notes;
    json["files"].push_back(entry);
  }
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace analyzer
