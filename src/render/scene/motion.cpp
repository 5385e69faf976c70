#include "render/scene/motion.h"

#include <map>

#include "world/framing.h"

namespace isomarch {
namespace {

// For each object, the places in the tape of its rigid nodes.
std::map<int, std::vector<size_t>> rigid_nodes(const Tape& tape) {
  std::map<int, std::vector<size_t>> nodes;
  const std::span<const TapeEntry> entries = tape.entries();
  for (size_t part = 0; part < entries.size(); part += entries[part].size) {
    for (size_t i = part; i < part + entries[part].size;) {
      const bool rigid = entries[i].instruction->opcode != kCsgOpcode;
      if (rigid) nodes[entries[part].instruction->object].push_back(i);
      i += rigid ? entries[i].size : 1;
    }
  }
  return nodes;
}

Affine local_from_tape(const Tape& tape, size_t node) {
  const FrameMap& map = tape.entries()[node].instruction->local_from_frame;
  return {dmat3(map.linear), dvec3(map.offset)};
}

}  // namespace

Motion::Motion(const World& now, const dvec3& origin, const World& next) {
  const CameraSettings framed = framed_camera(next);
  camera = make_camera(framed, next.image, origin);

  // An overhang moves a cutter's centre, and none of its points.
  const Tape tape(now.objects, origin, Overhangs::ignored);
  const Tape next_tape(next.objects, origin, Overhangs::ignored);
  travel.assign(tape.entries().size(), {.linear = mat3(0)});
  auto next_nodes = rigid_nodes(next_tape);
  for (const auto& [object, nodes] : rigid_nodes(tape)) {
    // An object that has become another kind of thing has no points that can be followed.
    if (next_nodes[object].size() != nodes.size()) continue;
    for (size_t i = 0; i < nodes.size(); i++) {
      const Affine move = local_from_tape(next_tape, next_nodes[object][i]).inverse() * local_from_tape(tape, nodes[i]);
      travel[nodes[i]] = {mat3(move.linear - dmat3(1)), vec3(move.offset)};
    }
  }
}

}  // namespace isomarch
