// A thread that outlived its code would end this program with a fault.
#include <dlfcn.h>

#include <cmath>

#include "support/catch.hpp"

namespace {

void load_run_and_unload(bool destroy_plan) {
  for (int round = 0; round < 20; ++round) {
    void* plugin = dlopen(XKLT_PLUGIN, RTLD_NOW);
    REQUIRE(plugin != nullptr);
    const auto transform_ones = reinterpret_cast<double (*)(bool)>(dlsym(plugin, "transform_ones"));
    REQUIRE(transform_ones != nullptr);
    const double coefficient = transform_ones(destroy_plan);
    REQUIRE(dlclose(plugin) == 0);
    REQUIRE(dlopen(XKLT_PLUGIN, RTLD_NOW | RTLD_NOLOAD) == nullptr);
    CHECK(std::fabs(coefficient - 8) < 1e-13);
  }
}

}  // namespace

TEST_CASE("a host lives on after it unloads a plugin that has used threads") {
  load_run_and_unload(true);
}

#if XKLT_IS_SHARED
TEST_CASE("a host lives on after it unloads a plugin that has left its plan behind") {
  load_run_and_unload(false);
}
#endif
