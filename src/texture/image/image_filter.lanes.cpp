// The magnification and minification filters for images, and their choice of a mipmap level (the level of detail).
#include "texture/image/image_filter.lanes.h"

#include "texture/filter/boxes.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

using Magnify = ImagePattern::Magnify;
using Minify = ImagePattern::Minify;

// Approximates log2(x) for x >= 1. The error is within 2e-4, and the result is exact at powers of two.
HWY_INLINE Float fast_log2(Float x) {
  const Int bits = float_bits(x);
  const Float m = float_from_bits((bits & 0x007fffff) | 0x3f800000) - 1.0f;
  return to_float((bits >> 23) - 127) + m + m * (1.0f - m) * fma(fma(m, 0.0803f, -0.2367f), m, 0.4381f);
}

// Computes the Catmull-Rom weights (Keys's cubic with a = -1/2) of four texels. t is the position between the middle
// two.
void catmull_rom(Float t, Float (&weights)[4]) {
  const Float s = 1.0f - t;
  weights[0] = -0.5f * t * s * s;
  weights[1] = fma(fma(1.5f, t, -2.5f), t * t, 1.0f);
  weights[2] = fma(fma(1.5f, s, -2.5f), s * s, 1.0f);
  weights[3] = -0.5f * s * t * t;
}

HWY_NOINLINE Rgba bicubic(const Pyramid& pyramid, const Level& level, const TexelCell& cell) {
  Float across[4];
  Float down[4];
  catmull_rom(cell.fraction.x, across);
  catmull_rom(cell.fraction.y, down);
  Rgba sum = rgba(vec4(0));
  for (int row = 0; row < 4; row++) {
    for (int column = 0; column < 4; column += 2) {
      const Int index = cell.index + level.stride * (row - 1) + (column - 1);
      sum = fma(weighted_pair(pyramid, index, across[column], across[column + 1]), down[row], sum);
    }
  }
  return clamp(sum, glm::min(pyramid.least, 0.0f), vec4(vec3(3e38f), 1));
}

// The state of one look-up, and the texel fetches that all the minification filters share.
struct Fetcher {
  const ImagePattern& image;
  const Pyramid& pyramid;
  Vec2 edge;  // for `nearest`: the footprint's extent in texels, over which a step between texels is spread

  Float shaped(Float t, Float extent) const {
    if (image.magnify == Magnify::smoothstep) return smoothstep(t);
    if (image.magnify == Magnify::quintic) return quintic(t);
    return saturate((t - 0.5f + kLeastBoxWidth) / clamp(extent, kLeastBoxWidth, 1.0f) + 0.5f);
  }

  // Averages `count` probes (interpolated samples of one level) spread along a line. Lanes in `finest` are reading
  // level 0 and use the magnification filter; the others use bilinear interpolation.
  HWY_NOINLINE Rgba probes(const Level& level, Mask finest, const Vec2& at, const Vec2& line, Float count,
                           Mask active) const {
    const bool plain = image.magnify == Magnify::bilinear || !any(finest & active);
    const Float part = 1.0f / count;
    Rgba sum = rgba(vec4(0));
    for (int i = 0, turns = most_turns(count, active); i < turns; i++) {
      TexelCell cell = cell_around(pyramid, level, at + line * middle_of_part(i, part));
      if (!plain && image.magnify != Magnify::bicubic) {
        const Vec2 fraction(shaped(cell.fraction.x, edge.x), shaped(cell.fraction.y, edge.y));
        cell.fraction = select(finest, fraction, cell.fraction);
      }
      Rgba value = bilinear(pyramid, level, cell);
      if (!plain && image.magnify == Magnify::bicubic) value = select(finest, bicubic(pyramid, level, cell), value);
      sum = fma(value, select(static_cast<float>(i) < count, part, 0.0f), sum);
    }
    return sum;
  }

  Rgba point(const Level& level, Mask finest, const Vec2& at, Mask active) const {
    return probes(level, finest, at, vec2(0), 1.0f, active);
  }
  Rgba magnified(const Vec2& at, Mask active) const { return point(finest_level(pyramid), every_lane(), at, active); }
};

HWY_INLINE Float level_for(Float texels, int last_level) {
  return min(fast_log2(max(texels, 1.0f)), static_cast<float>(last_level));
}

// Interpolates between the two mipmap levels around a fractional level of detail. at_level(index, lanes) samples one.
template <class AtLevel>
HWY_INLINE Rgba between_levels(Float level, Mask active, const AtLevel& at_level) {
  const Float finer = floor(level);
  const Rgba value = at_level(finer, active);
  const Mask between = active & (level > finer);
  if (!any(between)) return value;
  return select(between, mix(value, at_level(ceil(level), between), level - finer), value);
}

HWY_INLINE Float measure(const ImagePattern& image, const Vec2& v) {
  return image.lod == ImagePattern::Lod::longest_edge ? length(v) : max(abs(v.x), abs(v.y));
}

// The footprint's extent along u and along v.
HWY_INLINE Vec2 extents(const ImagePattern& image, const Vec2& dx, const Vec2& dy) {
  return {measure(image, {dx.x, dy.x}), measure(image, {dx.y, dy.y})};
}

