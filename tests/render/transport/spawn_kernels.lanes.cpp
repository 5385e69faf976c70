#include "render/transport/spawn_kernels.h"

#include "render/material/bsdf.lanes.h"
#include "render/transport/spawn.lanes.h"

ISOMARCH_LANES_BEGIN

BouncedRay bounce_at(const View& view, int x, int y, bool through) {
  Workspace work(view);
  FilmPoints film{.spacing = 1, .lanes = 1};
  fill(film.x, static_cast<float>(x) + 0.5f);
  fill(film.y, static_cast<float>(y) + 0.5f);
  Trace trace;
  cast_rays(view.camera, film, trace.rays);
  march(work, trace.rays, trace.hits);
  find_surface(work, trace.rays, trace.hits, trace.surface);
  find_material_parameters(view, trace.surface, trace.material);
  Bsdf bsdf;
  find_bsdf(work, trace.rays, trace.surface, trace.material, bsdf);

  const DifferentialVector ray = direction_of(trace.rays, 0);
  const DifferentialVector normal{load(bsdf.normal, 0), load(bsdf.dndx, 0), load(bsdf.dndy, 0)};
  Rays rays;
  spawn_rays(view, trace, through ? refracted(ray, normal, load(bsdf.eta, 0)) : reflected(ray, normal),
             every_lane(through), 0.0f, rays, 0);
  return {rays.origin[0],       rays.direction[0], rays.dx.origin[0],
          rays.dx.direction[0], rays.dy.origin[0], rays.dy.direction[0]};
}

ISOMARCH_LANES_END
