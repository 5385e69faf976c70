// The queue that packs spawned rays into full packets. A bounce leaves only some of a packet's rays, and tracing a few
// takes nearly as long as tracing 64.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "render/transport/interaction.lanes.h"

ISOMARCH_LANES_BEGIN

// It is last in, first out, so neighbouring rays stay together and few wait at a time. Rays in glass see other tapes
// than those in the open, and so wait apart from them.
class RayQueue {
 public:
  // What the integrator keeps with each ray. It lists the same members, in the same order, in every call.
  using State = std::span<Floats* const>;

  // Adds the rays' lanes.
  void push(Rays& rays, Medium& medium, State state);
  // Takes up to a packet of rays, and returns true, if at least `least` that belong together are waiting.
  bool pop(int least, Rays& rays, Medium& medium, State state);
  bool empty() const { return stacks_[0].size + stacks_[1].size == 0; }

 private:
  struct Stack {
    std::vector<float> numbers;  // a column of `stride` for each member
    int stride = 0;
    int size = 0;

    void make_room(size_t columns);
    void push(std::span<Floats* const> columns, size_t first, LaneSet lanes);
  };

  std::array<Stack, 2> stacks_;  // in the open, and within glass
};

ISOMARCH_LANES_END
