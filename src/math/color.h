// The sRGB curve (IEC 61966-2-1) and luminance.
#pragma once

#include <cmath>

#include "math/vector.h"

namespace isomarch {

inline double linear_from_srgb(double encoded) {
  return encoded <= 0.04045 ? encoded / 12.92 : std::pow((encoded + 0.055) / 1.055, 2.4);
}

inline double srgb_from_linear(double linear) {
  return linear <= 0.0031308 ? 12.92 * linear : 1.055 * std::pow(linear, 1 / 2.4) - 0.055;
}

// Rec. 709: the luminance of a linear colour is its dot product with this.
inline const vec3 kLuminanceWeights(0.2126f, 0.7152f, 0.0722f);

}  // namespace isomarch
