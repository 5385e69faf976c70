#include "render/path_tracer.lanes.h"

#include "render/air.lanes.h"
#include "render/bounce.lanes.h"
#include "render/path_lights.lanes.h"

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
  Heading heading;
  Vec3 weight;
  Mask through;
  Float source, alpha, density;
};

HWY_INLINE Scattered draw_diffuse(const Lobes& lobes, const Vec2& random, int i) {
  const Vec3 local = above_disc(draw_in_disc(random));
  return {{Basis(load(lobes.normal, i)).to_world(local), vec3(0), vec3(0)},
          load(lobes.diffuse, i),
          every_lane(false),
          kFromDiffuse,
          1.0f,
          local.z * (1 / kPi)};
}

HWY_INLINE Scattered draw_any(const Rays& rays, const Lobes& lobes, const Paths& paths, Float own_alpha,
                              const Vec2& random, int i) {
  const Float choice = draw(paths, Purpose::choice, i).x;
  const Float favour = select(load(paths.depth, i) == 0.0f, Float(kReflectionFavour), 1.0f);
  const Scattered matte = draw_diffuse(lobes, random, i);
  const Float diffuse = largest(abs(matte.weight));
  const Float reflection = favour * largest(abs(load(lobes.reflected, i)));
  const Float transmission = largest(load(lobes.transmitted, i));
  const Float total = diffuse + reflection + transmission;
  const Mask diffuses = choice * total < diffuse;
  const Mask transmits = (choice * total >= diffuse + reflection) & (transmission > 0.0f);
  const Float chance = select(diffuses, diffuse, select(transmits, transmission, reflection)) / max(total, 1e-30f);

  const Heading ray = heading_of(rays, i);
  const Basis basis(load(lobes.normal, i));
  const Vec3 view = basis.to_local(-ray.direction);
  // Glass stays clear: its caustics have wide lamps instead.
  const Float alpha = select(transmits, own_alpha, load(lobes.alpha, i));
  const Vec3 tilt = draw_facet(view, alpha, random);
  const Heading facet{basis.to_world(tilt), load(lobes.dndx, i), load(lobes.dndy, i)};
  const Float eta = load(lobes.eta, i);
  const Mask through = transmits & (other_leg(dot(view, tilt)) < eta);
  Heading heading = reflected(ray, facet);
  const Float unhidden = unmasked(dot(heading.direction, basis.z), alpha) / load(lobes.albedo, i);
  if (any(through)) heading = select(through, refracted(ray, facet, eta), heading);

  const Vec3 weight = select(transmits, load(lobes.transmitted, i), load(lobes.reflected, i) * unhidden);
  const Float source = select(transmits | load(lobes.glass_from_within, i), Float(kFromGlass), kFromReflection);
  const Float density = reflection_density(facet_density(square(tilt.x) + square(tilt.y), alpha), view.z, alpha);
  return {select(diffuses, matte.heading, heading),
          select(diffuses, matte.weight, weight) / max(chance, 1e-30f),
          through,
          select(diffuses, matte.source, source),
          select(diffuses, matte.alpha, alpha),
          select(diffuses, matte.density, density)};
}

}  // namespace

void PathTracer::start(const Rays& rays, const SampleNames& names) {
  trace_.rays = rays;
  paths_ = {.names = names};
  fill(paths_.throughput, vec3(1));
  bounce(false);
  drain(kPacketSize);
}

void PathTracer::finish() { drain(1); }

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
  const Stage& stage = spaces_.stage;
  const bool from_camera = paths_.depth[0] == 0;
  Encounters encounters;
  meet(spaces_, trace_.rays, within_glass, encounters);
  for (Encounter& encounter : encounters) {
    if (encounter.lanes == 0) continue;
    trace_.rays.lanes = encounter.lanes;
    trace_.hits = encounter.hits;
    if (trace_.hits.lanes != 0) find_material(*encounter.work);
    if (from_camera && trace_.hits.lanes != 0 && trace_.finish.glass != 0) {
      encounter.immersed = trace_.finish.glass & trace_.surface.inside;
      paths_.absorption = trace_.finish.gloss.absorption;
    }
    cross(encounter);
    if (trace_.hits.lanes != 0) scatter(encounter.immersed);

    for (const int i : vectors_in(encounter.lanes)) store(exposed(stage, load(trace_.color, i)), trace_.color, i);
    for (LaneSet rest = encounter.lanes; rest != 0; rest &= rest - 1) {
      const int lane = std::countr_zero(rest);
      PixelSum& sum = sums_[static_cast<size_t>(paths_.names.pixel[lane])];
      sum.color += trace_.color[lane];
      if (from_camera) sum.alpha += trace_.alpha[lane];
    }
  }
}

