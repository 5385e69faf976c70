// The triangles around each vertex of a closed 2-manifold, and the one edit that is made to it: the half-edge collapse,
// which merges a vertex into a neighbour. A collapse that meets the link condition (Dey et al. 1999) leaves the
// topology as it is.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "mesh/triangles/triangle_mesh.h"

namespace isomarch::meshing {

// One triangle of a vertex's fan. Its corners are that vertex, `next` and `last`, in this order.
struct Blade {
  uint32_t triangle, next, last;

  bool touches(uint32_t vertex) const { return next == vertex || last == vertex; }
};

using Fan = std::vector<Blade>;  // in no order

// It need hold only some of the triangles. A vertex is *locked* if any of its triangles is left out. Threads may work
// at once on sets of triangles that share no vertex.
class Fans {
 public:
  explicit Fans(TriangleMesh& mesh);

  // Forgets all triangles and locks.
  void clear();
  void add(std::span<const uint32_t> triangles);
  void lock(uint32_t vertex) { locked_[vertex] = 1; }
  bool is_locked(uint32_t vertex) const { return locked_[vertex] != 0; }

  void gather(uint32_t vertex, Fan& fan);

  // Whether an unlocked vertex, given by its fan, can be merged into its neighbour `to`.
  bool keeps_topology(const Fan& fan, uint32_t to, const Fan& fan_of_to) const;
  // Removes the two triangles on the edge, and gives the rest of the fan to `to`.
  void collapse(uint32_t from, const Fan& fan, uint32_t to);

 private:
  TriangleMesh& mesh_;
  // A list of corners for each vertex. Corner k of triangle t has the number 3t + k.
  std::vector<uint32_t> first_corner_;
  std::unique_ptr<uint32_t[]> next_corner_;  // not initialised, so that the pages of triangles left out cost nothing
  std::vector<uint8_t> locked_;
};

}  // namespace isomarch::meshing
