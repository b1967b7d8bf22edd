#if XKLT_CATCH_VERSION == 2
#define CATCH_CONFIG_RUNNER
#include <catch2/catch.hpp>
#else
#include <catch2/catch_session.hpp>
#endif

int main(int argc, char** argv) {
  Catch::Session session;
  session.configData().rngSeed = 0;  // Version 3 would draw one. --rng-seed still sets it.
  return session.run(argc, argv);
}
