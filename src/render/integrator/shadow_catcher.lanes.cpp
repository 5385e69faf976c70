#include "render/integrator/shadow_catcher.lanes.h"

#include "math/color.h"
#include "render/integrator/direct_lighting.lanes.h"
#include "render/light/background.lanes.h"
#include "render/light/emitters.lanes.h"
#include "render/light/sky.lanes.h"
#include "render/sampling/directions.lanes.h"
#include "render/shadow/rectangle_shadow.lanes.h"
#include "render/transport/spawn.lanes.h"
#include "render/transport/trace.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

// The share is a ratio of two estimates, which is biased unless each has a few samples.
constexpr int kRounds = 3;

// The luminance of a white diffuse surface at the hits, with nothing in the way and with the other objects.
class CaughtLight {
 public:
  CaughtLight(Workspaces& spaces, const Interaction& at, LaneSet lanes, bool sampled)
      : spaces_(spaces), at_(at), lanes_(lanes), occluders_(spaces.scene.subsets.occluders_of_catchers) {
    Lighting lighting;
    for (const auto& [occluders, sum] : {std::pair<const Occluders*, Floats*>{nullptr, &open_}, {&occluders_, &lit_}}) {
      gather_diffuse_light(spaces, at, lanes, occluders, sampled, lighting);
      for (const int i : vectors_in(lanes)) store(dot(load(lighting.diffuse, i), kLuminanceWeights), *sum, i);
    }
  }

  // One direction by the cosine and one by the sky's brightness, weighted by the balance heuristic.
  void sample_sky_light(const Paths& paths, int round) {
    const CompiledScene& scene = spaces_.scene;
    const EnvironmentLight environment = spaces_.view.lights.total_environment();
    if (environment.sky == vec3(0) && environment.uniform == vec3(0)) return;
    const SkyDistribution* map = scene.sky && scene.sky->distribution ? &*scene.sky->distribution : nullptr;
    for (int way = 0; way < (map != nullptr ? 2 : 1); way++) {
      ShadowRays rays;
      Floats light;
      fill(rays.length, spaces_.view.max_distance);
      for (int i = 0; i < kPacketSize; i += kLanes) {
        const Vec3 normal = load(at_.surface.patch.normal, i);
        const Vec2 random = random_at(paths, way, round, i);
        const Vec3 direction =
            way == 0 ? Basis(normal).to_world(above_disc(sample_disc(random))) : sample_sky(*map, random).direction;
        const SkySample sky =
            map != nullptr
                ? sky_sample_toward(*map, direction)
                : SkySample{direction,
                            background_color(scene.world.background, direction, vec3(0), vec3(0), every_lane()), 0.0f};
        const Float cosine_pdf = max(dot(normal, direction), 0.0f) * (1 / kPi);
        const Float radiance = dot(sky.color * environment.sky + environment.uniform, kLuminanceWeights);
        store(radiance * cosine_pdf / max(cosine_pdf + sky.pdf, 1e-30f), light, i);
        store(direction, rays.direction, i);
      }
      add(rays, light);
    }
  }

  void sample_area_lights(const Paths& paths, int round) {
    for (const Lamp& lamp : spaces_.view.lights.lamps) {
      if (!lamp.rectangle || !lamp.shadows) continue;
      ShadowRays rays;
      Floats light;
      for (int i = 0; i < kPacketSize; i += kLanes) {
        const Vec3 offset =
            point_on_rectangle(lamp, random_at(paths, 4, round, i)) - load(at_.surface.patch.position, i);
        const Vec3 toward = normalize(offset);
        const Float cosine = dot(toward, load(at_.surface.patch.normal, i));
        const Float share = cosine / (kPi * rectangle_pdf(lamp, length(offset), toward));
        const Mask facing = (cosine > 0.0f) & (dot(toward, lamp.direction) > 0.0f);
        store(select(facing, share * glm::dot(lamp.radiance, kLuminanceWeights), 0.0f), light, i);
        store(toward, rays.direction, i);
        store(length_to_rectangle(lamp, at_.surface, toward, i), rays.length, i);
      }
      add(rays, light);
    }
  }

