#include "render/integrator/guides.lanes.h"

#include <bit>

ISOMARCH_LANES_BEGIN
namespace {

// A rougher mirror blurs what it shows so much that its own normal is the better guide.
constexpr float kRoughestMirror = 0.15f;

}  // namespace

void update_guides(const Interaction& at, const Points& light, const Floats& slots, std::span<SampleGuide> guides) {
  const MaterialParameters& material = at.material;
  const LaneSet hit = at.hits.lanes & at.rays.lanes;
  Points albedo = light;
  LaneSet mirrors = 0;
  for (const int i : vectors_in(hit)) {
    store(select(load(hit, i), load(material.color, i) + load(material.emission, i), load(light, i)), albedo, i);
    if (material.glossy == 0) continue;
    const Gloss& gloss = material.gloss;
    const Float matte = (1.0f - load(gloss.metallic, i)) * (1.0f - load(gloss.transmission, i));
    mirrors |= lanes_of((matte < 0.5f) & (load(gloss.roughness, i) < kRoughestMirror), i) & material.glossy;
  }
  for (const int i : vectors_in(at.rays.lanes)) store(min(max(load(albedo, i), 0.0f), 1.0f), albedo, i);

  for (LaneSet rest = at.rays.lanes; rest != 0; rest &= rest - 1) {
    const int lane = std::countr_zero(rest);
    const LaneSet own = LaneSet{1} << lane;
    SampleGuide& guide = guides[static_cast<size_t>(slots[lane])];
    if (guide.settled) continue;
    guide.settled = (mirrors & hit & own) == 0;
    // The sky in a mirror leaves the mirror's own guide, since its light is weighed by the path's random choices.
    if ((hit & own) != 0 || guide.normal == vec3(0)) guide.albedo *= albedo[lane];
    if ((hit & own) != 0) guide.normal = material.normal(at.surface)[lane];
  }
}

ISOMARCH_LANES_END
