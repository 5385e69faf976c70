// What each frame shows: the scene as time passes, and as a turntable turns.
#pragma once

#include <optional>
#include <string>

#include "render/renderer.h"
#include "scene/scene.h"

namespace isomarch {

// One whole turn, counter-clockwise from above, so that the frame after the last would be the first again.
struct Turntable {
  int frames = 120;
  // The object that turns about the vertical through its own origin. Without one, the camera orbits its target.
  std::optional<std::string> spin;
};

struct Shot {
  Scene scene;
  std::optional<double> seconds;  // the moment at which the scene is held; without it, frame n is at n / fps
  std::optional<Turntable> turntable;

  // The world `frames_later` after the start of a frame. Within a frame, as while a shutter is open,
  // time passes even in a scene that is held. Throws InputError when there is no object to spin.
  World world(int frame, double frames_later = 0) const;
  // Whether all the frames show one world, and differ only in their cameras.
  bool moves_only_camera() const { return (seconds || !scene.changes_with_time()) && turntable && !turntable->spin; }
  // `options`, with the way to the worlds around this frame.
  RenderOptions in_motion(int frame, RenderOptions options) const;
};

}  // namespace isomarch
