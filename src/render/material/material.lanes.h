// The material parameters at a packet's hits, with textures looked up and blended across smooth CSG operations.
#pragma once

#include "render/march/surface.lanes.h"

ISOMARCH_LANES_BEGIN

// What only glossy materials have.
struct Gloss {
  Floats specular, metallic, transmission, roughness, ior;
  Points absorption;
  Points tilt_dx, tilt_dy;  // how the bump's part of the normal changes to the next pixel right and down
  Floats lost_relief;       // the bumps that are too fine for the footprint, as an amount to add to alpha squared
};

// All 0 in the lanes that have no hit.
struct MaterialParameters {
  Points color, emission;
  // The blend of a number for each object and material: equal in two lanes whose materials are the same.
  Floats signature;
  Floats object;                  // its index in the world
  LaneSet glossy, glass, bumped;  // glass is glossy too
  LaneSet catchers;               // mostly of a shadow catcher's material
  // `gloss` is only valid when some lane is glossy, and `shading_normal` when some lane is bumped.
  Gloss gloss;
  Points shading_normal;

  const Points& normal(const Surface& surface) const { return bumped != 0 ? shading_normal : surface.patch.normal; }
};

void find_material_parameters(const View& view, const Surface& surface, MaterialParameters& parameters);

ISOMARCH_LANES_END
