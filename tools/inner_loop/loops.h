// The two loops whose rates are compared. Each returns a sum, so that its work cannot be left out.
#pragma once

#include "field/compile/tape.h"

namespace isomarch {

// Enough independent sums to fill the multiply-add units of any current core, and few enough to stay in registers.
inline constexpr int kChains = 12;

ISOMARCH_KERNEL(float multiply_add(int rounds, float factor, int& lanes))
ISOMARCH_KERNEL(float evaluate_packets(const Tape& tape, int rounds))

}  // namespace isomarch
