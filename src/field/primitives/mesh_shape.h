// A shape whose surface is the triangles of a file.
#pragma once

#include <memory>

#include "field/bounds.h"

namespace isomarch {

namespace triangles {
struct Solid;
}

// Its local space is the solid's unit coordinates. The tape adds the way from those to the shape's own, in double
// precision, so a mesh loses nothing by lying far from its file's origin.
struct MeshShape {
  std::shared_ptr<const triangles::Solid> solid;
  float fit = 0;  // if it is not 0, the mesh is centred, and this is its longest side
  // The nodes above make a surface of its field at up to this level, so the field must be exact that far. It is set by
  // compile/mesh_levels.h.
  float exact_within = 0;

  // The origin and the unit of length of the local space, in the shape's own coordinates.
  dvec3 centre() const;
  double half_side() const;
  Bounds bounds() const;
};

}  // namespace isomarch
