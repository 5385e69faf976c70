// Finds the materials at a packet of surface points, the weight of each, and the points in each material's own frame.
#pragma once

#include <span>

#include "field/compile/tape.h"
#include "field/evaluate/patch.lanes.h"

ISOMARCH_LANES_BEGIN

// For each lane, the part whose surface it is on.
struct Owners {
  struct Owner {
    const TapeEntry* part;
    LaneSet lanes;
  };
  Owner owner[kPacketSize];
  int count;
  LaneSet alone;  // the lanes that are near no other part than their owner

  const Owner* begin() const { return owner; }
  const Owner* end() const { return owner + count; }
  LaneSet lanes_on(const Instruction& part) const {
    for (const Owner& one : *this) {
      if (one.part->instruction == &part) return one.lanes;
    }
    return 0;
  }
};

void find_owners(std::span<const TapeEntry> parts, const Points& position, const Floats& width, LaneSet lanes,
                 Owners& out);

// One material's contribution to some of the lanes. In each lane, the weights of all the materials add up to 1.
struct MaterialWeight {
  int material;
  LaneSet lanes;
  const Floats& weight;
  const Patch& object;  // in the frame of the node that carries the material
  const Floats& orbit;  // a fractal's orbit trap, in 0..1; 0 on other shapes
};

class MaterialWeightReceiver {
 public:
  virtual void receive(const MaterialWeight& weighted) = 0;
  // Whether it will read MaterialWeight::object for this material.
  virtual bool needs_patch(int /*material*/) const { return true; }

 protected:
  ~MaterialWeightReceiver() = default;
};

// `patch` is in the tape's coordinates.
void find_material_weights(const Owners& owners, const Patch& patch, MaterialWeightReceiver& receiver);

ISOMARCH_LANES_END
