#include "render/trace.lanes.h"

#include <cmath>

#include "math/color.h"
#include "render/background.lanes.h"
#include "render/lighting.lanes.h"

ISOMARCH_LANES_BEGIN

void trace(Workspace& work, const FilmPoints& film, Trace& out) {
  const Stage& stage = work.stage;
  cast_rays(stage.camera, film, out.rays);
  march(work, out.rays, out.hits);
  Points light;
  if (out.hits.lanes != 0) {
    find_surface(work, out.rays, out.hits, out.surface);
    find_finish(stage, out.surface, out.finish);
    gather_light(work, out.surface, light);
  }

  const float exposure = std::exp2(stage.world.image.exposure_stops);
  for (int i = 0; i < kPacketSize; i += kLanes) {
    const Mask hit = load(out.hits.lanes, i);
    Vec3 color = background_color(stage.world.background, load(out.rays.direction, i));
    Float signature = 0.0f;
    Float shading = 0.0f;
    if (any(hit)) {
      color = select(hit, load(out.finish.emission, i) + load(out.finish.color, i) * load(light, i), color);
      signature = load(out.finish.signature, i);
      shading = select(hit, dot(load(light, i), kLuminanceWeights), 0.0f);
    }
    store(color * exposure, out.color, i);
    store(signature, out.signature, i);
    store(shading * exposure, out.shading, i);
  }
}

ISOMARCH_LANES_END
