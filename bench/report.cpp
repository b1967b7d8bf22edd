#include "report.hpp"

#include <cblas.h>
#include <fftw3.h>
#include <fmt/format.h>
#include <libxsmm.h>

#include <algorithm>
#include <cstdio>
#include <fstream>
#include <nlohmann/json.hpp>
#include <thread>

#include "ipp.hpp"
#include "operands.hpp"

namespace bench {
namespace {

std::string processor() {
  std::ifstream info("/proc/cpuinfo");
  std::string line, family, model;
  while (std::getline(info, line)) {
    const std::string value = line.substr(std::min(line.find(':'), line.size() - 2) + 2);
    if (line.starts_with("cpu family")) family = value;
    if (line.starts_with("model\t")) model = value;
    if (line.starts_with("model name")) {
      return fmt::format("{} (family {}, model {})", value, family, model);
    }
    if (line.empty()) break;
  }
  return "unknown";
}

std::string quantity(double value, const std::string& unit) {
  if (unit == "B") return fmt::format("{:.2f} MB", value / 1e6);
  if (value < 1e-6) return fmt::format("{:.1f} ns", value * 1e9);
  return value < 1e-3 ? fmt::format("{:.2f} us", value * 1e6)
                      : fmt::format("{:.2f} ms", value * 1e3);
}

std::string cell(const Result& result, const std::string& peer) {
  const auto found = std::ranges::find(result.figures, peer, &Contender::name);
  if (found == result.figures.end()) return "";
  return fmt::format("{:6.2f}", found->value / result.figures[0].value);
}

}  // namespace

Facts machine() {
  return {{"processor", processor()},
          {"cores", std::to_string(std::thread::hardware_concurrency())},
          {"compiler", XKLT_COMPILER},
          {"xklt", xklt_version()},
          {"instruction set", xklt_plan_instruction_set(plan<float>(8).get())},
          {"OpenBLAS", openblas_get_config()},
          {"OpenBLAS kernel", openblas_get_corename()},
          {"libxsmm", fmt::format("{}.{}, target {}", LIBXSMM_VERSION_MAJOR, LIBXSMM_VERSION_MINOR,
                                  libxsmm_get_target_arch())},
          {"IPP", ipp_version()},
          {"FFTW", static_cast<const char*>(fftwf_version)}};
}

void print_heading(const Facts& facts) {
  for (const auto& [name, value] : facts) fmt::print("{:16} {}\n", name, value);
  fmt::print("\nUnder each peer: its figure over ours, so above 1 xklt wins.\n");
}

void print_group(const std::vector<Result>& group) {
  std::vector<std::string> peers;
  for (const Result& result : group) {
    for (std::size_t i = 1; i < result.figures.size(); ++i) {
      const std::string& name = result.figures[i].name;
      if (std::ranges::count(peers, name) == 0) peers.push_back(name);
    }
  }
  const auto print_row = [&](const std::string& label, const std::string& ours, auto text) {
    std::string row = fmt::format("{:42}{:>10}", label, ours);
    for (const std::string& peer : peers) row += fmt::format("  {:10}", text(peer));
    fmt::print("{}\n", row.substr(0, row.find_last_not_of(' ') + 1));
  };
  fmt::print("\n");
  print_row(group[0].entry.group, group[0].figures[0].name,
            [](const std::string& peer) { return "  " + peer; });
  for (const Result& result : group) {
    print_row("  " + result.entry.label, quantity(result.figures[0].value, result.entry.unit),
              [&](const std::string& peer) { return cell(result, peer); });
  }
  std::fflush(stdout);
}

std::string json(const Facts& facts, const std::vector<Result>& results) {
  nlohmann::ordered_json root;
  for (const auto& [name, value] : facts) root["machine"][name] = value;
  for (const auto& [entry, figures] : results) {
    auto peers = nlohmann::ordered_json::array();
    for (std::size_t i = 1; i < figures.size(); ++i) {
      peers.push_back({{"name", figures[i].name},
                       {"value", figures[i].value},
                       {"ratio", figures[i].value / figures[0].value}});
    }
    root["cases"].push_back({{"group", entry.group},
                             {"label", entry.label},
                             {"n", entry.n},
                             {"unit", entry.unit},
                             {"value", figures[0].value},
                             {"peers", peers}});
  }
  return root.dump(1) + "\n";
}

}  // namespace bench
