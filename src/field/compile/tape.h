// The shape tree, compiled: a flat and immutable list of instructions, each a whole primitive, join or modifier.
//
// The scene is a hard union of parts. Each part is a subtree in prefix order, and is stepped through by its own
// Lipschitz bound, so that a twisted object slows no other. Placements are folded into the primitives and modifiers:
// a join has no frame of its own, and only a modifier gives its child a new one.
#pragma once

#include <span>
#include <vector>

#include "field/compile/bvh.h"
#include "field/compile/shape.h"

namespace isomarch {

struct FrameMap {
  mat3 linear{1};
  vec3 offset{0};
};

inline FrameMap single_precision(const Affine& map) { return {mat3(map.linear), vec3(map.offset)}; }

struct Instruction;

// A tape is run through a list of steps, so that pruning can shorten the list and leave the instructions alone.
struct TapeEntry {
  const Instruction* instruction;
  int size;  // of its subtree, itself included
};

struct Instruction {
  FrameMap local_from_frame;  // a rotation, a uniform scale and a translation
  float scale = 1;            // a local length, in the frame's units
  int opcode = 0;             // the alternatives of `form` in order, with those of each nested variant spelt out
  bool only_moved = true;     // local_from_frame.linear is the identity
  // The field is raised to the distance to its fence, a box in the local frame, to make good a rise below 1.
  bool fenced = false;
  float shortfall = 1;
  Form form;  // a join is in the frame's units, anything else in local ones
  vec3 fence_low{0}, fence_high{0};

  // For pruning.
  Reach reach;
  Reach core;         // where it can bring the surface near by itself; in the rest of its reach it only shapes a blend
  bool whole = true;  // no child can be pruned
  Bvh children;

  // For materials.
  int material = kInheritedMaterial;
  FrameMap object_from_frame;  // where there is a material: into the frame of the node that was given it
  bool varied = false;         // a descendant, or a part of a primitive, has a material
  bool has_orbit = false;      // it is or holds a fractal
  bool bare = false;           // a cutter whose faces show the material of what it cuts

  // For a part's root.
  int object = 0;
  Bounds bounds;        // every node has these, in its frame
  bool rough = false;   // any of its nodes is
  float magnitude = 0;  // the largest coordinate that the part computes with; it sets the rounding error
};

// A top-level plane, whose field is dot(normal, p) + offset. Rays meet it in closed form.
// Or a top-level terrain, with the plane that none of its peaks passes.
struct Ground {
  vec3 normal;
  float offset;
  TapeEntry entry;
  bool is_terrain = false;
  float bulge = 0;  // of a terrain's surface; see Relief
};

enum class Overhangs { applied, ignored };

class Tape {
 public:
  // The tape's coordinates are the world's less `origin`, which is subtracted in double precision.
  Tape(std::span<const Shape> objects, const dvec3& origin, Overhangs overhangs = Overhangs::applied);
  Tape(const Tape&) = delete;
  Tape& operator=(const Tape&) = delete;

  std::span<const TapeEntry> entries() const { return entries_; }
  std::span<const Ground> grounds() const { return grounds_; }
  // Over the parts that are not grounds, by their places in steps().
  const Bvh& parts() const { return parts_; }
  // The greatest of its parts'.
  float magnitude() const { return magnitude_; }

 private:
  std::vector<Instruction> instructions_;
  std::vector<TapeEntry> entries_;
  std::vector<Ground> grounds_;
  Bvh parts_;
  float magnitude_ = 0;
};

// The box around the parts of these objects that are not endless; empty when there are none.
Box bounded_extent(std::span<const Shape> objects);

// What the shape promises, in the frame that it is placed in, and with no overhangs.
Bounds bounds_of(const Shape& shape);

inline constexpr int kCsgOpcode = std::variant_size_v<Primitive>;
inline constexpr int kOpcodes = kCsgOpcode + 1 + std::variant_size_v<Modifier>;

}  // namespace isomarch
