#include "floor_lookups.h"

#include "texture/lookup/sample.lanes.h"

ISOMARCH_LANES_BEGIN

void look_up_floor(const Paint& paint, const FloorFootprints& footprints, ColorPlanes& colors) {
  for (size_t i = 0; i < footprints.u.size(); i += kLanes) {
    const auto on_floor = [&](const std::vector<float>& u, const std::vector<float>& v)
                              HWY_ATTR { return Vec3(load(&u[i]), 0.0f, -load(&v[i])); };
    const SurfacePoint point{on_floor(footprints.u, footprints.v), on_floor(footprints.dudx, footprints.dvdx),
                             on_floor(footprints.dudy, footprints.dvdy), vec3(0, 1, 0)};
    const Vec3 color = sample(paint, {point, point, 0.0f, every_lane()});
    store(color.x, &colors[0][i]);
    store(color.y, &colors[1][i]);
    store(color.z, &colors[2][i]);
  }
}

ISOMARCH_LANES_END
