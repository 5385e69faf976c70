#include "mesh/contour/octree.h"

#include <fmt/core.h>

#include <bit>

#include "io/error.h"
#include "io/limits.h"

namespace isomarch::meshing {

std::vector<ivec3> find_bricks_near_surface(FieldReaders& readers, const Lattice& lattice, const Report& report) {
  const auto brick_at = [&](const dvec3& point) {
    return ivec3(glm::floor((point - lattice.origin) / (kBrickSide * lattice.cell)));
  };
  const Box box = readers.field().clip.grown(lattice.cell);
  const ivec3 first = brick_at(box.low);
  const auto span = static_cast<unsigned>(largest(brick_at(box.high) - first + 1));

  std::vector<ivec3> cubes{first};  // each by its first brick
  for (int side = static_cast<int>(std::bit_ceil(span)) / 2; side >= 1; side /= 2) {
    // A packet holds the children of 8 cubes.
    const auto split = [&](size_t begin, size_t end, std::vector<ivec3>& kept) {
      report(0.25 / side / side);
      const auto count = static_cast<int>(end - begin) * 8;
      const auto child = [&](int lane) { return cubes[begin + lane / 8] + side * corner_offset(lane % 8); };
      Points centres{};
      for (int lane = 0; lane < count; lane++) centres.set(lane, centre_of_bricks(lattice, child(lane), side));
      LaneSet near = readers.local().near_surface(centres, count, radius_of_bricks(lattice, side));
      for (; near != 0; near &= near - 1) kept.push_back(child(std::countr_zero(near)));
    };
    cubes = collect_from_chunks<ivec3>(cubes.size(), kPacketSize / 8, split);
    if (cubes.size() > limits::kMeshBricks) {
      throw InputError(
          fmt::format("the surface is too large for so small a cell: the limit is {} lattice points near it",
                      limits::kMeshBricks * kBrickSide * kBrickSide * kBrickSide));
    }
  }
  return cubes;
}

}  // namespace isomarch::meshing
