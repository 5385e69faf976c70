#include "render/material.lanes.h"

#include "math/hash.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

// The lookup of the next pixel, along one side of the footprint.
HWY_INLINE Lookup beside(Lookup at, Vec3 SurfacePoint::*side) {
  at.object.position += at.object.*side;
  at.world.position += at.world.*side;
  return at;
}

// What the relief adds to the normal. A bump is a dent to one who is `inside`.
Vec3 tilt_of(const Material& material, Lookup at, Mask inside) {
  const Vec3 flat = at.world.normal;
  at.world.normal = select(inside, -flat, flat);
  at.object.normal = select(inside, -at.object.normal, at.object.normal);
  at.world.normal = bumped_normal(material.bump, material.bump_amount, at);
  const Vec3 normal = mapped_normal(material.normal_map, at);
  return select(inside, -normal, normal) - flat;
}

class Blender final : public CoatReceiver {
 public:
  Blender(const Stage& stage, const Surface& surface, Finish& finish)
      : stage_(stage), surface_(surface), finish_(finish) {}

  void receive(const Coat& coat) override {
    const Material& material = stage_.world.materials[coat.material];
    const bool glossy = material.is_glossy();
    const bool in_relief = material.has_relief();
    if (glossy) begin_gloss(coat.lanes, material.is_glass());
    if (in_relief) begin_relief(coat.lanes);
    for (const int i : vectors_in(coat.lanes)) {
      const Vec2 lean(load(surface_.lean_x, i), load(surface_.lean_y, i));
      Lookup at{centred_on_pixel(load(coat.object, i), lean), centred_on_pixel(load(surface_.patch, i), lean),
                load(coat.orbit, i), load(coat.lanes, i), load(coat.object.unit, i)};
      at.world.position += vec3(stage_.origin);
      at.thorough = stage_.world.image.samples == ImageSettings::kAutoSamples && !stage_.is_stochastic();
      const Float weight = load(coat.weight, i);
      add(material.color, at, weight, finish_.color, i);
      add(material.emission, at, weight, finish_.emission, i);
      const Float signature = 1.0f + unit_float(hash(to_int(load(finish_.object, i)), coat.material));
      add(signature, at, weight, finish_.signature, i);
      if (glossy) add_gloss(material, at, weight, i);
      if (in_relief) add_relief(material, at, weight, i);
    }
  }

  void complete() {
    Gloss& gloss = finish_.gloss;
    // A matte neighbour in a smooth join has no say in these.
    for (const int i : vectors_in(finish_.glossy)) {
      const Float per_weight = 1.0f / max(load(gloss_weight_, i), 1e-20f);
      store(load(gloss.roughness, i) * per_weight, gloss.roughness, i);
      store(load(gloss.ior, i) * per_weight, gloss.ior, i);
    }
    for (const int i : vectors_in(finish_.in_relief)) {
      const Vec3 normal = load(finish_.relief_normal, i);
      store(select(load(finish_.in_relief, i), normalize(normal), normal), finish_.relief_normal, i);
    }
  }

 private:
  void begin_gloss(LaneSet lanes, bool glass) {
    Gloss& gloss = finish_.gloss;
    if (finish_.glossy == 0) {
      gloss = {};
      fill(gloss_weight_, 0);
    }
    finish_.glossy |= lanes;
    if (glass) finish_.glass |= lanes;
  }

  void begin_relief(LaneSet lanes) {
    if (finish_.in_relief == 0) finish_.relief_normal = surface_.patch.normal;
    finish_.in_relief |= lanes;
  }

  void add_gloss(const Material& material, const Lookup& at, Float weight, int i) {
    Gloss& gloss = finish_.gloss;
    add(sample_number(material.specular, at), at, weight, gloss.specular, i);
    add(sample_number(material.metallic, at), at, weight, gloss.metallic, i);
    add(sample_number(material.transmission, at), at, weight, gloss.transmission, i);
    add(sample_number(material.roughness, at), at, weight, gloss.roughness, i);
    add(sample_number(material.ior, at), at, weight, gloss.ior, i);
    add(material.absorption, at, weight, gloss.absorption, i);
    add(1.0f, at, weight, gloss_weight_, i);
  }

  void add_relief(const Material& material, const Lookup& at, Float weight, int i) {
    const Mask inside = load(surface_.inside, i);
    const Vec3 tilt = tilt_of(material, at, inside);
    add(tilt, at, weight, finish_.relief_normal, i);
    if (!material.is_glossy()) return;
    add(tilt_of(material, beside(at, &SurfacePoint::dpdx), inside) - tilt, at, weight, finish_.gloss.tilt_dx, i);
    add(tilt_of(material, beside(at, &SurfacePoint::dpdy), inside) - tilt, at, weight, finish_.gloss.tilt_dy, i);
  }

  HWY_INLINE static void add(Float value, const Lookup& at, Float weight, Floats& sum, int i) {
    store(select(at.active, fma(value, weight, load(sum, i)), load(sum, i)), sum, i);
  }
  HWY_INLINE static void add(const Vec3& value, const Lookup& at, Float weight, Points& sum, int i) {
    store(select(at.active, fma(value, weight, load(sum, i)), load(sum, i)), sum, i);
  }
  HWY_INLINE static void add(const Paint& paint, const Lookup& at, Float weight, Points& sum, int i) {
    add(paint.texture ? sample(paint, at) : Vec3(paint.constant), at, weight, sum, i);
  }

  const Stage& stage_;
  const Surface& surface_;
  Finish& finish_;
  Floats gloss_weight_;
};

}  // namespace

void find_finish(const Stage& stage, const Surface& surface, Finish& finish) {
  fill(finish.color, vec3(0));
  fill(finish.emission, vec3(0));
  fill(finish.signature, 0);
  fill(finish.object, 0);
  finish.glossy = finish.glass = finish.in_relief = 0;
  for (const Owners::Owner& owner : surface.owners) {
    const auto object = static_cast<float>(owner.part->instruction->object);
    for (const int i : vectors_in(owner.lanes)) {
      store(select(load(owner.lanes, i), object, load(finish.object, i)), finish.object, i);
    }
  }
  Blender blender(stage, surface, finish);
  find_coats(surface.owners, surface.patch, blender);
  blender.complete();
}

ISOMARCH_LANES_END
