#include "render/integrator/path_tracer.lanes.h"

#include "render/integrator/path_lights.lanes.h"
#include "render/transport/spawn.lanes.h"
#include "render/volume/air.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

// A reflection is at least this many times as wide as any earlier bounce of its path, up to that width, or a lamp's
// caustic would be a few very bright samples (Kaplanyan and Dachsbacher 2013).
constexpr float kWidening = 3;
constexpr float kWidenedAlpha = 0.45f;
// The footprint's angle after a diffuse bounce, and the least by which geometry is then resolved.
constexpr float kDiffuseBlur = 0.02f;
constexpr float kDiffuseSpread = 0.004f;
// From the camera, a faint reflection is followed this much more often than its share, as it is often of something
// bright.
constexpr float kReflectionFavour = 3;
// A path that carries less than this plays Russian roulette.
constexpr float kRouletteThroughput = 0.25f;

// A ray drawn from the lobes.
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

  const DifferentialVector ray = direction_of(rays, i);
  const Basis basis(load(bsdf.normal, i));
  const Vec3 wo = basis.to_local(-ray.direction);
  // Glass stays clear: its caustics have wide lamps instead.
  const Float alpha = select(transmits, own_alpha, load(bsdf.alpha, i));
  const Vec3 tilt = sample_visible_normal(wo, alpha, random);
  const DifferentialVector facet{basis.to_world(tilt), load(bsdf.dndx, i), load(bsdf.dndy, i)};
  const Float eta = load(bsdf.eta, i);
  const Mask through = transmits & (other_leg(dot(wo, tilt)) < eta);
  DifferentialVector outgoing = reflected(ray, facet);
  const Float unhidden = smith_g1(dot(outgoing.direction, basis.z), alpha) / load(bsdf.albedo, i);
  if (any(through)) outgoing = select(through, refracted(ray, facet, eta), outgoing);

  const Vec3 weight = select(transmits, load(bsdf.transmitted, i), load(bsdf.reflected, i) * unhidden);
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
  trace_.rays = rays;
  paths_ = {.sampler = sampler};
  fill(paths_.throughput, vec3(1));
  bounce(false);
  drain(kPacketSize);
}

void PathTracer::flush() { drain(1); }

// The fuller queue goes first, so neither overflows.
void PathTracer::drain(int least) {
  for (;;) {
    const bool within_glass = queues_[1].size() > queues_[0].size();
    PathQueue& queue = queues_[within_glass ? 1 : 0];
    if (queue.size() < least) return;
    queue.pop(trace_.rays, paths_);
    bounce(within_glass);
  }
}

void PathTracer::bounce(bool within_glass) {
  const View& view = spaces_.view;
  const bool from_camera = paths_.depth[0] == 0;
  Intersections intersections;
  intersect(spaces_, trace_.rays, within_glass, intersections);
  for (Intersection& found : intersections) {
    if (found.lanes == 0) continue;
    trace_.rays.lanes = found.lanes;
    trace_.hits = found.hits;
    if (trace_.hits.lanes != 0) find_material(*found.work);
    if (from_camera && trace_.hits.lanes != 0 && trace_.material.glass != 0) {
      found.immersed = trace_.material.glass & trace_.surface.inside;
      paths_.absorption = trace_.material.gloss.absorption;
    }
    cross(found);
    if (trace_.hits.lanes != 0) scatter(found.immersed);

    for (const int i : vectors_in(found.lanes)) store(exposed(view, load(trace_.color, i)), trace_.color, i);
    for (LaneSet rest = found.lanes; rest != 0; rest &= rest - 1) {
      const int lane = std::countr_zero(rest);
      PixelSum& sum = sums_[static_cast<size_t>(paths_.sampler.pixel[lane])];
      sum.color += trace_.color[lane];
      if (from_camera) sum.alpha += trace_.alpha[lane];
    }
  }
}

void PathTracer::find_material(Workspace& work) {
  find_surface(work, trace_.rays, trace_.hits, trace_.surface);
  find_material_parameters(work.view, trace_.surface, trace_.material);
  if (trace_.material.glossy == 0) {
    bsdf_.diffuse = trace_.material.color;
    bsdf_.normal = trace_.material.normal(trace_.surface);
    fill(bsdf_.reflected, vec3(0));
    fill(bsdf_.alpha, 1);
    bsdf_.glass_from_within = 0;
    return;
  }
  find_bsdf(work, trace_.rays, trace_.surface, trace_.material, bsdf_);
  for (int i = 0; i < kPacketSize; i += kLanes) {
    store(max(load(bsdf_.alpha, i), kLeastAlpha), own_alpha_, i);
    const Float earlier = select(load(bsdf_.glass_from_within, i), 0.0f, load(paths_.roughest, i));
    widen_lobe(work.view, trace_.rays, clamp(kWidening * earlier, kLeastAlpha, kWidenedAlpha), bsdf_, i);
  }
}

