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

  // Interpolates between the keys. Before the first key and after the last, the value is constant. The keys must lie in
  // `range`, and the result then does too.
  glm::dvec4 at(double seconds, const Range& range) const;
};

// Returns the parameters of the map {keys: ..., ease: ...} that animates a value of this type.
Parameters keyframe_parameters(const Type& value);

}  // namespace isomarch::table
