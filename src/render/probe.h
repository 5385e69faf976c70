// Probes report what the renderer computes at one pixel or one point, using the same code that renders.
#pragma once

#include "render/scene/view.h"

namespace isomarch {

struct PixelProbe {
  bool hit = false;
  double t = 0;
  dvec3 position{0};
  vec3 normal{0}, dpdx{0}, dpdy{0};
  int object = -1;  // an index into the world's objects
  int steps = 0;
  vec3 albedo{0}, color{0};
};

struct PointProbe {
  double distance = 0;
  vec3 gradient{0};
};

ISOMARCH_KERNEL(PixelProbe probe_pixel(const View& view, int x, int y))
ISOMARCH_KERNEL(PointProbe probe_point(const View& view, const dvec3& point))
ISOMARCH_KERNEL(bool is_blurred_by_rounding(const View& view))

}  // namespace isomarch
