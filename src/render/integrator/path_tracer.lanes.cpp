#include "render/integrator/path_tracer.lanes.h"

#include <optional>

#include "render/integrator/path_emitters.lanes.h"
#include "render/integrator/path_lights.lanes.h"
#include "render/integrator/shadow_catcher.lanes.h"
#include "render/sampling/henyey_greenstein.lanes.h"
#include "render/transport/spawn.lanes.h"
#include "render/transport/trace.lanes.h"
#include "render/transport/transmittance.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

// Path regularisation (Kaplanyan and Dachsbacher 2013). A reflection's alpha is raised to kWidening times that of the
// path's roughest earlier bounce, up to kWidenedAlpha. Otherwise a lamp's caustic would be a few very bright samples.
constexpr float kWidening = 3;
constexpr float kWidenedAlpha = 0.45f;
// At a camera ray's hit, the reflected lobe's sampling weight is multiplied by this, because a faint reflection often
// shows something bright.
constexpr float kReflectionFavour = 3;
// A path that carries less than this plays Russian roulette.
constexpr float kRouletteThroughput = 0.25f;
// Light wanders long in a white cloud. So unless the scene sets `bounces`, collisions have this limit of their own.
constexpr float kMostCollisions = 4096;

// A ray sampled from the BSDF.
struct Scattered {
  DifferentialVector outgoing;
  Vec3 weight;
  Mask through;
  Float source, alpha, pdf;
};

HWY_INLINE Scattered sample_diffuse(const Bsdf& bsdf, const Vec2& random, int i) {
  const Vec3 local = above_disc(sample_disc(random));
  return {{Basis(load(bsdf.normal, i)).to_world(local), vec3(0), vec3(0)},
          load(bsdf.diffuse, i),
          every_lane(false),
          kFromDiffuse,
          1.0f,
          local.z * (1 / kPi)};
}

HWY_INLINE Scattered sample_bsdf(const Rays& rays, const Bsdf& bsdf, const Paths& paths, Float own_alpha,
                                 const Vec2& random, int i) {
  // Choose a lobe with probability proportional to its weight.
  const Float choice = random_pair(paths, Dimension::choice, i).x;
  const Float favour = select(load(paths.depth, i) == 0.0f, Float(kReflectionFavour), 1.0f);
  const Scattered matte = sample_diffuse(bsdf, random, i);
  const Float diffuse = largest(abs(matte.weight));
  const Float reflection = favour * largest(abs(load(bsdf.reflected, i)));
  const Float transmission = largest(load(bsdf.transmitted, i));
  const Float total = diffuse + reflection + transmission;
  const Mask diffuses = choice * total < diffuse;
  const Mask transmits = (choice * total >= diffuse + reflection) & (transmission > 0.0f);
  const Float chance = select(diffuses, diffuse, select(transmits, transmission, reflection)) / max(total, 1e-30f);

  // Sample a visible microfacet normal, and reflect or refract about it.
  const DifferentialVector ray = direction_of(rays, i);
  const Basis basis(load(bsdf.normal, i));
  const Vec3 wo = basis.to_local(-ray.direction);
  // Transmission is not regularised, so glass stays clear. Its caustics use widened lamps instead.
  const Float alpha = select(transmits, own_alpha, load(bsdf.alpha, i));
  const Vec3 tilt = sample_visible_normal(wo, alpha, random);
  const DifferentialVector facet{basis.to_world(tilt), load(bsdf.dndx, i), load(bsdf.dndy, i)};
  const Float eta = load(bsdf.eta, i);
  const Mask through = transmits & (other_leg(dot(wo, tilt)) < eta);
  DifferentialVector outgoing = reflected(ray, facet);
  const Float masking = smith_g1(dot(outgoing.direction, basis.z), alpha) / load(bsdf.albedo, i);
  if (any(through)) outgoing = select(through, refracted(ray, facet, eta), outgoing);

  const Vec3 weight = select(transmits, load(bsdf.transmitted, i), load(bsdf.reflected, i) * masking);
  const Float source = select(transmits | load(bsdf.glass_from_within, i), Float(kFromGlass), kFromReflection);
  const Float pdf = reflection_pdf(ggx_d(square(tilt.x) + square(tilt.y), alpha), wo.z, alpha);
  return {select(diffuses, matte.outgoing, outgoing),
          select(diffuses, matte.weight, weight) / max(chance, 1e-30f),
          through,
          select(diffuses, matte.source, source),
          select(diffuses, matte.alpha, alpha),
          select(diffuses, matte.pdf, pdf)};
}

}  // namespace

