#include "results.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "support/catch.hpp"

std::size_t Results::signals() const {
  std::size_t count = 0;
  while (values.contains("/signals/" + std::to_string(count) + "/name")) ++count;
  return count;
}

std::string Results::text(const std::string& pointer, std::size_t signal) const {
  const std::string key = "/signals/" + std::to_string(signal) + '/' + pointer;
  if (!values.contains(key)) throw std::runtime_error("there is no " + key + " in\n" + out + err);
  return values.at(key);
}

double Results::number(const std::string& pointer, std::size_t signal) const {
  return std::stod(text(pointer, signal));
}

Results run_json(const shell::Folder& folder, const std::string& command) {
  Results results{folder.run(command), {}};
  const nlohmann::json flat = nlohmann::json::parse(results.out).flatten();
  for (const auto& item : flat.items()) {
    const nlohmann::json& value = item.value();
    results.values[item.key()] = value.is_string() ? value.get<std::string>() : value.dump();
  }
  return results;
}

Results analyze(const std::string& bytes, const std::string& flags, const std::string& name) {
  const shell::Folder folder;
  folder.write(name, bytes);
  return run_json(folder, "xklt-analyze " + name + " --json " + flags);
}

void expect_signal(const Results& results, const direct::Picture& expected, std::size_t signal,
                   double tolerance, std::size_t copies) {
  REQUIRE(results.err == "");
  CHECK(results.status == 0);
  const auto near = [&](double value) { return Approx(value).epsilon(0).margin(tolerance); };
  const std::vector<double> rho = direct::lag1(expected);
  for (std::size_t d = 0; d < rho.size(); ++d) {
    CHECK(results.number("rho/" + std::to_string(d), signal) == near(rho[d]));
  }
  const auto blocks = direct::blocks(expected, 8);
  CHECK(results.number("blocks", signal) == copies * blocks.size());
  CHECK(results.number("gain_db/dct", signal) ==
        near(direct::gain(blocks, direct::dct2(8), direct::dct2(8))));
  CHECK(results.number("gain_db/klt", signal) ==
        near(direct::gain(blocks, direct::klt(8, rho.front()), direct::klt(8, rho.back()))));
}

Results warned(Results results, const std::string& words) {
  CHECK(results.status == 0);
  CHECK_THAT(results.err, Catch::Contains(": warning: ") && Catch::Contains(words));
  const auto holds = [&](const auto& entry) {
    return entry.first.find("/warnings/") != std::string::npos &&
           entry.second.find(words) != std::string::npos;
  };
  CHECK(std::ranges::any_of(results.values, holds));
  results.err.clear();
  return results;
}

void expect_refusal(const std::string& bytes, const std::string& cause, const std::string& flags) {
  const Results results = analyze(bytes, flags);
  CHECK(results.status == 1);
  CHECK(results.signals() == 0);
  // A libFLAC with its debugging on, as in Debian unstable, prints lines of its own at a bad frame.
  std::string err = results.err;
  while (err.starts_with("Rewinding, seeking ") || err.starts_with("Bitreader was ")) {
    err.erase(0, std::min(err.find('\n'), err.size() - 1) + 1);
  }
  CHECK_THAT(err, Catch::StartsWith("xklt-analyze: data: ") && Catch::Contains(cause));
  CHECK_THAT(results.values.at("/files/0/error"), Catch::Contains(cause));
}

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  for (std::size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size()) {
    text.replace(at, from.size(), to);
  }
  return text;
}
