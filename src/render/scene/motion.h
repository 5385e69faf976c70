// Where the camera and each shape will be in the next frame.
#pragma once

#include <vector>

#include "field/compile/tape.h"
#include "render/camera/camera.h"

namespace isomarch {

// A point of a surface is carried along by the nearest of its rigid nodes: those with only joins above them.
struct Motion {
  Motion(const World& now, const dvec3& origin, const World& next);

  Camera camera;  // in the next frame, with its position in this tape's coordinates
  // For each of the tape's steps: from a point that moves with it to how far that point goes.
  std::vector<FrameMap> travel;
};

}  // namespace isomarch
