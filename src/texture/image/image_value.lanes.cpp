// The steps of an image look-up around the filter itself: the origin, the border and the choice of a channel.
#include "texture/filter/boxes.lanes.h"
#include "texture/image/image_filter.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

// The share of the footprint that falls on the image.
Float inside_border(const ImagePattern& image, const Footprint& footprint, Mask active) {
  const Pyramid& pyramid = *image.pyramid;
  // The step from the last texel to the border colour is interpolated like one between two texels.
  const vec2 least = image.magnify == ImagePattern::Magnify::nearest ? vec2(kLeastBoxWidth)
                                                                     : 1.0f / vec2(pyramid.width, pyramid.height);
  const auto inside = [](Float x, Float width, Wrap wrap) HWY_ATTR {
    return wrap == Wrap::border ? overlap(0.5f - abs(x - 0.5f) + kLeastBoxWidth, width, 1.0f) / width : 1.0f;
  };
  // mean_of_boxes() measures in cells of a periodic pattern. A single edge has no cell size, so a quarter of the
  // footprint's length serves as the unit.
  const Float unit = max(0.25f * max(length(xy(footprint.dx)), length(xy(footprint.dy))), kLeastBoxWidth);
  const Footprint scaled{vec3(0), footprint.dx / unit, footprint.dy / unit};
  return mean_of_boxes(scaled, active, [&](const Vec2& centre, const Vec2& widths) HWY_ATTR {
    const Vec2 at = xy(footprint.at) + centre * unit;
    return inside(at.x, max(widths.x * unit, least.x), pyramid.wrap[0]) *
           inside(at.y, max(widths.y * unit, least.y), pyramid.wrap[1]);
  });
}

}  // namespace

Rgba image_value(const ImagePattern& image, ImagePattern::Minify minify, const Footprint& footprint, Mask active,
                 bool normals) {
  ImageFootprint own{xy(footprint.at), xy(footprint.dx), xy(footprint.dy), normals};
  if (image.origin == ImagePattern::Origin::bottom_left) {
    own = {{own.at.x, 1.0f - own.at.y}, {own.dx.x, -own.dx.y}, {own.dy.x, -own.dy.y}, normals};
  }
  const Pyramid& pyramid = *image.pyramid;
  if (pyramid.wrap[0] != Wrap::border && pyramid.wrap[1] != Wrap::border) return tile_image(image, minify, own, active);
  const Rgba border = rgba(vec4(image.border, 1));
  const Float inside =
      inside_border(image, minify == ImagePattern::Minify::none ? point_of(footprint) : footprint, active);
  const Mask lanes = active & (inside > 0.0f);
  return any(lanes) ? select(lanes, mix(border, tile_image(image, minify, own, lanes), inside), border) : border;
}

Vec3 image_channel(const ImagePattern& image, const Rgba& value, const Vec3& under) {
  const Vec3 color = image.pyramid->channels == 4 ? fma(under, 1.0f - value.alpha, value.color) : value.color;
  switch (image.channel) {
    case ImagePattern::Channel::r: return Vec3(color.x);
    case ImagePattern::Channel::g: return Vec3(color.y);
    case ImagePattern::Channel::b: return Vec3(color.z);
    case ImagePattern::Channel::a: return Vec3(value.alpha);
    case ImagePattern::Channel::luma: return Vec3(as_number(color));
    default: return color;
  }
}

ISOMARCH_LANES_END
