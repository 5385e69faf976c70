#include "render/probe.h"

#include <algorithm>
#include <memory>

#include "render/film/tile.h"
#include "render/integrator/direct.lanes.h"
#include "render/march/normal.lanes.h"

ISOMARCH_LANES_BEGIN

PixelProbe probe_pixel(const View& view, int x, int y) {
  FilmPoints film{.spacing = 1, .lanes = 1};
  fill(film.x, static_cast<float>(x) + 0.5f);
  fill(film.y, static_cast<float>(y) + 0.5f);
  Workspaces spaces(view);
  DirectTracer tracer(spaces);
  vec3 color(0);
  tracer.start(film, [&](const Sight& sight) { color = sight.color[0]; });
  tracer.finish();
  const Interaction& traced = tracer.camera();

  PixelProbe probe{.hit = traced.hits.lanes != 0, .steps = static_cast<int>(traced.hits.steps[0]), .color = color};
  if (view.scene.traces_paths()) {
    const auto tile = std::make_unique<Tile>();
    tile->clear({x, y, 1, 1}, view.scene.world.image);
    RayCounts counts;
    add_random_samples(view, kAllSamples, *tile, counts);
    for (int c = 0; c < 3; c++) probe.color[c] = *tile->color[c].at(0, 0);
  }
  if (!probe.hit) return probe;
  const Patch& patch = traced.surface.patch;
  probe.t = traced.hits.t[0];
  probe.position = dvec3(patch.position[0]) + view.scene.origin;
  probe.normal = traced.material.normal(traced.surface)[0];
  probe.dpdx = patch.dpdx[0];
  probe.dpdy = patch.dpdy[0];
  probe.object = static_cast<int>(traced.material.object[0]);
  probe.albedo = traced.material.color[0];
  return probe;
}

PointProbe probe_point(const View& view, const dvec3& point) {
  // With the point as the origin, the differences around it lose nothing to rounding.
  const Tape tape(view.scene.world.objects, point, Overhangs::ignored);
  Query query{.size = kLanes, .wanted = 1};
  FieldSample sample;
  evaluate(tape.entries(), query, sample);

  // The spacing is a small share of the nearest part's own coordinates.
  Owners owners;
  find_owners(tape.entries(), query.position, query.width, 1, owners);
  const float magnitude = owners.count > 0 ? owners.owner[0].part->instruction->magnitude : 0;
  Floats spacing;
  fill(spacing, 5e-4f * std::max({magnitude, std::abs(sample.distance[0]), 1e-3f * view.camera.distance}));
  FieldGradient gradient;
  find_gradient(tape.entries(), view.scene.world.march.normals, query, spacing, gradient);
  return {sample.distance[0], gradient.slope[0]};
}

// Marches one packet of rays, spread over the whole picture.
bool is_blurred_by_rounding(const View& view) {
  // At this width, some 16 roundings of a float, an edge is rounded off over several pixels.
  constexpr float kNarrowestPixel = 0x1p-20f;
  constexpr int kSide = 8;
  constexpr int kTolerableRays = kPacketSize / 8;
  FilmPoints film{.spacing = 1, .lanes = first_of_packet(kPacketSize)};
  for (int i = 0; i < kPacketSize; i++) {
    const vec2 place = (vec2(i % kSide, i / kSide) + 0.5f) * (2.0f / kSide) * view.camera.centre;
    film.x[i] = place.x;
    film.y[i] = place.y;
  }
  Workspace work(view);
  Rays rays;
  Hits hits;
  cast_rays(view.camera, film, rays);
  march(work, rays, hits);

  const bool parallel = view.camera.projection == CameraSettings::Projection::orthographic;
  Points position;
  Floats width;
  Floats radius;
  for (int i = 0; i < kPacketSize; i += kLanes) {
    const Float t = select(load(hits.lanes, i), load(hits.t, i), 0.0f);
    store(fma(load(rays.direction, i), t, load(rays.origin, i)), position, i);
    store(parallel ? load(rays.width, i) : load(rays.spread, i) * t, width, i);
    store(8.0f * fma(load(rays.spread, i), t, load(rays.width, i)) + kNarrowestPixel * view.scene.tape.magnitude(),
          radius, i);
  }
  const PrunedTape parts = work.pruner.prune(position, radius, hits.lanes);
  Owners owners;
  find_owners(parts, position, width, hits.lanes, owners);

  const auto eye_magnitude = static_cast<float>(isomarch::largest(glm::abs(view.camera.position)));
  int blurred = 0;
  for (const Owners::Owner& owner : owners) {
    const Instruction& part = *owner.part->instruction;
    // A plane has no detail to lose.
    if (primitive_in<HalfSpace>(part) != nullptr) continue;
    const float narrowest = kNarrowestPixel * std::max(part.magnitude, eye_magnitude);
    for (const int i : vectors_in(owner.lanes)) blurred += count(load(owner.lanes, i) & (load(width, i) < narrowest));
  }
  return blurred > kTolerableRays;
}

ISOMARCH_LANES_END
