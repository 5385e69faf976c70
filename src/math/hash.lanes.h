// Random numbers as hashes, so that a value depends on its coordinates and on nothing that was computed before it.
#pragma once

#include "math/lanes.h"

ISOMARCH_LANES_BEGIN

// A permutation of the 32-bit numbers, with the constants of Chris Wellons's lowbias32.
HWY_INLINE Int hash(Int x) {
  x = (x ^ shift_in_zeros(x, 16)) * 0x7feb352dU;
  x = (x ^ shift_in_zeros(x, 15)) * 0x846ca68bU;
  return x ^ shift_in_zeros(x, 16);
}
HWY_INLINE Int hash(Int a, Int b) { return hash(hash(a + 0x9e3779b9U) + b); }
HWY_INLINE Int hash(Int a, Int b, Int c) { return hash(hash(a, b) + c); }

// The top 24 bits, as a number in [0, 1).
HWY_INLINE Float unit_float(Int bits) { return to_float(shift_in_zeros(bits, 8)) * 0x1p-24f; }

ISOMARCH_LANES_END
