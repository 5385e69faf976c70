// All that meshing asks of the field, a packet at a time. The rest of the mesher is plain code.
#pragma once

#include <array>
#include <memory>
#include <span>

#include "field/compile/tape.h"
#include "math/isa.h"
#include "math/packet.h"
#include "world/world.h"

namespace isomarch::meshing {

// A solid, and how finely it is looked at. Coordinates are the tape's.
struct Field {
  const Tape& tape;
  Box clip;         // the solid is cut to this box, so its surface is always closed
  float cell;       // the size of the smallest detail that matters
  float magnitude;  // of the coordinates that the field computes with, which sets its rounding error
  bool prune = true;
};

struct SurfacePoints {
  Points position, normal;
};

struct Signs {
  LaneSet inside;
  LaneSet beside;  // outside, but by less than half a cell's diagonal, as far as the field's value tells
};

struct Colors {
  Points color;  // linear
  std::array<int, kPacketSize> material;
};

// Each function reads the first `count` points of a packet, and any other lanes must hold finite numbers.
class FieldReader {
 public:
  virtual ~FieldReader() = default;

  // Prunes the tape. Until it is pruned again, only points within `radius` of a centre may be read.
  virtual void focus(std::span<const vec3> centres, float radius) = 0;

  // The points that may be within `radius` of the surface.
  virtual LaneSet near_surface(const Points& points, int count, float radius) = 0;

  // Which lattice points are inside the solid.
  //
  // A field that is 0 to within its rounding does not tell. The point may lie on a face, or on a ghost: in the opening
  // of a flush cut, or between two solids that touch. Such a point is moved a little, in a direction that no face is
  // likely to contain, and takes the sign that it finds there.
  virtual Signs signs(const Points& points, int count) = 0;

  // Where the surface crosses each edge between two lattice points, and the normal of that face.
  virtual void cross_edges(const Points& inner, const Points& outer, int count, SurfacePoints& out) = 0;

  // The signed distance to the surface, to first order, and the direction in which it grows. Where the field has no
  // slope, that is the zero vector, and the distance is huge.
  virtual void measure(const Points& points, int count, Floats& distance, Points& direction) = 0;

  // The colours of surface points. It prunes the tape for itself.
  virtual void paint(const World& world, const vec3& tape_origin, const SurfacePoints& points, int count,
                     Colors& out) = 0;
};

}  // namespace isomarch::meshing

namespace isomarch {
ISOMARCH_KERNEL(std::unique_ptr<meshing::FieldReader> make_field_reader(const meshing::Field& field))
}  // namespace isomarch
