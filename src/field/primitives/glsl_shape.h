// A shape whose field is a user's GLSL function.
#pragma once

#include <memory>
#include <vector>

#include "field/bounds.h"

namespace isomarch {

struct GlslField;

struct GlslShape {
  std::shared_ptr<const GlslField> field;
  // The materials that the function picks from, as indices into the world's materials.
  std::shared_ptr<const std::vector<int>> materials;

  Bounds bounds() const;
  bool paints() const { return materials != nullptr; }
};

}  // namespace isomarch
