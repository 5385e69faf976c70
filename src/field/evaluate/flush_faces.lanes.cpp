#include "field/evaluate/flush_faces.lanes.h"

#include <algorithm>
#include <cmath>

#include "field/compile/cover.h"
#include "field/evaluate/subquery.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

// Whether the two sides of the node's own box across this axis are, as a rule, faces of it. To take a round side for a
// face does little harm to a solid, but much to a hollow one.
bool has_flat_sides(const Instruction& node, int axis, bool hollow) {
  if (primitive_in<Cuboid>(node) != nullptr) return true;
  const bool extruded = modifier_in<Extrude>(node) != nullptr;
  if (axis == 1 && (extruded || primitive_in<Cylinder>(node) != nullptr || primitive_in<Prism>(node) != nullptr ||
                    primitive_in<Cone>(node) != nullptr || primitive_in<Thread>(node) != nullptr ||
                    primitive_in<HalfSpace>(node) != nullptr)) {
    return true;
  }
  return !hollow && (node.opcode > kCsgOpcode || primitive_in<Outline>(node) != nullptr ||
                     primitive_in<BoxFrame>(node) != nullptr);
}

struct FaceCollector {
  const Points& position;
  const Floats& reach;
  std::vector<FlushFace> faces;

  void add(const TapeEntry* entry, bool hollow, LaneSet lanes) {
    const Instruction& node = *entry->instruction;
    lanes = lanes_near(node, position, lanes, reach);
    if (lanes == 0) return;
    if (const auto* csg = std::get_if<Csg>(&node.form)) {
      for (const TapeEntry* child = entry + 1; child != entry + entry->size; child += child->size) {
        add(child, hollow != (csg->kind == Csg::Kind::subtract && child != entry + 1), lanes);
      }
      return;
    }
    for (int axis = 0; axis < 3; axis++) {
      if (!has_flat_sides(node, axis, hollow)) continue;
      const Affine map = node.precise_map != nullptr
                             ? *node.precise_map
                             : Affine{node.local_from_frame.linear, node.local_from_frame.offset};
      const dvec3 row = glm::transpose(map.linear)[axis];
      const double scale = 1 / glm::length(row);
      const auto depth = static_cast<Real>((node.fence_high[axis] - node.fence_low[axis]) * scale);
      for (const double side : {-scale, scale}) {
        const double end = side < 0 ? node.fence_low[axis] : node.fence_high[axis];
        if (std::abs(end) > Box::kEndless / 2) continue;
        faces.push_back({row * side, static_cast<Real>((end - map.offset[axis]) * side), depth, hollow, lanes});
      }
    }
  }
};

}  // namespace

std::vector<FlushFace> find_flush_faces(const Operand& a, const Operand& b, const Points& position, LaneSet lanes,
                                        const Floats& reach, float widest_gap) {
  constexpr size_t kFacesOfTwoBoxes = 12;
  FaceCollector collector{position, reach};
  std::vector<FlushFace>& faces = collector.faces;
  faces.reserve(kFacesOfTwoBoxes);
  collector.add(a.node, a.sign < 0, lanes);
  const size_t first_of_b = faces.size();
  if (first_of_b > 0) collector.add(b.node, b.sign < 0, lanes);

  std::vector<FlushFace> flush;
  for (const FlushFace& one : std::span(faces).first(first_of_b)) {
    for (const FlushFace& other : std::span(faces).subspan(first_of_b)) {
      const real3 tilt = one.normal - other.normal;
      const double gap = std::abs(one.level - other.level);
      if (one.hollow != other.hollow || glm::dot(tilt, tilt) > 1e-10f) continue;
      if (gap > widest_gap + kRounding * std::abs(one.level) || (one.lanes & other.lanes) == 0) continue;
      flush.push_back({one.normal, std::min(one.level, other.level), std::min(one.depth, other.depth), one.hollow,
                       one.lanes & other.lanes});
    }
  }
  return flush;
}

ISOMARCH_LANES_END