// Finds the light that lies along the rays, and how much of what lies at their hits gets through.
void PathTracer::cross(const Intersection& found) {
  const View& view = spaces_.view;
  const Hits& hits = trace_.hits;
  const bool hidden = view.world.image.transparent && paths_.depth[0] == 0;
  // Fog veils the view and gives no light, as under `direct`.
  LaneSet foggy = 0;
  for (const int i : vectors_in(hidden ? hits.lanes : found.lanes))
    foggy |= lanes_of(load(paths_.diffused, i) == 0.0f, i);
  foggy &= (hidden ? hits.lanes : found.lanes) & ~found.immersed;
  Air air;
  const bool veiled = cross_air(spaces_.whole, trace_.rays, hits, foggy, air);

  for (const int i : vectors_in(found.lanes)) {
    Vec3 throughput = load(paths_.throughput, i);
    Vec3 light = throughput * lamps_along(view, trace_, paths_, i);
    Float alpha = select(load(hits.lanes, i), Float(1.0f), 0.0f);
    const Mask immersed = load(found.immersed, i);
    if (any(immersed)) {
      throughput *= select(immersed, glass_transmittance(load(paths_.absorption, i), load(hits.t, i)), vec3(1));
    }
    if (veiled) {
      light += throughput * load(air.light, i);
      throughput = throughput * load(air.transmittance, i);
      alpha = mix(1.0f, alpha, load(air.transmittance, i));
    }
    const Mask escaped = load(found.lanes & ~hits.lanes, i);
    if (!hidden && any(escaped)) {
      light += select(escaped, throughput * sky_along(view, trace_.rays, paths_, escaped, i), vec3(0));
    }
    store(light, trace_.color, i);
    store(alpha, trace_.alpha, i);
    store(throughput, throughput_, i);
  }
}

// Adds the light that leaves the hits, and queues the rays that go on from them.
void PathTracer::scatter(LaneSet immersed) {
  const View& view = spaces_.view;
  const MaterialParameters& material = trace_.material;
  const LaneSet hit = trace_.hits.lanes;
  // The ray after the last bounce is only there to find the sky, or something that glows.
  for (const int i : vectors_in(hit)) {
    trace_.surface.lanes &= ~lanes_of(load(paths_.depth, i) > static_cast<float>(view.bounces), i);
  }
  Points light = material.emission;
  sample_lights(spaces_.whole, trace_, bsdf_, paths_, light);
  for (const int i : vectors_in(hit)) {
    store(load(trace_.color, i) + select(load(hit, i), load(throughput_, i) * load(light, i), vec3(0)), trace_.color,
          i);
  }

  Rays rays;
  Paths next;
  next.sampler = paths_.sampler;
  LaneSet alive = 0;
  LaneSet in_glass = 0;
  for (const int i : vectors_in(trace_.surface.lanes)) {
    const Vec2 random = random_pair(paths_, Dimension::direction, i);
    const Scattered ray = material.glossy == 0
                              ? sample_diffuse(bsdf_, random, i)
                              : sample_bsdf(trace_.rays, bsdf_, paths_, load(own_alpha_, i), random, i);
    const Mask diffuse = ray.source == kFromDiffuse;
    spawn_rays(view, trace_, ray.outgoing, ray.through, min(0.2f * ray.alpha, kDiffuseBlur), rays, i);
    store(max(load(rays.spread, i), select(diffuse, Float(kDiffuseSpread), 0.0f)), rays.spread, i);

    const Float depth = load(paths_.depth, i);
    const Vec3 throughput = load(throughput_, i) * ray.weight;
    const Float carried = largest(abs(throughput));
    const Float survival = select(depth > 0.0f, min(carried * (1 / kRouletteThroughput), 1.0f), 1.0f);
    const Float roulette = unit_float(hash(float_bits(random.x), float_bits(random.y)));
    alive |= lanes_of((carried > 0.0f) & (carried < 1e20f) & (roulette < survival), i);
    store(throughput / max(survival, 1e-30f), next.throughput, i);
    store(depth + 1.0f, next.depth, i);
    store(ray.source, next.source, i);
    store(select(diffuse, 1.0f, load(paths_.diffused, i)), next.diffused, i);
    store(ray.alpha, next.alpha, i);
    store(max(ray.alpha, load(paths_.roughest, i)), next.roughest, i);
    store(ray.pdf, next.pdf, i);

    const Mask from_within = load(bsdf_.glass_from_within, i);
    in_glass |= lanes_of((ray.through & !from_within) | ((!ray.through) & (from_within | load(immersed, i))), i);
    Vec3 absorption = load(paths_.absorption, i);
    if (material.glass != 0)
      absorption = select(ray.through | from_within, load(material.gloss.absorption, i), absorption);
    store(absorption, next.absorption, i);
  }
  alive &= trace_.surface.lanes;
  for (const bool within_glass : {false, true}) {
    rays.lanes = alive & (within_glass ? in_glass : ~in_glass);
    if (rays.lanes != 0) queues_[within_glass ? 1 : 0].push(rays, next);
  }
}

ISOMARCH_LANES_END
