#include "fixed_blocks.h"

#include "klt.h"

const fixed_block BLOCKS[FIXED_BLOCKS] = {{4, klt_forward4x4_i16, klt_inverse4x4_i16},
                                          {8, klt_forward8x8_i16, klt_inverse8x8_i16},
                                          {16, klt_forward16x16_i16, klt_inverse16x16_i16},
                                          {32, klt_forward32x32_i16, klt_inverse32x32_i16}};
