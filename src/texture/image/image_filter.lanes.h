// Filtering one copy of an image over a footprint.
#pragma once

#include "texture/filter/footprint.lanes.h"
#include "texture/image/texels.lanes.h"

ISOMARCH_LANES_BEGIN

// A footprint in an image's own coordinates: 0..1 from the left and from the top. All of it is finite.
struct ImageFootprint {
  Vec2 at, dx, dy;
  bool normals = false;  // the image is a normal map, whose red and green turn over with a mirrored tile
};

// With the given filter in place of the image's own, which must need no other pyramid. A border counts as a clamp.
Rgba filter_image(const ImagePattern& image, ImagePattern::Minify minify, const ImageFootprint& footprint, Mask active);

// The texels in an ellipse, under a Gaussian. The axes are in uv.
Rgba elliptical_average(const Pyramid& pyramid, const Level& level, const Vec2& at, const Vec2& major,
                        const Vec2& minor, Mask active);

// The mean over a box, of at least a texel, from the running sums. The widths are in texels.
Rgba summed_area_mean(const Pyramid& pyramid, const Vec2& at, const Vec2& widths);

// The image as its `tiling` lays it out.
Rgba tile_image(const ImagePattern& image, ImagePattern::Minify minify, const ImageFootprint& footprint, Mask active);

// The image at a footprint of its pattern, with its origin, tiling and border.
Rgba image_value(const ImagePattern& image, ImagePattern::Minify minify, const Footprint& footprint, Mask active,
                 bool normals = false);

// The chosen channel, once the image lies over `under`.
Vec3 image_channel(const ImagePattern& image, const Rgba& value, const Vec3& under);

ISOMARCH_LANES_END
