// The stages of an image look-up: filtering one copy over a footprint, tiling, the border and the choice of a channel.
#pragma once

#include "texture/filter/footprint.lanes.h"
#include "texture/image/texels.lanes.h"

ISOMARCH_LANES_BEGIN

// A footprint in an image's own coordinates: 0..1 from the left and from the top. All of it is finite.
struct ImageFootprint {
  Vec2 at, dx, dy;
  bool normals = false;  // the image is a normal map, so red and green change sign in a mirrored tile
};

// Filters one copy of the image. `minify` replaces the image's own filter, and must work with the same pyramid. The
// wrap mode `border` is treated as `clamp` here.
Rgba filter_image(const ImagePattern& image, ImagePattern::Minify minify, const ImageFootprint& footprint, Mask active);

// Returns the Gaussian-weighted average (EWA) of one level's texels inside an ellipse. The axes are in uv units.
Rgba elliptical_average(const Pyramid& pyramid, const Level& level, const Vec2& at, const Vec2& major,
                        const Vec2& minor, Mask active);

// Returns the mean over a box from the summed-area table. The widths are in texels, and must be at least 1.
Rgba summed_area_mean(const Pyramid& pyramid, const Vec2& at, const Vec2& widths);

// Filters and blends the shifted copies of the image that its `tiling` puts at the footprint.
Rgba tile_image(const ImagePattern& image, ImagePattern::Minify minify, const ImageFootprint& footprint, Mask active);

// Does the whole look-up for a footprint in pattern coordinates, applying the image's origin, tiling and border.
Rgba image_value(const ImagePattern& image, ImagePattern::Minify minify, const Footprint& footprint, Mask active,
                 bool normals = false);

// Composites the value over the colour `under`, and returns the channel that the image selects.
Vec3 image_channel(const ImagePattern& image, const Rgba& value, const Vec3& under);

ISOMARCH_LANES_END
