#include "render/volume/cloud_density.lanes.h"

#include <bit>

#include "field/evaluate/evaluate.lanes.h"
#include "field/evaluate/patch.lanes.h"
#include "render/volume/cloud_scratch.lanes.h"
#include "texture/field/field_texture.lanes.h"
#include "texture/filter/footprint.lanes.h"
#include "texture/pattern/noise.lanes.h"
#include "texture/pattern/noise_constants.h"

ISOMARCH_LANES_BEGIN
namespace {

// Above a flat base, the level rises from 0 to 1 within this share of the cloud's size.
constexpr float kBaseSoftness = 0.04f;

void evaluate_shape(Workspace& work, const Cloud& cloud, const Query& query, const Floats* last_clearance,
                    FieldSample& shape) {
  if (!cloud.cutoff) return evaluate(cloud.shape->entries(), query, shape);
  Floats cutoff;
  for (const int i : vectors_in(query.wanted)) {
    store(max(*cloud.cutoff, last_clearance != nullptr ? 2.0f * load(*last_clearance, i) : 0.0f), cutoff, i);
  }
  auto& pruners = cloud_scratch_of(work).pruners;
  Pruner& pruner = pruners.try_emplace(&cloud, *cloud.shape, work.view.options.prune).first->second;
  evaluate(pruner.prune(query.position, cutoff, query.wanted), query, shape);
  // Beyond the cutoff, the pruned field depends on the other lanes.
  for (const int i : vectors_in(query.wanted)) {
    const Mask far = load(shape.step, i) >= load(cutoff, i);
    store(select(far, load(cutoff, i), min(load(shape.distance, i), load(cutoff, i))), shape.distance, i);
    store(min(load(shape.step, i), load(cutoff, i)), shape.step, i);
  }
}

// `depth` is measured from the shape's surface, in edges.
HWY_INLINE Float billow_level(const Cloud& cloud, const Vec3& position, Float width, Float depth, Mask near) {
  // The threshold falls from the surface inward, so the fade is an erosion, and the outline is lumpy.
  const Float inward = select(depth > 0.0f, 1.0f - square(1.0f - min(depth, 1.0f)), 2.0f * depth);
  const Float threshold = mix(kHighestNoise, cloud.threshold, inward);
  const Float value =
      noise_near_range(cloud.noise, tamed(apply(cloud.texture_from_tape, position)),
                       width * (cloud.texture_stretch * kFadedWidth), threshold, threshold + kBillowSoftness, near);
  return (min(value, kHighestNoise) - threshold) * (1 / kBillowSoftness);
}

}  // namespace

void sample_density(Workspace& work, const Cloud& cloud, const Points& position, const Floats& width, LaneSet lanes,
                    Density& out, const Floats* last_clearance) {
  work.counts.density_samples += std::popcount(lanes);
  const int size = (kPacketSize - std::countl_zero(lanes) + kLanes - 1) / kLanes * kLanes;
  FieldSample shape;
  evaluate_shape(work, cloud, {position, width, size, lanes}, last_clearance, shape);
  for (int i = 0; i < kPacketSize; i += kLanes) {
    if ((lanes & whole_vector(i)) == 0) {
      for (Floats* values : {&out.level, &out.amount, &out.clearance}) store(0.0f, *values, i);
      continue;
    }
    const Vec3 p = load(position, i);
    const Float depth = clamp(-load(shape.distance, i), -cloud.size, cloud.edge + cloud.size) * (1 / cloud.edge);
    const Float outside = max(load(shape.step, i), 0.0f);
    // A step that crosses the shape's surface needs the texture at both of its ends.
    const Mask near = load(lanes, i) & (outside < cloud.size / 8);
    Float level = depth;
    Float amount = cloud.greatest_amount;
    Float clearance = outside;
    if (cloud.billows) {
      level = billow_level(cloud, p, load(width, i), depth, near);
      clearance = select(outside > 0.0f, outside, max(-level * (1 / cloud.level_slope), 0.0f));
      if (cloud.base) {
        // The base lifts a little where the billows are thin, so that its rim is ragged.
        const Float lift = 0.5f * clamp(3.0f - level, 0.0f, 3.0f);
        level = min(level, (p.y - *cloud.base) * (1 / (kBaseSoftness * cloud.size)) - lift);
      }
    } else if (cloud.texture.paint.texture && any(near)) {
      const Vec3 at = apply(cloud.texture_from_tape, p);
      amount = select(near, sample_field(cloud.texture, at, load(width, i) * cloud.texture_stretch, near), amount);
    }
    store(level, out.level, i);
    store(max(amount, 0.0f), out.amount, i);
    store(clearance, out.clearance, i);
  }
}

ISOMARCH_LANES_END
