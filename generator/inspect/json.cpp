#include <nlohmann/json.hpp>

#include <algorithm>
#include <array>

#include "emit/text.hpp"
#include "inspect/views.hpp"

namespace xklt {
namespace {

using Json = nlohmann::ordered_json;

Json or_null(const std::string& text) { return text.empty() ? Json() : Json(text); }

Json list(const Texts& texts) { return texts; }

Json galois(const Obstruction& obstruction, std::size_t degree, const std::string& rho) {
  Json result;
  result["group"] = "S" + std::to_string(degree);
  result["rho"] = or_null(rho);
  for (const auto& [parameter, value] : obstruction.at) result[parameter] = value;
  for (const auto& [prime, factors] : obstruction.reductions) {
    Json& reduction = result["reductions"].emplace_back();
    reduction["prime"] = prime;
    for (const Residues& factor : factors) reduction["factors"].push_back(polynomial_text(factor));
  }
  return result;
}

Json block(const SolvedBlock& solved, const Inspection& inspection) {
  const Subject& subject = inspection.subject;
  Json result;
  result["n"] = solved.block.source.n;
  result["parity"] = std::string(name(solved.block.parity));
  if (solved.block.source.covariance) {
    result["entries"] = solved.entries.empty() ? Json() : Json(solved.entries);
  } else {
    result["diagonal"] = list(solved.diagonal);
    result["beside"] = list(solved.beside);
  }
  result["polynomial"] = or_null(solved.polynomial);
  if (subject.in_nu) result["polynomial_nu"] = or_null(solved.polynomial_in_nu);
  for (const Root& root : solved.roots) {
    Json& entry = result["roots"].emplace_back();
    entry["name"] = root.name;
    entry["radical"] = or_null(root.radical);
    entry["real_form"] = or_null(root.real_form.empty() ? root.radical : root.real_form);
    if (root.value.empty()) continue;
    entry["value"] = root.value;
    entry["output"] = root.output;
    entry["frequency"] = or_null(root.frequency);
    entry["nu"] = or_null(root.nu);
    entry["variance"] = or_null(root.variance);
  }
  result["factors"] = Json::array();
  for (const Solution& solution : solved.solutions) {
    Json& entry = result["factors"].emplace_back();
    entry["polynomial"] = solution.polynomial;
    for (const int place : solution.places) entry["roots"].push_back(solved.roots[place].name);
    entry["galois"] = solution.obstruction
                          ? galois(*solution.obstruction, solution.places.size(), inspection.rho)
                          : Json();
  }
  return result;
}

/// Each list stands alone, and has each name once.
void add_definitions(Json& result, const Solution& solution) {
  const auto add = [&](Json& known, const std::vector<Named>& definitions) {
    for (const auto& [name, value] : definitions) {
      const Json pair = list({name, value});
      if (std::find(known.begin(), known.end(), pair) == known.end()) known.push_back(pair);
    }
  };
  add(result["definitions"], solution.definitions);
  add(result["real_definitions"], solution.real_definitions);
}

Json matrix(const StageMatrix& stage) {
  Json result;
  result["name"] = stage.factor.name;
  result["purpose"] = stage.factor.purpose;
  result["size"] = stage.factor.size;
  if (stage.factor.to->source.covariance) {
    result["roots"] = list(stage.roots);
  } else if (stage.rotation) {
    const auto& [reflects, tangent, range, angle] = *stage.rotation;
    Json& rotation = result["rotation"];
    rotation["reflects"] = reflects;
    rotation["tan_2phi"] = or_null(tangent);
    rotation["phi"] = or_null(angle.empty() && tangent.empty() ? range : angle);
  } else if (!stage.row.empty()) {
    result["row"] = list(stage.row);
    result["roots"] = list(stage.roots);
    for (const int sign : stage.signs) result["signs"].push_back(sign);
    if (!stage.from_outputs.empty()) result["from_outputs"] = stage.from_outputs;
    std::string squares;
    for (const std::string& entry : stage.weight_row) {
      squares += (squares.empty() ? "" : " + ") + entry + "**2";
    }
    if (!squares.empty()) {
      result["f"] = stage.weight_row[stage.weight_place] + "/sqrt(" + squares + ")";
    }
  }
  for (const Texts& row : stage.entries) result["entries"].push_back(list(row));
  return result;
}

Json stages(const Factorization& product) {
  constexpr std::array roles{"butterfly",  "interleave", "separate", "swap", "dense",
                             "correction", "arrowhead",  "rotation", "sort"};
  Json result = Json::array();
  for (const Stage& stage : product.stages) {
    Json& factors = result.emplace_back();
    for (const Factor& factor : stage) {
      Json& entry = factors.emplace_back();
      entry["name"] = factor.name;
      entry["role"] = roles[static_cast<int>(factor.role)];
      entry["offset"] = factor.offset;
      entry["size"] = factor.size;
      if (factor.role == Role::sort) entry["destinations"] = factor.destinations;
    }
  }
  return result;
}

Json operations(const Cost& cost) {
  Json result;
  result["add"] = cost.additions;
  result["multiply"] = cost.multiplications;
  result["multiply_add"] = cost.multiply_adds;
  result["total"] = cost.total();
  return result;
}

Json kernel_object(const Inspection& inspection) {
  constexpr std::array arithmetics{"float", "fixed", "lifting"};
  const KernelFacts& facts = inspection.kernel;
  Json result;
  result["arithmetic"] = arithmetics[static_cast<int>(inspection.subject.arithmetic)];
  result["outputs"] = facts.outputs;
  result["error"] = facts.error;
  result["scales"] = facts.scales.empty() ? Json() : list(facts.scales);
  result["rotations"] = Json::array();
  for (const auto& [name, first, second, angle] : facts.rotations) {
    result["rotations"].push_back({{"name", name}, {"places", {first, second}}, {"phi", angle}});
  }
  result["table"] = nullptr;
  for (const Texts& row : facts.table) {
    Json& numbers = result["table"].emplace_back();
    for (const std::string& entry : row) numbers.push_back(std::stoi(entry));
  }
  result["lifts"] = facts.lifting ? Json(facts.lifting->lifts) : Json();
  return result;
}

void add_origin(Json& result, const Covariance& covariance) {
  const auto& [coefficients, checksum] = covariance.origin();
  result["ar"] = nullptr;
  for (const Rational& coefficient : coefficients)
    result["ar"].push_back(fraction_text(coefficient));
  result["checksum"] = or_null(checksum);
  result["equal_variances"] = Json::array();
  for (const auto& [first, last] : covariance.ties())
    result["equal_variances"].push_back({first, last});
}

Json object(const Inspection& inspection) {
  const Subject& subject = inspection.subject;
  const auto& [source, suffix, from] = subject.transform;
  Json result;
  result["n"] = source.n;
  result["direction"] = or_null(suffix.empty() ? "" : suffix.substr(1));
  result["kind"] = std::string(kind_of(source).name);
  result["form"] = std::string(name(subject.options.form));
  result["from"] = or_null(std::string(subject.options.form == Form::after_dct ? from.name : ""));
  result["rho"] = or_null(inspection.rho);
  result["ends"] = source.covariance ? Json() : list(inspection.ends);
  if (source.covariance) add_origin(result, *source.covariance);
  result["named"] = or_null(std::string(transform_name(source).value_or("")));
  result["p1"] = or_null(inspection.p1);
  result["digits"] = subject.digits;
  for (const char* key : {"definitions", "real_definitions", "blocks", "inner_blocks", "stages",
                          "matrices", "abbreviated", "coding_gain"}) {
    result[key] = Json::array();
  }
  for (const auto* blocks : {&inspection.blocks, &inspection.inner_blocks}) {
    for (const SolvedBlock& solved : *blocks) {
      result[blocks == &inspection.blocks ? "blocks" : "inner_blocks"].push_back(
          block(solved, inspection));
      for (const Solution& solution : solved.solutions) add_definitions(result, solution);
      if (subject.in_nu && solved.polynomial_in_nu.empty()) {
        result["abbreviated"].push_back("polynomial_nu of degree " +
                                        std::to_string(solved.block.degree()));
      }
    }
  }
  result["matrix"] = inspection.whole.empty() ? Json() : Json(inspection.whole);
  if (source.is_bound() && inspection.whole.empty()) result["abbreviated"].push_back("matrix");
  result["stages"] = stages(inspection.product);
  for (const StageMatrix& stage : inspection.matrices) {
    result["matrices"].push_back(matrix(stage));
    if (source.is_bound() && stage.entries.empty()) {
      result["abbreviated"].push_back("entries of " + stage.factor.name);
    }
  }
  result["operations"]["forward"] = operations(inspection.kernel.forward);
  result["operations"]["inverse"] = operations(inspection.kernel.inverse);
  result["kernel"] = kernel_object(inspection);
  for (const auto& [rho, klt, dct, difference] : inspection.gains) {
    Json& entry = result["coding_gain"].emplace_back();
    entry["rho"] = or_null(rho);
    entry["klt"] = or_null(klt);
    entry["dct"] = or_null(dct);
    entry["difference"] = or_null(difference);
  }
  return result;
}

}  // namespace

std::string json_text(const std::vector<Inspection>& inspections) {
  Json all = Json::array();
  for (const Inspection& inspection : inspections) all.push_back(object(inspection));
  return (inspections.size() == 1 ? all[0] : all).dump(2) + '\n';
}

}  // namespace xklt
