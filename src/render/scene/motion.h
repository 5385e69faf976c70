// Where the camera and each shape will be in the next frame.
#pragma once

#include <vector>

#include "field/compile/tape.h"
#include "render/camera/camera.h"

namespace isomarch {

// A surface point moves with the nearest of its rigid nodes. A node is rigid if it has only CSG operations above it.
struct Motion {
  Motion(const World& now, const dvec3& origin, const World& next);

  Camera camera;  // in the next frame, with its position in this tape's coordinates
  // For each tape entry, a map from a point that moves with the entry to that point's displacement.
  std::vector<FrameMap> travel;
};

}  // namespace isomarch
