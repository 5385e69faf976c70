// Low-discrepancy random numbers: pairs from Sobol's sequence, shuffled and Owen-scrambled by hashes (Burley 2020).
#pragma once

#include "math/hash.lanes.h"
#include "math/vector.lanes.h"

ISOMARCH_LANES_BEGIN
namespace sobol {

// The lower half of every group of 2, 4, 8, 16 and 32 bits.
inline constexpr uint32_t kLowerHalves[] = {0x55555555, 0x33333333, 0x0f0f0f0f, 0x00ff00ff, 0x0000ffff};

HWY_INLINE Int reversed(Int x) {
  for (int level = 0; level < 5; level++) {
    x = (shift_in_zeros(x, 1 << level) & kLowerHalves[level]) | (x & kLowerHalves[level]) << (1 << level);
  }
  return x;
}

// The second coordinate, with its bits reversed: the index times Pascal's triangle modulo 2.
HWY_INLINE Int second_coordinate(Int x) {
  for (int level = 0; level < 5; level++) x = x ^ (shift_in_zeros(x, 1 << level) & kLowerHalves[level]);
  return x;
}

// Each bit is flipped by a hash of those below it (Laine and Karras 2011).
HWY_INLINE Int scrambled(Int x, Int seed) {
  x += seed;
  for (const uint32_t factor : {0x6c50b47cU, 0xb82f1e52U, 0xc7afe638U, 0x8d22f6e6U}) x = x ^ x * factor;
  return x;
}

}  // namespace sobol

// In the unit square. For one key, the samples from 0 up to any power of two are stratified; keys are independent.
inline Vec2 sobol_pair(Int key, Int sample) {
  using sobol::reversed;
  using sobol::scrambled;
  const Int index = reversed(scrambled(reversed(sample), key));
  return {unit_float(reversed(scrambled(index, hash(key + 1)))),
          unit_float(reversed(scrambled(sobol::second_coordinate(index), hash(key + 2))))};
}

ISOMARCH_LANES_END
