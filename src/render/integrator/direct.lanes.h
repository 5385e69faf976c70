// The `direct` integrator, from rays to colours: march, normal and footprint, material, light, and then the one
// reflected and one refracted ray of each glossy hit (Whitted 1980). It draws no random number.
#pragma once

#include "render/camera/camera.lanes.h"
#include "render/material/material.lanes.h"

ISOMARCH_LANES_BEGIN

struct Trace {
  Rays rays;
  Hits hits;
  Surface surface;  // these two hold nothing when no ray hit
  MaterialParameters material;
  Points color;
  Floats alpha;  // only in a transparent picture
  // With hits.t and hits.grazing, these tell where the footprint has not filtered the picture.
  Floats signature;        // of the material, and of those seen in it or through it; 0 for the background
  Floats shading;          // the luminance that the pixel would have without its textures
  float lens_spacing = 0;  // between the samples on the lens, where there are several
};

// Fills in all that follows from the camera's rays in `out`.
void trace_rays(Workspaces& spaces, Trace& out);

inline void trace(Workspaces& spaces, const FilmPoints& film, Trace& out) {
  cast_rays(spaces.view.camera, film, out.rays);
  trace_rays(spaces, out);
}

// Light as it goes on the film: a number whatever the scene's own have overflowed to, and one that can be summed.
HWY_INLINE Vec3 exposed(const View& view, const Vec3& light) {
  const auto bounded = [&](Float value) HWY_ATTR {
    const Float scaled = value * view.exposure;
    return select(scaled > -1e30f, min(scaled, 1e30f), 0.0f);
  };
  return {bounded(light.x), bounded(light.y), bounded(light.z)};
}

ISOMARCH_LANES_END
