#include "render/material/material.lanes.h"

#include "math/hash.lanes.h"
#include "texture/filter/footprint.lanes.h"
#include "texture/lookup/sample.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

// The lookup of the next pixel, along one side of the footprint.
HWY_INLINE Lookup beside(Lookup at, Vec3 SurfacePoint::*side) {
  at.object.position += at.object.*side;
  at.world.position += at.world.*side;
  return at;
}

// Returns what the bump and normal maps add to the normal. Seen from `inside`, a bump is a dent.
Vec3 tilt_of(const Material& material, Lookup at, Mask inside) {
  const Vec3 flat = at.world.normal;
  at.world.normal = select(inside, -flat, flat);
  at.object.normal = select(inside, -at.object.normal, at.object.normal);
  at.world.normal = bumped_normal(material.bump, material.bump_amount, at);
  const Vec3 normal = mapped_normal(material.normal_map, at);
  return select(inside, -normal, normal) - flat;
}

// Gives a footprint equal sides and keeps its area, so that one reading of a mipmap filters it.
HWY_INLINE void make_round(Mask lanes, SurfacePoint& point) {
  const Float area = length(cross(point.dpdx, point.dpdy));
  const Vec3 side = point.dpdx * sqrt(area / max(dot(point.dpdx, point.dpdx), 1e-36f));
  point.dpdy = select(lanes, cross(point.normal, side), point.dpdy);
  point.dpdx = select(lanes, side, point.dpdx);
}

class Blender final : public MaterialWeightReceiver {
 public:
  Blender(const View& view, const Surface& surface, MaterialParameters& parameters)
      : view_(view), surface_(surface), parameters_(parameters) {}

  void receive(const MaterialWeight& weighted) override {
    const Material& material = view_.scene.world.materials[weighted.material];
    const bool glossy = material.is_glossy();
    const bool bumped = material.perturbs_normal();
    if (glossy) begin_gloss(weighted.lanes, material.is_glass());
    if (bumped) begin_bump(weighted.lanes);
    if (!material.is_textured()) return add_plain(material, weighted);
    for (const int i : vectors_in(weighted.lanes)) {
      Lookup at{footprint(weighted.object, i), footprint(surface_.patch, i),  load(weighted.orbit, i),
                load(weighted.lanes, i),       load(weighted.object.unit, i), to_bits(load(surface_.blurred, i))};
      at.world.position += vec3(view_.scene.origin);
      at.thorough = view_.scene.world.image.samples == ImageSettings::kAutoSamples && !view_.is_stochastic();
      const Float weight = load(weighted.weight, i);
      add_paints(material, weighted, i,
                 [&](const Paint& paint) HWY_ATTR { return paint.texture ? sample(paint, at) : Vec3(paint.constant); });
      if (bumped) add_bump(material, at, weight, i);
    }
  }

  bool needs_patch(int material) const override { return view_.scene.world.materials[material].is_textured(); }

  void complete() {
    Gloss& gloss = parameters_.gloss;
    // Average roughness and ior over the glossy materials only, so a matte neighbour in a smooth CSG blend has no
    // effect.
    for (const int i : vectors_in(parameters_.glossy)) {
      const Float per_weight = 1.0f / max(load(gloss_weight_, i), 1e-20f);
      store(load(gloss.roughness, i) * per_weight, gloss.roughness, i);
      store(load(gloss.ior, i) * per_weight, gloss.ior, i);
    }
    for (const int i : vectors_in(parameters_.bumped)) {
      const Vec3 normal = load(parameters_.shading_normal, i);
      store(select(load(parameters_.bumped, i), normalize(normal), normal), parameters_.shading_normal, i);
    }
  }

 private:
  HWY_INLINE SurfacePoint footprint(const Patch& patch, int i) const {
    SurfacePoint point = load(patch, i);
    if (const Mask blurred = load(surface_.blurred, i); any(blurred)) make_round(blurred, point);
    const Float share = load(surface_.on_face, i);
    return centred_on_pixel({point.position, point.dpdx * share, point.dpdy * share, point.normal},
                            {load(surface_.lean_x, i), load(surface_.lean_y, i)});
  }

  void begin_gloss(LaneSet lanes, bool glass) {
    Gloss& gloss = parameters_.gloss;
    if (parameters_.glossy == 0) {
      gloss = {};
      fill(gloss_weight_, 0);
    }
    parameters_.glossy |= lanes;
    if (glass) parameters_.glass |= lanes;
  }

