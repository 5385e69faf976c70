// A shadow catcher is a surface that the camera sees through, but for the shadows that other objects cast on it.
#pragma once

#include "render/integrator/paths.lanes.h"

ISOMARCH_LANES_BEGIN

class ShadowCatch {
 public:
  // Measures the shadows where the camera's rays have hit a catcher, and turns those hits into misses. With `paths`,
  // the light of the sky, of area lights and of glowing shapes is sampled; without, it is as `direct` has it.
  ShadowCatch(Workspaces& spaces, Interaction& at, const Paths* paths);

  // Puts the shadows on what the rays then saw.
  void apply(Points& color, Floats& alpha) const;
  // Marks the shadows in a guide to the picture's edges.
  void mark(Floats& shading) const;

 private:
  bool transparent_;
  LaneSet lanes_ = 0;
  Floats share_;  // of the light, that is taken away
};

ISOMARCH_LANES_END