  // A ray toward a glowing shape, which meets nothing else, gives its light. A shadow ray then says if that arrives.
  void sample_emitter_light(const Paths& paths, int round) {
    const CompiledScene& scene = spaces_.scene;
    if (scene.emitters.empty()) return;
    Interaction probe;
    Bsdf matte;
    matte.glass_from_within = 0;
    probe.rays.lanes = 0;
    for (int i = 0; i < kPacketSize; i += kLanes) {
      const Vec3 origin = load(at_.surface.departure.origin, i);
      const EmitterSample sample =
          sample_emitters(scene.emitters, origin, random_at(paths, 2, round, i).x, random_at(paths, 3, round, i));
      const Mask wanted =
          load(lanes_, i) & sample.valid & (dot(sample.direction, load(at_.surface.patch.normal, i)) > 0.01f);
      const Vec3 direction = select(wanted, sample.direction, load(at_.surface.patch.normal, i));
      spawn_rays(at_, matte, {direction, vec3(0), vec3(0)}, every_lane(false), 0.0f, probe.rays, probe.medium, i);
      store(origin, probe.rays.origin, i);
      probe.rays.lanes |= lanes_of(wanted, i);
    }
    ShadowRays rays{.direction = probe.rays.direction};
    Floats light;
    fill(light, 0);
    const auto read_emission = [&]() HWY_ATTR {
      for (const int i : vectors_in(probe.hits.lanes)) {
        const Mask hit = load(probe.hits.lanes, i);
        const Vec3 direction = load(rays.direction, i);
        const Float pdf = emitters_pdf(scene.emitters, load(probe.rays.origin, i), direction, hit);
        const Float sent = dot(load(probe.material.emission, i), kLuminanceWeights) *
                           dot(direction, load(at_.surface.patch.normal, i));
        store(select(hit & (pdf > 0.0f), sent / (kPi * pdf), load(light, i)), light, i);
        // The shadow ray stops well short of the shape, whose own penumbra would dim it.
        store(select(hit, 0.9f * load(probe.hits.t, i), load(rays.length, i)), rays.length, i);
      }
    };
    trace_spawned_rays(spaces_, probe, read_emission, scene.subsets.glowing);
    add(rays, light);
  }

  void find_share(Floats& share) const {
    for (const int i : vectors_in(lanes_)) {
      store(select(load(open_, i) > 0.0f, saturate(1.0f - load(lit_, i) / load(open_, i)), 0.0f), share, i);
    }
  }

 private:
  // A catcher's path goes no further, so the numbers of its bounces are free.
  HWY_INLINE static Vec2 random_at(const Paths& paths, int purpose, int round, int i) {
    return paths.sampler.random(16 + 5 * round + purpose, i);
  }

  void add(ShadowRays& rays, const Floats& light) {
    rays.lanes = 0;
    for (const int i : vectors_in(lanes_)) rays.lanes |= lanes_of(load(light, i) > 0.0f, i) & lanes_;
    if (rays.lanes == 0) return;
    Shadows shadows;
    find_shadows(spaces_, occluders_, at_, rays, shadows);
    for (const int i : vectors_in(rays.lanes)) {
      const Float sent = select(load(rays.lanes, i), load(light, i) * (1.0f / kRounds), 0.0f);
      const Float visible = select(load(rays.lanes, i), dot(shadows.visibility(i), kLuminanceWeights), 0.0f);
      store(load(open_, i) + sent, open_, i);
      store(fma(sent, visible, load(lit_, i)), lit_, i);
    }
  }

  Workspaces& spaces_;
  const Interaction& at_;
  LaneSet lanes_;
  const Occluders& occluders_;
  Floats open_, lit_;
};

}  // namespace

ShadowCatch::ShadowCatch(Workspaces& spaces, Interaction& at, const Paths* paths)
    : transparent_(spaces.scene.world.image.transparent) {
  if (at.hits.lanes == 0 || at.material.catchers == 0) return;
  lanes_ = at.material.catchers;
  CaughtLight light(spaces, at, lanes_, paths != nullptr);
  for (int round = 0; paths != nullptr && round < kRounds; round++) {
    light.sample_sky_light(*paths, round);
    light.sample_area_lights(*paths, round);
    light.sample_emitter_light(*paths, round);
  }
  light.find_share(share_);

  for (LaneSet* lanes : {&at.hits.lanes, &at.surface.lanes, &at.material.glossy, &at.material.glass, &at.immersed}) {
    *lanes &= ~lanes_;
  }
  for (const int i : vectors_in(lanes_)) {
    store(select(load(lanes_, i), spaces.view.max_distance, load(at.hits.t, i)), at.hits.t, i);
  }
}

void ShadowCatch::apply(Points& color, Floats& alpha) const {
  for (const int i : vectors_in(lanes_)) {
    const Float share = select(load(lanes_, i), load(share_, i), 0.0f);
    if (transparent_) {
      store(mix(load(alpha, i), 1.0f, share), alpha, i);
    } else {
      store(load(color, i) * (1.0f - share), color, i);
    }
  }
}

void ShadowCatch::mark(Floats& shading) const {
  for (const int i : vectors_in(lanes_)) store(select(load(lanes_, i), load(share_, i), load(shading, i)), shading, i);
}

ISOMARCH_LANES_END
