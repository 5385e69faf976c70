#include "render/transport/spawn_kernels.h"

#include "render/camera/camera.lanes.h"
#include "render/transport/spawn.lanes.h"
#include "render/transport/trace.lanes.h"

ISOMARCH_LANES_BEGIN

BouncedRay bounce_at(const View& view, int x, int y, bool through) {
  Workspaces spaces(view);
  FilmPoints film{.spacing = 1, .lanes = 1};
  fill(film.x, static_cast<float>(x) + 0.5f);
  fill(film.y, static_cast<float>(y) + 0.5f);
  Interaction trace;
  cast_rays(view.camera, film, trace.rays);
  trace_camera_rays(spaces, trace);
  Bsdf bsdf;
  find_bsdf(spaces.whole, trace.rays, trace.surface, trace.material, bsdf);

  const DifferentialVector ray = direction_of(trace.rays, 0);
  const DifferentialVector normal{load(bsdf.normal, 0), load(bsdf.dndx, 0), load(bsdf.dndy, 0)};
  Rays rays;
  Medium medium;
  spawn_rays(trace, bsdf, through ? refracted(ray, normal, load(bsdf.eta, 0)) : reflected(ray, normal),
             every_lane(through), 0.0f, rays, medium, 0);
  return {rays.origin[0],       rays.direction[0], rays.dx.origin[0],
          rays.dx.direction[0], rays.dy.origin[0], rays.dy.direction[0]};
}

ISOMARCH_LANES_END
