// The `path` integrator's view of clouds and of scattering fog: where a ray first collides with them, at random.
//
// Each medium is sampled by itself and the nearest collision wins, which is exact where they overlap. Clouds are
// sampled by delta tracking (Woodcock et al. 1965), and fog by inverting its optical depth.
#pragma once

#include "render/scene/workspace.lanes.h"

ISOMARCH_LANES_BEGIN

inline bool has_scattering_fog(const View& view) {
  return view.scene.world.fog.density > 0 && view.scene.world.fog.scattering > 0;
}
inline bool has_scattering_media(const View& view) { return !view.clouds.empty() || has_scattering_fog(view); }

struct Flights {
  const Points& origin;
  const Points& direction;
  const Floats& length;
  const Floats& width;  // as in Rays
  const Floats& spread;
  LaneSet lanes;
};

struct Collisions {
  LaneSet in_cloud = 0, in_fog = 0;
  Floats t;  // the flight's length, where there is none
  Points albedo;
};

// Two numbers in 0..1 for each lane. The first flight in fog and in a cloud is drawn from them, and all else from their
// hash.
struct FlightRandom {
  Floats fog, cloud;
};

// Only the `foggy` lanes meet fog. Those that are `seeking_light` have been scattered or diffused: see reach_in_fog.
void find_collisions(Workspace& work, const Flights& flights, LaneSet foggy, LaneSet seeking_light,
                     const FlightRandom& random, Collisions& collisions);

// Returns the lanes that collide with a cloud. That happens as often as the clouds would stop light.
LaneSet stopped_by_clouds(Workspace& work, const Flights& flights, const FlightRandom& random);

// Fog with no falloff has no end, so no light from a sun or the sky would ever get in. A ray that seeks such light
// therefore leaves the fog after this length.
float reach_in_fog(const View& view);

// The share of light that the fog does not scatter out of a shadow ray.
Float unscattered_by_fog(const View& view, const Vec3& origin, const Vec3& direction, Float length);

// Turns a direction by an angle whose pdf is henyey_greenstein.
Vec3 sample_phase(const Vec3& direction, float g, const Vec2& random);

ISOMARCH_LANES_END
