// The `path` integrator: global illumination by following each sample's one path, a packet of bounces at a time.
#pragma once

#include <span>

#include "render/integrator/guides.lanes.h"
#include "render/integrator/path_emitters.lanes.h"
#include "render/integrator/paths.lanes.h"
#include "render/integrator/pixel_sum.h"
#include "render/material/bsdf.lanes.h"
#include "render/transport/ray_queue.lanes.h"
#include "render/volume/free_path.lanes.h"

ISOMARCH_LANES_BEGIN

class PathTracer {
 public:
  // `guides` is empty, or has an item for each of the sums, which must then get one sample each.
  PathTracer(Workspaces& spaces, std::span<PixelSum> sums, std::span<SampleGuide> guides = {})
      : spaces_(spaces), sums_(sums), guides_(guides) {}

  // Starts a path along each of the camera's rays. Some of their light only reaches the sums in flush().
  void start(const Rays& rays, const Sampler& sampler);
  void flush();

 private:
  void drain(int least);
  void bounce();
  void prepare_bsdf();
  void collide(Collisions& collisions);
  void cross();
  void scatter();
  void scatter_in_medium(const Collisions& collisions, LaneSet lanes, float anisotropy);
  LaneSet within_bounces(LaneSet lanes) const;
  LaneSet survivors(const Vec3& weight, const Vec2& random, Paths& next, int i) const;
  void gather_and_queue(const Interaction& at, LaneSet lit, Points& light, Onward& onward, LaneSet alive);

  Workspaces& spaces_;
  std::span<PixelSum> sums_;
  std::span<SampleGuide> guides_;
  RayQueue queue_;

  // The packet in hand.
  Interaction at_;
  Interaction in_medium_{};  // its collisions, in the form that the lights take
  Points light_;             // what this bounce adds to each path's pixel
  Floats alpha_;
  Paths paths_;
  Points throughput_;  // at the hits
  Bsdf bsdf_;
  Floats own_alpha_;  // before the lobes were widened
};

ISOMARCH_LANES_END