void PathTracer::find_material(Workspace& work) {
  find_surface(work, trace_.rays, trace_.hits, trace_.surface);
  find_finish(work.stage, trace_.surface, trace_.finish);
  if (trace_.finish.glossy == 0) {
    lobes_.diffuse = trace_.finish.color;
    lobes_.normal = trace_.finish.normal(trace_.surface);
    fill(lobes_.reflected, vec3(0));
    fill(lobes_.alpha, 1);
    lobes_.glass_from_within = 0;
    return;
  }
  find_lobes(work, trace_.rays, trace_.surface, trace_.finish, lobes_);
  for (int i = 0; i < kPacketSize; i += kLanes) {
    store(max(load(lobes_.alpha, i), kLeastAlpha), own_alpha_, i);
    const Float earlier = select(load(lobes_.glass_from_within, i), 0.0f, load(paths_.roughest, i));
    widen_lobe(work.stage, trace_.rays, clamp(kWidening * earlier, kLeastAlpha, kWidenedAlpha), lobes_, i);
  }
}

// Finds the light that lies along the rays, and how much of what lies at their hits gets through.
void PathTracer::cross(const Encounter& encounter) {
  const Stage& stage = spaces_.stage;
  const Hits& hits = trace_.hits;
  const bool hidden = stage.world.image.transparent && paths_.depth[0] == 0;
  // Fog veils the view and gives no light, as under `direct`.
  LaneSet foggy = 0;
  for (const int i : vectors_in(hidden ? hits.lanes : encounter.lanes))
    foggy |= lanes_of(load(paths_.diffused, i) == 0.0f, i);
  foggy &= (hidden ? hits.lanes : encounter.lanes) & ~encounter.immersed;
  Air air;
  const bool veiled = cross_air(spaces_.whole, trace_.rays, hits, foggy, air);

  for (const int i : vectors_in(encounter.lanes)) {
    Vec3 throughput = load(paths_.throughput, i);
    Vec3 light = throughput * lamps_along(stage, trace_, paths_, i);
    Float alpha = select(load(hits.lanes, i), Float(1.0f), 0.0f);
    const Mask immersed = load(encounter.immersed, i);
    if (any(immersed)) {
      throughput *= select(immersed, glass_transmittance(load(paths_.absorption, i), load(hits.t, i)), vec3(1));
    }
    if (veiled) {
      light += throughput * load(air.light, i);
      throughput = throughput * load(air.transmittance, i);
      alpha = mix(1.0f, alpha, load(air.transmittance, i));
    }
    const Mask escaped = load(encounter.lanes & ~hits.lanes, i);
    if (!hidden && any(escaped)) {
      light += select(escaped, throughput * sky_along(stage, trace_.rays, paths_, escaped, i), vec3(0));
    }
    store(light, trace_.color, i);
    store(alpha, trace_.alpha, i);
    store(throughput, throughput_, i);
  }
}

// Adds the light that leaves the hits, and queues the rays that go on from them.
void PathTracer::scatter(LaneSet immersed) {
  const Stage& stage = spaces_.stage;
  const Finish& finish = trace_.finish;
  const LaneSet hit = trace_.hits.lanes;
  // The ray after the last bounce is only there to find the sky, or something that glows.
  for (const int i : vectors_in(hit)) {
    trace_.surface.lanes &= ~lanes_of(load(paths_.depth, i) > static_cast<float>(stage.bounces), i);
  }
  Points light = finish.emission;
  sample_lights(spaces_.whole, trace_, lobes_, paths_, light);
  for (const int i : vectors_in(hit)) {
    store(load(trace_.color, i) + select(load(hit, i), load(throughput_, i) * load(light, i), vec3(0)), trace_.color,
          i);
  }

  Rays rays;
  Paths next;
  next.names = paths_.names;
  LaneSet alive = 0;
  LaneSet in_glass = 0;
  for (const int i : vectors_in(trace_.surface.lanes)) {
    const Vec2 random = draw(paths_, Purpose::direction, i);
    const Scattered ray = finish.glossy == 0 ? draw_diffuse(lobes_, random, i)
                                             : draw_any(trace_.rays, lobes_, paths_, load(own_alpha_, i), random, i);
    const Mask diffuse = ray.source == kFromDiffuse;
    leave_surface(stage, trace_, ray.heading, ray.through, min(0.2f * ray.alpha, kDiffuseBlur), rays, i);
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
    store(ray.density, next.density, i);

    const Mask from_within = load(lobes_.glass_from_within, i);
    in_glass |= lanes_of((ray.through & !from_within) | ((!ray.through) & (from_within | load(immersed, i))), i);
    Vec3 absorption = load(paths_.absorption, i);
    if (finish.glass != 0) absorption = select(ray.through | from_within, load(finish.gloss.absorption, i), absorption);
    store(absorption, next.absorption, i);
  }
  alive &= trace_.surface.lanes;
  for (const bool within_glass : {false, true}) {
    rays.lanes = alive & (within_glass ? in_glass : ~in_glass);
    if (rays.lanes != 0) queues_[within_glass ? 1 : 0].push(rays, next);
  }
}

ISOMARCH_LANES_END
