// The `direct` integrator, which turns rays into colours. It marches, finds the normal, footprint and material, adds
// the lights, and then follows reflected and refracted rays from each glossy hit (Whitted 1980). It uses no
// random numbers.
//
// Those rays wait in a queue until they fill a packet, so a camera's packet may be finished some packets later.
#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "render/camera/camera.lanes.h"
#include "render/integrator/direct_lobes.lanes.h"

ISOMARCH_LANES_BEGIN

// What the film gets for a packet of the camera's rays.
struct Sight : Light {
  Floats alpha;    // only in a transparent picture
  Floats glitter;  // from 0 to 1: how likely a highlight or a reflection is to change within the pixel
  Floats depth;    // this and the two sets are the hits'
  LaneSet grazing, rough;
  Sharing shared;
};

class DirectTracer {
 public:
  using Receiver = std::function<void(Sight&)>;

  explicit DirectTracer(Workspaces& spaces) : spaces_(spaces) {}

  // The camera's packet. Fill in its rays and siblings before start(), which fills in the rest.
  Bounce& camera() { return camera_; }
  // Each packet's receiver is called once, in the order in which they were started, and by finish() at the latest.
  // Until then, all packets have the same number of samples for each pixel. It returns the light that is known so far.
  const Light& start(Receiver receiver);
  void start(const FilmPoints& film, Receiver receiver);
  void finish();

 private:
  // A camera's packet that may still gain light. The sums are doubles, so that the order of the rays does not show.
  struct Waiting {
    Sight sight;
    Receiver receiver;
    bool gains;
    struct Sums {
      dvec3 color, shared;
      double shading, signature;
    } sums[kPacketSize];
  };

  void drain(int least);
  void add_to_samples(const Light& light);

  Workspaces& spaces_;
  Bounce camera_, bounced_;
  Branches branches_;
  std::vector<std::unique_ptr<Waiting>> slots_;
  size_t waiting_ = 0;  // the slots that are in use
};

ISOMARCH_LANES_END