void PathTracer::start(const Rays& rays, const Sampler& sampler) {
  at_.rays = rays;
  at_.blurred = 0;
  paths_ = {.sampler = sampler};
  fill(paths_.throughput, vec3(1));
  trace_camera_rays(spaces_, at_);
  bounce();
  drain(kPacketSize);
}

void PathTracer::flush() { drain(1); }

void PathTracer::drain(int least) {
  while (queue_.pop(least, at_.rays, at_.medium, paths_.columns())) {
    at_.blurred = 0;
    for (const int i : vectors_in(at_.rays.lanes)) at_.blurred |= lanes_of(load(paths_.diffused, i) > 0.0f, i);
    trace_spawned_rays(spaces_, at_, [this]() HWY_ATTR { bounce(); });
  }
}

// Adds the light that the traced rays bring to their pixels, and queues the rays that go on.
void PathTracer::bounce() {
  const LaneSet lanes = at_.rays.lanes;
  const bool from_camera = paths_.depth[0] == 0;
  const std::optional<ShadowCatch> caught =
      from_camera ? std::optional<ShadowCatch>(std::in_place, spaces_, at_, &paths_) : std::nullopt;
  Collisions collisions;
  if (has_scattering_media(spaces_.view)) collide(collisions);
  const LaneSet collided = collisions.in_cloud | collisions.in_fog;
  // To what lies along a ray, a collision is as good as a hit.
  at_.hits.lanes |= collided;
  cross();
  for (LaneSet* on_surface : {&at_.hits.lanes, &at_.surface.lanes, &at_.material.glossy, &at_.material.glass}) {
    *on_surface &= ~collided;
  }
  if (caught) caught->apply(light_, alpha_);
  if (at_.hits.lanes != 0) {
    prepare_bsdf();
    scatter();
  }
  scatter_in_medium(collisions, collisions.in_cloud, kCloudAnisotropy);
  scatter_in_medium(collisions, collisions.in_fog, spaces_.scene.world.fog.anisotropy);
  for (const int i : vectors_in(lanes)) store(exposed(spaces_.scene, load(light_, i)), light_, i);
  if (!guides_.empty()) {
    Points seen = light_;
    for (const int i : vectors_in(collided))
      store(select(load(collided, i), load(collisions.albedo, i), load(seen, i)), seen, i);
    update_guides(at_, seen, paths_.sampler.pixel, guides_);
  }
  for (LaneSet rest = lanes; rest != 0; rest &= rest - 1) {
    const int lane = std::countr_zero(rest);
    PixelSum& sum = sums_[static_cast<size_t>(paths_.sampler.pixel[lane])];
    sum.color += light_[lane];
    if (from_camera) sum.alpha += alpha_[lane];
  }
}

void PathTracer::prepare_bsdf() {
  Workspace& work = *at_.work;
  if (at_.material.glossy == 0) {
    bsdf_.diffuse = at_.material.color;
    bsdf_.normal = at_.material.normal(at_.surface);
    fill(bsdf_.reflected, vec3(0));
    fill(bsdf_.alpha, 1);
    bsdf_.glass_from_within = 0;
    return;
  }
  find_bsdf(work, at_.rays, at_.surface, at_.material, bsdf_);
  for (int i = 0; i < kPacketSize; i += kLanes) {
    store(max(load(bsdf_.alpha, i), kLeastAlpha), own_alpha_, i);
    const Float earlier = select(load(bsdf_.glass_from_within, i), 0.0f, load(paths_.roughest, i));
    widen_lobe(work.view, at_.rays, clamp(kWidening * earlier, kLeastAlpha, kWidenedAlpha), bsdf_, i);
  }
}

