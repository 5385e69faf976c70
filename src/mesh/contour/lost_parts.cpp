#include "mesh/contour/lost_parts.h"

#include <bit>

#include "mesh/contour/surface_probes.h"

namespace isomarch::meshing {
namespace {

// A field that understates distances is small at most points, so only this many of a brick's are probed.
constexpr size_t kMostProbesInBrick = 4;
constexpr size_t kBricksSearchedTogether = 256;

// A *block* is 2 x 2 x 2 cells. A brick has 4 x 4 x 4 of them, which are the bits x + 4y + 16z of one word.
uint64_t block_of(const ivec3& point) {
  const ivec3 block = (point & (kBrickSide - 1)) >> 1;
  return uint64_t{1} << (block.x + 4 * block.y + 16 * block.z);
}

// For each brick, the blocks that hold a vertex. `origin` is the lattice's, in the mesh's coordinates.
std::vector<uint64_t> find_meshed_blocks(const SignGrid& grid, const TriangleMesh& mesh, const dvec3& origin,
                                         double cell) {
  std::vector<uint8_t> is_used(mesh.positions.size());
  for (const Triangle& triangle : mesh.triangles) {
    if (!is_removed(triangle)) is_used[triangle[0]] = is_used[triangle[1]] = is_used[triangle[2]] = 1;
  }
  std::vector<uint64_t> meshed(grid.bricks().size());
  const double per_cell = 1 / cell;
  const SignGrid::Brick* brick = nullptr;  // the last vertex's, and mostly the next one's
  for (size_t i = 0; i < mesh.positions.size(); i++) {
    if (is_used[i] == 0) continue;
    const ivec3 point((dvec3(mesh.positions[i]) - origin) * per_cell), at = point / kBrickSide;
    if (brick == nullptr || brick->at != at) brick = grid.find(at);
    if (brick != nullptr) meshed[brick - grid.bricks().data()] |= block_of(point);
  }
  return meshed;
}

// The blocks of a brick that are within one step of a meshed one, along each axis up to `axis`.
uint64_t blocks_near_mesh(const SignGrid& grid, std::span<const uint64_t> meshed, const ivec3& at, int axis = 2) {
  if (axis < 0) {
    const SignGrid::Brick* brick = grid.find(at);
    return brick == nullptr ? 0 : meshed[brick - grid.bricks().data()];
  }
  constexpr std::array<uint64_t, 3> kFirstLayer{0x1111111111111111, 0x000F000F000F000F, 0xFFFF};
  const int step = 1 << 2 * axis;
  const uint64_t first = kFirstLayer[axis], last = first << 3 * step;
  const auto of_brick = [&](int way) { return blocks_near_mesh(grid, meshed, at + way * unit_step(axis), axis - 1); };
  const uint64_t own = of_brick(0);
  return own | (own & ~last) << step | (own & ~first) >> step | (of_brick(-1) & last) >> 3 * step |
         (of_brick(1) & first) << 3 * step;
}

}  // namespace

std::vector<vec3> find_lost_parts(FieldReaders& readers, const Lattice& lattice, const dvec3& tape_origin,
                                  const SignGrid& grid, const TriangleMesh& mesh) {
  const std::vector<uint64_t> meshed = find_meshed_blocks(grid, mesh, tape_origin + lattice.origin, lattice.cell);
  const auto search = [&](size_t first, size_t end, std::vector<vec3>& places) {
    std::vector<ivec3> lonely;
    for (const SignGrid::Brick& brick : std::span(grid.bricks()).subspan(first, end - first)) {
      if (brick.beside == BrickBits{}) continue;
      const uint64_t covered = blocks_near_mesh(grid, meshed, brick.at);
      lonely.clear();
      for (int z = 0; z < kBrickSide; z++) {
        for (uint64_t rest = brick.beside[z]; rest != 0; rest &= rest - 1) {
          const int bit = std::countr_zero(rest);
          const ivec3 point = brick.at * kBrickSide + ivec3(bit % kBrickSide, bit / kBrickSide, z);
          if ((covered & block_of(point)) == 0) lonely.push_back(point);
        }
      }
      const size_t count = std::min(lonely.size(), kMostProbesInBrick);
      for (size_t i = 0; i < count; i++) places.push_back(lattice.point(lonely[i * lonely.size() / count]));
    }
  };
  return find_thin_solid_near(readers,
                              collect_from_chunks<vec3>(grid.bricks().size(), kBricksSearchedTogether, search));
}

}  // namespace isomarch::meshing
