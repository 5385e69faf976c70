#include "render/light/glows.h"

#include "math/packet.lanes.h"
#include "render/sampling/directions.lanes.h"
#include "render/sampling/sobol.lanes.h"
#include "texture/lookup/sample.lanes.h"

ISOMARCH_LANES_BEGIN

float mean_emission(const Paint& emission, const Affine& object_from_unit, const Affine& world_from_unit) {
  Floats values;
  for (int i = 0; i < kPacketSize; i += kLanes) {
    const Vec2 first = sobol_pair(1, lane_index() + i);
    const Vec2 second = sobol_pair(2, lane_index() + i);
    const Vec3 place = Vec3(first.x, first.y, second.x) * 2.0f - vec3(1);
    const auto point_in = [&](const Affine& map) HWY_ATTR {
      const mat3 linear(map.linear);
      // The normal is an ellipsoid's, which on a slab is that of its faces.
      const Vec3 normal = normalize(transform(mat3(glm::transpose(glm::inverse(map.linear))), place));
      const Basis basis(normal);
      const float footprint = 0.1f * glm::length(linear * vec3(1));
      return SurfacePoint{transform(linear, place) + vec3(map.offset), basis.x * footprint, basis.y * footprint,
                          normal};
    };
    const Float value =
        largest(abs(sample(emission, {point_in(object_from_unit), point_in(world_from_unit), second.y, every_lane()})));
    store(select(is_finite(value), value * (1.0f / kPacketSize), 0.0f), values, i);
  }
  float mean = 0;
  for (const float value : values.lane) mean += value;
  return mean;
}

ISOMARCH_LANES_END