  void begin_bump(LaneSet lanes) {
    if (parameters_.bumped == 0) parameters_.shading_normal = surface_.patch.normal;
    parameters_.bumped |= lanes;
  }

  void add_plain(const Material& material, const MaterialWeight& weighted) {
    for (const int i : vectors_in(weighted.lanes)) {
      add_paints(material, weighted, i, [](const Paint& paint) HWY_ATTR { return Vec3(paint.constant); });
    }
  }

  // `color_of` gives a paint's colours in that vector of lanes.
  template <typename ColorOf>
  HWY_INLINE void add_paints(const Material& material, const MaterialWeight& weighted, int i, const ColorOf& color_of) {
    const Mask active = load(weighted.lanes, i);
    const Float weight = load(weighted.weight, i);
    if (material.shadow_catcher) parameters_.catchers |= lanes_of(active & (weight > 0.5f), i);
    add(color_of(material.color), active, weight, parameters_.color, i);
    add(color_of(material.emission), active, weight, parameters_.emission, i);
    const Float signature = 1.0f + unit_float(hash(to_int(load(parameters_.object, i)), weighted.material));
    add(signature, active, weight, parameters_.signature, i);
    if (!material.is_glossy()) return;
    Gloss& gloss = parameters_.gloss;
    add(as_number(color_of(material.specular)), active, weight, gloss.specular, i);
    add(as_number(color_of(material.metallic)), active, weight, gloss.metallic, i);
    add(as_number(color_of(material.transmission)), active, weight, gloss.transmission, i);
    add(as_number(color_of(material.roughness)), active, weight, gloss.roughness, i);
    add(as_number(color_of(material.ior)), active, weight, gloss.ior, i);
    add(color_of(material.absorption), active, weight, gloss.absorption, i);
    add(1.0f, active, weight, gloss_weight_, i);
  }

  void add_bump(const Material& material, const Lookup& at, Float weight, int i) {
    const Mask inside = load(surface_.inside, i);
    const Vec3 tilt = tilt_of(material, at, inside);
    add(tilt, at.active, weight, parameters_.shading_normal, i);
    if (!material.is_glossy()) return;
    Lookup sharp = at;
    sharp.active &= !load(surface_.blurred, i);
    if (any(sharp.active)) {
      Gloss& gloss = parameters_.gloss;
      add(tilt_of(material, beside(sharp, &SurfacePoint::dpdx), inside) - tilt, sharp.active, weight, gloss.tilt_dx, i);
      add(tilt_of(material, beside(sharp, &SurfacePoint::dpdy), inside) - tilt, sharp.active, weight, gloss.tilt_dy, i);
    }
    const ReliefTables& tables = view_.scene.relief;
    const Float lost = lost_bump_relief(tables, material.bump, material.bump_amount, at) +
                       lost_mapped_relief(tables, material.normal_map, at);
    add(lost, at.active, weight, parameters_.gloss.lost_relief, i);
  }

  HWY_INLINE static void add(Float value, Mask active, Float weight, Floats& sum, int i) {
    store(select(active, fma(value, weight, load(sum, i)), load(sum, i)), sum, i);
  }
  HWY_INLINE static void add(const Vec3& value, Mask active, Float weight, Points& sum, int i) {
    store(select(active, fma(value, weight, load(sum, i)), load(sum, i)), sum, i);
  }

  const View& view_;
  const Surface& surface_;
  MaterialParameters& parameters_;
  Floats gloss_weight_;
};

}  // namespace

void find_material_parameters(const View& view, const Surface& surface, MaterialParameters& parameters) {
  fill(parameters.color, vec3(0));
  fill(parameters.emission, vec3(0));
  fill(parameters.signature, 0);
  fill(parameters.object, 0);
  parameters.catchers = parameters.glossy = parameters.glass = parameters.bumped = 0;
  for (const Owners::Owner& owner : surface.owners) {
    const auto object = static_cast<float>(owner.part->instruction->object);
    for (const int i : vectors_in(owner.lanes)) {
      store(select(load(owner.lanes, i), object, load(parameters.object, i)), parameters.object, i);
    }
  }
  Blender blender(view, surface, parameters);
  find_material_weights(surface.owners, surface.patch, blender);
  blender.complete();
}

ISOMARCH_LANES_END