// Shortens the rays that collide with a cloud or with fog before their hits.
void PathTracer::collide(Collisions& collisions) {
  const Rays& rays = at_.rays;
  FlightRandom random;
  LaneSet diffused = 0;
  for (const int i : vectors_in(rays.lanes)) {
    const Vec2 pair = random_pair(paths_, Dimension::flight, i);
    store(pair.x, random.cloud, i);
    store(pair.y, random.fog, i);
    diffused |= lanes_of(load(paths_.diffused, i) > 0.0f, i);
  }
  const bool hidden = spaces_.scene.world.image.transparent && paths_.depth[0] == 0;
  const LaneSet foggy = (hidden ? at_.hits.lanes : rays.lanes) & ~at_.immersed;
  find_collisions(spaces_.whole, {rays.origin, rays.direction, at_.hits.t, rays.width, rays.spread, rays.lanes}, foggy,
                  diffused, random, collisions);
  at_.hits.t = collisions.t;
}

// Finds the light that lies along the rays, and how much of what lies at their hits gets through.
void PathTracer::cross() {
  const View& view = spaces_.view;
  const Hits& hits = at_.hits;
  const bool hidden = view.scene.world.image.transparent && paths_.depth[0] == 0;
  // The share of the fog that does not scatter veils the view and gives no light, as under `direct`.
  LaneSet foggy = hidden ? hits.lanes : at_.rays.lanes;
  for (const int i : vectors_in(foggy)) foggy &= ~lanes_of(load(paths_.diffused, i) > 0.0f, i);
  Veil veil;
  const bool veiled = cross_medium(spaces_, at_, foggy, veil);

  for (const int i : vectors_in(at_.rays.lanes)) {
    Vec3 throughput = load(paths_.throughput, i);
    Vec3 light = throughput * lamps_along(view, at_, paths_, i);
    Float alpha = select(load(hits.lanes, i), Float(1.0f), 0.0f);
    if (veiled) {
      light += throughput * load(veil.light, i);
      throughput *= load(veil.transmittance, i);
      alpha = mix(1.0f, alpha, load(veil.air_transmittance, i));
    }
    const Mask escaped = load(at_.rays.lanes & ~hits.lanes, i);
    if (!hidden && any(escaped)) {
      light += select(escaped, throughput * sky_along(view, at_.rays, paths_, escaped, i), vec3(0));
    }
    store(light, light_, i);
    store(alpha, alpha_, i);
    store(throughput, throughput_, i);
  }
}

// Adds the light that leaves the hits, and queues the rays that go on from them.
void PathTracer::scatter() {
  const View& view = spaces_.view;
  const MaterialParameters& material = at_.material;
  const LaneSet hit = at_.hits.lanes;
  at_.surface.lanes = within_bounces(at_.surface.lanes);
  Onward onward;
  Rays& rays = onward.rays;
  Medium& medium = onward.medium;
  Paths& next = onward.paths;
  next.sampler = paths_.sampler;
  LaneSet alive = 0;
  for (const int i : vectors_in(at_.surface.lanes)) {
    const Vec2 random = random_pair(paths_, Dimension::direction, i);
    const Scattered ray = material.glossy == 0 ? sample_diffuse(bsdf_, random, i)
                                               : sample_bsdf(at_.rays, bsdf_, paths_, load(own_alpha_, i), random, i);
    const Mask diffuse = ray.source == kFromDiffuse;
    spawn_path_rays(at_, bsdf_, ray.outgoing, ray.through, diffuse, ray.alpha, rays, medium, i);
    alive |= survivors(ray.weight, random, next, i);
    store(load(paths_.uncounted, i), next.uncounted, i);
    store(ray.source, next.source, i);
    store(select(diffuse, 1.0f, load(paths_.diffused, i)), next.diffused, i);
    store(ray.alpha, next.alpha, i);
    store(max(ray.alpha, load(paths_.roughest, i)), next.roughest, i);
    store(ray.pdf, next.pdf, i);
    store(ray.weight, onward.weight, i);
  }

  Points light;
  find_unsampled_emission(view, at_, paths_, light);
  gather_and_queue(at_, hit, light, onward, alive);
}

