// Alan Schoen's gyroid, in its usual trigonometric approximation, as an endless sheet.
#pragma once

#include "field/bounds.h"

namespace isomarch {

struct Gyroid {
  float period = 1;
  float thickness = 0.05f;
  // The greatest slope is 1.232, by a search of one period.
  Bounds bounds() const { return {.box = Box::everywhere(), .lipschitz = 1.25}; }
};

}  // namespace isomarch