// Anisotropic filtering: the minor axis picks the level of detail, and probes are averaged along the major axis.
Rgba anisotropic(const Fetcher& fetcher, const Vec2& at, const Axes<Vec2>& axes, const Vec2& texel, Mask active) {
  // A bilinear probe is a tent filter two texels wide. To blur no more than the footprint does, it must read a level
  // whose texels are smaller than the footprint's width.
  constexpr float kTexelPerWidth = 0.6f;
  const float most = fetcher.image.max_anisotropy;
  const Float major = measure(fetcher.image, axes.major);
  const Float width = max(measure(fetcher.image, axes.minor), major * (1 / most));
  const Float count = clamp(ceil(major / max(width * 0.8f, 1.0f) - 0.3f), 1.0f, std::ceil(most));
  // Blend two levels only in the middle half of the interval between them. Elsewhere one level is read, which halves
  // the fetches, and the transition is still gradual.
  const Float exact = level_for(width * kTexelPerWidth, fetcher.pyramid.last_level[0]);
  const Float level = floor(exact) + saturate(fma(fract(exact), 2.0f, -0.5f));
  return between_levels(level, active, [&](Float index, Mask lanes) HWY_ATTR {
    return fetcher.probes(level_at(fetcher.pyramid, index, index), index == 0.0f, at, axes.major * texel, count, lanes);
  });
}

Rgba ewa(const Fetcher& fetcher, const Vec2& at, const Axes<Vec2>& axes, const Vec2& texel, Mask active) {
  const Pyramid& pyramid = fetcher.pyramid;
  const Float major = length(axes.major);
  const Float minified = saturate(major - 1.0f);
  const Mask wide = active & (minified > 0.0f);
  if (!any(wide)) return fetcher.magnified(at, active);
  // To bound the work, widen the ellipse until its aspect ratio is within max_anisotropy, and shrink it if it is much
  // larger than the image.
  const Float fat = max(measure(fetcher.image, axes.minor), major / fetcher.image.max_anisotropy);
  const Float shrink = min(2.0f * std::max(pyramid.width, pyramid.height) / max(fat, 1.0f), 1.0f);
  const Vec2 across = Vec2(-axes.major.y, axes.major.x) * (fat / max(major, 1.0f));
  const Rgba average =
      between_levels(level_for(0.5f * fat, pyramid.last_level[0]), wide, [&](Float index, Mask lanes) HWY_ATTR {
        return elliptical_average(pyramid, level_at(pyramid, index, index), at, axes.major * texel * shrink,
                                  across * texel * shrink, lanes);
      });
  const Mask narrow = active & (minified < 1.0f);
  if (!any(narrow)) return average;
  const Rgba sharp = fetcher.magnified(at, narrow);
  return select(narrow, select(wide, mix(sharp, average, minified), sharp), average);
}

// A ripmap has separate levels of detail for u and v, so up to four levels are blended.
Rgba ripmap(const Fetcher& fetcher, const Vec2& at, const Vec2& widths, Mask active) {
  const Pyramid& pyramid = fetcher.pyramid;
  return between_levels(level_for(widths.y, pyramid.last_level[1]), active, [&](Float down, Mask row) HWY_ATTR {
    return between_levels(level_for(widths.x, pyramid.last_level[0]), row, [&](Float across, Mask lanes) HWY_ATTR {
      return fetcher.point(level_at(pyramid, across, down), across + down == 0.0f, at, lanes);
    });
  });
}

Rgba summed_area(const Fetcher& fetcher, const Vec2& at, const Vec2& widths, Mask active) {
  const Float minified = saturate(max(widths.x, widths.y) - 1.0f);
  const Mask narrow = active & (minified < 1.0f);
  if (!any(active & (minified > 0.0f))) return fetcher.magnified(at, active);
  const Rgba mean = summed_area_mean(fetcher.pyramid, at, max(widths, 1.0f));
  return any(narrow) ? select(narrow, mix(fetcher.magnified(at, narrow), mean, minified), mean) : mean;
}

}  // namespace

Rgba filter_image(const ImagePattern& image, Minify minify, const ImageFootprint& footprint, Mask active) {
  const Pyramid& pyramid = *image.pyramid;
  const vec2 size(pyramid.width, pyramid.height);
  const Vec2& at = footprint.at;
  if (minify == Minify::none) return Fetcher{image, pyramid, vec2(0)}.magnified(at, active);
  const Vec2 dx = tamed(footprint.dx * (size * image.lod_scale));
  const Vec2 dy = tamed(footprint.dy * (size * image.lod_scale));
  const Fetcher fetcher{image, pyramid, image.magnify == Magnify::nearest ? extents(image, dx, dy) : Vec2(size)};
  switch (minify) {
    case Minify::anisotropic: return anisotropic(fetcher, at, principal_axes(dx, dy), 1.0f / size, active);
    case Minify::ewa: return ewa(fetcher, at, principal_axes(dx, dy), 1.0f / size, active);
    case Minify::ripmap: return ripmap(fetcher, at, extents(image, dx, dy), active);
    case Minify::summed_area: return summed_area(fetcher, at, extents(image, dx, dy), active);
    default: break;
  }
  const Float level = level_for(max(measure(image, dx), measure(image, dy)), pyramid.last_level[0]);
  return between_levels(level, active, [&](Float index, Mask lanes) HWY_ATTR {
    return fetcher.point(level_at(pyramid, index, index), index == 0.0f, at, lanes);
  });
}

ISOMARCH_LANES_END
