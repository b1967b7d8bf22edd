target_sources(xklt PRIVATE plane.cpp)
