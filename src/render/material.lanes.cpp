#include "render/material.lanes.h"

#include "math/hash.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

class Blender final : public CoatReceiver {
 public:
  Blender(const Stage& stage, const Patch& patch, Finish& finish) : stage_(stage), patch_(patch), finish_(finish) {}

  void receive(const Coat& coat) override {
    const Material& material = stage_.world.materials[coat.material];
    for (const int i : vectors_in(coat.lanes)) {
      Lookup at{load(coat.object, i), load(patch_, i), 0.0f, load(coat.lanes, i)};
      at.world.position += vec3(stage_.origin);
      const Float weight = load(coat.weight, i);
      add(material.color, at, weight, finish_.color, i);
      add(material.emission, at, weight, finish_.emission, i);
      const Float signature = 1.0f + unit_float(hash(to_int(load(finish_.object, i)), coat.material));
      store(load(finish_.signature, i) + select(at.active, weight * signature, 0.0f), finish_.signature, i);
    }
  }

 private:
  HWY_INLINE static void add(const Paint& paint, const Lookup& at, Float weight, Points& sum, int i) {
    const Vec3 value = paint.texture ? sample(paint, at) : Vec3(paint.constant);
    store(select(at.active, fma(value, weight, load(sum, i)), load(sum, i)), sum, i);
  }

  const Stage& stage_;
  const Patch& patch_;
  Finish& finish_;
};

}  // namespace

void find_finish(const Stage& stage, const Surface& surface, Finish& finish) {
  fill(finish.color, vec3(0));
  fill(finish.emission, vec3(0));
  fill(finish.signature, 0);
  fill(finish.object, 0);
  for (const Owners::Owner& owner : surface.owners) {
    const auto object = static_cast<float>(owner.part->instruction->object);
    for (const int i : vectors_in(owner.lanes)) {
      store(select(load(owner.lanes, i), object, load(finish.object, i)), finish.object, i);
    }
  }
  Blender blender(stage, surface.patch, finish);
  find_coats(surface.owners, surface.patch, blender);
}

ISOMARCH_LANES_END
