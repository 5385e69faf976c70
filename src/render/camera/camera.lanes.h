// Rays from the camera.
#pragma once

#include "math/packet.lanes.h"
#include "render/camera/camera.h"
#include "render/camera/rays.h"

ISOMARCH_LANES_BEGIN

// Places on the film, in pixels from its top left corner.
struct FilmPoints {
  Floats x, y;
  float spacing;  // between samples, in pixels: each one's footprint is this wide
  LaneSet lanes;
};

// Generates camera rays through the centre of the lens.
void cast_rays(const Camera& camera, const FilmPoints& film, Rays& rays);

// Returns the distance along a ray at which things are in focus.
Float distance_to_focus(const Camera& camera, const Vec3& direction);

// Moves the origins of one vector of camera rays to a point on the lens, given in the unit disc. Each ray still passes
// through the same point of focus.
void move_on_lens(const Camera& camera, const Vec2& place, Rays& rays, int i);

// Where on the film a point appears, given as its offset from the camera's position.
Vec2 film_point_of(const Camera& camera, const Vec3& offset);

ISOMARCH_LANES_END