// Does as much for the collisions in one medium. To the lights, each is a point of a matte surface.
void PathTracer::scatter_in_medium(const Collisions& collisions, LaneSet lanes, float anisotropy) {
  lanes = within_bounces(lanes);
  if (lanes == 0) return;
  Interaction& at = in_medium_;
  at.anisotropy = anisotropy;
  at.rays = at_.rays;
  at.immersed = at_.immersed;
  if (at.immersed != 0) at.medium = at_.medium;
  at.surface.lanes = lanes;
  bsdf_.diffuse = collisions.albedo;
  fill(bsdf_.reflected, vec3(0));
  fill(bsdf_.alpha, 1);
  bsdf_.glass_from_within = 0;

  const float uncounted = spaces_.scene.world.integrator.bounces ? 0 : 1;
  Patch& patch = at.surface.patch;
  Onward onward;
  Paths& next = onward.paths;
  next.sampler = paths_.sampler;
  LaneSet alive = 0;
  for (const int i : vectors_in(lanes)) {
    const Float t = select(load(lanes, i), load(collisions.t, i), 0.0f);
    const Vec3 incoming = load(at.rays.direction, i);
    const Vec2 random = random_pair(paths_, Dimension::direction, i);
    const Vec3 outgoing = sample_phase(incoming, anisotropy, random);
    const Float width = fma(load(at.rays.spread, i), t, load(at.rays.width, i));
    const Basis basis(outgoing);
    store(fma(incoming, t, load(at.rays.origin, i)), patch.position, i);
    store(load(patch.position, i), at.surface.departure.origin, i);
    store(width, patch.width, i);
    store(outgoing, patch.normal, i);
    store(basis.x * width, patch.dpdx, i);
    store(basis.y * width, patch.dpdy, i);
    spawn_path_rays(at, bsdf_, {outgoing, vec3(0), vec3(0)}, every_lane(false), every_lane(), 1.0f, onward.rays,
                    onward.medium, i);
    alive |= survivors(load(collisions.albedo, i), random, next, i);
    store(load(paths_.uncounted, i) + uncounted, next.uncounted, i);
    store(kFromDiffuse, next.source, i);
    for (Floats* one : {&next.diffused, &next.alpha, &next.roughest}) store(1.0f, *one, i);
    store(henyey_greenstein(dot(incoming, outgoing), anisotropy), next.pdf, i);
    store(load(collisions.albedo, i), onward.weight, i);
  }
  Points light;
  fill(light, vec3(0));
  gather_and_queue(at, lanes, light, onward, alive);
}

// The ray after the last bounce is only there to find the sky, or something that glows.
LaneSet PathTracer::within_bounces(LaneSet lanes) const {
  for (const int i : vectors_in(lanes)) {
    const Float uncounted = load(paths_.uncounted, i);
    const Mask spent =
        (load(paths_.depth, i) - uncounted > static_cast<float>(spaces_.scene.bounces)) | (uncounted > kMostCollisions);
    lanes &= ~lanes_of(spent, i);
  }
  return lanes;
}

// Gives one vector of onward paths their throughput and depth, and plays Russian roulette.
LaneSet PathTracer::survivors(const Vec3& weight, const Vec2& random, Paths& next, int i) const {
  const Float depth = load(paths_.depth, i);
  const Vec3 throughput = load(throughput_, i) * weight;
  const Float carried = largest(abs(throughput));
  const Float survival = select(depth > 0.0f, min(carried * (1 / kRouletteThroughput), 1.0f), 1.0f);
  const Float roulette = unit_float(hash(float_bits(random.x), float_bits(random.y)));
  store(throughput / max(survival, 1e-30f), next.throughput, i);
  store(depth + 1.0f, next.depth, i);
  return lanes_of((carried > 0.0f) & (carried < 1e20f) & (roulette < survival), i);
}

// Adds the lights to the `light` that leaves the `lit` lanes, passes it to their paths, and queues those still alive.
void PathTracer::gather_and_queue(const Interaction& at, LaneSet lit, Points& light, Onward& onward, LaneSet alive) {
  add_emitter_light(spaces_, at, bsdf_, paths_, onward, light);
  sample_lights(spaces_.of(spaces_.scene.subsets.occluders.all), at, bsdf_, paths_, light);
  for (const int i : vectors_in(lit)) {
    store(load(light_, i) + select(load(lit, i), load(throughput_, i) * load(light, i), vec3(0)), light_, i);
  }

  onward.rays.lanes = alive & at.surface.lanes;
  queue_.push(onward.rays, onward.medium, onward.paths.columns());
}

ISOMARCH_LANES_END
