// A number, vector or colour that changes with time.
#pragma once

#include <span>

#include "math/vector.h"
#include "scene/table/type.h"

namespace isomarch::table {

struct Keyframe {
  double seconds = 0;
  glm::dvec4 value{0};
};

struct Keyframes {
  enum class Ease { linear, smooth, spline };
  std::span<const Keyframe> keys;  // at least one, in rising order of time
  Ease ease = Ease::linear;

  // Held before the first key and after the last. The keys must be in the range; then so is the result.
  glm::dvec4 at(double seconds, const Range& range) const;
};

// The keys of {keys: ..., ease: ...} for values of this type.
Parameters keyframe_parameters(const Type& value);

}  // namespace isomarch::table
