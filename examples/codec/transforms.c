#include "transforms.h"

#include "dct_fixed.h"
#include "dct_lifting.h"
#include "klt80_fixed.h"
#include "klt80_lifting.h"
#include "klt95_fixed.h"
#include "klt95_lifting.h"

const transform transforms[TRANSFORM_COUNT] = {
    {"DCT-II", dct_fixed_forward8x8_i16, dct_fixed_inverse8x8_i16, dct_lifting_forward8x8_i32,
     dct_lifting_inverse8x8_i32},
    {"KLT 0.95", klt95_fixed_forward8x8_i16, klt95_fixed_inverse8x8_i16,
     klt95_lifting_forward8x8_i32, klt95_lifting_inverse8x8_i32},
    {"KLT 0.80", klt80_fixed_forward8x8_i16, klt80_fixed_inverse8x8_i16,
     klt80_lifting_forward8x8_i32, klt80_lifting_inverse8x8_i32}};
