// Intel IPP's DCT, the fastest that we know of. It exists on x86 alone.
#pragma once

#include <string>
#include <vector>

#include "peers.hpp"

namespace bench {

/// Adds the DCT-II, or its inverse. IPP takes a batch as rows, one call each, whatever its layout.
template <class T>
void add_ipp(std::vector<Contender>& contenders, const Operands<T>& batch, bool inverse);

/// Adds the 8×8 DCT of so many blocks, each of which lies without gaps, as IPP needs them.
void add_ipp_blocks(std::vector<Contender>& contenders, const Operands<float>& blocks,
                    bool inverse);

void hold_ipp_to_avx2();

/// Its version, and the instruction set that it runs.
std::string ipp_version();

}  // namespace bench
