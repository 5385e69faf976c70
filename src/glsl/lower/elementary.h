// Trigonometry, logarithms and powers, written out as instructions so that they are inlined like any other code.
// Each is within about 3e-7 of the truth, or that share of it where it is above 1.
#pragma once

#include "glsl/backend/value.h"

namespace isomarch::glsl {

Value sin(Value x);
Value cos(Value x);
Value atan2(Value y, Value x);
// These take what lies outside -1..1 as its nearer end.
Value asin(Value x);
Value acos(Value x);

Value exp2(Value x);
Value exp(Value x);
// Minus infinity for 0 and below.
Value log2(Value x);
Value log(Value x);
// GLSL leaves a negative base undefined. It keeps its sign under a small constant whole power, and else loses it.
Value pow(Value base, Value exponent);

}  // namespace isomarch::glsl
