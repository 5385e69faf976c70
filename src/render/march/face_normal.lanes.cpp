#include "render/march/face_normal.lanes.h"

#include "math/packed_lanes.lanes.h"
#include "render/march/normal.lanes.h"

ISOMARCH_LANES_BEGIN

void narrow_normals(MarchSettings::Normals method, Surface& surface) {
  constexpr float kShrinkage = 1 / 8.0f;
  constexpr float kGentleCurve = 0.05f;  // radians over the spacing
  Patch& patch = surface.patch;
  for (LaneSet open = surface.narrowed; open != 0;) {
    // These lanes are few and scattered, so they are packed into as few vectors as hold them.
    const PackedLanes packed(open);
    Query query{.size = packed.size(), .wanted = packed.lanes()};
    Floats spacing;
    Floats rounding;
    packed.pack(patch.position, query.position);
    packed.pack(patch.width, query.width);
    packed.pack(surface.spacing, spacing);
    packed.pack(surface.rounding, rounding);
    const Floats wider_spacing = spacing;
    for (int i = 0; i < query.size; i += kLanes) {
      const Float wide = load(spacing, i);
      store(clamp(least_spacing(load(rounding, i)), kShrinkage * wide, wide), spacing, i);
    }

    Floats value;
    FieldGradient gradient;
    evaluate_field(surface.parts, query, value);
    find_gradient(surface.parts, method, query, spacing, gradient);

    Floats curvature;
    Points wider_slope;
    packed.pack(surface.curvature, curvature);
    packed.pack(patch.normal, wider_slope);
    LaneSet bent = 0;
    for (int i = 0; i < query.size; i += kLanes) {
      const Float h = load(spacing, i);
      const Float error = load(rounding, i);
      const Vec3 slope = load(gradient.slope, i);
      const Float excess = load(gradient.linear_value, i) - load(value, i);
      const Mask confirmed = length(slope - load(wider_slope, i)) < 0.1f * length(slope);
      const Mask flat = is_flat(excess, slope, h, error) & (confirmed | !is_too_gentle(slope));
      // A true curve has the same curvature at both spacings. A crease only seems to have one.
      const Float wider = load(curvature, i);
      const Float own = mean_curvature(excess, slope, h);
      const Mask curved = (abs(own - wider) < 0.5f * abs(wider)) & (abs(excess) > 0.25f * error);
      // On a gentle curve the wider samples were right after all, and their normal is the mean over more of the pixel.
      const Mask gentle = curved & confirmed & (abs(wider) * load(wider_spacing, i) < kGentleCurve);
      store(select(gentle, load(wider_slope, i), slope), gradient.slope, i);
      store(select(gentle, load(wider_spacing, i), h), spacing, i);
      // The second bound is for a hit at the origin of all coordinates, where there is no rounding error.
      const Mask goes_on = (!(flat | gentle)) & (h > least_spacing(error)) & (h > 1e-5f * load(query.width, i));
      bent |= lanes_of(goes_on, i);
      store(select(goes_on, own, select(curved, wider, 0.0f)), curvature, i);
      const Vec3 position = load(query.position, i);
      const Mask lands = flat & (abs(load(value, i)) < load(query.width, i));
      store(select(lands, onto_surface(position, load(value, i), slope), position), query.position, i);
    }
    packed.unpack(query.position, patch.position);
    packed.unpack(gradient.slope, patch.normal);
    packed.unpack(spacing, surface.spacing);
    packed.unpack(curvature, surface.curvature);
    open = packed.unpack(bent);
  }
}

ISOMARCH_LANES_END
