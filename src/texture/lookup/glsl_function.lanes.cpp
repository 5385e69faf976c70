#include "texture/lookup/glsl_function.h"

#include "math/elementary.lanes.h"
#include "texture/lookup/site.lanes.h"

ISOMARCH_LANES_BEGIN

// The coordinates are (u, v) for a flat texture and (x, y, z) for a solid one. Each level of detail above 0 doubles
// a footprint that starts as one texel.
void read_glsl_channel(const Texture& texture, glsl::Fetch& fetch) {
  const auto finite = [](const float* row) HWY_ATTR { return select(is_finite(load(row)), load(row), 0.0f); };
  const Vec3 given(finite(fetch.coordinate[0]), finite(fetch.coordinate[1]), finite(fetch.coordinate[2]));
  const Float level = min(finite(fetch.level), 32.0f);
  const Float texels = any(level > 0.0f) ? select(level > 0.0f, exp2(level), 0.0f) : Float(0.0f);
  const glsl::Channel size = channel_for({}, texture);
  const Vec3 at = texture.projector.solid() ? transform(texture.uvw_from_space, given) : Vec3(given.x, given.y, 0.0f);
  const Vec3 color = sample_at_uvw(texture, {at, Vec3(texels / static_cast<float>(size.width), 0.0f, 0.0f),
                                             Vec3(0.0f, texels / static_cast<float>(size.height), 0.0f)});
  store(color.x, fetch.color[0]);
  store(color.y, fetch.color[1]);
  store(color.z, fetch.color[2]);
}

ISOMARCH_LANES_END
