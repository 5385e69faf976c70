// Which lattice points near the surface are inside the solid.
//
// The mesh's topology follows from these bits alone. Each is read once, by the brick that holds it, so no two cells can
// disagree. And wherever two neighbouring points differ, all the cells around them have been read: if the octree has
// culled one of their bricks by mistake, it is read after all. So the surface is followed until it closes.
#pragma once

#include <unordered_map>
#include <vector>

#include "mesh/contour/field_readers.h"
#include "mesh/contour/lattice.h"
#include "mesh/triangles/chunks.h"

namespace isomarch::meshing {

class SignGrid {
 public:
  struct Brick {
    ivec3 at;                  // in bricks
    BrickBits inside, beside;  // as in Signs
  };

  SignGrid(FieldReaders& readers, const Lattice& lattice, const std::vector<ivec3>& seeds, const Report& report);

  const std::vector<Brick>& bricks() const { return bricks_; }
  // Null if the brick has not been read.
  const Brick* find(const ivec3& at) const;
  // The point must have been read.
  bool is_inside(const ivec3& point) const;

 private:
  void add(const ivec3& at);
  void find_missing_neighbours(const Brick& brick, std::vector<ivec3>& missing) const;

  std::vector<Brick> bricks_;
  std::unordered_map<uint64_t, uint32_t> index_;
};

}  // namespace isomarch::meshing
