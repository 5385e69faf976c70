#include "render/transport/intersect.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

void march_all(Workspace& work, const Rays& rays, Intersection& found) {
  march(work, rays, found.hits);
  found.work = &work;
  found.lanes = rays.lanes;
  found.immersed = 0;
}

}  // namespace

void intersect(Workspaces& spaces, const Rays& rays, bool within_glass, Intersections& intersections) {
  auto& [glass, opaque] = intersections;
  if (!within_glass || !spaces.glass || !spaces.opaque) {
    glass.lanes = 0;
    return march_all(spaces.whole, rays, opaque);
  }
  march_all(*spaces.glass, rays, glass);
  march_all(*spaces.opaque, rays, opaque);

  // What the glass touches wins over the glass's own surface, beyond which a ray would start inside that solid.
  const float widths = 2 * (spaces.view.world.march.precision + 0.5f);
  opaque.lanes = 0;
  for (const int i : vectors_in(opaque.hits.lanes)) {
    const Float t = load(glass.hits.t, i);
    opaque.lanes |=
        lanes_of(load(opaque.hits.t, i) < t + widths * fma(load(rays.spread, i), t, load(rays.width, i)), i);
  }
  opaque.hits.lanes = opaque.lanes &= opaque.hits.lanes;
  glass.lanes &= ~opaque.lanes;
  glass.hits.lanes &= glass.lanes;
  glass.immersed = glass.lanes & glass.hits.inside;
  opaque.immersed = opaque.lanes & glass.hits.inside;
}

ISOMARCH_LANES_END
