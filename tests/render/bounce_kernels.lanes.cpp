#include "render/bounce_kernels.h"

#include "render/bounce.lanes.h"
#include "render/lobes.lanes.h"

ISOMARCH_LANES_BEGIN

BouncedRay bounce_at(const Stage& stage, int x, int y, bool through) {
  Workspace work(stage);
  FilmPoints film{.spacing = 1, .lanes = 1};
  fill(film.x, static_cast<float>(x) + 0.5f);
  fill(film.y, static_cast<float>(y) + 0.5f);
  Trace trace;
  cast_rays(stage.camera, film, trace.rays);
  march(work, trace.rays, trace.hits);
  find_surface(work, trace.rays, trace.hits, trace.surface);
  find_finish(stage, trace.surface, trace.finish);
  Lobes lobes;
  find_lobes(work, trace.rays, trace.surface, trace.finish, lobes);

  const Heading ray = heading_of(trace.rays, 0);
  const Heading normal{load(lobes.normal, 0), load(lobes.dndx, 0), load(lobes.dndy, 0)};
  Rays rays;
  leave_surface(stage, trace, through ? refracted(ray, normal, load(lobes.eta, 0)) : reflected(ray, normal),
                every_lane(through), 0.0f, rays, 0);
  return {rays.origin[0],       rays.direction[0], rays.dx.origin[0],
          rays.dx.direction[0], rays.dy.origin[0], rays.dy.direction[0]};
}

ISOMARCH_LANES_END
