// The tape: the shape tree compiled to a flat, immutable list of instructions. Each instruction is a whole primitive,
// CSG operation or modifier.
//
// The scene is a hard (unblended) union of subtrees, called parts. Each part is stored in prefix order and is marched
// with its own Lipschitz bound, so that a twisted object slows no other.
//
// A node's "frame" is the space in which it receives points, and its "local" space is the one in which its formula is
// written. Transforms are folded into the primitives and modifiers. A CSG operation therefore has no space of its own,
// and only a modifier gives its child a new frame.
#pragma once

#include <span>
#include <vector>

#include "field/bvh.h"
#include "field/compile/shape.h"
#include "math/packet.h"

namespace isomarch {

struct FrameMap {
  mat3 linear{1};
  vec3 offset{0};
};

inline FrameMap single_precision(const Affine& map) { return {mat3(map.linear), vec3(map.offset)}; }

struct Instruction;

// The evaluator reaches instructions through a list of entries, so that pruning can shorten the list and leave the
// instructions alone.
struct TapeEntry {
  const Instruction* instruction;
  int size;                   // the number of entries in this subtree, itself included
  LaneSet lanes = kAllLanes;  // in a pruned tape: the rays that it was kept for
};

struct Instruction {
  FrameMap local_from_frame;  // a rotation, a uniform scale and a translation
  float scale = 1;            // the length of one local unit, in the frame's units
  int opcode = 0;             // numbers the type in `form`: the primitives first, then CSG, then the modifiers
  bool only_moved = true;     // local_from_frame.linear is the identity
  // If this is set, the field is raised to at least the distance to the fence, which is the node's bounding box in
  // local space. That turns a Bounds::rise below 1 into 1.
  bool fenced = false;
  float shortfall = 1;
  // If this is set, the whole subtree is evaluated in double precision, and this replaces local_from_frame.
  const Affine* precise_map = nullptr;
  Form form;  // a CSG operation is in the frame's units, anything else in local units
  // Of a hard CSG operation, or of copies: faces that are this close lie in one place, and make a ghost (see Ghosts).
  // It is 0 under a node such as an offset, which would make a real sheet of that.
  float contact = 0;
  vec3 fence_low{0}, fence_high{0};
  // Evaluating the node takes far longer than measuring the distance to its box, so lanes that are far from it skip it.
  bool costly = false;
  // Its subtree gives a longer safe step than its field over its Lipschitz bound; see evaluate/safe_step.lanes.h.
  bool has_safe_step = false;
  // Rays can meet it in closed form; see evaluate/hull.lanes.h.
  bool has_hull = false;
  // From `bounds`, in single precision.
  vec3 box_low{0}, box_high{0};
  float rise = 1;
  float per_lipschitz = 1;

  // These are for pruning; see "Pruning" in docs/architecture.md.
  Reach reach;
  // The region in which the node can produce a nearby surface by itself. In the rest of `reach` it only shapes a blend.
  Reach core;
  bool whole = true;  // the children cannot be pruned one by one
  Bvh children;

  // For materials.
  int material = kInheritedMaterial;
  FrameMap object_from_frame;  // if `material` is set, maps into the space of the node that was given it
  bool varied = false;         // a descendant, or a part of a primitive, has a material
  bool has_orbit = false;      // the subtree contains a fractal, which supplies an orbit trap
  bool bare = false;           // a cutter whose faces show the material of what it cuts

  // These are for the root of a part, except that every node has `bounds`.
  int object = 0;
  Bounds bounds;              // in the node's frame
  Zero zero = Zero::crossed;  // the worst of its nodes'
  float magnitude = 0;        // the part's rounding error is that of a float of this size
};

// A plane or a terrain at the top level of the scene. A plane's field is dot(normal, p) + offset, and rays intersect it
// in closed form. For a terrain, `normal` and `offset` give a plane that none of its peaks rises above.
struct Ground {
  vec3 normal;
  float offset;
  TapeEntry entry;
  bool is_terrain = false;
  float bulge = 0;  // for a terrain, the bulge of its surface; see HeightMap::bulge
};

enum class Overhangs { applied, ignored };

// With `doubles`, which is for close-ups, each subtree whose nodes all have a precise formula is evaluated by those.
enum class Precision { floats, doubles };

// Whether the formula of a primitive or a modifier is also compiled for lanes of doubles.
template <typename Kind>
inline constexpr bool kHasPreciseFormula =
    !std::is_same_v<Kind, GlslShape> && !std::is_same_v<Kind, Terrain> && !std::is_same_v<Kind, Displace>;
template <>
inline constexpr bool kHasPreciseFormula<MeshShape> = false;

bool has_precise_formula(const Form& form);

class Tape {
 public:
  // The tape's coordinates are world coordinates minus `origin`, which is subtracted in double precision.
  Tape(std::span<const Shape> objects, const dvec3& origin, Overhangs overhangs = Overhangs::applied,
       Precision precision = Precision::floats);
  // Some of another tape's parts, in its order. It shares that tape's instructions, and must not outlive it.
  Tape(const Tape& whole, std::span<const TapeEntry* const> parts);
  Tape(const Tape&) = delete;
  Tape& operator=(const Tape&) = delete;

  std::span<const TapeEntry> entries() const { return entries_; }
  std::span<const Ground> grounds() const { return grounds_; }
  // The BVH over the parts that are not grounds. Each leaf holds an index into entries().
  const Bvh& parts() const { return parts_; }
  // The greatest Instruction::magnitude of any part.
  float magnitude() const { return magnitude_; }
  Precision precision() const { return precision_; }

 private:
  void index_parts();

  std::vector<Instruction> instructions_;
  std::vector<Affine> precise_maps_;
  std::vector<TapeEntry> entries_;
  std::vector<Ground> grounds_;
  Bvh parts_;
  float magnitude_ = 0;
  Precision precision_;
};

// The box around the parts of these objects that are not endless; empty when there are none.
Box bounded_extent(std::span<const Shape> objects);

// Returns the shape's bounds in the frame that it is placed in, ignoring overhangs.
Bounds bounds_of(const Shape& shape);

inline constexpr int kCsgOpcode = std::variant_size_v<Primitive>;
inline constexpr int kOpcodes = kCsgOpcode + 1 + std::variant_size_v<Modifier>;

}  // namespace isomarch
