#include "render/volume/cloud_density.lanes.h"

#include "field/evaluate/evaluate.lanes.h"
#include "field/evaluate/patch.lanes.h"
#include "texture/field/field_texture.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

// The billows' noise is hardly ever above this, so at this threshold there is no cloud.
constexpr float kHighestNoise = 0.8f;

}  // namespace

void sample_density(const Cloud& cloud, const Points& position, const Floats& width, LaneSet lanes, Density& out,
                    RayCounts& counts) {
  counts.density_samples += std::popcount(lanes);
  const int size = (kPacketSize - std::countl_zero(lanes) + kLanes - 1) / kLanes * kLanes;
  FieldSample shape;
  evaluate(cloud.shape->entries(), {position, width, size, lanes}, shape);
  for (int i = 0; i < kPacketSize; i += kLanes) {
    if ((lanes & whole_vector(i)) == 0) {
      for (Floats* values : {&out.level, &out.amount, &out.clearance}) store(0.0f, *values, i);
      continue;
    }
    const Float depth = clamp(-load(shape.distance, i), -cloud.size, cloud.size + cloud.edge) * (1 / cloud.edge);
    const Float outside = max(load(shape.step, i), 0.0f);
    // A step that crosses the shape's surface needs the texture at both of its ends.
    const Mask near = load(lanes, i) & (outside < 0.25f * cloud.size);
    Float value = 0.5f * cloud.greatest_amount;
    if (any(near)) {
      const Vec3 at = apply(cloud.texture_from_tape, load(position, i));
      value = select(near, sample_field(cloud.texture, at, load(width, i) * cloud.texture_stretch, near), value);
    }
    Float level = depth;
    Float clearance = outside;
    if (cloud.billows) {
      // The threshold falls from the surface inward, so the fade is an erosion, and the outline is lumpy.
      const Float inward = select(depth > 0.0f, 1.0f - square(1.0f - min(depth, 1.0f)), 2.0f * depth);
      level = (min(value, kHighestNoise) - mix(kHighestNoise, cloud.threshold, inward)) * (1 / kBillowSoftness);
      clearance = max(outside, select(outside > 0.0f, 0.0f, -level * (1 / cloud.level_slope)));
      value = 1.0f;
    }
    store(level, out.level, i);
    store(max(value, 0.0f), out.amount, i);
    store(clearance, out.clearance, i);
  }
}

ISOMARCH_LANES_END
