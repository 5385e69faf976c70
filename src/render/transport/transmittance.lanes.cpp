#include "render/transport/transmittance.lanes.h"

#include "render/volume/air.lanes.h"

ISOMARCH_LANES_BEGIN

bool cross_medium(Workspaces& spaces, const Interaction& at, LaneSet foggy, Veil& veil) {
  Air air;
  const bool veiled = cross_air(spaces.whole, at.rays, at.hits, foggy & ~at.immersed, air);
  if (!veiled && at.immersed == 0) return false;
  for (const int i : vectors_in(at.rays.lanes)) {
    const Float through_air = veiled ? load(air.transmittance, i) : Float(1.0f);
    Vec3 transmittance(through_air);
    const Mask immersed = load(at.immersed, i);
    if (any(immersed)) {
      transmittance *=
          select(immersed, glass_transmittance(load(at.medium.absorption, i), load(at.hits.t, i)), vec3(1));
    }
    store(veiled ? load(air.light, i) : vec3(0), veil.light, i);
    store(transmittance, veil.transmittance, i);
    store(through_air, veil.air_transmittance, i);
  }
  return true;
}

ISOMARCH_LANES_END
