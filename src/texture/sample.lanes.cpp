#include "texture/sample.lanes.h"

#include "texture/boxes.lanes.h"
#include "texture/definition.h"

ISOMARCH_LANES_BEGIN

Vec3 sample(const Paint& paint, const Lookup& at) {
  if (!paint.texture) return paint.constant;
  const Texture& texture = *paint.texture;
  const Footprint footprint =
      tamed(transform(texture.pattern_from_space, Footprint{at.object.position, at.object.dpdx, at.object.dpdy}));
  const Float wave = mean_of_boxes(footprint, at.active, [](const Vec2& centre, const Vec2& widths) HWY_ATTR {
    return square_wave(centre.x, widths.x) * square_wave(centre.y, widths.y);
  });
  const auto& colors = std::get<Checker>(texture.pattern).colors;
  return mix(Vec3(colors[0]), Vec3(colors[1]), 0.5f - 0.5f * wave);
}

ISOMARCH_LANES_END
