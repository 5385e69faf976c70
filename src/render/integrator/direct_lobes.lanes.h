// The reflected and refracted rays of the `direct` integrator.
#pragma once

#include <array>
#include <vector>

#include "math/color.h"
#include "render/integrator/lobe_rays.lanes.h"
#include "render/integrator/shared_lobes.h"
#include "render/transport/ray_queue.lanes.h"

ISOMARCH_LANES_BEGIN

// What comes back along a packet's rays.
struct Light {
  Points color;
  // Edge detection uses these, with the depth, to find aliasing that the footprint has not filtered.
  Floats signature;  // of the material, and of those seen in it or through it; 0 for the background
  Floats shading;    // the luminance that the pixel would have without its textures
};

// If the siblings are interleaved: the lanes whose lobes are shared with the neighbouring pixels, and those lobes.
struct Sharing : SharedLobes<Floats> {
  LaneSet lanes = 0;
};

// How the Light along each ray counts toward the camera's sample that the ray descends from.
struct Contribution {
  Floats sample;  // numbers that sample among those that are not finished
  Light factors;
  Floats shared;  // the part of the colour that goes to a shared lobe
};

// The state that reflected and refracted rays carry from their earlier bounces.
struct Branch {
  Floats depth;
  Floats refracted;   // 1 or 0
  Floats importance;  // their share of the pixel
  Floats alpha;       // the GGX alpha of one lobe as wide as all the earlier ones combined
  Floats ray_alpha;   // the same for one of several rays that share the lobes
  Floats uncovered;   // the part of alpha which is not covered by spreading several rays
  Floats turns;       // the siblings' index where the ray is one of many that blur a lobe; else -1
};

// A packet of rays, from the camera or from a hit.
struct Bounce : Interaction {
  Siblings siblings;
  Contribution contribution;
  Branch branch;  // not for the camera's rays

  // For a RayQueue.
  auto columns() {
    Light& factors = contribution.factors;
    const std::array all{&siblings.index,      &siblings.count,   &contribution.sample, &factors.color.x,
                         &factors.color.y,     &factors.color.z,  &factors.signature,   &factors.shading,
                         &contribution.shared, &branch.depth,     &branch.refracted,    &branch.importance,
                         &branch.alpha,        &branch.ray_alpha, &branch.uncovered,    &branch.turns};
    static_assert((all.size() - 2) * sizeof(Floats) == sizeof(Contribution) + sizeof(Branch), "list every member");
    return all;
  }
};

// The rays that wait to be traced, and the room to make more of them.
struct Branches {
  // One ray from each of some of a packet's hits.
  struct Aimed {
    Points direction, dx, dy;
    Floats weight;
    LaneSet lanes, through;
  };

  RayQueue queue;
  std::vector<Aimed> aimed;
  Bounce spawned;
};

// The glossy hits of a packet.
struct GlossyHits {
  const Bounce& at;
  const Branch* branch;  // null for the camera's rays
  const Bsdf& bsdf;
  const Floats& unoccluded;  // ambient occlusion
  const Points& passed;      // the share of the hits' light that comes back along their rays
};

// Queues the rays that the hits reflect and let through, and adds to `color` for the lobes that need none. `shared` is
// for the camera's rays. Returns whether there were any rays.
bool add_lobes(Workspaces& spaces, const GlossyHits& hits, Branches& branches, Points& color, Sharing* shared);

HWY_INLINE Float luminance(const Vec3& color) { return dot(color, kLuminanceWeights); }

ISOMARCH_LANES_END
